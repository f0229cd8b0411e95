/** The designs that a search may choose among, the rules that they keep, and what they cost. */
@NullMarked
package org.ctwedge.search.internal.space;

import org.jspecify.annotations.NullMarked;
