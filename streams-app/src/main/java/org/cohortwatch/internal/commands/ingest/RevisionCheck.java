package org.cohortwatch.internal.commands.ingest;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/**
 * Judges whether new blocks could be a revision of the old ones, or look like other data. Late
 * registrations add cases and corrections move a few, but no revision takes away a tenth, adds a
 * fifth, or lowers most cells.
 */
final class RevisionCheck {

  /** Less than this is a correction, whatever its share. */
  static final int MANY = 20;

  static final double MOST_LOST = 0.1;

  private static final double MOST_GAINED = 0.2;
  private static final double MOST_LOST_IN_MOST_CELLS = 0.03;
  private static final int FEWEST_CELLS = 3;

  /** Sums of the same numbers in another order differ in their last digits. */
  private static final double ROUNDING = 1e-9;

  private double held;
  private double lost;
  private double gained;
  private int cells;
  private int lowered;
  private int raised;

  /** Compares a cell, unless either amount is unknown. */
  void compare(double older, double newer) {
    if (Double.isNaN(older) || Double.isNaN(newer)) {
      return;
    }
    held += older;
    cells += older > 0 ? 1 : 0;
    if (newer < older * (1 - ROUNDING)) {
      lowered++;
      lost += older - newer;
    } else if (newer > older * (1 + ROUNDING)) {
      raised++;
      gained += newer - older;
    }
  }

  /**
   * Compares blocks that are cut differently, on the finest cells that split none of them. A cell
   * that only the newer have is new, and no change.
   */
  void compareRegrouped(List<BlockValue> older, List<BlockValue> newer) {
    if (older.isEmpty()) {
      return;
    }
    List<BlockValue> all = Stream.concat(older.stream(), newer.stream()).toList();
    NavigableSet<Double> ages = commonCuts(all, BlockValue::age);
    NavigableSet<Double> periods = commonCuts(all, BlockValue::period);
    Map<List<Double>, Double> after = sums(newer, ages, periods);
    sums(older, ages, periods).forEach((cell, sum) -> compare(sum, after.getOrDefault(cell, 0.0)));
  }

  /** Completes "the files would ... of what is held"; null if this may be a revision. */
  @Nullable String doubt(boolean ofCases) {
    boolean mostLowered = ofCases && lowered >= MANY && 2 * lowered > cells;
    if (lowered + raised < FEWEST_CELLS) {
      return null;
    }
    if (lost >= MANY && lost > held * (mostLowered ? MOST_LOST_IN_MOST_CELLS : MOST_LOST)) {
      return String.format(Locale.ROOT, "take away %.0f%%", 100 * lost / held);
    }
    return gained >= MANY && held > 0 && gained > held * MOST_GAINED
        ? String.format(Locale.ROOT, "add %.0f%% to the same cells", 100 * gained / held)
        : null;
  }

  private static NavigableSet<Double> commonCuts(
      List<BlockValue> blocks, Function<BlockValue, Span> scale) {
    NavigableSet<Double> cuts = new TreeSet<>();
    double reached = Double.NEGATIVE_INFINITY;
    for (Span span : new TreeSet<>(blocks.stream().map(scale).toList())) {
      if (span.from() >= reached - ROUNDING) {
        cuts.add(span.from());
      }
      reached = Math.max(reached, span.to());
    }
    return cuts;
  }

  private static Map<List<Double>, Double> sums(
      List<BlockValue> blocks, NavigableSet<Double> ages, NavigableSet<Double> periods) {
    Map<List<Double>, Double> sums = new HashMap<>();
    for (BlockValue value : blocks) {
      List<Double> cell =
          List.of(
              Objects.requireNonNull(ages.floor(value.age().from())),
              Objects.requireNonNull(periods.floor(value.period().from())));
      sums.merge(cell, value.amount(), Double::sum);
    }
    return sums;
  }
}
