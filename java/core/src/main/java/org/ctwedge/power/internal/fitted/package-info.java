/** The parts of a scenario, as a fitted trial has them. */
@NullMarked
package org.ctwedge.power.internal.fitted;

import org.jspecify.annotations.NullMarked;
