/** What is true in a scenario, for simulation and power alike. */
@NullMarked
package org.ctwedge.internal.truth;

import org.jspecify.annotations.NullMarked;
