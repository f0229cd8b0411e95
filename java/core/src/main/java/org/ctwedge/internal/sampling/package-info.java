/** Draws the recruitment times and the outcomes of simulated trials. */
@NullMarked
package org.ctwedge.internal.sampling;

import org.jspecify.annotations.NullMarked;
