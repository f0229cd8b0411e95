/** What the R package calls. It translates, and is not public API. */
@NullMarked
package org.ctwedge.r;

import org.jspecify.annotations.NullMarked;
