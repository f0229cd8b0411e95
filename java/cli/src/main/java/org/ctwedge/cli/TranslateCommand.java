package org.ctwedge.cli;

import org.ctwedge.io.write.Format;
import org.ctwedge.model.Correlation;
import org.ctwedge.power.Translation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Carries an ICC and CAC to another structure or period length.",
    footerHeading = "%nExample:%n",
    footer = "  ctwedge translate --icc 0.05 --cac 0.5 --from ctd --to dtd --length 2")
final class TranslateCommand implements Runnable {
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);

  @Option(names = "--icc", paramLabel = "X", required = true, description = "The ICC.")
  private double icc;

  @Option(
      names = "--cac",
      paramLabel = "X",
      required = true,
      description = "The CAC; 1 under exch.")
  private double cac;

  @Option(
      names = "--from",
      paramLabel = "NAME",
      required = true,
      description = "Their structure: exch, ne, dtd or ctd.")
  private String from;

  @Option(
      names = "--to",
      paramLabel = "NAME",
      description = "The new structure (default: the same).")
  private @Nullable String to;

  @Option(
      names = "--length",
      paramLabel = "X",
      description = "The new period length over the old (default 1).")
  private double length = 1;

  @Option(
      names = "--periods",
      paramLabel = "N",
      description = "The trial's periods, for ne and exch.")
  private int periods;

  @Option(
      names = "--new-periods",
      paramLabel = "N",
      description = "The new trial's periods (default: the same).")
  private @Nullable Integer newPeriods;

  @Override
  public void run() {
    Translation given = new Translation(Correlation.parse(from), icc, cac);
    Correlation target = Correlation.parse(to == null ? from : to);
    int after = newPeriods == null ? periods : newPeriods;
    Translation found = given.to(target, length, periods, after);
    output.tell(given.notes(target, length, periods, after));
    output.show(found.table());
  }
}
