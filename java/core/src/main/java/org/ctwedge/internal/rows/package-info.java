/** From a user's columns to a trial's sorted rows, and the way back. */
@NullMarked
package org.ctwedge.internal.rows;

import org.jspecify.annotations.NullMarked;
