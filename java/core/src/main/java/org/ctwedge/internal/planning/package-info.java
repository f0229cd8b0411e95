/** The sampling distribution of a planned analysis, from its working linear model and the truth. */
@NullMarked
package org.ctwedge.internal.planning;

import org.jspecify.annotations.NullMarked;
