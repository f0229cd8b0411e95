/** Sandwich variances and their degrees of freedom. */
@NullMarked
package org.ctwedge.internal.variance;

import org.jspecify.annotations.NullMarked;
