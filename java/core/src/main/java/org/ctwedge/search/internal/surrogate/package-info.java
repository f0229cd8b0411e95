/**
 * A fast stand-in for the power calculation: the information about the effect, updated by terms of
 * rank one as a design changes.
 */
@NullMarked
package org.ctwedge.search.internal.surrogate;

import org.jspecify.annotations.NullMarked;
