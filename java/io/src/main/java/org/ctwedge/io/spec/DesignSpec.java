package org.ctwedge.io.spec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.option.Option;
import org.ctwedge.search.Designs;
import org.ctwedge.simulation.Design;

/** A design by name, from the keys that R's sw_design, the flags and scenario files share. */
public final class DesignSpec {
  private enum Type {
    STEPPED_WEDGE("Stepped wedge", "transition"),
    STAIRCASE("Staircase", "transition before after"),
    PARALLEL("Parallel", ""),
    PARALLEL_BASELINE("Parallel with baseline", "transition before"),
    CROSSOVER("Crossover", "transition"),
    BATCHED("Batched stepped wedge", "transition batches delay");

    private final String words;
    private final String keys;

    Type(String words, String keys) {
      this.words = words;
      this.keys = keys;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** The key "type". */
  public static final Option TYPE =
      Option.of(
          "type", Type.values(), type -> type.words, Type.STEPPED_WEDGE, "The kind of design.");

  private static final List<String> KEYS =
      List.of("clusters", "periods", "transition", "type", "before", "after", "batches", "delay");

  private DesignSpec() {}

  /** The key "clusters" holds a total, or the number in each sequence. */
  public static Design read(Fields shape, List<Note> notes) {
    shape.only("the design", KEYS);
    Type type =
        shape.choice(
            "type", text -> Inputs.choice("design", text, Type.values()), Type.STEPPED_WEDGE);
    int transition = shape.integer("transition", 0);
    for (String key : KEYS) {
      boolean own = key.matches("clusters|periods|type") || type.keys.contains(key);
      if (shape.has(key) && !own && !(key.equals("transition") && transition == 0)) {
        throw new InputException(
            "The design '"
                + type
                + "' has no use for '"
                + key
                + "'. Leave it out, or change the design.");
      }
    }
    int before = shape.integer("before", 1);
    if (before < 1) {
      throw new InputException("'before' is " + before + ". Give a number from 1.");
    }
    int after = shape.integer("after", 1);
    Design design =
        switch (type) {
          case STEPPED_WEDGE ->
              Design.ofSequences(steps(shape, 1L + transition, notes), transition);
          case STAIRCASE ->
              Designs.staircase(
                  steps(shape, (long) before + transition + after - 1, notes),
                  before,
                  after,
                  transition);
          case PARALLEL -> Designs.parallel(arms(shape, notes), shape.integer("periods", 1), 0, 0);
          case PARALLEL_BASELINE ->
              Designs.parallel(
                  arms(shape, notes),
                  shape.integer("periods", before + transition + 1),
                  before,
                  transition);
          case CROSSOVER ->
              Designs.crossover(
                  arms(shape, notes), shape.integer("periods", 2 + transition), transition);
          case BATCHED -> batched(shape, transition, notes);
        };
    if (shape.integer("periods", design.periods()) != design.periods()) {
      throw new InputException(
          "'periods' is "
              + shape.integer("periods")
              + ", but "
              + shape.integers("clusters").length
              + " sequences need "
              + design.periods()
              + ". Leave it out, or give the design as a matrix.");
    }
    return design;
  }

  /** The clusters in each sequence, where there are so many more periods than sequences. */
  private static int[] steps(Fields shape, long more, List<Note> notes) {
    int[] counts = shape.integers("clusters");
    if (counts.length != 1) {
      return counts;
    }
    long sequences = shape.integer("periods") - more;
    if (shape.has("type") && (sequences < 1 || sequences > counts[0])) {
      throw new InputException(
          "'periods' is "
              + shape.integer("periods")
              + ". With "
              + counts[0]
              + " clusters this design takes from "
              + (more + 1)
              + " to "
              + (more + counts[0])
              + ", so that each sequence has a cluster.");
    }
    return noted(Design.spread(counts[0], (int) sequences), notes);
  }

  private static int[] arms(Fields shape, List<Note> notes) {
    int[] counts = shape.integers("clusters");
    return counts.length == 1 && counts[0] >= 2
        ? noted(Design.spread(counts[0], 2), notes)
        : counts;
  }

  private static int[] noted(int[] counts, List<Note> notes) {
    if (Arrays.stream(counts).distinct().count() > 1) {
      notes.add(
          Note.info(
              "The "
                  + Arrays.stream(counts).sum()
                  + " clusters are shared among the sequences as "
                  + Arrays.toString(counts)
                  + "."));
    }
    return counts;
  }

  /** A total is shared among the batches; numbers by sequence hold for each batch. */
  private static Design batched(Fields shape, int transition, List<Note> notes) {
    int batches = shape.integer("batches", 2);
    int delay = shape.integer("delay", 1);
    int[] counts = shape.integers("clusters");
    int most = counts.length == 1 ? Math.min(counts[0] / 2, 100) : 100;
    if (batches < 1 || batches > most) {
      throw new InputException(
          "'batches' is "
              + batches
              + ". Give from 1 to "
              + most
              + ", with two clusters or more in each.");
    }
    long more = (batches - 1L) * delay + 1 + transition;
    List<int[]> each = new ArrayList<>();
    for (int b = 0; b < batches; b++) {
      Fields own =
          counts.length == 1 ? shape.with("clusters", Design.spread(counts[0], batches)[b]) : shape;
      each.add(steps(own, more, notes));
    }
    return Designs.batched(each.toArray(int[][]::new), delay, transition);
  }
}
