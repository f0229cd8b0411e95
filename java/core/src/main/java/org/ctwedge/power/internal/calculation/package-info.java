/** The calculated power of one analysis in one scenario. */
@NullMarked
package org.ctwedge.power.internal.calculation;

import org.jspecify.annotations.NullMarked;
