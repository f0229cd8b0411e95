package org.ctwedge.randomisation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ctwedge.internal.allocation.AllocatedSequences;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Effect;

/**
 * The effect's columns T for each cluster under each sequence that it could be given. A cluster's
 * <em>choices</em> are the sequences of its stratum.
 */
final class EffectColumns {
  private final AllocatedSequences sequences;
  private final Rows rows;
  private final Effect kind;
  private final List<String> suffixes;

  /** A term's contrast is the row of T for the participants whose effect it is. */
  private final Map<String, double[]> contrasts = new HashMap<>();

  private final int columns;
  private final int[] choiceOfDonor;

  /** By choice: the rows with every cluster on that one of its sequences, if it has so many. */
  private final List<Rows> chosen = new ArrayList<>();

  EffectColumns(AllocatedSequences sequences, List<NamedContrast> terms, Effect kind) {
    this.sequences = sequences;
    this.kind = kind;
    rows = sequences.rows();
    Rows.Covariate subgroup = rows.subgroup();
    suffixes =
        subgroup == null
            ? List.of("")
            : subgroup.levels().stream().map(level -> ":" + level).toList();
    List<NamedContrast> finite = terms.stream().filter(NamedContrast::finite).toList();
    int[] used =
        IntStream.range(0, finite.get(0).contrast().length)
            .filter(k -> finite.stream().anyMatch(term -> term.contrast()[k] != 0))
            .toArray();
    columns = used.length;
    for (NamedContrast term : finite) {
      contrasts.put(
          term.name(), Arrays.stream(used).mapToDouble(k -> term.contrast()[k]).toArray());
    }
    choiceOfDonor = new int[rows.clusters()];

    listChoices();
  }

  private void listChoices() {
    int[] labels = sequences.labels();
    int[] stratum = sequences.strata();
    Map<Integer, List<Integer>> donors = new HashMap<>();

    for (int i = 0; i < labels.length; i++) {
      List<Integer> own = donors.computeIfAbsent(stratum[i], key -> new ArrayList<>());
      if (labels[i] == i) {
        choiceOfDonor[i] = own.size();
        own.add(i);
      }
    }
    int most = donors.values().stream().mapToInt(List::size).max().orElse(0);
    for (int choice = 0; choice < most; choice++) {
      int[] donor = labels.clone();

      for (int i = 0; i < labels.length; i++) {
        List<Integer> own = donors.getOrDefault(stratum[i], List.of());
        if (choice < own.size()) {
          donor[i] = own.get(choice);
        }
      }
      chosen.add(sequences.reassign(rows, donor, kind != Effect.CONSTANT));
    }
  }

  /** T by cell, with every cluster on one of its choices. */
  double[][] byCell(int choice) {
    Rows given = chosen.get(choice);
    double[][] values = new double[firstCell(rows.clusters())][];
    double[] none = new double[columns];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int period = rows.period()[s];
        String slot =
            kind == Effect.CONSTANT
                ? "effect"
                : kind.toString()
                    + (kind == Effect.CALENDAR ? period : period - given.start()[i] + 1);
        for (int g = 0; g < suffixes.size(); g++) {
          values[s * suffixes.size() + g] =
              given.treated()[s] ? contrasts.getOrDefault(slot + suffixes.get(g), none) : none;
        }
      }
    }
    return values;
  }

  /** For each cell, its period and subgroup as one number from 0. */
  int[] levelOfCells() {
    int first = rows.firstPeriod();
    int groups = suffixes.size();
    return IntStream.range(0, firstCell(rows.clusters()))
        .map(cell -> (rows.period()[cell / groups] - first) * groups + cell % groups)
        .toArray();
  }

  /**
   * Each row's cell: its spell and its subgroup, within which T is constant. A fit may have split
   * the rows in time.
   */
  int[] cellOf(Rows fitted) {
    int[] cell = new int[fitted.size()];
    Rows.Covariate subgroup = fitted.subgroup();
    for (int s = 0; s < fitted.spells(); s++) {
      for (int row = fitted.spellRow()[s]; row < fitted.spellRow()[s + 1]; row++) {
        cell[row] = s * suffixes.size() + (subgroup == null ? 0 : (int) subgroup.values()[row]);
      }
    }
    return cell;
  }

  int firstCell(int cluster) {
    return rows.clusterSpell()[cluster] * suffixes.size();
  }

  int columns() {
    return columns;
  }

  int choices() {
    return chosen.size();
  }

  int choiceOf(int donor) {
    return choiceOfDonor[donor];
  }

  double[] contrast(String term) {
    return contrasts.getOrDefault(term, new double[columns]);
  }
}
