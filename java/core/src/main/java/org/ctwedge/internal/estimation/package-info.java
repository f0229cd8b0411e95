/** From rows and a model to its estimates, for every family. */
@NullMarked
package org.ctwedge.internal.estimation;

import org.jspecify.annotations.NullMarked;
