package org.cohortwatch.internal.files.tally;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.files.decoding.Limits;
import org.jspecify.annotations.Nullable;

/** Finds and fills the cells that a table leaves out. Without them, the rates are too high. */
public final class MissingCells {

  public static final String NO_ZEROS =
      "Warning: it lists no zeros, and leaves cells out. If those have no cases, the rates are too high without them: give --missing zero, and a population for every cell.";

  public static final String ZEROS =
      "The cells that it leaves out have no cases, as --missing zero says.";

  private static final int OLDEST_FILLED = 110;

  /** With no count below this, a zero is too unlikely to explain a gap. */
  private static final double FEW_CASES = 10;

  private MissingCells() {}

  /** Adds the zeros of a listing, or of a table if the user says so; else warns of their lack. */
  static void complete(
      Map<List<String>, List<Row>> groups,
      List<Span> otherPeriods,
      boolean listing,
      boolean declared,
      @Nullable Span keptAges,
      Account account) {
    List<Row> all = groups.values().stream().flatMap(List::stream).toList();
    double least = all.stream().mapToDouble(Row::cases).filter(cases -> cases >= 0).min().orElse(0);
    boolean fill = listing || declared;
    Predicate<Block> byAgeAndPeriod =
        block -> block.age() != null && block.period() != null && block.cohort() == null;
    if (!(fill || (least > 0 && least < FEW_CASES))
        || !all.stream().map(Row::block).allMatch(byAgeAndPeriod)) {
      return;
    }
    Span range = keptAges != null ? keptAges : Span.open(0);
    NavigableSet<Span> ages = spans(all, Block::age);
    NavigableSet<Span> periods = spans(all, Block::period);
    otherPeriods.stream()
        .filter(other -> other.width() == periods.first().width())
        .forEach(periods::add);
    if (listing || (declared && isSingleYears(ages))) {
      fill(ages, range.from(), Math.min(range.to(), isSingleYears(ages) ? OLDEST_FILLED : 0));
    }
    if (listing) {
      fill(periods, periods.first().from(), 0);
    }
    long size = (long) groups.size() * ages.size() * periods.size();
    if (!fill && size > Limits.TABLE_CELLS) {
      return;
    }
    Limits.check(account.name(), size, Limits.TABLE_CELLS, "cells in a table");
    List<Block> grid =
        ages.stream()
            .flatMap(age -> periods.stream().map(period -> new Block(age, period, null)))
            .toList();
    for (List<Row> rows : groups.values()) {
      List<Block> gaps = among(grid, rows.stream().map(Row::block).toList());
      if (fill) {
        gaps.forEach(block -> rows.add(new Row(block, 0, Double.NaN)));
      }
      if (!listing && !gaps.isEmpty()) {
        account.note(fill ? ZEROS : NO_ZEROS);
      }
    }
  }

  /** Returns the wanted blocks that overlap neither a given one nor each other. */
  public static List<Block> among(List<Block> wanted, List<Block> given) {
    Set<Block> gaps = new LinkedHashSet<>(wanted);
    given.forEach(gaps::remove);
    if (!gaps.isEmpty()) {
      BlockOverlaps.forEachPair(
          Stream.concat(given.stream(), gaps.stream()).toList(),
          block -> block,
          (one, other) -> List.of(one, other).forEach(gaps::remove));
    }
    return List.copyOf(gaps);
  }

  /** A rate of zero tells no person-years, and leaving such cells out would raise the rates. */
  static List<Row> withNearestPersonYears(List<Row> rows, Account account) {
    Map<Optional<Span>, List<Row>> known =
        rows.stream()
            .filter(row -> row.personYears() > 0 && row.block().period() != null)
            .collect(Collectors.groupingBy(row -> Optional.ofNullable(row.block().age())));
    List<Row> filled = new ArrayList<>();
    for (Row row : rows) {
      Span period = row.block().period();
      if (row.personYears() > 0 || period == null) {
        filled.add(row);
        continue;
      }
      Optional<Row> nearest =
          known.getOrDefault(Optional.ofNullable(row.block().age()), List.of()).stream()
              .filter(other -> period(other).width() == period.width())
              .min(
                  Comparator.comparingDouble(
                      other -> Math.abs(period(other).from() - period.from())));
      account.note(
          nearest.isPresent()
              ? "A cell without a count or a rate above zero has the person-years of the nearest year."
              : "Warning: an age that never has a case has no person-years, and is not fitted.");
      filled.add(
          new Row(row.block(), row.cases(), nearest.map(Row::personYears).orElse(Double.NaN)));
    }
    return filled;
  }

  private static Span period(Row row) {
    return Objects.requireNonNull(row.block().period());
  }

  private static NavigableSet<Span> spans(List<Row> rows, Function<Block, @Nullable Span> scale) {
    return rows.stream()
        .map(row -> Objects.requireNonNull(scale.apply(row.block())))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static void fill(NavigableSet<Span> spans, double from, double atLeastTo) {
    boolean single = isSingleYears(spans);
    double reach = from;
    for (Span span : Stream.concat(spans.stream(), Stream.of(Span.open(atLeastTo))).toList()) {
      while (reach < span.from()) {
        double end = single ? Math.min(reach + 1, span.from()) : span.from();
        spans.add(new Span(reach, end));
        reach = end;
      }
      reach = Math.max(reach, span.to());
    }
  }

  private static boolean isSingleYears(Set<Span> spans) {
    return spans.stream().allMatch(span -> span.isOpen() || span.width() == 1);
  }
}
