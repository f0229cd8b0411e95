package org.ctwedge.internal.mean;

import java.util.Arrays;
import java.util.BitSet;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;

/**
 * The effect's columns. A <em>slot</em> is what has an effect of its own: the whole trial, an
 * exposure time or a calendar period. Each slot in use has an indicator, or a row of a spline's
 * basis.
 */
public final class EffectIndicators {
  private final Effect kind;
  private final int firstPeriod;
  private final int[] used;
  private final boolean spline;
  private final double[][] basis;

  public EffectIndicators(Rows rows, Model model) {
    kind = model.effect();
    firstPeriod = rows.firstPeriod();
    spline = model.exposureDf() > 0;
    BitSet seen = new BitSet();
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        if (rows.treated()[s]) {
          seen.set(slot(rows.period()[s], rows.start()[i]));
        }
      }
    }
    used = new int[seen.cardinality()];
    for (int k = 0; k < used.length; k++) {
      used[k] = seen.nextSetBit(k == 0 ? 0 : used[k - 1] + 1);
    }
    basis = new double[seen.length()][0];
    double[][] curves = spline ? curves(model.exposureDf()) : new double[0][];
    for (int k = 0; k < used.length; k++) {
      double[] row = new double[spline ? 1 + curves.length : used.length];
      row[spline ? 0 : k] = 1;
      for (int c = 0; c < curves.length; c++) {
        row[1 + c] = curves[c][k];
      }
      basis[used[k]] = row;
    }
  }

  /** Knots follow the exposure times and not the people, most of whom would be at the first. */
  private double[][] curves(int df) {
    if (df >= used.length) {
      throw new InputException(
          "The effect 'exposure-spline"
              + df
              + "' needs "
              + (df + 1)
              + " exposure times, and the trial has "
              + used.length
              + ". Use a smaller number, or the effect 'exposure'.");
    }
    double[] times = Arrays.stream(used).mapToDouble(slot -> slot + 1).toArray();
    return SmoothTrendBases.naturalSpline(times, df).at(times);
  }

  public Effect kind() {
    return kind;
  }

  /** The slot of someone treated in a period, in a cluster that started in another. */
  public int slot(int period, int start) {
    return switch (kind) {
      case CONSTANT -> 0;
      case EXPOSURE -> period - start;
      case CALENDAR -> period - firstPeriod;
    };
  }

  /** Each row's slot, or −1 under control. */
  int[] slots(Rows rows) {
    int[] slots = new int[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        Arrays.fill(
            slots,
            rows.spellRow()[s],
            rows.spellRow()[s + 1],
            rows.treated()[s] ? slot(rows.period()[s], rows.start()[i]) : -1);
      }
    }
    return slots;
  }

  /** The slots in which someone was treated, in order. */
  int[] used() {
    return used;
  }

  public boolean has(int slot) {
    return slot >= 0 && slot < basis.length && basis[slot].length > 0;
  }

  /** A slot's values of the effect's columns. */
  double[] basis(int slot) {
    return basis[slot];
  }

  int columns() {
    return used.length == 0 ? 0 : basis[used[0]].length;
  }

  String slotName(int slot) {
    return switch (kind) {
      case CONSTANT -> "effect";
      case EXPOSURE -> "exposure" + (slot + 1);
      case CALENDAR -> "calendar" + (slot + firstPeriod);
    };
  }

  String columnName(int column) {
    return !spline ? slotName(used[column]) : column == 0 ? "treated" : "treated:spline" + column;
  }
}
