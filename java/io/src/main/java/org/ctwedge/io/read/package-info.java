/**
 * Turns the bytes of a delimited text file or a workbook into typed columns.
 *
 * <p>The reader of a format fills a grid of text cells, the table is located in the grid, and a
 * column is parsed when it is asked for. Start at {@link org.ctwedge.io.read.Sheet}.
 */
@NullMarked
package org.ctwedge.io.read;

import org.jspecify.annotations.NullMarked;
