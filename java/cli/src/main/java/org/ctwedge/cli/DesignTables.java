package org.ctwedge.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ctwedge.io.write.Format;
import org.ctwedge.simulation.Design;
import org.ctwedge.table.Table;

/** A design as a table. */
final class DesignTables {
  private DesignTables() {}

  /** A diagram of the sequences for people to read, or a row a cluster and a column a period. */
  static Table of(Design design, Format format) {
    double[][] cells = design.toMatrix();
    if (format != Format.TABLE) {
      Table.Builder<Integer> table =
          Table.from(IntStream.range(0, cells.length).boxed().toList())
              .integer("cluster", i -> i + 1);
      for (int j = 0; j < design.periods(); j++) {
        int period = j;
        table.number("period" + (j + 1), i -> cells[i][period]);
      }
      return table.build();
    }
    Map<String, Integer> sequences = new LinkedHashMap<>();
    for (double[] row : cells) {
      StringBuilder line = new StringBuilder();
      for (double cell : row) {
        line.append(Double.isNaN(cell) ? '.' : cell == 1 ? '1' : '0')
            .append(row.length > 40 ? "" : " ");
      }
      sequences.merge(line.toString().strip(), 1, Integer::sum);
    }
    return Table.from(List.copyOf(sequences.entrySet()))
        .integer("clusters", Map.Entry::getValue)
        .text("periods (0 control, 1 intervention, . closed)", Map.Entry::getKey)
        .build();
  }
}
