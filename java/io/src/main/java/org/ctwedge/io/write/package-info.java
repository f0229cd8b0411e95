/** Writes tables for a terminal, as CSV and as JSON, the same in every locale. */
@NullMarked
package org.ctwedge.io.write;

import org.jspecify.annotations.NullMarked;
