package org.ctwedge.io.read;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Walks one XML part of a workbook. Names are matched without their namespaces, which are all that
 * sets a strict workbook's markup apart. A program's own extensions are passed over, so where the
 * part offers alternatives, only the fallback is seen.
 */
final class WorkbookXml {
  /** How a workbook spells a character that XML cannot hold. */
  private static final Pattern ESCAPE = Pattern.compile("_x([0-9A-Fa-f]{4})_");

  private final XMLStreamReader xml;
  private int depth;

  WorkbookXml(InputStream in) throws XMLStreamException {
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    xml = factory.createXMLStreamReader(in);
  }

  /** How many elements are open. */
  int depth() {
    return depth;
  }

  /** Moves to the next element within the one at a depth; 0 is the whole part. */
  boolean nextWithin(int parent) throws XMLStreamException {
    while (depth >= parent && xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamReader.START_ELEMENT) {
        if (!is("Choice") && !is("extLst")) {
          depth++;
          return true;
        }
        skipElement();
      }
      depth -= event == XMLStreamReader.END_ELEMENT ? 1 : 0;
    }
    return false;
  }

  private void skipElement() throws XMLStreamException {
    for (int open = 1; open > 0; ) {
      int event = xml.next();
      open += event == XMLStreamReader.START_ELEMENT ? 1 : 0;
      open -= event == XMLStreamReader.END_ELEMENT ? 1 : 0;
    }
  }

  /** Moves to the next element of a name within the one at a depth. */
  boolean next(String name, int parent) throws XMLStreamException {
    while (nextWithin(parent)) {
      if (is(name)) {
        return true;
      }
    }
    return false;
  }

  boolean is(String name) {
    return xml.getLocalName().equals(name);
  }

  /** An attribute of this element, or "" if it has none. */
  String attribute(String name) {
    for (int k = 0; k < xml.getAttributeCount(); k++) {
      if (xml.getAttributeLocalName(k).equals(name)) {
        return xml.getAttributeValue(k);
      }
    }
    return "";
  }

  /** This element's text, after which it is closed. */
  String text() throws XMLStreamException {
    depth--;
    return xml.getElementText();
  }

  /** The runs of a string, without the phonetic guide that Japanese text may carry. */
  String richText() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int string = depth; nextWithin(string); ) {
      if (is("t")) {
        text.append(text());
      } else if (is("rPh")) {
        next("", depth);
      }
    }
    return unescape(text.toString());
  }

  static String unescape(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        String.valueOf((char) Integer.parseInt(code.group(1), 16))))
            .replace("\r\n", "\n")
        : text;
  }
}
