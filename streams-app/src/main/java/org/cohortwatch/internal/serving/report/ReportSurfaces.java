package org.cohortwatch.internal.serving.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The packed surfaces of a report, within a budget. The most wanted ones are kept, whatever the
 * order in which they come.
 */
final class ReportSurfaces {

  /**
   * The place of a surface in the queue.
   *
   * @param fitsAgo 0 for the stratum's last fit
   */
  record Rank(int fitsAgo, boolean alerted, String stratum, int year) {}

  /** A surface as the page finds it. */
  record PackedSurface(String stratum, int year, String packed) {}

  private static final Comparator<Rank> MOST_WANTED_FIRST =
      Comparator.comparingInt(Rank::fitsAgo)
          .thenComparing(rank -> !rank.alerted())
          .thenComparing(Rank::stratum);

  private final NavigableMap<Rank, String> kept = new TreeMap<>(MOST_WANTED_FIRST);
  private final long budgetBytes;
  private long bytes;
  private @Nullable Rank bestDropped;

  ReportSurfaces(long budgetBytes) {
    this.budgetBytes = budgetBytes;
  }

  /** Tells whether it is worth packing a surface of this rank. */
  synchronized boolean wants(Rank rank) {
    return bestDropped == null || MOST_WANTED_FIRST.compare(rank, bestDropped) < 0;
  }

  synchronized void offer(Rank rank, String packed) {
    if (!wants(rank)) {
      return;
    }
    kept.put(rank, packed);
    bytes += packed.length();
    while (bytes > budgetBytes && kept.size() > 1) {
      Map.Entry<Rank, String> last = kept.pollLastEntry();
      bytes -= last.getValue().length();
      bestDropped = last.getKey();
    }
  }

  synchronized List<PackedSurface> all() {
    List<PackedSurface> pictures = new ArrayList<>();
    kept.forEach(
        (rank, packed) -> pictures.add(new PackedSurface(rank.stratum(), rank.year(), packed)));
    return pictures;
  }
}
