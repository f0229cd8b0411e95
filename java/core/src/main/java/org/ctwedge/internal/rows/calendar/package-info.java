/** Periods, dates and trial time, and when each cluster starts the intervention. */
@NullMarked
package org.ctwedge.internal.rows.calendar;

import org.jspecify.annotations.NullMarked;
