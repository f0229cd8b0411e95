/**
 * Stepped wedge trials with continuous recruitment: trial, then model, then fit, then inference.
 */
@NullMarked
package org.ctwedge;

import org.jspecify.annotations.NullMarked;
