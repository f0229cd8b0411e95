/** Fitted models. */
@NullMarked
package org.ctwedge.fit;

import org.jspecify.annotations.NullMarked;
