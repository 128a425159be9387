package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.TimeLabel;
import org.cohortwatch.internal.files.labels.Words;

/**
 * Flattens a table that has variables in its header: ages, years, sexes or what is counted, in one
 * row or in several. Each amount becomes a row, with the labels of its own row and its column.
 */
final class Crosstab {

  private static final int MOST_HEADER_ROWS = 4;

  private final Header header;

  /** The rows of the header from the lowest up, with each spanning heading in all its columns. */
  private final List<List<String>> levels = new ArrayList<>();

  private final List<Integer> amounts = new ArrayList<>();

  /** The variables across, and for each column of the file its label in each of them. */
  private final List<String> variables = new ArrayList<>();

  private final List<List<String>> labels = new ArrayList<>();

  private final List<String> names;

  private Crosstab(Header header, boolean shortYears) {
    this.header = header;
    names = new ArrayList<>(header.names());
    levels.add(new ArrayList<>(names));
    List<Line> above = header.above();
    while (levels.size() <= Math.min(above.size(), MOST_HEADER_ROWS - 1)
        && isLevel(above.get(above.size() - levels.size()), shortYears)) {
      addLevel(above.get(above.size() - levels.size()));
    }
    List<List<Heading>> rows = levels.stream().map(row -> Heading.row(row, shortYears)).toList();
    findAmounts(rows);
    names.forEach(name -> labels.add(new ArrayList<>()));
    addVariable("period", rows, Heading::period);
    addVariable("age", rows, Heading::age);
    addVariable("sex", rows, Heading::sex);
    for (int level = 0; level < rows.size(); level++) {
      String name = level == 0 ? "heading" : "heading " + (level + 1);
      addVariable(name, List.of(rows.get(level)), Heading::rest);
    }
  }

  /**
   * Tries periods across before ages, since 58-62 may be either; what the rows hold tells which.
   *
   * @param isLowerRow whether the header must have a row above this one
   */
  static Optional<Flattening> of(Header header, boolean isLowerRow) {
    // Cut at the wrong separator, each row is one long cell, which is slow to read as a heading.
    if (header.names().size() < 2) {
      return Optional.empty();
    }
    return Stream.of(true, false)
        .map(shortYears -> new Crosstab(header, shortYears))
        .filter(table -> !isLowerRow || table.nests())
        .flatMap(table -> table.flatten().stream())
        .findFirst();
  }

  /** Tells numbers that repeat under spanning headings from a row of data with equal amounts. */
  private boolean nests() {
    long lower = amounts.stream().map(levels.get(0)::get).distinct().count();
    if (levels.size() == 1 || amounts.contains(0)) {
      return false;
    }
    long upper = amounts.stream().map(levels.get(1)::get).distinct().count();
    return (lower == 1 && TimeLabel.isYear(header.name(amounts.get(0))))
        || (upper * 2 <= amounts.size() + 1 && lower * 2 <= amounts.size() + 2);
  }

  private void addLevel(Line line) {
    List<String> level = new ArrayList<>();
    for (int column = 0; column < Math.max(names.size(), line.width()); column++) {
      if (column == names.size()) {
        names.add("");
        levels.forEach(lower -> lower.add(""));
      }
      names.set(column, names.get(column).isEmpty() ? line.cell(column) : names.get(column));
      level.add(
          line.cell(column).isEmpty() && column > 1 ? level.get(column - 1) : line.cell(column));
    }
    levels.add(level);
  }

  /** The row above is no title if it tells like headings apart, or is all ages, years or sexes. */
  private boolean isLevel(Line line, boolean shortYears) {
    List<List<String>> headings =
        IntStream.range(0, names.size())
            .filter(column -> !levels.get(0).get(column).isEmpty())
            .mapToObj(column -> levels.stream().map(row -> row.get(column)).toList())
            .toList();
    List<String> cells = line.cells().stream().skip(1).filter(cell -> !cell.isEmpty()).toList();
    return Set.copyOf(headings).size() < headings.size()
        || (cells.size() > 1
            && Heading.row(cells, shortYears).stream().allMatch(Heading::hasVariable));
  }

  private void findAmounts(List<List<Heading>> rows) {
    Header wide = header.renamed(names, List.of());
    for (int column : wide.columns(wide::isFree)) {
      String own = levels.get(0).get(column);
      boolean repeats =
          levels.size() > 1 && !own.isEmpty() && Collections.frequency(levels.get(0), own) > 1;
      if ((repeats || rows.stream().anyMatch(row -> row.get(column).hasVariable()))
          && !names.get(column).isEmpty()
          && ColumnKind.of(own) != ColumnKind.REMARK) {
        amounts.add(column);
      }
    }
    if (amounts.isEmpty()) {
      return;
    }
    // A heading that no rule knows, among ages or years, is one of them: it is refused, not lost.
    boolean ages = rows.get(0).stream().anyMatch(heading -> !heading.age().isEmpty());
    boolean timed = ages || rows.get(0).stream().anyMatch(heading -> !heading.period().isEmpty());
    int first = amounts.get(0);
    int last = amounts.get(amounts.size() - 1);
    for (int column = Math.max(1, first - 1); timed && column <= last + 1; column++) {
      String name = header.name(column);
      boolean among = column > first && column < last;
      if ((among || (ages && name.matches("(.* )?\\d.*")))
          && ColumnKind.of(name) != ColumnKind.DERIVED
          && ColumnKind.of(name) != ColumnKind.REMARK
          && header.holdsNumbers(column)
          && !name.isEmpty()
          && !rows.get(0).get(column).hasVariable()
          && !header.suggests(column, Role.PERIOD)) {
        rows.get(0).set(column, new Heading(ages ? "" : name, ages ? name : "", "", ""));
        amounts.remove((Integer) column);
        amounts.add(column);
      }
    }
  }

  /** The lowest row that gives a column a label wins. */
  private void addVariable(String name, List<List<Heading>> rows, Function<Heading, String> part) {
    if (amounts.stream().anyMatch(column -> !label(column, rows, part).isEmpty())) {
      variables.add(name);
      amounts.forEach(column -> labels.get(column).add(label(column, rows, part)));
    }
  }

  private static String label(
      int column, List<List<Heading>> rows, Function<Heading, String> part) {
    Stream<String> parts = rows.stream().map(row -> part.apply(row.get(column)));
    return parts.filter(label -> !label.isEmpty()).findFirst().orElse("");
  }

  /** Returns the labels that some columns have in a variable; none if it is not across. */
  private List<String> labelsOf(String variable, List<Integer> columns) {
    int index = variables.indexOf(variable);
    return index < 0 ? List.of() : columns.stream().map(i -> labels.get(i).get(index)).toList();
  }

  private Optional<Flattening> flatten() {
    boolean timed = variables.contains("period") || variables.contains("age");
    boolean across = levels.size() > 1 || timed || Heading.hasBothSexes(labelsOf("sex", amounts));
    if (amounts.isEmpty() || !across || !header.spansItsRows(names.size()) || !isRegular()) {
      return Optional.empty();
    }
    // A column without a heading among the amounts holds their flags.
    List<Integer> stubs =
        IntStream.range(0, names.size())
            .boxed()
            .filter(column -> !amounts.contains(column))
            .filter(column -> column < amounts.get(0) || !levels.get(0).get(column).isEmpty())
            .toList();
    if (stubs.stream().anyMatch(this::isNoName)) {
      return Optional.empty();
    }
    Flattening labelled =
        new RowLabels(header.renamed(names, header.below()), stubs, amounts, variables)
            .flatten(header);
    List<Integer> kept =
        labelled.flat().columns(column -> column >= names.size() || stubs.contains(column));
    List<String> flat = new ArrayList<>(kept.stream().map(labelled.flat()::name).toList());
    // The corner may say what is counted; any other amount shows that this is no cross-table.
    if (flat.stream().skip(1).anyMatch(Role::isAmount)) {
      return Optional.empty();
    }
    for (String name : variables) {
      flat.add(name.equals("period") && Titles.isByCohort(header) ? "cohort" : name);
    }
    flat.add("value");
    Flattening whole =
        labelled.then("a cross-table", flat, amounts, () -> line -> unpivot(line, kept));
    return TimeColumn.count(whole.flat()) > (timed ? 1 : 0) ? Optional.of(whole) : Optional.empty();
  }

  /**
   * Tells whether each amount has an age or a year if any has, and whether the spanning headings
   * start where the amounts do. One that is centred over its columns would be given to the wrong
   * ones.
   */
  private boolean isRegular() {
    List<Integer> headed =
        amounts.stream().filter(column -> !levels.get(0).get(column).isEmpty()).toList();
    List<Line> above = header.above();
    int first =
        headed.stream()
            .filter(column -> Collections.frequency(levels.get(0), levels.get(0).get(column)) > 1)
            .findFirst()
            .orElse(amounts.get(0));
    List<Integer> early = amounts.stream().filter(column -> column <= first).toList();
    return 2 * headed.size() > amounts.size()
        && (levels.size() == 1 || !headed.contains(0))
        && !labelsOf("age", headed).contains("")
        && !labelsOf("period", headed).contains("")
        && above.subList(above.size() - levels.size() + 1, above.size()).stream()
            .allMatch(line -> early.stream().anyMatch(column -> !line.cell(column).isEmpty()));
  }

  /** A number or an age where a name belongs shows a row of data. */
  private boolean isNoName(int column) {
    String text = header.name(column);
    return (Words.hasDigit(text) && !Words.hasLetter(text))
        || (TimeLabel.isAge(text) && !header.suggests(column, Role.AGE));
  }

  private List<Line> unpivot(Line line, List<Integer> kept) {
    return amounts.stream().map(column -> line.unpivot(kept, labels.get(column), column)).toList();
  }
}
