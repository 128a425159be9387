package org.cohortwatch.estimator.internal.track;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.cohortwatch.estimator.fit.Segmentation;
import org.jspecify.annotations.Nullable;

/**
 * Finds the earlier segment that each new one continues: pairs are taken in order of the cells they
 * share. So when a segment splits, or two merge, the number stays with the larger part.
 */
final class SegmentMatcher {

  /** A pair must share this much of the smaller of the two. */
  private static final double LEAST_SHARE = 0.25;

  private record Overlap(TrackedSegment earlier, int index, int cells) {}

  private SegmentMatcher() {}

  /** Returns, for each segment of the fit, the one that it continues, or null. */
  static @Nullable TrackedSegment[] match(List<TrackedSegment> earlier, Segmentation fit) {
    List<Overlap> overlaps = new ArrayList<>();
    for (TrackedSegment segment : earlier) {
      sharedCells(segment, fit)
          .forEach(
              (index, cells) -> {
                int smaller = Math.min(segment.cellCount(), fit.segments().get(index).cellCount());
                if (cells >= LEAST_SHARE * smaller) {
                  overlaps.add(new Overlap(segment, index, cells));
                }
              });
    }
    overlaps.sort(Comparator.comparingInt(Overlap::cells).reversed());
    @Nullable TrackedSegment[] matches = new TrackedSegment[fit.segmentCount()];
    Set<Integer> taken = new HashSet<>();
    for (Overlap overlap : overlaps) {
      if (matches[overlap.index] == null && taken.add(overlap.earlier.number())) {
        matches[overlap.index] = overlap.earlier;
      }
    }
    return matches;
  }

  private static Map<Integer, Integer> sharedCells(TrackedSegment segment, Segmentation fit) {
    Map<Integer, Integer> shared = new TreeMap<>();
    for (CellRectangle rectangle : segment.cells()) {
      rectangle.forEachCell(fit.grid(), cell -> shared.merge(fit.segmentOf(cell), 1, Integer::sum));
    }
    shared.remove(-1);
    return shared;
  }
}
