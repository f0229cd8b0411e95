package org.ctwedge.trial;

import org.ctwedge.internal.rows.NewRows;
import org.ctwedge.internal.support.Handle;

/** Rows to predict for, coded by {@link Trial#place} as the trial coded its own. */
public final class NewData extends Handle<NewRows> {
  NewData(NewRows rows) {
    super(rows);
  }

  public int size() {
    return NewRows.of(this).size();
  }
}
