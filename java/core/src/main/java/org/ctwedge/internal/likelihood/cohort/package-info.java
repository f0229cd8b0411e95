/** The reduction and the filter for participants who are seen more than once. */
@NullMarked
package org.ctwedge.internal.likelihood.cohort;

import org.jspecify.annotations.NullMarked;
