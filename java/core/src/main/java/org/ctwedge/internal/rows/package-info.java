/** A trial's sorted rows. */
@NullMarked
package org.ctwedge.internal.rows;

import org.jspecify.annotations.NullMarked;
