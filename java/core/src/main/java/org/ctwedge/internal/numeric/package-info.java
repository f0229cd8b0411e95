/** Arithmetic that knows nothing of trials. */
@NullMarked
package org.ctwedge.internal.numeric;

import org.jspecify.annotations.NullMarked;
