package org.ctwedge.io.spec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToLongFunction;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.option.Option;
import org.ctwedge.search.Designs;
import org.ctwedge.simulation.Design;

/** A design by name, from the keys that R's sw_design, the flags and scenario files share. */
public final class DesignSpec {
  private enum Type {
    STEPPED_WEDGE("Stepped wedge", "transition step before after"),
    STAIRCASE("Staircase", "transition step before after"),
    PARALLEL("Parallel", ""),
    PARALLEL_BASELINE("Parallel with baseline", "transition before"),
    CROSSOVER("Crossover", "transition"),
    BATCHED("Batched stepped wedge", "transition step batches delay");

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
      List.of(
          "clusters",
          "periods",
          "transition",
          "type",
          "before",
          "after",
          "batches",
          "delay",
          "step");

  /** Two steps of this length fill the longest design. */
  private static final int LONGEST_STEP = 125;

  private static final int MOST_LISTED = 20;

  private DesignSpec() {}

  /** The key "clusters" holds a total, or the number in each sequence. */
  public static Design read(Fields shape, List<Note> notes) {
    shape.only("the design", KEYS);
    Type type = type(shape);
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
          case STEPPED_WEDGE -> Design.ofSequences(wedge(shape, transition, notes), transition);
          case STAIRCASE ->
              Designs.staircase(
                  Design.spaced(
                      sequences(shape, transition, step -> (long) before + after, notes),
                      step(shape),
                      1,
                      1),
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

  private static int step(Fields shape) {
    int step = shape.integer("step", 1);
    if (step < 1) {
      throw new InputException(
          "'step' is " + step + ". Give the periods from one switch to the next, from 1.");
    }
    return step;
  }

  /**
   * A stepped wedge has one step's periods before its first switch and after its last, unless told.
   */
  private static int[] wedge(Fields shape, long unused, List<Note> notes) {
    IntToLongFunction ends =
        step -> (long) shape.integer("before", step) + shape.integer("after", step);
    int step = step(shape);
    return Design.spaced(
        sequences(shape, unused, ends, notes),
        step,
        shape.integer("before", step),
        shape.integer("after", step));
  }

  /**
   * The clusters in each sequence.
   *
   * @param unused the periods that transitions and later batches take
   * @param ends the periods before the first switch and after the last, for a length of step
   */
  private static int[] sequences(
      Fields shape, long unused, IntToLongFunction ends, List<Note> notes) {
    int[] counts = shape.integers("clusters");
    if (counts.length != 1) {
      return counts;
    }
    int step = step(shape);
    int periods = shape.integer("periods");
    long least = unused + ends.applyAsLong(step);
    long between = periods - least;
    if (counts[0] < 1) {
      throw new InputException("'clusters' is " + counts[0] + ". Give a number from 1.");
    }
    if (between < 0 || between / step >= counts[0]) {
      throw new InputException(
          "'periods' is "
              + periods
              + ". With "
              + counts[0]
              + " clusters this design takes from "
              + least
              + " to "
              + (least + (counts[0] - 1L) * step)
              + ", so that each sequence has a cluster."
              + (between < 0 ? "" : longerStep(shape, counts[0], periods - unused, ends)));
    }
    if (between % step != 0) {
      throw new InputException(
          "'periods' is "
              + periods
              + ", which steps of "
              + step
              + " periods do not fill. Give "
              + (periods - between % step)
              + longerStart(shape, step, between % step, ", or set")
              + ".");
    }
    return noted(Design.spread(counts[0], (int) (between / step) + 1), notes);
  }

  /** Offers the shortest step that leaves a cluster for each sequence. */
  private static String longerStep(
      Fields shape, int clusters, long periods, IntToLongFunction ends) {
    for (int step = step(shape) + 1;
        step < LONGEST_STEP && ends.applyAsLong(step) <= periods;
        step++) {
      long between = periods - ends.applyAsLong(step);
      String start = longerStart(shape, step, between % step, " and");
      if (between / step < clusters && (between % step == 0 || !start.isEmpty())) {
        return " For a switch every " + step + " periods, set 'step' to " + step + start + ".";
      }
    }
    return "";
  }

  /** Offers to put spare periods before the first switch, if the design takes 'before'. */
  private static String longerStart(Fields shape, int step, long spare, String opening) {
    Type type = type(shape);
    return spare == 0 || type == Type.BATCHED
        ? ""
        : opening
            + " 'before' to "
            + (shape.integer("before", type == Type.STAIRCASE ? 1 : step) + spare);
  }

  private static Type type(Fields shape) {
    return shape.choice(
        "type", text -> Inputs.choice("design", text, Type.values()), Type.STEPPED_WEDGE);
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
              "uneven_sequences",
              Note.Subject.DESIGN,
              "The "
                  + Arrays.stream(counts).sum()
                  + " clusters are shared among the sequences as "
                  + (counts.length <= MOST_LISTED
                      ? Arrays.toString(counts)
                      : counts[counts.length / 2] + " or " + counts[0] + " to each")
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

    List<int[]> each = new ArrayList<>();
    for (int b = 0; b < batches; b++) {
      Fields own =
          counts.length == 1 ? shape.with("clusters", Design.spread(counts[0], batches)[b]) : shape;
      each.add(wedge(own, (batches - 1L) * delay + transition, notes));
    }
    return Designs.batched(each.toArray(int[][]::new), delay, transition);
  }
}
