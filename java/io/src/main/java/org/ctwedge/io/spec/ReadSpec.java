package org.ctwedge.io.spec;

import org.ctwedge.io.read.ReadOptions;

/** The reader's options under the names of R's sw_read. */
public final class ReadSpec {
  private ReadSpec() {}

  public static ReadOptions read(Fields spec) {
    ReadOptions options = ReadOptions.defaults();
    options =
        spec.has("sheet") && spec.list("sheet").stream().allMatch(Number.class::isInstance)
            ? options.withSheetAt(spec.integer("sheet"))
            : spec.choice("sheet", options::withSheet, options);
    options = spec.choice("date_order", options::withDateOrder, options);
    options = spec.choice("decimal", options::withDecimal, options);
    options = spec.choice("delimiter", options::withDelimiter, options);
    options = spec.choice("encoding", options::withEncoding, options);
    return spec.has("header_row") ? options.withHeaderRow(spec.integer("header_row")) : options;
  }
}
