/** Which rows are left out and why, and errors that name a row. */
@NullMarked
package org.ctwedge.internal.rows.selection;

import org.jspecify.annotations.NullMarked;
