/** The search for the covariance parameters. */
@NullMarked
package org.ctwedge.internal.optimise;

import org.jspecify.annotations.NullMarked;
