/**
 * One object for each outcome family and each link. No other code asks which family or link it has.
 */
@NullMarked
package org.ctwedge.internal.family;

import org.jspecify.annotations.NullMarked;
