package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.io.write.Format;
import org.ctwedge.simulation.Simulator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Draws one trial from a scenario, as CSV.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ctwedge simulate --clusters 32 --periods 5 --size 50 --correlation ctd --icc 0.05 --cac 0.5",
      "  ctwedge simulate --clusters 12 --periods 5 --size 40 --risks 0.3,0.2 --icc 0.05 --cac 0.8",
      "  ctwedge simulate data/paper-study.json --scenario VII.2 --replicate 17 --output trial.csv"
    })
final class SimulateCommand implements Runnable {
  @Mixin private ScenarioOptions scenario;
  @Mixin private CommandOutput output = new CommandOutput(Format.CSV);

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 30,
      description = "Default: the file's, or 1.")
  private @Nullable Long seed;

  @Option(
      names = "--replicate",
      paramLabel = "N",
      order = 31,
      description = "Which replicate of a study with that seed (default 1).")
  private int replicate = 1;

  @Override
  public void run() {
    output.check(1);
    List<Note> notes = new ArrayList<>();
    Simulator simulator = new Simulator(ScenarioSpec.read(scenario.fields(), notes));
    output.tell(notes);
    output.show(simulator.table(seed == null ? scenario.seed() : seed, replicate));
  }
}
