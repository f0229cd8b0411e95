/** The columns and options that a trial is given, and the roles that conflict. */
@NullMarked
package org.ctwedge.internal.rows.input;

import org.jspecify.annotations.NullMarked;
