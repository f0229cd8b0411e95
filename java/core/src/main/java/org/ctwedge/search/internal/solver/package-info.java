/**
 * Meets a goal by as many annealing schedules as it takes, and checks the design by simulation. The
 * limits on effort here are tuning values, as those of the annealing are.
 */
@NullMarked
package org.ctwedge.search.internal.solver;

import org.jspecify.annotations.NullMarked;
