package org.ctwedge.search.internal.annealing;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.search.internal.surrogate.RankOneInformation;

/** Proposes random changes to the rows of one or two clusters. */
public final class MoveProposer {
  /** The percentages of moves that change one row, exchange two, or change two that are near. */
  private static final int ONE_ROW_PERCENT = 65;

  private static final int EXCHANGE_PERCENT = 5;
  private static final int NEIGHBOURS_PERCENT = 10;

  /** A near row is the nearest of so many more that are drawn at random. */
  private static final int NEIGHBOUR_DRAWS = 4;

  /** A row of n open periods is replaced whole once in REPLACE_ONE_IN + n²/REPLACE_SCALE moves. */
  private static final int REPLACE_ONE_IN = 3;

  private static final int REPLACE_SCALE = 8;

  /** Where gaps are allowed, so many moves in ten edit single cells, and the rest move an end. */
  private static final int EDITS_IN_TEN = 8;

  /** One step in so many is a leap, which can be a period longer for every so many periods. */
  private static final int LEAP_ONE_IN = 4;

  private static final int PERIODS_A_LEAP = 16;

  /** One cell in so many is picked anywhere, and the others at the edge of a window. */
  private static final int ANYWHERE_ONE_IN = 4;

  /** A row's ends, as the bits of a set. */
  private static final int OPENING = 1;

  private static final int SWITCH = 2;
  private static final int CLOSING = 4;
  private static final int ALL_ENDS = OPENING | SWITCH | CLOSING;

  /** The kinds of new row, each listed as often as it is to be drawn. */
  private static final List<Replacement> REPLACEMENTS =
      List.of(
          Replacement.EMPTY,
          Replacement.MIRROR,
          Replacement.MIRROR_OF_OTHER,
          Replacement.COPY_OF_OTHER,
          Replacement.SHIFT_OF_OTHER,
          Replacement.WINDOW,
          Replacement.WINDOW,
          Replacement.WINDOW);

  /** The edits of single cells, likewise. */
  private static final List<Edit> EDITS =
      List.of(
          Edit.MOVE_SWITCH,
          Edit.OPEN,
          Edit.OPEN,
          Edit.OPEN,
          Edit.OPEN_AND_CLOSE,
          Edit.OPEN_AND_CLOSE,
          Edit.CLOSE,
          Edit.CLOSE);

  private enum Replacement {
    EMPTY,
    MIRROR,
    MIRROR_OF_OTHER,
    COPY_OF_OTHER,
    SHIFT_OF_OTHER,
    WINDOW
  }

  private enum Edit {
    MOVE_SWITCH,
    OPEN,
    OPEN_AND_CLOSE,
    CLOSE
  }

  public final int[] clusters = new int[RankOneInformation.MOST_CHANGES];
  public final ClusterSchedule[] rows = new ClusterSchedule[RankOneInformation.MOST_CHANGES];
  public int count;

  private final DesignRules rules;
  private final UniformRandomProvider random;
  private final int periods;
  private final int transition;
  private final ClusterSchedule empty;

  public MoveProposer(DesignRules rules, UniformRandomProvider random) {
    this.rules = rules;
    this.random = random;
    periods = rules.space().periods;
    transition = rules.constraints().transition();
    empty = new ClusterSchedule(new byte[periods]);
  }

  /** Whether the move changes something, and each new row is allowed. */
  public boolean propose(ClusterSchedule[] design) {
    int one = random.nextInt(design.length);
    int other = (one + 1 + random.nextInt(design.length - 1)) % design.length;
    count = 0;
    int kind = random.nextInt(100);
    if (kind < ONE_ROW_PERCENT) {
      return offer(design, one, vary(design, one));
    }
    if (kind < ONE_ROW_PERCENT + EXCHANGE_PERCENT
        && (rules.space().ownSizes || design[one].empty())) {
      return offer(design, one, design[other])
          && offer(design, other, rules.space().ownSizes ? design[one] : vary(design, other));
    }
    if (kind < ONE_ROW_PERCENT + EXCHANGE_PERCENT + NEIGHBOURS_PERCENT) {
      // Under period indicators a cell informs only beside one of the other condition.
      other = neighbour(design, one, other);
    }
    return offer(design, one, vary(design, one)) && offer(design, other, vary(design, other));
  }

  private int neighbour(ClusterSchedule[] design, int one, int first) {
    int other = first;
    for (int k = 0; k < NEIGHBOUR_DRAWS; k++) {
      int next = random.nextInt(design.length);
      if (next != one
          && distance(design[one], design[next]) < distance(design[one], design[other])) {
        other = next;
      }
    }
    return other;
  }

  private static int distance(ClusterSchedule a, ClusterSchedule b) {
    return Math.abs(a.first + a.last - b.first - b.last);
  }

  private boolean offer(ClusterSchedule[] design, int cluster, ClusterSchedule row) {
    clusters[count] = cluster;
    rows[count++] = row;
    return !row.equals(design[cluster]) && rules.allow(cluster, row);
  }

  private ClusterSchedule vary(ClusterSchedule[] design, int cluster) {
    ClusterSchedule row = design[cluster];
    // Replacing a long row is slow and seldom accepted.
    if (row.empty() || random.nextInt(REPLACE_ONE_IN + row.open * row.open / REPLACE_SCALE) == 0) {
      return replacement(design, row);
    }
    return rules.constraints().gaps() && random.nextInt(10) < EDITS_IN_TEN
        ? edit(row)
        : stretch(row);
  }

  private ClusterSchedule replacement(ClusterSchedule[] design, ClusterSchedule row) {
    ClusterSchedule model = design[random.nextInt(design.length)];
    Replacement kind = REPLACEMENTS.get(random.nextInt(REPLACEMENTS.size()));
    if ((kind == Replacement.EMPTY || kind == Replacement.MIRROR) && !row.empty()) {
      return kind == Replacement.EMPTY ? empty : mirror(row);
    }
    if (kind != Replacement.WINDOW && !model.empty()) {
      return kind == Replacement.MIRROR_OF_OTHER
          ? mirror(model)
          : kind == Replacement.COPY_OF_OTHER ? model : shift(model, step());
    }
    int reach = 2 + Math.max(row.open, model.open) / 2;
    int start = random.nextInt(periods + transition + 1);
    int before = Math.max(rules.constraints().minControl(), random.nextInt(reach));
    return ClusterSchedule.window(
        periods, start - transition - before, start, start + random.nextInt(reach), transition);
  }

  /** Mostly one period either way, and now and then a leap. */
  private int step() {
    int size =
        random.nextInt(LEAP_ONE_IN) > 0 ? 1 : 1 + random.nextInt(2 + periods / PERIODS_A_LEAP);
    return random.nextBoolean() ? size : -size;
  }

  /** The row's start or, if it has none, the one that would follow its controls. */
  private int start(ClusterSchedule row) {
    return row.treats() ? row.start : row.last + 1 + transition;
  }

  /** Moves some of the three ends of a row: its opening, its switch and its closing. */
  private ClusterSchedule stretch(ClusterSchedule row) {
    int ends = 1 + random.nextInt(ALL_ENDS);
    int step = step();
    if (ends == ALL_ENDS) {
      return shift(row, step);
    }
    int start = start(row);
    int from = row.controls > 0 ? row.first : start - transition;
    int to = row.treats() ? row.last + 1 : start;
    from += (ends & OPENING) == 0 ? 0 : step;
    start += (ends & SWITCH) == 0 ? 0 : step;
    to += (ends & CLOSING) == 0 ? 0 : step;
    ClusterSchedule moved = ClusterSchedule.window(periods, from, start, to, transition);
    if (!rules.constraints().gaps()) {
      return moved;
    }
    byte[] cells = moved.cells.clone();
    for (int j = row.first; j <= row.last; j++) {
      boolean inTransition = j >= start(row) - transition && j < start(row);
      cells[j] =
          row.cells[j] == ClusterSchedule.CLOSED && !inTransition
              ? ClusterSchedule.CLOSED
              : cells[j];
    }
    return new ClusterSchedule(cells);
  }

  /** Opens a cell, closes one, does both, or moves the switch past one. */
  private ClusterSchedule edit(ClusterSchedule row) {
    byte[] cells = row.cells.clone();
    Edit kind = EDITS.get(random.nextInt(EDITS.size()));
    if (kind == Edit.MOVE_SWITCH) {
      int start =
          row.controls == 0 || (row.treats() && random.nextBoolean())
              ? row.start + 1 + transition
              : row.lastControl;
      for (int j = row.first; j <= row.last; j++) {
        cells[j] =
            cells[j] == ClusterSchedule.CLOSED
                ? cells[j]
                : ClusterSchedule.condition(j, start, transition);
      }
      return new ClusterSchedule(cells);
    }
    if (kind != Edit.CLOSE) {
      int j = pick(row, false);
      boolean either = j > row.lastControl && j < row.start;
      cells[j] =
          (either ? random.nextBoolean() : j >= row.start)
              ? ClusterSchedule.TREATED
              : ClusterSchedule.CONTROL;
    }
    if (kind != Edit.OPEN) {
      cells[pick(row, true)] = ClusterSchedule.CLOSED;
    }
    return new ClusterSchedule(cells);
  }

  /** An open or a closed period, most often one beside a period of the other kind. */
  private int pick(ClusterSchedule row, boolean open) {
    int j = random.nextInt(periods);
    int way = random.nextBoolean() ? 1 : periods - 1;
    // Walking on from the other kind finds an edge.
    for (int k = random.nextInt(ANYWHERE_ONE_IN) == 0 ? periods : 0;
        k < periods && (row.cells[j] != ClusterSchedule.CLOSED) == open;
        k++) {
      j = (j + way) % periods;
    }
    for (int k = 0; k < periods && (row.cells[j] != ClusterSchedule.CLOSED) != open; k++) {
      j = (j + way) % periods;
    }
    return j;
  }

  private ClusterSchedule shift(ClusterSchedule row, int step) {
    byte[] cells = new byte[periods];
    for (int j = Math.max(0, -step); j < Math.min(periods, periods - step); j++) {
      cells[j + step] = row.cells[j];
    }
    return new ClusterSchedule(cells);
  }

  /** With time reversed and the conditions exchanged, which leaves many designs as good. */
  private ClusterSchedule mirror(ClusterSchedule row) {
    byte[] cells = new byte[periods];
    for (int j = row.first; j <= row.last; j++) {
      int swapped = ClusterSchedule.CONTROL + ClusterSchedule.TREATED - row.cells[j];
      cells[periods - 1 - j] =
          row.cells[j] == ClusterSchedule.CLOSED ? ClusterSchedule.CLOSED : (byte) swapped;
    }
    return new ClusterSchedule(cells);
  }
}
