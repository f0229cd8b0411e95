package org.ctwedge.recruitment;

import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.junit.jupiter.api.Test;

class BalanceTest {
  private static final Data DATA = Data.usual(1, Quirk.UNBALANCED);

  private static Balance of(Data data, long seed, Column... covariates) {
    return Balance.of(data.trial(), List.of(covariates), new Reassignment(199, seed, null));
  }

  private static double value(Table table, String column, int row) {
    return ((Numbers) table.column(column)).get(row);
  }

  @Test
  void clusterAndPeriodLeaveTheDifferenceAlone() {
    double[] x =
        DATA.column(
            row -> 3 * DATA.cluster()[row] + Math.exp(DATA.period()[row]) + 2 * DATA.trt()[row]);
    Table table = of(DATA, 1, Numbers.of("x", x)).table();
    assertEquals(2, value(table, "treated", 0) - value(table, "control", 0), 1e-6);
  }

  @Test
  void eachCovariateKeepsItsOwnRows() {
    Column age = Numbers.of("age", DATA.age());
    Column gappy =
        Numbers.of("gappy", DATA.column(row -> row % 4 == 0 ? Double.NaN : DATA.y()[row]));
    Balance both = of(DATA, 1, age, gappy);
    assertEquals(value(of(DATA, 1, age).table(), "control", 0), value(both.table(), "control", 0));
    noted(both.notes(), "'gappy' is missing");
  }

  @Test
  void theBaselineTableIsRaw() {
    Column site =
        Labels.of(
            "site",
            Arrays.stream(DATA.site()).mapToObj(code -> "s" + (int) code).toArray(String[]::new));
    Table table = Balance.baseline(DATA.trial(), List.of(Numbers.of("age", DATA.age()), site));
    Data treated = DATA.where(row -> DATA.trt()[row] == 1);
    assertEquals(
        Arrays.stream(treated.age()).average().orElseThrow(),
        value(table, "mean.treated", 0),
        1e-10);
    assertEquals(
        treated.where(row -> treated.site()[row] == 2).size(), value(table, "n.treated", 3));
    assertEquals(3, of(DATA, 1, site).table().rows());
  }

  @Test
  void whatCannotBeComparedIsNamed() {
    noted(of(DATA, 1, Numbers.of("one", DATA.column(row -> 1))).notes(), "does not vary");
    noted(of(DATA, 1, Numbers.of("beds", DATA.cluster())).notes(), "belongs to the cluster");
    refused(() -> of(DATA, 1), "at least one");
    refused(() -> of(DATA, 1, Numbers.of("short", 1, 2)), "one for each");
  }
}
