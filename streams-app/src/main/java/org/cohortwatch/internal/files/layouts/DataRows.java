package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.decoding.RowSource;
import org.cohortwatch.internal.files.labels.BadValue;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.tally.Account;
import org.cohortwatch.internal.files.tally.Column;
import org.cohortwatch.internal.files.tally.RawTable;

/**
 * The flattened rows below a header. It hands a layout those that hold data, books the others, and
 * turns a {@link BadValue} into an error that names the line and the column last asked for.
 */
final class DataRows {

  private static final String NOT_CHOSEN = "not chosen by --where";
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub-?)?totals?:?");

  private final Flattening flattening;
  private final Header stored;
  private final ReadingContext context;
  private final Account account;
  private final List<Predicate<Line>> filters = new ArrayList<>();
  private final Footnotes footnotes;
  private final boolean personal;
  private Line current = new Line(0, List.of());
  private int column = -1;

  /** If the rows are personal, no message may quote them. */
  DataRows(Flattening flattening, ReadingContext context, boolean personal) {
    this.personal = personal;
    this.flattening = flattening;
    this.context = context;
    stored = flattening.stored();
    account = context.openAccount(stored.sheet().name());
    footnotes = new Footnotes(stored);
    if (!flattening.layout().isEmpty()) {
      account.countCells();
    }
    header().names().forEach(context::sawHeader);
    header().columns(i -> !context.keptLabels(header().name(i)).isEmpty()).forEach(this::addFilter);
  }

  /** A code and its label stand in two columns, and either of them may be chosen by. */
  private void addFilter(int chosen) {
    Set<String> kept = context.keptLabels(header().name(chosen));
    Column labels = context.column(header().name(chosen));
    Predicate<String> isTwin =
        key ->
            key.equals(labels.key())
                || ColumnKind.keyOf(key.replaceFirst("code$", "")).equals(labels.key());
    List<Integer> twins = header().columns(i -> isTwin.test(header().key(i)));
    Map<String, Boolean> verdicts = new HashMap<>();
    filters.add(
        line -> {
          for (int twin : twins) {
            if (verdicts.computeIfAbsent(
                line.cell(twin), text -> kept.contains(labels.labelOf(text)))) {
              return true;
            }
          }
          if (!personal) {
            account.name(NOT_CHOSEN, line.cell(twins.get(0)));
          }
          return false;
        });
  }

  Header header() {
    return flattening.flat();
  }

  String layout() {
    return flattening.layout();
  }

  ReadingContext context() {
    return context;
  }

  Account account() {
    return account;
  }

  RawTable rawTable(LabelColumns labels) {
    return new RawTable(account, labels.columns(), context.conventions(), context.selection());
  }

  /** Returns a cell of the current row, which an error will then be blamed on. */
  String cell(int index) {
    column = index;
    return current.cell(index);
  }

  /** Names the column for an error that comes of several cells. */
  void blame(int index) {
    column = index;
  }

  /** Visits the rows, notes included, for as long as the visitor returns true. */
  void survey(Predicate<Line> visitor) {
    Function<Line, List<Line>> flatten = flattening.rows().get();
    scanBelowHeader(line -> flatten.apply(line).stream().allMatch(visitor));
  }

  /**
   * Reads all rows.
   *
   * @param layout what the file is taken for
   * @param numeric the columns of which one has a digit in nearly every row of data
   * @param casesOf the cases of a row that is left out, or NaN
   */
  void read(
      String layout, List<Integer> numeric, ToDoubleFunction<Line> casesOf, Consumer<Line> reader) {
    List<Integer> amounts = flattening.amounts().isEmpty() ? numeric : flattening.amounts();
    int needed = amounts.stream().mapToInt(index -> index + 1).max().orElse(0);
    account.note(header().roles());
    stored.above().forEach(line -> account.leaveOutLine("titles and headings above the header"));
    if (stored.above().stream().filter(Header::looksLikeData).count() > 2) {
      account.note("Warning: there are rows of numbers above the header, which are not read.");
    }
    Function<Line, List<Line>> flatten = flattening.rows().get();
    UnaryOperator<Line> relabel = context.labels().within(header(), account);
    scanBelowHeader(
        line -> {
          for (Line row : rowsOf(line, amounts, flatten)) {
            current = relabel.apply(row);
            column = -1;
            try {
              requireWidth(line, needed);
              if (filters.isEmpty() || filters.stream().allMatch(filter -> filter.test(current))) {
                reader.accept(current);
              } else {
                account.leaveOut(NOT_CHOSEN, cases(casesOf));
              }
            } catch (BadValue problem) {
              if (footnotes.leaveOut(line, personal, account) || leaveOutTotal(line)) {
                break;
              }
              refuse(problem, casesOf);
            }
          }
          return true;
        });
    account.takenFor(layout + " (" + stored.sheet().format().get() + ")");
  }

  private void scanBelowHeader(Predicate<Line> visitor) {
    stored.sheet().scan(line -> line.number() <= stored.line() || visitor.test(line));
  }

  private List<Line> rowsOf(Line line, List<Integer> amounts, Function<Line, List<Line>> flatten) {
    if (!personal && footnotes.repeatsHeader(line)) {
      footnotes.leaveOut(line, personal, account);
      return List.of();
    }
    List<Line> rows = flatten.apply(line);
    if (rows.isEmpty()) {
      account.leaveOutLine("headings of the rows below");
      return rows;
    }
    return !hasDigit(line, amounts) && footnotes.leaveOut(line, personal, account)
        ? List.of()
        : rows;
  }

  private static boolean hasDigit(Line line, List<Integer> columns) {
    for (int index : columns) {
      if (Words.hasDigit(line.cell(index))) {
        return true;
      }
    }
    return false;
  }

  private void requireWidth(Line line, int needed) {
    RowSource.Kind kind = stored.sheet().kind();
    int expected = stored.names().size();
    int width = line.width();
    boolean cut =
        kind == RowSource.Kind.SPACES
            ? width < expected
            : line.cells().size() < Math.max(needed, expected - 1);
    boolean shifted = width > expected && line.cells().size() > stored.cellCount();
    // A remark typed beside a spreadsheet's table moves no cell; a stray separator does.
    if ((cut || shifted) && kind != RowSource.Kind.STRUCTURE) {
      current = line;
      column = Math.min(width, expected);
      throw BadValue.invalid(
          "the row has " + Words.count(width, "cell", "cells") + " and the header has " + expected);
    }
  }

  /** Lists of people and aligned text have no place for a total among their rows. */
  private boolean leaveOutTotal(Line line) {
    boolean total =
        (personal || stored.sheet().kind() == RowSource.Kind.SPACES)
            && TOTAL.matcher(line.filled().get(0)).matches();
    if (total) {
      account.leaveOutLine("totals");
    }
    return total;
  }

  private void refuse(BadValue problem, ToDoubleFunction<Line> casesOf) {
    String message = String.valueOf(problem.getMessage());
    int origin = column < 0 || current.origins().isEmpty() ? column : current.origins().get(column);
    String name =
        stored.name(origin).isEmpty() ? "" : " (" + Words.quote(stored.name(origin)) + ")";
    String subject = personal ? "the value " : Words.quote(current.cell(column)) + " ";
    String described =
        (origin < 0 ? "" : "column " + (origin + 1) + name + ": ")
            + (message.startsWith("the ") ? "" : subject)
            + message;
    if (problem.isAmbiguous()) {
      throw account.refusal(current.number(), described);
    }
    // A skipped cell is unknown. A skipped person, or part of a pool, would lower the rates.
    boolean unbiased =
        !personal
            && !context.conventions().missingIsZero()
            && context.selection().by() == null
            && header().names().stream()
                .noneMatch(each -> ColumnKind.of(each) == ColumnKind.SEASON);
    String advice =
        message.startsWith("is not") ? ", or say what it means with --label TEXT=MEANING" : "";
    advice += unbiased ? ", or give --skip-invalid to go on without it" : "";
    account.reject(current.number(), described, advice, current.cells(), cases(casesOf));
    if (personal) {
      account.note(
          "Warning: the people who were skipped are missing from the rates, which may bias them.");
    }
  }

  private double cases(ToDoubleFunction<Line> casesOf) {
    try {
      return casesOf.applyAsDouble(current);
    } catch (BadValue unreadable) {
      return Double.NaN;
    }
  }
}
