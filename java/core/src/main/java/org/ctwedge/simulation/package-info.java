/** Designs, scenarios, and the trials drawn from them. */
@NullMarked
package org.ctwedge.simulation;

import org.jspecify.annotations.NullMarked;
