package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.settings.RowSelection;
import org.cohortwatch.internal.files.tally.CheckedTable;
import org.cohortwatch.internal.files.tally.Column;

/** The columns of a sheet that may make strata, and where they stand. */
final class LabelColumns {

  private static final int REMEMBERED_COMBINATIONS = 100_000;

  private final List<Column> columns;
  private final List<Integer> positions;
  private final Map<List<String>, List<String>> seen = new HashMap<>();

  private LabelColumns(List<Column> columns, List<Integer> positions) {
    this.columns = columns;
    this.positions = positions;
  }

  /** Takes the columns without a role, but for rates, remarks and amounts that were not chosen. */
  static LabelColumns of(DataRows data) {
    Header header = data.header();
    ReadingContext context = data.context();
    List<Column> columns = new ArrayList<>();
    List<Integer> positions = new ArrayList<>();
    for (int position : header.columns(header::isFree)) {
      String name = header.name(position);
      // When --where has left one code beside its label, nothing else shows that it is a code.
      boolean code =
          !context.keptLabels(name).isEmpty()
              && header.holdsNumbers(position)
              && header.columns(other -> header.key(other).equals(ColumnKind.keyOf(name))).size()
                  > 1;
      boolean noLabel =
          Role.isAmount(name)
              || ColumnKind.of(name) == ColumnKind.DERIVED
              || ColumnKind.of(name) == ColumnKind.REMARK;
      if (code || (noLabel && !context.selection().names(ColumnKind.keyOf(name)))) {
        data.account().leaveOutColumn(name);
        continue;
      }
      // A column without a name is a label if it holds words, and else a row number.
      boolean words = name.isEmpty() && header.labels(position).stream().anyMatch(Words::hasLetter);
      Column column = context.column(words ? "column " + (position + 1) : name, columns);
      columns.add(column);
      positions.add(position);
      context.sawLabels(name);
      if (!header.isAdded(name) || Titles.isHmd(header)) {
        column.alwaysShow();
      }
    }
    return new LabelColumns(columns, positions);
  }

  /**
   * Chooses the strata of a file of people. Most of its columns describe one person, so only these
   * count: those named by the user; else {@code stratum}; else sex, site and the population's.
   *
   * @param populations the files of population that the cases are to be joined to
   */
  LabelColumns ofPeople(DataRows data, List<CheckedTable> populations) {
    RowSelection selection = data.context().selection();
    Set<String> usual = new HashSet<>(Set.of("site"));
    populations.forEach(part -> part.columns().forEach(column -> usual.add(column.key())));
    if (populations.isEmpty() || usual.contains("stratum")) {
      usual.add("sex");
    }
    boolean named = columns.stream().anyMatch(column -> column.kind() == ColumnKind.STRATUM);
    Predicate<Column> isUsual =
        column -> named ? column.kind() == ColumnKind.STRATUM : usual.contains(column.key());
    List<Column> others = columns.stream().filter(isUsual.negate()).toList();
    if (!others.isEmpty() && selection.by() == null) {
      data.account().note("Not used, unless named with --by: " + Column.list(others) + ".");
    }
    return only(
        columns.stream()
            .filter(selection.by() == null ? isUsual : column -> selection.names(column.key()))
            .sorted(Comparator.comparing(Column::key))
            .toList());
  }

  private LabelColumns only(List<Column> wanted) {
    return new LabelColumns(
        wanted, wanted.stream().map(column -> positions.get(columns.indexOf(column))).toList());
  }

  LabelColumns without(Set<Integer> others) {
    return only(
        columns.stream()
            .filter(column -> !others.contains(positions.get(columns.indexOf(column))))
            .toList());
  }

  List<Column> columns() {
    return columns;
  }

  /** Returns a row's labels. Equal rows share one list, which saves memory in a long table. */
  List<String> read(Line line) {
    if (columns.isEmpty()) {
      return List.of();
    }
    String[] labels = new String[columns.size()];
    for (int i = 0; i < labels.length; i++) {
      labels[i] = columns.get(i).label(line.cell(positions.get(i)));
    }
    List<String> list = List.of(labels);
    return seen.size() < REMEMBERED_COMBINATIONS ? seen.computeIfAbsent(list, key -> key) : list;
  }
}
