/** Planning: power, sample size, and correlations for another design. */
@NullMarked
package org.ctwedge.power;

import org.jspecify.annotations.NullMarked;
