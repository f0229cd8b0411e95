package org.ctwedge.results;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.MarginOptions;
import org.ctwedge.table.Column;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** The columns of a results table. */
final class ResultColumns {
  private ResultColumns() {}

  static Table all(List<OutcomeResult> rows, ToDoubleFunction<OutcomeResult> adjusted) {
    Table.Builder<OutcomeResult> table =
        Table.from(rows)
            .text("outcome", row -> row.analysis().outcome())
            .text("label", row -> row.analysis().label())
            .text("role", row -> row.analysis().role().isEmpty() ? null : row.analysis().role())
            .text("analysis", row -> row.analysis().analysis())
            .text("term", row -> text(row.effect(), Estimate::term))
            .text("measure", row -> row.shown().measure())
            .number("estimate", row -> row.shown().estimate())
            .number("std.error", row -> number(row.effect(), Estimate::stdError))
            .number("df", row -> number(row.effect(), Estimate::df))
            .number("conf.low", row -> row.shown().low())
            .number("conf.high", row -> row.shown().high())
            .number("level", row -> row.analysis().test().level())
            .number("p.value", OutcomeResult::pValue)
            .number("p.adjusted", adjusted)
            .number("p.interaction", OutcomeResult::interaction)
            .text("summary", row -> row.control().heading());
    add(table, "control", OutcomeResult::control);
    add(table, "treated", OutcomeResult::treated);
    addEffect(table, "ratio", OutcomeResult::ratio);
    addEffect(table, "difference", OutcomeResult::difference);
    return table
        .number(
            "icc",
            row ->
                number(
                    row.fit(),
                    fit ->
                        fit.model().correlation().clustered()
                            ? fit.components().icc()
                            : Double.NaN))
        .number("clusters", row -> number(row.fit(), fit -> fit.trial().clusters().size()))
        .text("vcov", row -> text(row.effect(), effect -> effect.vcov().toString()))
        .text(
            "population",
            row ->
                text(
                    row.fit(),
                    fit ->
                        fit.model().family().continuous() || fit.model().family().ordered()
                            ? null
                            : MarginOptions.DEFAULT
                                .with(row.analysis().test().population())
                                .label(fit)))
        .number("at", row -> row.analysis().test().at())
        .number("null", row -> row.shown().nullValue())
        .number(
            "null.difference",
            row -> number(row.analysis().test().nullDifference(), margin -> margin))
        .text("alternative", row -> row.analysis().test().alternative().toString())
        .text(
            "verdict",
            row ->
                text(
                    row.tested(),
                    tested ->
                        row.lostByAdjustment(adjusted.applyAsDouble(row))
                            ? verdict(tested) + " before adjustment, not after"
                            : verdict(tested)))
        .text("problem", OutcomeResult::problem)
        .build();
  }

  private static @Nullable String verdict(Estimate tested) {
    Column verdict =
        tested.hasMargin()
            ? new Estimates(List.of(tested), List.of()).table().column("verdict")
            : null;
    return verdict == null || verdict.missing(0) ? null : verdict.text(0);
  }

  private static <T> double number(@Nullable T owner, ToDoubleFunction<T> value) {
    return owner == null ? Double.NaN : value.applyAsDouble(owner);
  }

  private static <T> @Nullable String text(@Nullable T owner, Function<T, @Nullable String> value) {
    return owner == null ? null : value.apply(owner);
  }

  private static void add(
      Table.Builder<OutcomeResult> table,
      String name,
      Function<OutcomeResult, ConditionSummary> of) {
    table
        .text(name, row -> of.apply(row).text())
        .number(name + ".n", row -> of.apply(row).n())
        .number(name + ".events", row -> of.apply(row).events())
        .number(name + ".mean", row -> of.apply(row).mean())
        .number(name + ".sd", row -> of.apply(row).sd());
  }

  private static void addEffect(
      Table.Builder<OutcomeResult> table, String name, Function<OutcomeResult, ShownEstimate> of) {
    table
        .number(name, row -> of.apply(row).estimate())
        .number(name + ".low", row -> of.apply(row).low())
        .number(name + ".high", row -> of.apply(row).high())
        .text(name + ".measure", row -> of.apply(row).measure());
  }
}
