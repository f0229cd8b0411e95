/** The main results table of a trial with several outcomes. */
@NullMarked
package org.ctwedge.results;

import org.jspecify.annotations.NullMarked;
