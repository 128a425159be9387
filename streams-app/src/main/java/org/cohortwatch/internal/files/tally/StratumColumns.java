package org.cohortwatch.internal.files.tally;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.settings.RowSelection;

/**
 * Chooses the columns that tell a table's rows apart. Text and well-known headers always do. Codes
 * beside their labels, and numbers of unknown meaning, do only if rows would clash without them.
 */
final class StratumColumns {

  private static final Pattern CODE = Pattern.compile(".*(code|id|cd|abbr|abbreviation)");
  private static final Pattern TIME_STAMP =
      Pattern.compile("\\d{1,4}([-/.]\\d\\d?[-/.]| \\p{L}{3,9} )\\d{2,4}(?![.\\d])");
  private static final int FEW_ROWS = 20;

  private final List<Column> columns;
  private final List<PlacedCell> cells;
  private final Set<List<String>> combinations = new HashSet<>();
  private final Map<Column, Set<String>> values = new HashMap<>();

  private StratumColumns(List<Column> columns, List<PlacedCell> cells) {
    this.columns = columns;
    this.cells = cells;
    cells.forEach(cell -> combinations.add(cell.labels()));
  }

  /** Returns the chosen columns, in an order that does not depend on the file's. */
  static List<Column> of(
      List<Column> columns, List<PlacedCell> cells, RowSelection selection, Account account) {
    StratumColumns choice = new StratumColumns(columns, cells);
    List<Column> chosen = new ArrayList<>();
    List<Column> doubtful = new ArrayList<>();
    for (Column column : columns) {
      if (selection.names(column.key()) || choice.isCertain(column)) {
        chosen.add(column);
      } else if (choice.mayBeLabel(column)) {
        doubtful.add(column);
      }
    }
    doubtful.sort(
        Comparator.<Column>comparingInt(column -> choice.values(column).size())
            .thenComparing(column -> choice.isNumeric(column) || isCode(column))
            .thenComparing(Column::key));
    choice.addWhileRowsClash(chosen, doubtful);
    for (Column column : columns) {
      if (!chosen.contains(column) && !column.key().matches("(section|heading)?\\d*")) {
        account.leaveOutColumn(column.header());
      }
    }
    chosen.sort(Comparator.comparing(Column::key));
    return chosen;
  }

  private boolean isCertain(Column column) {
    boolean hasStratum = columns.stream().anyMatch(other -> other.kind() == ColumnKind.STRATUM);
    boolean plain = !hasStratum && mayBeLabel(column) && !hasTwin(column);
    return switch (column.kind()) {
      case STRATUM, SEASON -> true;
      case PEOPLE, DISEASE -> plain;
      case OTHER -> plain && !isNumeric(column) && !isTimeStamp(column) && !restatesAge(column);
      case INCIDENTAL, REMARK, DERIVED -> false;
    };
  }

  /** A column with a new value in nearly every row is a row number or a measurement. */
  private boolean mayBeLabel(Column column) {
    Set<String> labels = values(column);
    boolean measured =
        column.kind() != ColumnKind.DISEASE
            && isNumeric(column)
            && labels.stream().anyMatch(label -> label.contains(".") || label.contains(","));
    return !labels.equals(Set.of(""))
        && !measured
        && (labels.size() <= cells.size() / 2
            || (cells.size() <= FEW_ROWS && column.kind() != ColumnKind.INCIDENTAL));
  }

  private boolean isTimeStamp(Column column) {
    return values(column).stream().allMatch(label -> TIME_STAMP.matcher(label).lookingAt());
  }

  /** Offices give each series an id, which would make a stratum of each age. */
  private boolean restatesAge(Column column) {
    int index = columns.indexOf(column);
    Map<String, Optional<Span>> ages = new HashMap<>();
    for (PlacedCell cell : cells) {
      Optional<Span> age = Optional.ofNullable(cell.block().age());
      if (!ages.computeIfAbsent(cell.labels().get(index), label -> age).equals(age)) {
        return false;
      }
    }
    return new HashSet<>(ages.values()).size() > 1
        && ages.keySet().stream().allMatch(Words::hasDigit);
  }

  private boolean hasTwin(Column code) {
    int count = values(code).size();
    if (!isCode(code) && !(isNumeric(code) && count > 1)) {
      return false;
    }
    return columns.stream()
        .filter(other -> !isCode(other) && !isNumeric(other) && mayBeLabel(other))
        .filter(other -> other.kind() != ColumnKind.INCIDENTAL && values(other).size() == count)
        .anyMatch(other -> distinct(List.of(code, other)) == count);
  }

  private void addWhileRowsClash(List<Column> chosen, List<Column> doubtful) {
    int distinct = doubtful.isEmpty() ? cells.size() : distinctCells(chosen);
    for (Column column : doubtful) {
      if (distinct < cells.size()) {
        chosen.add(column);
        int more = distinctCells(chosen);
        // A column that parts just a few rows is covering up a mistake in them.
        if (more > distinct * 1.1 || (more > distinct && isCode(column))) {
          distinct = more;
        } else {
          chosen.remove(column);
        }
      }
    }
  }

  private int distinctCells(List<Column> some) {
    Set<List<Object>> keys = new HashSet<>();
    for (PlacedCell cell : cells) {
      keys.add(List.of(Column.project(cell.labels(), columns, some), cell.block()));
    }
    return keys.size();
  }

  private long distinct(List<Column> some) {
    return combinations.stream().map(row -> Column.project(row, columns, some)).distinct().count();
  }

  private Set<String> values(Column column) {
    int index = columns.indexOf(column);
    return values.computeIfAbsent(
        column,
        key -> combinations.stream().map(row -> row.get(index)).collect(Collectors.toSet()));
  }

  /** Most values will do, since a column of numbers may also say "NA" or "suppressed". */
  private boolean isNumeric(Column column) {
    Set<String> labels = values(column);
    return labels.stream().filter(Column::isNumber).count() * 2 > labels.size();
  }

  private static boolean isCode(Column column) {
    return CODE.matcher(column.key()).matches();
  }
}
