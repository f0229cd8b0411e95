/**
 * Simulated annealing over designs, for one target power or one budget.
 *
 * <p>The temperatures, shares and move frequencies here are tuning values, and no theory gives
 * them. They decide how near the search comes to the optimum, and never the power that it reports.
 * After changing one, run {@code bench/search.R} and the test class {@code EnumerableProblem},
 * which compare the search with published designs and with enumeration.
 */
@NullMarked
package org.ctwedge.search.internal.annealing;

import org.jspecify.annotations.NullMarked;
