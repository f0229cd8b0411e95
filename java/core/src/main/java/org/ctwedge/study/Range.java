package org.ctwedge.study;

import org.ctwedge.InputException;

/** The replicates from first to last, counted from 1. It is empty if last is first − 1. */
public record Range(int first, int last) {
  public Range {
    if (first < 1 || last < first - 1) {
      throw new InputException(
          "Replicates " + first + " to " + last + " are not a range. Count from 1.");
    }
  }

  public int size() {
    return last - first + 1;
  }

  /** One of several nearly equal shares, counted from 1. */
  public Range shard(int index, int count) {
    if (index < 1 || index > count) {
      throw new InputException(
          "There is no shard " + index + " of " + count + ". Count shards from 1.");
    }
    return new Range(
        first + (int) ((long) size() * (index - 1) / count),
        first - 1 + (int) ((long) size() * index / count));
  }

  @Override
  public String toString() {
    return first + "-" + last;
  }
}
