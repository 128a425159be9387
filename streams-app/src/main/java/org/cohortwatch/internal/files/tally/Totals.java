package org.cohortwatch.internal.files.tally;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Markers;
import org.cohortwatch.internal.files.labels.Words;
import org.jspecify.annotations.Nullable;

/**
 * Finds the groups that are sums of others. A label marks one if it can mean nothing else, as "Both
 * sexes" does, or if the other labels add up to it. Without such others it is a group like any:
 * "All races" is often the only race in a file.
 */
public final class Totals {

  /** The share by which a published total may differ from the sum of its details. */
  private static final double ROUNDING = 0.02;

  private static final Set<String> LEUKAEMIAS = Set.of("aml", "cll", "cml");
  private static final Pattern ALL_OF_A_KIND =
      Pattern.compile(
          "(all|total|tous|todos)\\b.*\\b(sites|causes|races|origins|persons|people|regions|areas|stages)( combined)?");

  /** Compares totals with the sums of their details, cell by cell. */
  static final class Proof {

    private double totals;
    private double differences;
    private double shortfall;
    private int cells;

    /** Takes one cell, unless one of its amounts is unknown. */
    void add(double total, double details) {
      if (!Double.isNaN(total - details)) {
        totals += total;
        differences += Math.abs(total - details);
        shortfall += Math.max(details - total, 0);
        cells++;
      }
    }

    /** Published figures are rounded, so they agree only to some share. */
    boolean holds(double share) {
      return totals > 0 && differences <= share * totals;
    }

    /**
     * Tells whether the totals are smaller than their details, which hidden details cannot explain.
     */
    boolean isRefuted() {
      return shortfall > ROUNDING * totals;
    }
  }

  private final List<Column> columns;
  private final Map<List<String>, List<Row>> groups;
  private final boolean byCases;
  private final ToDoubleFunction<Row> amount;

  public Totals(List<Column> columns, Map<List<String>, List<Row>> groups) {
    this.columns = columns;
    this.groups = groups;
    byCases = groups.values().stream().flatMap(List::stream).anyMatch(row -> row.cases() > 0);
    amount = byCases ? Row::cases : Row::personYears;
  }

  /** Returns the groups to leave out, and names their labels in the account. */
  Set<List<String>> find(Account account) {
    List<Set<String>> marks =
        IntStream.range(0, columns.size()).mapToObj(index -> totalLabels(index, account)).toList();
    Map<List<Integer>, List<List<String>>> byPooled = new HashMap<>();
    for (List<String> group : groups.keySet()) {
      IntStream pooled =
          IntStream.range(0, group.size()).filter(i -> marks.get(i).contains(group.get(i)));
      byPooled.computeIfAbsent(pooled.boxed().toList(), key -> new ArrayList<>()).add(group);
    }
    Set<List<String>> totals = new HashSet<>();
    for (var sums : byPooled.entrySet()) {
      List<Integer> pooled = sums.getKey();
      Set<List<String>> detailed =
          byPooled.entrySet().stream()
              .filter(others -> !others.getKey().containsAll(pooled))
              .flatMap(others -> others.getValue().stream().map(other -> without(other, pooled)))
              .collect(Collectors.toSet());
      for (List<String> group : sums.getValue()) {
        if (detailed.contains(without(group, pooled))) {
          totals.add(group);
          pooled.forEach(i -> account.name("totals", shown(columns.get(i), group.get(i))));
        }
      }
    }
    return totals;
  }

  private static String shown(Column column, String label) {
    return label.isEmpty() ? "blank " + column.header() : column.show(label);
  }

  /** Returns a label that is the sum of all others without saying so, as a country's may be. */
  public Optional<String> unmarkedTotal(Column column) {
    int index = columns.indexOf(column);
    Map<String, Double> sums = sumsByLabel(index);
    String largest = Collections.max(sums.entrySet(), Map.Entry.comparingByValue()).getKey();
    Proof proof = compare(index, largest, Set.of(largest));
    return Optional.of(largest)
        .filter(label -> sums.size() > 2 && proof.cells > 3 && proof.holds(0.001));
  }

  /** Tells whether a label reads like a total, and is large enough to hold the others beside it. */
  public boolean mayInclude(Column column, String label) {
    int index = columns.indexOf(column);
    Set<String> candidates = candidates(index);
    Proof proof = compare(index, label, candidates);
    return candidates.contains(label) && proof.totals > 0 && !proof.isRefuted();
  }

  private Map<String, Double> sumsByLabel(int index) {
    Map<String, Double> sums = new HashMap<>();
    groups.forEach(
        (group, rows) ->
            sums.merge(
                group.get(index), rows.stream().mapToDouble(this::known).sum(), Double::sum));
    return sums;
  }

  /** Returns the labels of a column that are blank or read like a total. */
  private Set<String> candidates(int index) {
    Set<String> labels = labels(index);
    // Beside other leukaemias, ALL is acute lymphoblastic leukaemia.
    if (labels.stream().anyMatch(LEUKAEMIAS::contains)) {
      labels.remove("all");
    }
    labels.removeIf(label -> !label.isEmpty() && !Markers.isTotal(label));
    return columns.get(index).kind() == ColumnKind.STRATUM ? Set.of() : labels;
  }

  private Set<String> labels(int index) {
    return groups.keySet().stream()
        .map(group -> group.get(index))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private Set<String> totalLabels(int index, Account account) {
    Column column = columns.get(index);
    boolean sexes = column.key().equals("sex") || labels(index).stream().anyMatch(Markers::isSex);
    Set<String> candidates = candidates(index);
    Set<String> totals = new HashSet<>();
    for (String label : candidates) {
      boolean sure = !label.isEmpty() && (sexes || meansTotal(column, label));
      if (sure || compare(index, label, candidates).holds(ROUNDING)) {
        totals.add(label);
      } else {
        doubt(index, label, candidates, account);
      }
    }
    return totals;
  }

  private static boolean meansTotal(Column column, String label) {
    String subject = label.replaceFirst("^(all|total)\\W+", "").replaceFirst("s?( combined)?$", "");
    boolean ofColumn =
        column.kind() == ColumnKind.PEOPLE || Words.ofHeader(column.header()).contains(subject);
    return Markers.isOnlyTotal(label)
        || ALL_OF_A_KIND.matcher(label).matches()
        || ColumnKind.keyOf(subject).equals(column.key())
        || (label.startsWith("all") && ofColumn);
  }

  /**
   * Words that are not proven to be a total name a stratum well enough. A blank a little above the
   * sum of the others does not: it may be "not stated", or a total that includes hidden rows.
   */
  private void doubt(int index, String label, Set<String> candidates, Account account) {
    Column column = columns.get(index);
    Map<String, Double> sums = sumsByLabel(index);
    double own = sums.getOrDefault(label, 0.0);
    sums.keySet().removeAll(candidates);
    double ratio = own / sums.values().stream().mapToDouble(sum -> sum).sum();
    if (sums.isEmpty() || (label.isEmpty() && !(ratio >= 0.99 && ratio <= 1.5))) {
      return;
    }
    String text = label.isEmpty() ? column.header() + ":" : column.show(label);
    String name = Words.quote(shown(column, label));
    if (label.isEmpty() && !compare(index, label, candidates).isRefuted()) {
      throw account.refusal(
          "%s is a little more than the sum of the other labels; give --label '%s=Total' if it is their total, and else --label '%<s=not stated'"
              .formatted(name, text));
    }
    account.note(
        "Warning: %s is kept, as the other labels do not add up to it; if it is their total, give --label '%s=Total'."
            .formatted(name, text));
  }

  private Proof compare(int index, String total, Set<String> noDetails) {
    Map<List<Object>, Double> totals = new HashMap<>();
    Map<List<Object>, Double> details = new HashMap<>();
    for (var group : groups.entrySet()) {
      String label = group.getKey().get(index);
      List<String> others = without(group.getKey(), List.of(index));
      if (label.equals(total) || !noDetails.contains(label)) {
        Map<List<Object>, Double> sums = label.equals(total) ? totals : details;
        for (Row row : group.getValue()) {
          sums.merge(List.of(others, row.block()), amount.applyAsDouble(row), Double::sum);
        }
      }
    }
    Proof proof = new Proof();
    details.forEach((cell, value) -> proof.add(totals.getOrDefault(cell, Double.NaN), value));
    return proof;
  }

  /**
   * Books the rows whose age or year is blank. Each is a total if the rows that match all it does
   * give add up to it. Many that are less than such a sum show labels that were not understood.
   */
  void bookBlanks(LexisPlacement placement, List<Column> all, Account account) {
    Map<List<Boolean>, Map<List<@Nullable Object>, Double>> sums = new HashMap<>();
    double lost = 0;
    for (RawCell entry : placement.blanks()) {
      List<@Nullable Object> key = new ArrayList<>();
      Column.project(entry.labels(), all, columns)
          .forEach(label -> key.add(label.isEmpty() || Markers.isTotal(label) ? null : label));
      Stream.of(Dimension.values()).forEach(scale -> key.add(placement.span(entry, scale)));
      double own = byCases ? entry.cases() : entry.personYears();
      double details =
          sums.computeIfAbsent(key.stream().map(Objects::nonNull).toList(), this::sumsBy)
              .getOrDefault(key, 0.0);
      boolean proven = Math.abs(own - details) <= ROUNDING * own;
      account.leaveOut(
          proven ? "totals" : "the age or the year is blank, and other rows do not add up to it",
          entry.cases());
      lost += own > 0 && (details == 0 || own < (1 - ROUNDING) * details) ? own : 0;
    }
    if (lost
        > 0.25 * groups.values().stream().flatMap(List::stream).mapToDouble(this::known).sum()) {
      throw account.refusal(
          placement.blanks().get(0).line(),
          "and others: the age or the year is blank in rows that are no totals; fill it in, or write 'unknown'");
    }
  }

  private Map<List<@Nullable Object>, Double> sumsBy(List<Boolean> given) {
    Map<List<@Nullable Object>, Double> sums = new HashMap<>();
    for (var group : groups.entrySet()) {
      for (Row row : group.getValue()) {
        List<@Nullable Object> key = new ArrayList<>(group.getKey());
        Stream.of(Dimension.values()).forEach(scale -> key.add(row.block().span(scale)));
        IntStream.range(0, key.size()).filter(i -> !given.get(i)).forEach(i -> key.set(i, null));
        sums.merge(key, known(row), Double::sum);
      }
    }
    return sums;
  }

  private double known(Row row) {
    return amount.applyAsDouble(row) > 0 ? amount.applyAsDouble(row) : 0;
  }

  private static List<String> without(List<String> labels, List<Integer> some) {
    return IntStream.range(0, labels.size())
        .filter(i -> !some.contains(i))
        .mapToObj(labels::get)
        .toList();
  }
}
