package org.ctwedge.search;

import org.apache.commons.rng.UniformRandomProvider;

/** Proposes random changes to the rows of one or two clusters. */
final class Moves {
  static final int MOST_ROWS = 2;

  final int[] clusters = new int[MOST_ROWS];
  final Schedule[] rows = new Schedule[MOST_ROWS];
  int count;

  private final Rules rules;
  private final UniformRandomProvider random;
  private final int periods;
  private final int transition;
  private final Schedule empty;

  Moves(Rules rules, UniformRandomProvider random) {
    this.rules = rules;
    this.random = random;
    periods = rules.frame().periods;
    transition = rules.constraints().transition();
    empty = new Schedule(new byte[periods]);
  }

  /** Whether the move changes something, and each new row is allowed. */
  boolean propose(Schedule[] design) {
    int one = random.nextInt(design.length);
    int other = (one + 1 + random.nextInt(design.length - 1)) % design.length;
    count = 0;
    int kind = random.nextInt(100);
    if (kind < 65) {
      return offer(design, one, vary(design, one));
    }
    if (kind < 70 && (rules.frame().tied || design[one].empty())) {
      return offer(design, one, design[other])
          && offer(design, other, rules.frame().tied ? design[one] : vary(design, other));
    }
    if (kind < 80) {
      // Under period indicators a cell informs only beside one of the other condition.
      other = neighbour(design, one, other);
    }
    return offer(design, one, vary(design, one)) && offer(design, other, vary(design, other));
  }

  private int neighbour(Schedule[] design, int one, int first) {
    int other = first;
    for (int k = 0; k < 4; k++) {
      int next = random.nextInt(design.length);
      if (next != one
          && distance(design[one], design[next]) < distance(design[one], design[other])) {
        other = next;
      }
    }
    return other;
  }

  private static int distance(Schedule a, Schedule b) {
    return Math.abs(a.first + a.last - b.first - b.last);
  }

  private boolean offer(Schedule[] design, int cluster, Schedule row) {
    clusters[count] = cluster;
    rows[count++] = row;
    return !row.equals(design[cluster]) && rules.allow(cluster, row);
  }

  private Schedule vary(Schedule[] design, int cluster) {
    Schedule row = design[cluster];
    // Replacing a long row is dear and seldom accepted.
    if (row.empty() || random.nextInt(3 + row.open * row.open / 8) == 0) {
      return replacement(design, row);
    }
    return rules.constraints().gaps() && random.nextInt(10) < 8 ? edit(row) : stretch(row);
  }

  private Schedule replacement(Schedule[] design, Schedule row) {
    Schedule model = design[random.nextInt(design.length)];
    int kind = random.nextInt(8);
    if (kind < 2 && !row.empty()) {
      return kind == 0 ? empty : mirror(row);
    }
    if (kind < 5 && !model.empty()) {
      return kind == 2 ? mirror(model) : kind == 3 ? model : shift(model, step());
    }
    int reach = 2 + Math.max(row.open, model.open) / 2;
    int start = random.nextInt(periods + transition + 1);
    int before = Math.max(rules.constraints().minControl(), random.nextInt(reach));
    return Schedule.window(
        periods, start - transition - before, start, start + random.nextInt(reach), transition);
  }

  /** Mostly one period either way, and now and then a leap. */
  private int step() {
    int size = random.nextInt(4) > 0 ? 1 : 1 + random.nextInt(2 + periods / 16);
    return random.nextBoolean() ? size : -size;
  }

  /** The row's start or, if it has none, the one that would follow its controls. */
  private int start(Schedule row) {
    return row.treats() ? row.start : row.last + 1 + transition;
  }

  /** Moves some of the three ends of a row: its opening, its switch and its closing. */
  private Schedule stretch(Schedule row) {
    int ends = 1 + random.nextInt(7);
    int step = step();
    if (ends == 7) {
      return shift(row, step);
    }
    int start = start(row);
    int from = row.controls > 0 ? row.first : start - transition;
    int to = row.treats() ? row.last + 1 : start;
    from += (ends & 1) == 0 ? 0 : step;
    start += (ends & 2) == 0 ? 0 : step;
    to += (ends & 4) == 0 ? 0 : step;
    Schedule moved = Schedule.window(periods, from, start, to, transition);
    if (!rules.constraints().gaps()) {
      return moved;
    }
    byte[] cells = moved.cells.clone();
    for (int j = row.first; j <= row.last; j++) {
      boolean inTransition = j >= start(row) - transition && j < start(row);
      cells[j] = row.cells[j] == Schedule.CLOSED && !inTransition ? Schedule.CLOSED : cells[j];
    }
    return new Schedule(cells);
  }

  /** Opens a cell, closes one, does both, or moves the switch past one. */
  private Schedule edit(Schedule row) {
    byte[] cells = row.cells.clone();
    int kind = random.nextInt(8);
    if (kind == 0) {
      int start =
          row.controls == 0 || (row.treats() && random.nextBoolean())
              ? row.start + 1 + transition
              : row.lastControl;
      for (int j = row.first; j <= row.last; j++) {
        cells[j] =
            cells[j] == Schedule.CLOSED ? cells[j] : Schedule.condition(j, start, transition);
      }
      return new Schedule(cells);
    }
    if (kind < 6) {
      int j = pick(row, false);
      boolean either = j > row.lastControl && j < row.start;
      cells[j] =
          (either ? random.nextBoolean() : j >= row.start) ? Schedule.TREATED : Schedule.CONTROL;
    }
    if (kind > 3) {
      cells[pick(row, true)] = Schedule.CLOSED;
    }
    return new Schedule(cells);
  }

  /** An open or a closed period, most often one beside a period of the other kind. */
  private int pick(Schedule row, boolean open) {
    int j = random.nextInt(periods);
    int way = random.nextBoolean() ? 1 : periods - 1;
    // Walking on from the other kind finds an edge.
    for (int k = random.nextInt(4) == 0 ? periods : 0;
        k < periods && (row.cells[j] != Schedule.CLOSED) == open;
        k++) {
      j = (j + way) % periods;
    }
    for (int k = 0; k < periods && (row.cells[j] != Schedule.CLOSED) != open; k++) {
      j = (j + way) % periods;
    }
    return j;
  }

  private Schedule shift(Schedule row, int step) {
    byte[] cells = new byte[periods];
    for (int j = Math.max(0, -step); j < Math.min(periods, periods - step); j++) {
      cells[j + step] = row.cells[j];
    }
    return new Schedule(cells);
  }

  /** With time reversed and the conditions exchanged, which leaves many designs as good. */
  private Schedule mirror(Schedule row) {
    byte[] cells = new byte[periods];
    for (int j = row.first; j <= row.last; j++) {
      int swapped = Schedule.CONTROL + Schedule.TREATED - row.cells[j];
      cells[periods - 1 - j] = row.cells[j] == Schedule.CLOSED ? Schedule.CLOSED : (byte) swapped;
    }
    return new Schedule(cells);
  }
}
