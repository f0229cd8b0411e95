/** The search for an efficient design, the named designs, and the allocation of clusters. */
@NullMarked
package org.ctwedge.search;

import org.jspecify.annotations.NullMarked;
