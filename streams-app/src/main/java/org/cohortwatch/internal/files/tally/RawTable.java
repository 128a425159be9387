package org.cohortwatch.internal.files.tally;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.files.decoding.Limits;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.TimeLabel;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.settings.Conventions;
import org.cohortwatch.internal.files.settings.RowSelection;

/** Collects the entries of a table. Much about them shows only when all are there. */
public final class RawTable {

  private final Account account;
  private final List<Column> columns;
  private final Conventions conventions;
  private final RowSelection selection;
  private final Map<Dimension, String> headers = new EnumMap<>(Dimension.class);
  private final List<RawCell> entries = new ArrayList<>();
  private int completeThrough = Integer.MAX_VALUE;
  private final Map<RawCell, Integer> listed = new LinkedHashMap<>();
  private final Set<TimeLabel> covered = new HashSet<>();
  private boolean listsCases;
  private boolean derived;

  public RawTable(
      Account account, List<Column> columns, Conventions conventions, RowSelection selection) {
    this.account = account;
    this.columns = columns;
    this.conventions = conventions;
    this.selection = selection;
  }

  /** Names the column of a time scale whose labels are open to interpretation. */
  public void header(Dimension dimension, String header) {
    headers.put(dimension, header);
  }

  /** Takes one row of a listing, in which no row means no case. */
  public void addCase(List<String> labels, TimeLabel age, TimeLabel period) {
    listsCases = true;
    RawCell cell = new RawCell(0, labels, age, period, TimeLabel.ABSENT, 0, Double.NaN);
    if (listed.merge(cell, 1, Integer::sum) == 1) {
      add(cell);
    }
  }

  /** Gives each entry its person-years. Where there are none, the nearest year's stand in. */
  public void derivePersonYears(ToDoubleFunction<RawCell> personYears) {
    derived = true;
    entries.replaceAll(entry -> entry.with(entry.cases(), personYears.applyAsDouble(entry)));
  }

  public void add(RawCell entry) {
    Limits.check(account.name(), entries.size() + 1L, Limits.TABLE_CELLS, "cells in a table");
    entries.add(entry);
    if (entry.period().unfinished()) {
      unfinishedFrom((int) entry.period().from());
    }
  }

  /** States that the file covers a period, be there no entry for it. */
  public void covers(TimeLabel period) {
    covered.add(period);
  }

  /** States that a year is provisional or partial. */
  public void unfinishedFrom(int year) {
    completeThrough = Math.min(completeThrough, year - 1);
  }

  /** Checks the table as a whole. The flags say which columns of amounts it has. */
  public CheckedTable finish(boolean hasCases, boolean hasPersonYears) {
    if (listsCases) {
      entries.replaceAll(entry -> entry.with(listed.getOrDefault(entry, 0), Double.NaN));
    }
    LexisPlacement placement =
        new LexisPlacement(account, headers, conventions.widths(), listsCases);
    List<PlacedCell> cells = placement.place(entries, covered);
    entries.clear();
    List<Column> chosen =
        listsCases ? columns : StratumColumns.of(columns, cells, selection, account);
    findShortYear(cells);
    Map<List<String>, List<Row>> rows = withoutTotals(cells, chosen, placement);
    if (derived) {
      rows.replaceAll((labels, group) -> MissingCells.withNearestPersonYears(group, account));
    }
    boolean zeros = hasCases && conventions.missingIsZero();
    rows.replaceAll((labels, group) -> used(group, zeros));
    account.requireRows();
    if (hasCases) {
      MissingCells.complete(
          rows, placement.periods(covered), listsCases, zeros, selection.ages(), account);
    }
    rows.values().removeIf(List::isEmpty);
    if (completeThrough < Integer.MAX_VALUE) {
      String note = "From %s on it is provisional or partial: kept, not complete.";
      account.note(note.formatted(completeThrough + 1));
    }
    // An empty column gives nothing, as in the table that is printed for a population alone.
    boolean anyCases = cells.stream().anyMatch(PlacedCell::hasCases);
    boolean anyPersonYears = cells.stream().anyMatch(PlacedCell::hasPersonYears);
    boolean givesCases = hasCases && (anyCases || !anyPersonYears);
    boolean givesPersonYears = hasPersonYears && (anyPersonYears || !givesCases);
    noteUnknowns(rows, givesCases, givesPersonYears);
    return new CheckedTable(
        account, chosen, rows, givesCases, givesPersonYears, null, completeThrough);
  }

  private Map<List<String>, List<Row>> withoutTotals(
      List<PlacedCell> cells, List<Column> chosen, LexisPlacement placement) {
    Map<List<String>, List<PlacedCell>> groups = new LinkedHashMap<>();
    Map<List<String>, List<Row>> rows = new LinkedHashMap<>();
    for (PlacedCell cell : cells) {
      List<String> labels = Column.project(cell.labels(), columns, chosen);
      groups.computeIfAbsent(labels, key -> new ArrayList<>()).add(cell);
      rows.computeIfAbsent(labels, key -> new ArrayList<>()).add(cell.row());
    }
    Totals totals = new Totals(chosen, rows);
    for (List<String> labels : listsCases ? Set.<List<String>>of() : totals.find(account)) {
      Objects.requireNonNull(rows.remove(labels))
          .forEach(row -> account.leaveOut("totals", row.cases()));
    }
    Subtotals subtotals = new Subtotals(cells, account);
    rows.replaceAll((labels, all) -> subtotals.without(groups.getOrDefault(labels, List.of())));
    subtotals.requireProof();
    totals.bookBlanks(placement, columns, account);
    return rows;
  }

  private List<Row> used(List<Row> cells, boolean zeros) {
    Span ages = selection.ages();
    List<Row> rows = new ArrayList<>(cells.size());
    for (Row row : cells) {
      long count = listsCases ? (long) row.cases() : 1;
      Span age = ages == null ? null : row.block().extent(Dimension.AGE);
      if (ages == null || (age != null && ages.contains(age))) {
        account.use(count, row.cases());
        rows.add(row);
      } else {
        boolean partly = age != null && age.overlaps(ages);
        if (partly && zeros) {
          throw account.refusal(
              "--ages cuts the group " + age + ", which --missing zero would take for zeros");
        }
        account.leaveOut(partly ? "partly outside --ages" : "outside --ages", count, row.cases());
      }
    }
    return rows;
  }

  /** In a table by month or quarter, the last year may have fewer of them than the one before. */
  private void findShortYear(List<PlacedCell> cells) {
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).kind() == ColumnKind.SEASON) {
        TreeMap<Span, Set<String>> seasons = new TreeMap<>();
        for (PlacedCell cell : cells) {
          Span period = cell.block().period();
          if (period != null) {
            seasons.computeIfAbsent(period, key -> new HashSet<>()).add(cell.labels().get(i));
          }
        }
        Map.Entry<Span, Set<String>> last = seasons.pollLastEntry();
        if (!seasons.isEmpty() && last.getValue().size() < seasons.lastEntry().getValue().size()) {
          unfinishedFrom((int) last.getKey().from());
        }
      }
    }
  }

  private void noteUnknowns(Map<List<String>, List<Row>> groups, boolean cases, boolean time) {
    List<Row> rows = groups.values().stream().flatMap(List::stream).toList();
    long noCases = rows.stream().filter(row -> cases && Double.isNaN(row.cases())).count();
    long noTime = rows.stream().filter(row -> time && Double.isNaN(row.personYears())).count();
    if (noCases > 0) {
      account.note(
          Words.count(noCases, "count is", "counts are")
              + " suppressed or missing: unknown, not 0.");
    }
    if (noTime > 0) {
      account.note(Words.count(noTime, "cell has", "cells have") + " no person-years.");
    }
  }
}
