/** The ways in which sequences could have been given to clusters. */
@NullMarked
package org.ctwedge.internal.allocation;

import org.jspecify.annotations.NullMarked;
