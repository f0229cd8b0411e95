/** The one likelihood: rows are reduced to cells, and the cells are filtered in time order. */
@NullMarked
package org.ctwedge.internal.likelihood;

import org.jspecify.annotations.NullMarked;
