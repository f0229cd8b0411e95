/** Scenarios, analyses and studies as named values, whether from a file, flags or R. */
@NullMarked
package org.ctwedge.io.spec;

import org.jspecify.annotations.NullMarked;
