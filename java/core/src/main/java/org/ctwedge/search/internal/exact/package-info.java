/**
 * Evaluates designs by the power calculation that users run, at the worst correlation in the
 * ranges.
 */
@NullMarked
package org.ctwedge.search.internal.exact;

import org.jspecify.annotations.NullMarked;
