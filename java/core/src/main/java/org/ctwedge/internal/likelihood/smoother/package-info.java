/** The prediction of the random effects. */
@NullMarked
package org.ctwedge.internal.likelihood.smoother;

import org.jspecify.annotations.NullMarked;
