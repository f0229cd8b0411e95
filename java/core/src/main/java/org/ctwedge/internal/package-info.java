/** Shared machinery. Nothing at or below this package is public API. */
@NullMarked
package org.ctwedge.internal;

import org.jspecify.annotations.NullMarked;
