package org.cohortwatch.internal.files.tally;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Span;

/** Finds blocks that overlap, in the time of a few sorts if they form a grid. */
public final class BlockOverlaps {

  private BlockOverlaps() {}

  /** Visits each pair of items whose blocks share an area. */
  public static <T> void forEachPair(
      List<T> items, Function<T, Block> blockOf, BiConsumer<T, T> visitor) {
    for (List<T> cluster : clusters(items, blockOf)) {
      for (int second = 1; second < cluster.size(); second++) {
        for (int first = 0; first < second; first++) {
          if (blockOf.apply(cluster.get(first)).overlaps(blockOf.apply(cluster.get(second)))) {
            visitor.accept(cluster.get(first), cluster.get(second));
          }
        }
      }
    }
  }

  /** Returns the sets of two or more items that no cut along a time scale keeps apart. */
  static <T> List<List<T>> clusters(List<T> items, Function<T, Block> blockOf) {
    List<List<T>> clusters = List.of(items);
    // The second round parts what only came loose in the first: age groups that change by period.
    for (int round = 0; round < 2; round++) {
      for (Dimension dimension : Dimension.values()) {
        List<List<T>> smaller = new ArrayList<>();
        clusters.forEach(cluster -> cut(cluster, blockOf, dimension, smaller));
        smaller.removeIf(cluster -> cluster.size() < 2);
        clusters = smaller;
      }
    }
    return clusters;
  }

  private static <T> void cut(
      List<T> items, Function<T, Block> blockOf, Dimension dimension, List<List<T>> clusters) {
    if (items.stream().anyMatch(item -> blockOf.apply(item).span(dimension) == null)) {
      clusters.add(items);
      return;
    }
    Function<T, Span> spanOf = item -> Objects.requireNonNull(blockOf.apply(item).span(dimension));
    List<T> sorted = new ArrayList<>(items);
    sorted.sort(Comparator.comparingDouble(item -> spanOf.apply(item).from()));
    int start = 0;
    double end = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < sorted.size(); i++) {
      Span span = spanOf.apply(sorted.get(i));
      if (span.from() >= end) {
        clusters.add(sorted.subList(start, i));
        start = i;
      }
      end = Math.max(end, span.to());
    }
    clusters.add(sorted.subList(start, sorted.size()));
  }
}
