/** Tests and intervals for a fit. */
@NullMarked
package org.ctwedge.inference;

import org.jspecify.annotations.NullMarked;
