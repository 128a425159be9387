package org.cohortwatch.internal.files.layouts;

import java.util.List;
import java.util.regex.Pattern;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.decoding.RowSource;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.tally.Account;

/** Tells text among the rows from a damaged row of data, which must not pass for a note. */
final class Footnotes {

  private static final Pattern OPENING =
      Pattern.compile(
          "(?is)([#*†‡§^~©]|\\(?[a-z\\d][.)] |notes?\\b|sources?\\b|[\\p{L} ]{3,30}:).*");

  /** A note of CDC WONDER. */
  private static final Pattern HIDDEN_ROWS =
      Pattern.compile("(?i)show (suppressed|zero values): false");

  private final Header header;
  private final boolean startsWithNotes;

  Footnotes(Header header) {
    this.header = header;
    startsWithNotes = header.kind(0) == ColumnKind.REMARK;
  }

  boolean repeatsHeader(Line line) {
    return line.cells().subList(0, line.width()).equals(header.names());
  }

  private boolean isNote(Line line, boolean personal) {
    List<String> filled = line.filled();
    String first = filled.get(0);
    boolean opens = OPENING.matcher(first).matches();
    int columns = header.names().size();
    long withDigits = filled.stream().filter(Words::hasDigit).count();
    if (withDigits == 0) {
      boolean units = line.number() == header.line() + 1;
      return !personal || units || filled.size() == 1 || opens;
    }
    if (filled.size() == 1) {
      return (startsWithNotes && !line.cell(0).isEmpty()) || opens || isProse(first, 2);
    }
    boolean numbered = filled.size() == 2 && first.matches("\\d{1,3}");
    if (numbered && columns > 2 && isProse(filled.get(1), 3)) {
      return true;
    }
    if (header.sheet().kind() == RowSource.Kind.SPACES) {
      return filled.size() != columns && (opens || 2 * withDigits < filled.size());
    }
    // Commas cut an unquoted sentence into cells.
    long numbers = filled.stream().filter(cell -> !Words.hasLetter(cell)).count();
    return numbers == 0
        ? opens || isProse(first, 2)
        : opens && numbers == 1 && filled.size() < columns;
  }

  /** Books a row if it is a note or the header again, and tells whether it is. */
  boolean leaveOut(Line line, boolean personal, Account account) {
    if (!repeatsHeader(line) && !isNote(line, personal)) {
      return false;
    }
    account.leaveOutLine(repeatsHeader(line) ? "the header again" : "notes");
    if (HIDDEN_ROWS.matcher(line.cell(0)).matches()) {
      account.note("The export hides zero or suppressed rows; any such cell is missing, not 0.");
    }
    return true;
  }

  /** Tells whether a text is short and plain enough to head the rows below it. */
  static boolean isLabel(String text) {
    return !OPENING.matcher(text).matches() && !text.endsWith(".") && !isProse(text, 9);
  }

  private static boolean isProse(String text, int words) {
    return Pattern.compile(" +").splitAsStream(text).filter(Words::hasLetter).count() >= words;
  }
}
