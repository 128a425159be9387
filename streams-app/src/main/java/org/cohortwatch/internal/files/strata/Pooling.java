package org.cohortwatch.internal.files.strata;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Predicate;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Markers;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.tally.Account;
import org.cohortwatch.internal.files.tally.CheckedTable;
import org.cohortwatch.internal.files.tally.Column;
import org.cohortwatch.internal.files.tally.Totals;

/**
 * Adds a table up over some of its columns. Cases are always added. Person-years are too, unless
 * the column merely repeats them, as a table by site does. A sum with an unknown term is unknown.
 */
final class Pooling {

  private Pooling() {}

  static CheckedTable keeping(CheckedTable whole, Predicate<Column> keep) {
    List<Column> pooled = whole.columns().stream().filter(keep.negate()).toList();
    if (pooled.isEmpty() || whole.groups().isEmpty()) {
      return whole;
    }
    CheckedTable part = withoutTotals(whole, pooled);
    List<Column> repeating = pooled.stream().filter(column -> repeats(part, column)).toList();
    List<Column> dividing = pooled.stream().filter(column -> !repeating.contains(column)).toList();
    CheckedTable once = merge(part, repeating, Pooling::larger);
    CheckedTable result = merge(once, dividing, Double::sum);
    note(part, repeating, "; the person-years repeat for each, and count once");
    note(part, dividing, part.givesPersonYears() ? "; the person-years are added up" : "");
    double hidden = knownCases(part) - knownCases(result);
    if (hidden > 0.005) {
      part.account()
          .note(Account.amount(hidden) + " cases are pooled with a suppressed count, and unknown.");
    }
    return result;
  }

  /** A total that is a stratum of its own does no harm until it is added to its details. */
  private static CheckedTable withoutTotals(CheckedTable whole, List<Column> pooled) {
    CheckedTable part = whole.regrouped(whole.columns(), new LinkedHashMap<>(whole.groups()));
    Account account = part.account();
    for (Column column : part.listedYears() == null ? pooled : List.<Column>of()) {
      int index = part.columns().indexOf(column);
      Totals totals = new Totals(part.columns(), part.groups());
      Optional<String> total = totals.unmarkedTotal(column);
      if (total.isPresent()) {
        part.groups().keySet().removeIf(labels -> labels.get(index).equals(total.get()));
        String name = Words.quote(column.show(total.get()));
        account.note("Left out of the pool, as the others add up to it: " + name + ".");
      }
      for (String label : part.labels(column)) {
        if (Markers.isTotal(label) && !whole.isConstant(column)) {
          String name = Words.quote(column.show(label));
          if (totals.mayInclude(column, label)) {
            throw account.refusal(
                "%s may include the labels that it would be pooled with; give --label '%s=Total' if it does, and else another name with --label"
                    .formatted(name, column.show(label)));
          }
          account.note(
              "Warning: " + name + " is pooled with labels that it may include; see --where.");
        }
      }
    }
    return part;
  }

  private static void note(CheckedTable part, List<Column> columns, String consequence) {
    List<Column> varying = columns.stream().filter(column -> !part.isConstant(column)).toList();
    if (!varying.isEmpty()) {
      part.account().note("Pooled over " + Column.list(varying) + consequence + ".");
    }
  }

  private static boolean repeats(CheckedTable part, Column column) {
    if (!part.givesPersonYears() || column.kind() == ColumnKind.PEOPLE) {
      return false;
    }
    List<Column> others = part.columns().stream().filter(other -> !other.equals(column)).toList();
    Map<List<Object>, List<Double>> amounts = new HashMap<>();
    for (var group : part.groups().entrySet()) {
      List<String> rest = Column.project(group.getKey(), part.columns(), others);
      for (Row row : group.getValue()) {
        if (row.personYears() > 0) {
          amounts
              .computeIfAbsent(List.of(rest, row.block()), key -> new ArrayList<>())
              .add(row.personYears());
        }
      }
    }
    // Some equal pair will do: the population of a site that one sex has differs from the others.
    int votes = 0;
    for (List<Double> values : amounts.values()) {
      if (values.size() > 1) {
        votes += new HashSet<>(values).size() < values.size() ? 1 : -1;
      }
    }
    return votes > 0 || (votes == 0 && column.kind() != ColumnKind.OTHER);
  }

  private static CheckedTable merge(
      CheckedTable part, List<Column> pooled, DoubleBinaryOperator personYears) {
    List<Column> kept = part.columns().stream().filter(column -> !pooled.contains(column)).toList();
    Map<List<String>, Map<Block, Row>> sums = new LinkedHashMap<>();
    BinaryOperator<Row> add =
        (one, other) ->
            new Row(
                one.block(),
                tidy(one.cases() + other.cases()),
                tidy(personYears.applyAsDouble(one.personYears(), other.personYears())));
    for (var group : part.groups().entrySet()) {
      List<String> labels = Column.project(group.getKey(), part.columns(), kept);
      Map<Block, Row> sum = sums.computeIfAbsent(labels, key -> new LinkedHashMap<>());
      group.getValue().forEach(row -> sum.merge(row.block(), row, add));
    }
    Map<List<String>, List<Row>> groups = new LinkedHashMap<>();
    sums.forEach((labels, sum) -> groups.put(labels, List.copyOf(sum.values())));
    return part.regrouped(kept, groups);
  }

  /** Keeps 0.1 + 0.2 from being printed with seventeen digits. */
  private static double tidy(double sum) {
    double rounded = Math.rint(sum * 1e6) / 1e6;
    return Math.abs(rounded - sum) <= 2 * Math.ulp(sum) ? rounded : sum;
  }

  private static double larger(double one, double other) {
    return Double.isNaN(one) || other > one ? other : one;
  }

  private static double knownCases(CheckedTable part) {
    return part.groups().values().stream()
        .flatMap(List::stream)
        .mapToDouble(Row::cases)
        .filter(cases -> !Double.isNaN(cases))
        .sum();
  }
}
