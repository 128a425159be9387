package org.cohortwatch.internal.files.decoding;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.cohortwatch.internal.base.support.BadInput;

/** Cuts CSV into rows, and catches a stray quote that would swallow the rows after it. */
final class DelimitedText extends AbstractBaseCsvCallbackHandler<Line> {

  private final String name;
  private final char separator;
  private final boolean padded;
  private List<String> cells = new ArrayList<>();
  private int widest;
  private long characters;

  /** A padded file has spaces around its quotes, which takes a slower parser. */
  DelimitedText(String name, char separator, boolean padded) {
    this.name = name;
    this.separator = separator;
    this.padded = padded;
  }

  void scan(Reader text, Predicate<Line> visitor) throws IOException {
    Iterator<Line> lines =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .allowExtraCharsAfterClosingQuote(!padded)
            .trimWhitespacesAroundQuotes(padded)
            .maxBufferSize(2 * Limits.LINE_CHARACTERS)
            .build(this, text)
            .iterator();
    boolean wanted = true;
    while (wanted && hasNext(lines)) {
      wanted = visitor.test(lines.next());
    }
  }

  private boolean hasNext(Iterator<Line> lines) throws IOException {
    try {
      return lines.hasNext();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      throw e.getCause() instanceof BadInput refusal ? refusal : strayQuote();
    }
  }

  @Override
  protected void handleBegin(long line) {
    widest = Math.max(widest, cells.size());
    cells = new ArrayList<>(cells.size());
    characters = 0;
  }

  @Override
  protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
    characters += length;
    if (index >= Limits.COLUMNS) {
      throw Limits.exceeded(place(), Limits.COLUMNS, "columns");
    }
    if (characters > Limits.LINE_CHARACTERS) {
      throw Limits.exceeded(place(), Limits.LINE_CHARACTERS, "characters");
    }
    String text = new String(buffer, offset, length);
    if (quoted && holdsRows(text)) {
      throw strayQuote();
    }
    cells.add(Line.trim(text));
  }

  @Override
  protected Line buildRecord() {
    return new Line(getStartingLineNumber(), cells);
  }

  private boolean holdsRows(String text) {
    return widest > 1
        && (text.indexOf('\n') >= 0 || text.indexOf('\r') >= 0)
        && text.chars().filter(sign -> sign == separator).count() >= widest - 1;
  }

  private BadInput strayQuote() {
    return new BadInput(
        place() + ", column " + (cells.size() + 1) + ": a quotation mark is not closed");
  }

  private String place() {
    return name + ", line " + getStartingLineNumber();
  }
}
