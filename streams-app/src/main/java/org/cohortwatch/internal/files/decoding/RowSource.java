package org.cohortwatch.internal.files.decoding;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Rows of text cells that can be gone through more than once.
 *
 * @param name the file, and the sheet if it is a workbook's
 * @param title the name on a workbook's tab, which may say what a table counts
 * @param kind what sets the cells apart
 * @param format says how the rows are stored, as far as they have been read
 * @param rows hands the rows to a visitor, for as long as it returns true
 */
public record RowSource(
    String name, String title, Kind kind, Supplier<String> format, Consumer<Predicate<Line>> rows) {

  /** What sets the cells apart. */
  public enum Kind {
    /** Commas, which are then an unlikely decimal mark. */
    COMMAS,
    OTHER_SIGNS,
    /** Spaces, so that an empty cell leaves no trace. */
    SPACES,
    /** The file's own structure, so that a short or a long row is not a damaged one. */
    STRUCTURE
  }

  /** Visits the rows that are not blank, for as long as the visitor returns true. */
  public void scan(Predicate<Line> visitor) {
    rows.accept(
        line -> {
          if (line.width() > Limits.COLUMNS) {
            throw Limits.exceeded(name + ", line " + line.number(), Limits.COLUMNS, "columns");
          }
          return line.width() == 0 || visitor.test(line);
        });
  }

  public List<Line> head(int count) {
    List<Line> head = new ArrayList<>();
    scan(line -> head.add(line) && head.size() < count);
    return head;
  }

  /** Returns the sheet with each row changed. */
  public RowSource map(UnaryOperator<Line> change) {
    return new RowSource(
        name, title, kind, format, visitor -> scan(line -> visitor.test(change.apply(line))));
  }
}
