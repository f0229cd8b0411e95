/** The correlation structures, and the one form of covariance that serves them all. */
@NullMarked
package org.ctwedge.internal.structure;

import org.jspecify.annotations.NullMarked;
