package org.cohortwatch.internal.serving.web;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.cohortwatch.avro.Trend;
import org.cohortwatch.internal.serving.view.RateCell;
import org.cohortwatch.internal.serving.view.RateSummary;
import org.jspecify.annotations.Nullable;

/**
 * A stratum's age-specific rows of the trends topic, from which the other figures are computed when
 * they are asked for. It is thread-safe, and holds no lock while it computes.
 */
final class TrendTable {

  private record Summary(long changes, Optional<RateSummary> value) {}

  private final Map<String, RateCell> cells = new HashMap<>();
  private long changes;
  private volatile @Nullable Summary summary;

  /** Takes in a row, or its tombstone. The place is the key without the stratum. */
  synchronized void accept(String place, @Nullable Trend row) {
    RateCell cell = row == null ? null : RateCell.of(row).orElse(null);
    // Most strata have the same places, and a thousand copies of each would outweigh the cells.
    RateCell before = cell == null ? cells.remove(place) : cells.put(place.intern(), cell);
    if (cell != null || before != null) {
      changes++;
    }
  }

  synchronized List<RateCell> cells() {
    return List.copyOf(cells.values());
  }

  /** Returns the stratum's line for the overview, which is kept until a row changes. */
  Optional<RateSummary> summary(Function<List<RateCell>, Optional<RateSummary>> compute) {
    long wanted;
    synchronized (this) {
      wanted = changes;
    }
    Summary known = summary;
    if (known == null || known.changes() != wanted) {
      known = new Summary(wanted, compute.apply(cells()));
      summary = known;
    }
    return known.value();
  }
}
