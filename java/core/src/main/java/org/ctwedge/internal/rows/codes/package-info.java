/** What the values of a coded column mean: conditions, events, categories and groups. */
@NullMarked
package org.ctwedge.internal.rows.codes;

import org.jspecify.annotations.NullMarked;
