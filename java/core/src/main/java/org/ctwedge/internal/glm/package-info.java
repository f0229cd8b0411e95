/** Binary and count outcomes: the iterations that lead to their working linear model. */
@NullMarked
package org.ctwedge.internal.glm;

import org.jspecify.annotations.NullMarked;
