/** Builds a trial from its columns, and codes new rows as the trial coded its own. */
@NullMarked
package org.ctwedge.internal.rows.assembly;

import org.jspecify.annotations.NullMarked;
