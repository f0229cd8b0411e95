package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.table.Table;

/**
 * An F test that q contrasts are all zero.
 *
 * <p>With a sandwich, and by default, it is the approximate Hotelling test that clubSandwich calls
 * HTZ: the Wald statistic W becomes W(η − q + 1)/(ηq), on q and η − q + 1 degrees of freedom. A
 * plain W/q rejects too often with few clusters, but is used if the degrees of freedom are given.
 * KR has its own F test.
 */
public record JointTest(
    Vcov vcov, double statistic, int numeratorDf, double denominatorDf, List<Note> notes) {
  private static final double SINGULAR = 1e-10;

  public JointTest {
    notes = List.copyOf(notes);
  }

  static JointTest of(
      double[] values,
      ContrastCovariance variances,
      Vcov vcov,
      Df df,
      int clusters,
      String simplerModel,
      List<Note> caveats) {
    if (vcov == Vcov.MODEL && df.satterthwaite(vcov)) {
      throw new InputException(
          "The joint test has Satterthwaite degrees of freedom only for a sandwich. Use vcov CR2, or"
              + " a likelihood ratio test.");
    }
    int q = values.length;
    double[][] covariance = variances.matrix();
    double[] factor = new double[q * q];
    for (int i = 0; i < q; i++) {
      System.arraycopy(covariance[i], 0, factor, i * q, q);
    }
    List<Note> notes = new ArrayList<>(caveats);
    if (Cholesky.factor(factor, q, Cholesky.floors(factor, q, SINGULAR)) == 0) {
      double[] solved = values.clone();
      Cholesky.solve(factor, q, solved);
      double f = Vectors.dot(values, solved) / q;
      if (vcov == Vcov.MODEL || df.rule() == Df.Rule.CLUSTERS || df.rule() == Df.Rule.FIXED) {
        return new JointTest(vcov, f, q, df.forClusters(clusters), notes);
      }
      ContrastCovariance.FReference reference = variances.reference(0, q);
      if (reference.df() > 0) {
        return new JointTest(vcov, f * reference.scale(), q, reference.df(), notes);
      }
    }
    notes.add(
        Note.warn(
            "joint_test_too_few_clusters",
            Note.Subject.INFERENCE,
            "There are too few clusters for this test under "
                + vcov
                + ". Use a likelihood ratio test against "
                + simplerModel
                + "."));
    return new JointTest(vcov, Double.NaN, q, Double.NaN, notes);
  }

  public double pValue() {
    return Distributions.upperF(statistic, numeratorDf, denominatorDf);
  }

  public Table table() {
    return Table.from(List.of(this))
        .text("vcov", test -> vcov.toString())
        .number("statistic", JointTest::statistic)
        .integer("num.df", JointTest::numeratorDf)
        .number("den.df", JointTest::denominatorDf)
        .number("p.value", JointTest::pValue)
        .build();
  }
}
