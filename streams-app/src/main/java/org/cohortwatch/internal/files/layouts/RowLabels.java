package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Markers;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.TimeLabel;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.labels.YearLabels;

/**
 * Gives each row of a table all its labels, in the columns beside the amounts. A file may write a
 * label only once, on a row of its own that heads a section, or above the header.
 */
final class RowLabels {

  private static final String SECTION = "section";

  private final Header header;
  private final List<Integer> stubs;
  private final List<Integer> amounts;
  private final List<String> names;
  private final List<Integer> writtenOnce = new ArrayList<>();

  /** Those of them whose labels may stand on rows of their own. */
  private final Set<Integer> stairs = new HashSet<>();

  /** The columns that are added, with the label of the first rows. */
  private final Map<String, String> added = new LinkedHashMap<>();

  private int ages = -1;
  private final int years;

  /** Looks at the first rows. The variables across are those that the header gives. */
  RowLabels(Header header, List<Integer> stubs, List<Integer> amounts, List<String> across) {
    this.header = header;
    this.stubs = stubs;
    this.amounts = amounts;
    names = new ArrayList<>(header.names());
    ages = across.contains("age") ? -1 : find(Dimension.AGE, across.isEmpty());
    years = across.contains("period") ? -1 : find(Dimension.PERIOD, across.isEmpty());
    for (int column : stubs) {
      if (header.suggests(column, Role.PERIOD) && across.contains("period") && column != ages) {
        names.set(column, "");
      }
      if (column < amounts.get(0) && isWrittenOnce(column)) {
        writtenOnce.add(column);
        if (!hasHeadingAboveLabel(column)) {
          stairs.add(column);
        }
      }
    }
    nameSexColumn();
    if (years >= 0 && Titles.isHmd(header) && Titles.isByCohort(header)) {
      names.set(years, "cohort");
    }
    addColumns(across);
  }

  /** A heading above a row that has its own label in the column is not one of those labels. */
  private boolean hasHeadingAboveLabel(int column) {
    boolean afterHeading = false;
    for (Line line : header.below()) {
      boolean labelled = !line.cell(column).isEmpty();
      if (afterHeading && labelled && line.filled().size() > 1) {
        return true;
      }
      afterHeading = labelled && line.filled().size() == 1;
    }
    return false;
  }

  /** Only the last column without a name is named, which keeps the order of a stratum's labels. */
  private void nameSexColumn() {
    stubs.stream()
        .filter(column -> names.get(column).isEmpty())
        .filter(column -> header.labels(column).stream().anyMatch(Words::hasLetter))
        .reduce((earlier, last) -> last)
        .filter(column -> header.labels(column).stream().anyMatch(Markers::isSex))
        .ifPresent(column -> names.set(column, "sex"));
  }

  /** Adds a column for each variable that only the titles or the headings of sections give. */
  private void addColumns(List<String> across) {
    Set<String> given = new HashSet<>(across);
    names.forEach(name -> given.add(ColumnKind.keyOf(name)));
    if (years >= 0 || header.has(Role.PERIOD_FROM) || header.has(Role.COHORT)) {
      given.add("period");
    }
    if (ages >= 0) {
      given.add("age");
    }
    added.putAll(Titles.labels(header));
    for (Line line : header.below()) {
      if (headsSection(line)) {
        String kind = kindOf(line.filled().get(0));
        added.putIfAbsent(given.contains(kind) ? SECTION : kind, "");
      }
    }
    added.keySet().removeIf(name -> given.contains(ColumnKind.keyOf(name)));
  }

  /** Prepares a long table, which may need none of this. */
  static Flattening ofLongTable(Header header) {
    List<Integer> amounts = header.columns(header::isAmount);
    List<Integer> stubs = header.columns(column -> !amounts.contains(column));
    return amounts.isEmpty() || !header.spansItsRows(header.names().size())
        ? Flattening.none(header)
        : new RowLabels(header, stubs, amounts, List.of()).flatten(header);
  }

  Flattening flatten(Header stored) {
    if (writtenOnce.isEmpty() && added.isEmpty() && names.equals(stored.names())) {
      return Flattening.none(stored);
    }
    List<String> all = new ArrayList<>(names);
    all.addAll(added.keySet());
    Flattening flattening = Flattening.none(stored).then("", all, List.of(), this::startPass);
    flattening.flat().markAdded(added.keySet());
    return flattening;
  }

  private Function<Line, List<Line>> startPass() {
    Map<Integer, String> above = new HashMap<>();
    Map<String, String> sections = new LinkedHashMap<>(added);
    return line -> complete(line, above, sections);
  }

  /**
   * Finds the column of a time scale by its name, or else by its labels, and then names it. Bare
   * numbers may be codes, so they come last, and never in a column that is known for another thing.
   */
  private int find(Dimension scale, boolean isLongTable) {
    boolean age = scale == Dimension.AGE;
    Role role = age ? Role.AGE : Role.PERIOD;
    List<Integer> named =
        stubs.stream().filter(column -> column != ages && header.fits(column, role)).toList();
    if (!named.isEmpty() || header.has(age ? Role.AGE_FROM : Role.PERIOD_FROM)) {
      return named.isEmpty() ? -1 : named.get(0);
    }
    int best = -1;
    int bestScore = 0;
    for (int column : stubs) {
      List<String> labels = header.labels(column);
      List<String> times =
          labels.stream().filter(age ? TimeLabel::isAge : TimeLabel::isYear).toList();
      boolean bare = times.stream().allMatch(label -> label.matches("[\\d.,]+"));
      boolean other =
          Set.of(ColumnKind.PEOPLE, ColumnKind.DISEASE, ColumnKind.DERIVED)
              .contains(ColumnKind.of(names.get(column)));
      boolean doubtful =
          isLongTable
              ? !names.get(column).isEmpty()
                  || (age && bare && labels.size() == header.sample(column).size())
              : other && bare;
      boolean free =
          column != ages && header.isFree(column) && !header.suggests(column, Role.COHORT);
      int score = times.size() + (bare ? 0 : Header.SAMPLE_ROWS);
      if (free && !doubtful && 2 * times.size() > labels.size() && score >= bestScore) {
        best = column;
        bestScore = score;
      }
    }
    if (best >= 0) {
      names.set(
          best, age ? "age" : Words.squeeze(names.get(best)).contains("year") ? "year" : "period");
    }
    return best;
  }

  /**
   * A blank may also be a total, or a label that is not known. It repeats the label above only if
   * the column starts with a label, never writes one twice running, is blank as often as not, and
   * the rows under one label differ in the columns to its right.
   */
  private boolean isWrittenOnce(int column) {
    String label = "";
    boolean justWritten = false;
    int balance = 0;
    Set<List<String>> rows = new HashSet<>();
    Map<Integer, String> latest = new TreeMap<>();
    List<Integer> later = stubs.stream().filter(i -> i > column && i < amounts.get(0)).toList();
    for (Line line : header.below()) {
      String cell = line.cell(column);
      boolean data = amounts.stream().anyMatch(amount -> Words.hasDigit(line.cell(amount)));
      if (data && (cell.isEmpty() ? label.isEmpty() : justWritten && cell.equals(label))) {
        return false;
      }
      if (!cell.isEmpty()) {
        label = cell;
        rows.clear();
      }
      justWritten = data && !cell.isEmpty();
      List<Integer> right = later.stream().filter(other -> !line.cell(other).isEmpty()).toList();
      right.forEach(other -> latest.put(other, line.cell(other)));
      if (data && !right.isEmpty()) {
        balance += cell.isEmpty() ? 2 : -1;
        if (!rows.add(List.copyOf(latest.values()))) {
          return false;
        }
      }
    }
    return balance > 0 && ColumnKind.of(names.get(column)) != ColumnKind.REMARK;
  }

  /** Tells whether a row has a label and no amount, and is neither a note nor a row of blanks. */
  private boolean headsSection(Line line) {
    List<String> filled = line.filled();
    if (filled.size() != 1 || isInItsColumns(line)) {
      return false;
    }
    String text = filled.get(0);
    int column = line.cells().indexOf(text);
    if (kindOf(text).equals("period") || TimeLabel.isAge(text)) {
      return kindOf(text).equals("period") ? years < 0 : ages < 0 && kindOf(text).equals("age");
    }
    return text.matches(".*\\p{L}{2}.*")
        && Footnotes.isLabel(text)
        && header.kind(column) != ColumnKind.REMARK;
  }

  private boolean isInItsColumns(Line line) {
    return IntStream.range(0, line.width())
        .allMatch(i -> line.cell(i).isEmpty() || stairs.contains(i));
  }

  /** Returns the column that a heading belongs in. */
  static String kindOf(String text) {
    boolean year = TimeLabel.isYear(text) && !YearLabels.lacksCentury(text);
    boolean age = TimeLabel.isAge(text) && !text.matches("[\\d.,]+");
    return year ? "period" : age ? "age" : Markers.isSex(text) ? "sex" : SECTION;
  }

  private List<Line> complete(Line line, Map<Integer, String> above, Map<String, String> sections) {
    if (headsSection(line)) {
      String text = line.filled().get(0);
      // A total belongs to the variable that the other headings give.
      boolean total = Markers.isTotal(Words.fold(text));
      Stream.of("sex", "age", "period", SECTION)
          .filter(sections::containsKey)
          .filter(name -> total || name.equals(kindOf(text)) || name.equals(SECTION))
          .findFirst()
          .ifPresent(name -> sections.put(name, text));
      return List.of();
    }
    List<String> cells =
        new ArrayList<>(IntStream.range(0, names.size()).mapToObj(line::cell).toList());
    boolean started = stubs.stream().allMatch(column -> line.cell(column).isEmpty());
    for (int column : writtenOnce) {
      // After a new label, a blank to its right is that label's total.
      started |= !line.cell(column).isEmpty();
      if (started) {
        above.put(column, line.cell(column));
      }
      cells.set(column, above.getOrDefault(column, ""));
    }
    cells.addAll(sections.values());
    return isInItsColumns(line) ? List.of() : List.of(line.with(cells));
  }
}
