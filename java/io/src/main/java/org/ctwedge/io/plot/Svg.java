package org.ctwedge.io.plot;

import java.math.BigDecimal;
import java.util.Locale;

/** A small SVG canvas, in pixels from the top left. Text is escaped. */
final class Svg {
  private final StringBuilder body = new StringBuilder();

  Svg(double width, double height) {
    add(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" font-family=\"sans-serif\" font-size=\"12\">",
        width, height);
    add("<rect width=\"%.0f\" height=\"%.0f\" fill=\"white\"/>", width, height);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    body.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  /** A line through points given as x, y, x, y and so on. */
  void line(String colour, double width, double... points) {
    StringBuilder path = new StringBuilder();
    for (double coordinate : points) {
      path.append(String.format(Locale.ROOT, "%.1f ", coordinate));
    }
    add(
        "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%.1f\"/>",
        path, colour, width);
  }

  void dot(String colour, double x, double y) {
    add("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\" fill=\"%s\"/>", x, y, colour);
  }

  void text(String anchor, double x, double y, String text) {
    String safe =
        text.replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replaceAll("\\p{Cntrl}", " ");
    add("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, safe);
  }

  /** A round step that cuts a range into about the given number of parts. */
  static BigDecimal step(double range, int parts) {
    int exponent = (int) Math.floor(Math.log10(range / parts));
    double leading = range / parts / Math.pow(10, exponent);
    return BigDecimal.valueOf(leading > 5 ? 10 : leading > 2 ? 5 : leading > 1 ? 2 : 1, -exponent);
  }

  static String label(BigDecimal step, long multiple) {
    return step.multiply(BigDecimal.valueOf(multiple)).stripTrailingZeros().toPlainString();
  }

  String finish() {
    return body + "</svg>\n";
  }
}
