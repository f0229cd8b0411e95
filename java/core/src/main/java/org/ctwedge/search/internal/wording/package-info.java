/** The sentences that describe a search and its caveats. */
@NullMarked
package org.ctwedge.search.internal.wording;

import org.jspecify.annotations.NullMarked;
