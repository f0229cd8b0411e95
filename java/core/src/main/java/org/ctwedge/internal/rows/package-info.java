/** A trial's sorted rows, and what ties them back to the user's data. */
@NullMarked
package org.ctwedge.internal.rows;

import org.jspecify.annotations.NullMarked;
