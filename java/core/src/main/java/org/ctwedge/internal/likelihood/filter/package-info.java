/** The Kalman filters, which give the weighted cross-products in linear time. */
@NullMarked
package org.ctwedge.internal.likelihood.filter;

import org.jspecify.annotations.NullMarked;
