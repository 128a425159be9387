package org.cohortwatch.internal.files.tally;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Pattern;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Markers;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.writing.FormulaGuard;

/**
 * A column of labels, shared by all the files that have it. Spellings that differ only in case,
 * width or a final period are one label, which is shown in its commonest spelling.
 */
public final class Column {

  private static final Pattern WHOLE = Pattern.compile("0*(\\d+?)([.,]0{1,2})?");
  private static final Pattern CONTROLS = Pattern.compile("\\p{Cc}");

  private final String header;
  private final String key;
  private final ColumnKind kind;
  private final Map<String, Spelling> spellings = new HashMap<>();
  private final Map<String, String> shown = new HashMap<>();

  private boolean alwaysShown;

  public Column(String header) {
    this.header = Words.tidy(header);
    this.key = ColumnKind.keyOf(header);
    this.kind = ColumnKind.of(header);
  }

  public String header() {
    return header;
  }

  public String key() {
    return key;
  }

  public ColumnKind kind() {
    return kind;
  }

  /** States that a file has this column. A title's label is in a name only if there are others. */
  public void alwaysShow() {
    alwaysShown = true;
  }

  /** Returns the label that a cell stands for, and counts its spelling. */
  public String label(String text) {
    Spelling spelling = spellings.get(text);
    if (spelling == null) {
      spelling = new Spelling(text, labelOf(text), new LongAdder());
      spellings.put(text, spelling);
      shown.clear();
    }
    spelling.uses.increment();
    return spelling.label;
  }

  /** Returns the label that a text stands for. */
  public String labelOf(String text) {
    String restored = FormulaGuard.restore(text);
    if (kind == ColumnKind.STRATUM) {
      return CONTROLS.matcher(text).find()
          ? Words.tidy(restored)
          : Normalizer.normalize(restored, Normalizer.Form.NFC);
    }
    String folded = Words.fold(restored);
    String label = folded.endsWith(".") ? folded.substring(0, folded.length() - 1) : folded;
    if (key.equals("sex") && !Markers.sexOf(label).isEmpty()) {
      return Markers.sexOf(label);
    }
    return label.length() < 20 && WHOLE.matcher(label).matches()
        ? WHOLE.matcher(label).replaceFirst("$1")
        : label;
  }

  /** Returns a label as part of a stratum's name: "Male", but "sex 1" and "sex not stated". */
  public String show(String label) {
    if (shown.isEmpty()) {
      spellings.values().stream()
          .sorted(
              Comparator.<Spelling>comparingInt(spelling -> -letters(spelling.text))
                  .thenComparingLong(spelling -> -spelling.uses.sum())
                  .thenComparing(spelling -> spelling.text.length())
                  .thenComparing(spelling -> !spelling.text.matches("\\p{Lu}\\p{Ll}.*"))
                  .thenComparing(spelling -> spelling.text))
          .forEach(spelling -> shown.computeIfAbsent(spelling.label, unused -> words(spelling)));
    }
    return (label.isEmpty() || !alwaysShown) && shown.size() == 1
        ? ""
        : shown.getOrDefault(label, label);
  }

  /** Female wins over F however often each occurs, so that a name stays as a listing grows. */
  private static int letters(String text) {
    return (int) Words.fold(text).chars().filter(Character::isLetter).count();
  }

  private String words(Spelling spelling) {
    String subject = key.equals("sex") ? key : Words.ofHeader(header);
    if (spelling.label.isEmpty()) {
      return (subject + " not stated").strip();
    }
    if (kind == ColumnKind.STRATUM) {
      return spelling.label;
    }
    return isNumber(spelling.label)
        ? (subject + " " + spelling.label).strip()
        : Words.tidy(FormulaGuard.restore(spelling.text));
  }

  static boolean isNumber(String label) {
    return Words.hasDigit(label) && label.chars().allMatch(c -> "0123456789.,".indexOf(c) >= 0);
  }

  /** Returns the labels of some of a row's columns. */
  public static List<String> project(List<String> labels, List<Column> all, List<Column> some) {
    return all.equals(some)
        ? labels
        : some.stream().map(column -> labels.get(all.indexOf(column))).toList();
  }

  /** Quotes the headers of some columns. */
  public static String list(List<Column> columns) {
    return Words.some(columns.stream().map(Column::header).toList(), columns.size());
  }

  private record Spelling(String text, String label, LongAdder uses) {}
}
