/** The one pass over the rows, which leaves all that the likelihood needs of them. */
@NullMarked
package org.ctwedge.internal.likelihood.reduction;

import org.jspecify.annotations.NullMarked;
