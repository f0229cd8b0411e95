/** Columns and tables: what every front end hands in and gets back. */
@NullMarked
package org.ctwedge.table;

import org.jspecify.annotations.NullMarked;
