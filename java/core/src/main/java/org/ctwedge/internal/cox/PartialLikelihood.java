package org.ctwedge.internal.cox;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.ctwedge.internal.numeric.Vectors;

/**
 * Cox's partial likelihood with Efron's ties, in time linear in the rows. A row has the risk
 * w·exp(η). At a time with d events of mean weight m, let D be the sums of risk·(x, 1) over those
 * rows, and R those over the others at risk. For f = 1/d, 2/d, …, 1:
 *
 * <pre>
 *   (S₁, S₀) = R + fD          x̄ = S₁/S₀          the hazard gains m/S₀
 *   log L = Σ events wη − Σ m log S₀
 *   score = Σ rows (wδ − E)x                   E = risk · the hazard while at risk
 *   information = Σ rows Exx' − Σ m x̄x̄'
 * </pre>
 *
 * <p>A row that has its event is at risk for the share f of each gain. Where a function g of time
 * is given, each time's terms are multiplied by it. An instance is one thread's workspace.
 */
final class PartialLikelihood {
  static final DoubleUnaryOperator CONSTANT = time -> 1;

  // By slot: Σ m/S₀ times 1 and f, and Σ m/S₀² times 1, f and f².
  private static final int GAIN = 0;
  private static final int OWN_GAIN = 1;
  private static final int C0 = 2;
  private static final int C1 = 3;
  private static final int C2 = 4;
  private static final int TERMS = 5;

  final CoxData data;
  private final RiskSets sets;
  private final int p;
  private final int width;
  private final double[] risk;
  private final int[] events;
  private final double[] eventWeight;
  private final double[] others;
  private final double[] failing;
  private final double[] terms;

  PartialLikelihood(CoxData data) {
    this.data = data;
    sets = data.sets();
    p = data.columns();
    width = p + 1;
    int slots = sets.time().length;
    risk = new double[sets.rows()];
    events = new int[slots];
    eventWeight = new double[slots];
    others = new double[slots * width];
    failing = new double[slots * width];
    terms = new double[slots * TERMS];
    for (int row = 0; row < risk.length; row++) {
      if (sets.event()[row] && data.weight()[row] > 0) {
        events[sets.last()[row]]++;
        eventWeight[sets.last()[row]] += data.weight()[row];
      }
    }
  }

  /** Moves to β, and returns −2 log L. The other methods describe the last move. */
  double move(double[] beta) {
    Arrays.fill(others, 0);
    Arrays.fill(failing, 0);
    double log = 0;
    for (int row = 0; row < risk.length; row++) {
      if (sets.last()[row] >= 0 && data.weight()[row] > 0) {
        double predictor = data.offset()[row] + data.times(row, beta);
        risk[row] = data.weight()[row] * Math.exp(predictor);
        log += sets.event()[row] ? data.weight()[row] * predictor : 0;
        add(row, risk[row], sets.event()[row] ? failing : others, sets.last()[row]);
        if (sets.before()[row] >= 0) {
          add(row, -risk[row], others, sets.before()[row]);
        }
      }
    }
    for (int s = 0; s < sets.strata(); s++) {
      for (int k = (sets.firstSlot()[s + 1] - 1) * width - 1;
          k >= sets.firstSlot()[s] * width;
          k--) {
        others[k] += others[k + width] + failing[k + width];
      }
    }
    for (int slot = 0; slot < events.length; slot++) {
      log -= sumTies(slot);
    }
    return -2 * log;
  }

  private void add(int row, double multiple, double[] sums, int slot) {
    double[] x = data.x();
    for (int c = 0; c < p; c++) {
      sums[slot * width + c] += multiple * x[row * p + c];
    }
    sums[slot * width + p] += multiple;
  }

  /** Fills in a slot's terms, and returns Σ m log S₀. */
  private double sumTies(int slot) {
    int at = slot * TERMS;
    Arrays.fill(terms, at, at + TERMS, 0);
    // Rows that have not entered yet were taken off, which may leave rounding below zero.
    double rest = Math.max(0, others[slot * width + p]);
    double log = 0;
    for (int tie = 1; tie <= events[slot]; tie++) {
      double m = eventWeight[slot] / events[slot];
      double f = (double) tie / events[slot];
      double total = rest + f * failing[slot * width + p];
      double gain = m / total;
      double square = gain / total;
      log += m * Math.log(total);
      terms[at + GAIN] += gain;
      terms[at + OWN_GAIN] += f * gain;
      terms[at + C0] += square;
      terms[at + C1] += f * square;
      terms[at + C2] += f * f * square;
    }
    return log;
  }

  /** What a slot adds to its stratum's cumulative hazard at η = 0. */
  double hazard(int slot) {
    return terms[slot * TERMS + GAIN];
  }

  /** E for each row. */
  double[] expected(DoubleUnaryOperator g) {
    double[] multiple = at(g);
    double[] cumulative = new double[events.length];
    Arrays.setAll(cumulative, slot -> multiple[slot] * hazard(slot));
    sets.accumulate(cumulative, 1);
    double[] expected = new double[risk.length];
    for (int row = 0; row < risk.length; row++) {
      int slot = sets.last()[row];
      if (risk[row] > 0) {
        double spared =
            sets.event()[row]
                ? multiple[slot] * (hazard(slot) - terms[slot * TERMS + OWN_GAIN])
                : 0;
        expected[row] = risk[row] * (sets.whileAtRisk(row, cumulative, 1, 0) - spared);
      }
    }
    return expected;
  }

  private double[] at(DoubleUnaryOperator g) {
    double[] values = new double[events.length];
    Arrays.setAll(values, slot -> g.applyAsDouble(sets.time()[slot]));
    return values;
  }

  /** From {@link #expected} under {@link #CONSTANT}. */
  double[] score(double[] expected) {
    double[] score = new double[p];
    double[] x = data.x();
    for (int row = 0; row < risk.length; row++) {
      double residual = (sets.event()[row] ? data.weight()[row] : 0) - expected[row];
      for (int c = 0; c < p; c++) {
        score[c] += residual * x[row * p + c];
      }
    }
    return score;
  }

  /** Σ Exx', as a lower triangle. */
  double[] squares(double[] expected) {
    double[] squares = new double[p * p];
    double[] x = new double[p];
    for (int row = 0; row < risk.length; row++) {
      if (expected[row] != 0) {
        System.arraycopy(data.x(), row * p, x, 0, p);
        Vectors.addOuter(squares, p, expected[row], x, p);
      }
    }
    return squares;
  }

  /** Turns {@link #squares} into the information. */
  void centre(double[] squares, DoubleUnaryOperator g) {
    double[] multiple = at(g);
    double[] sum = new double[p];
    for (int slot = 0; slot < events.length; slot++) {
      if (events[slot] > 0) {
        // Σ m x̄x̄' = c₀RR' + c₁(RD' + DR') + c₂DD', with the square completed.
        double c0 = terms[slot * TERMS + C0];
        double share = terms[slot * TERMS + C1] / c0;
        for (int c = 0; c < p; c++) {
          sum[c] = others[slot * width + c] + share * failing[slot * width + c];
        }
        Vectors.addOuter(squares, p, -multiple[slot] * c0, sum, p);
        if (events[slot] > 1) {
          System.arraycopy(failing, slot * width, sum, 0, p);
          double rest = terms[slot * TERMS + C2] - share * share * c0;
          Vectors.addOuter(squares, p, -multiple[slot] * rest, sum, p);
        }
      }
    }
  }

  /** One column of Schoenfeld's residual for a row that has an event: x less the mean of x̄. */
  double schoenfeld(int row, int column) {
    int slot = sets.last()[row];
    return data.x()[row * p + column] - mix(slot, column, GAIN, OWN_GAIN) / eventWeight[slot];
  }

  private double mix(int slot, int column, int ofOthers, int ofFailing) {
    return terms[slot * TERMS + ofOthers] * others[slot * width + column]
        + terms[slot * TERMS + ofFailing] * failing[slot * width + column];
  }

  /** Each cluster's sum of score residuals ∫ g(x − x̄) dM, given where its rows begin. */
  double[][] clusterScores(int[] firstRow, DoubleUnaryOperator g) {
    double[] multiple = at(g);
    double[] expected = expected(g);
    double[] cumulative = new double[events.length * p];
    Arrays.setAll(cumulative, k -> multiple[k / p] * mix(k / p, k % p, C0, C1));
    sets.accumulate(cumulative, p);
    double[][] scores = new double[firstRow.length - 1][p];
    for (int i = 0; i < scores.length; i++) {
      for (int row = firstRow[i]; row < firstRow[i + 1]; row++) {
        int slot = sets.last()[row];
        for (int c = 0; risk[row] > 0 && c < p; c++) {
          scores[i][c] +=
              risk[row] * sets.whileAtRisk(row, cumulative, p, c)
                  - expected[row] * data.x()[row * p + c];
          if (sets.event()[row]) {
            double spared = mix(slot, c, C0, C1) - mix(slot, c, C1, C2);
            scores[i][c] +=
                multiple[slot] * (data.weight()[row] * schoenfeld(row, c) - risk[row] * spared);
          }
        }
      }
    }
    return scores;
  }
}
