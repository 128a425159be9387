package org.cohortwatch.internal.files.tally;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/**
 * Makes sure that a group counts nothing twice. Repeated rows and unlabelled subtotals, such as
 * 2010-2019 beside its ten years, are left out. Any other overlap is refused, and so are subtotals
 * that their parts do not add up to.
 */
final class Subtotals {

  private final List<PlacedCell> table;
  private final Account account;
  private final Map<Dimension, Set<Span>> sumSpans = new EnumMap<>(Dimension.class);

  private final Totals.Proof proof = new Totals.Proof();
  private @Nullable PlacedCell firstWrong;

  Subtotals(List<PlacedCell> table, Account account) {
    this.table = table;
    this.account = account;
  }

  List<Row> without(List<PlacedCell> group) {
    if (BlockOverlaps.clusters(group, PlacedCell::block).isEmpty()) {
      return group.stream().map(PlacedCell::row).toList();
    }
    Map<Block, PlacedCell> cells = withoutRepeats(group);
    Map<Block, List<PlacedCell>> sums = new HashMap<>();
    for (Dimension dimension : Dimension.values()) {
      findSums(cells.values(), dimension, sums);
    }
    sums.forEach((block, parts) -> reduce(cells, block, parts));
    List<PlacedCell> kept = List.copyOf(cells.values());
    BlockOverlaps.forEachPair(kept, PlacedCell::block, this::requireNothingShared);
    return kept.stream().map(PlacedCell::row).toList();
  }

  void requireProof() {
    if (firstWrong != null && !proof.holds(0.05)) {
      throw account.refusal(
          firstWrong.line(),
          firstWrong.block()
              + ": it overlaps other rows, which do not add up to it; remove one or the others");
    }
  }

  /**
   * Parts that are hidden or suppressed prove nothing, and several years may be given as a mean.
   */
  private void check(PlacedCell sum, List<PlacedCell> parts, Dimension dimension) {
    ToDoubleFunction<PlacedCell> amount =
        cell -> sum.hasCases() ? cell.row().cases() : cell.row().personYears();
    ToDoubleFunction<PlacedCell> width =
        cell -> Math.min(span(cell, dimension).to(), 1e6) - span(cell, dimension).from();
    double own = amount.applyAsDouble(sum);
    double details = parts.stream().mapToDouble(amount).sum();
    boolean mean =
        dimension != Dimension.AGE
            && Math.abs(own * parts.size() - details) <= 0.05 * details + parts.size() / 2.0;
    if (!mean && parts.stream().mapToDouble(width).sum() == width.applyAsDouble(sum)) {
      proof.add(own, details);
      firstWrong = firstWrong == null && Math.abs(own - details) > 0.05 * own ? sum : firstWrong;
    }
  }

  private Map<Block, PlacedCell> withoutRepeats(List<PlacedCell> group) {
    Map<Block, PlacedCell> cells = new LinkedHashMap<>();
    for (PlacedCell cell : group) {
      PlacedCell first = cells.putIfAbsent(cell.block(), cell);
      if (first != null
          && !(first.row().equals(cell.row()) && first.labels().equals(cell.labels()))) {
        throw account.refusal(
            cell.line(),
            "%s: line %s has the same labels; remove one of the two, or name the column that tells them apart with --by"
                .formatted(cell.block(), first.line()));
      }
      if (first != null) {
        account.leaveOut("exact repeats of an earlier row", cell.row().cases());
      }
    }
    return cells;
  }

  private void findSums(
      Collection<PlacedCell> cells, Dimension dimension, Map<Block, List<PlacedCell>> sums) {
    Set<Span> candidates = sumSpans.computeIfAbsent(dimension, this::spansMadeOfOthers);
    Map<List<@Nullable Span>, List<PlacedCell>> strips =
        cells.stream()
            .filter(cell -> !candidates.isEmpty() && cell.block().span(dimension) != null)
            .collect(Collectors.groupingBy(cell -> otherSpans(cell, dimension)));
    for (List<PlacedCell> strip : strips.values()) {
      for (PlacedCell sum :
          strip.stream().filter(cell -> candidates.contains(span(cell, dimension))).toList()) {
        Span whole = span(sum, dimension);
        List<PlacedCell> parts =
            strip.stream()
                .filter(part -> !part.equals(sum) && whole.contains(span(part, dimension)))
                .toList();
        if (!parts.isEmpty()) {
          sums.computeIfAbsent(sum.block(), key -> new ArrayList<>()).addAll(parts);
          Predicate<PlacedCell> isFinest = part -> !candidates.contains(span(part, dimension));
          check(sum, parts.stream().filter(isFinest).toList(), dimension);
          account.name("totals", dimension.name().toLowerCase(Locale.ROOT) + " " + whole);
        }
      }
    }
  }

  private static Span span(PlacedCell cell, Dimension dimension) {
    return Objects.requireNonNull(cell.block().span(dimension));
  }

  private static List<@Nullable Span> otherSpans(PlacedCell cell, Dimension dimension) {
    return Stream.of(Dimension.values())
        .filter(other -> other != dimension)
        .map(cell.block()::span)
        .toList();
  }

  /** Looks at the whole table, because a group may lack the rows that are zero or suppressed. */
  private Set<Span> spansMadeOfOthers(Dimension dimension) {
    NavigableSet<Span> spans = new TreeSet<>();
    table.stream()
        .map(cell -> cell.block().span(dimension))
        .filter(Objects::nonNull)
        .forEach(spans::add);
    Set<Span> sums = new HashSet<>();
    for (Span whole : spans) {
      double reach = whole.from();
      for (Span part : spans.tailSet(new Span(whole.from(), Math.nextUp(whole.from())))) {
        if (part.from() > reach || reach == whole.to()) {
          break;
        }
        reach = !part.equals(whole) && whole.contains(part) ? Math.max(reach, part.to()) : reach;
      }
      if (reach == whole.to() || (whole.equals(Span.open(0)) && spans.size() > 2)) {
        sums.add(whole);
      }
    }
    return sums;
  }

  /** The population of 85+ stays when the groups above 85 have only cases, and the reverse. */
  private void reduce(Map<Block, PlacedCell> cells, Block block, List<PlacedCell> parts) {
    PlacedCell sum = Objects.requireNonNull(cells.get(block));
    boolean partsHaveCases = parts.stream().anyMatch(PlacedCell::hasCases);
    boolean partsHavePersonYears = parts.stream().anyMatch(PlacedCell::hasPersonYears);
    if (sum.hasPersonYears() && !partsHavePersonYears) {
      if (partsHaveCases && sum.hasCases()) {
        account.leaveOut("totals", 0, sum.row().cases());
        Row population = new Row(block, Double.NaN, sum.row().personYears());
        cells.put(block, new PlacedCell(sum.line(), sum.labels(), population));
      }
    } else if (partsHaveCases || sum.hasPersonYears() || !partsHavePersonYears) {
      account.leaveOut("totals", sum.row().cases());
      cells.remove(block);
    }
  }

  private void requireNothingShared(PlacedCell one, PlacedCell other) {
    if ((one.hasCases() && other.hasCases()) || (one.hasPersonYears() && other.hasPersonYears())) {
      throw account.refusal(
          other.line(),
          "%s: it overlaps %s of line %s, and is no subtotal; remove one of the two"
              .formatted(other.block(), one.block(), one.line()));
    }
  }
}
