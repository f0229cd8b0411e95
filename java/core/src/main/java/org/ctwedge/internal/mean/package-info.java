/** The columns of X: trends, effects and covariates. */
@NullMarked
package org.ctwedge.internal.mean;

import org.jspecify.annotations.NullMarked;
