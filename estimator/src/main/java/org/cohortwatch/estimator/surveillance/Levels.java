package org.cohortwatch.estimator.surveillance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortwatch.estimator.lexis.Span;

/** The distinct ages or periods of some cells, in order, and the level of each cell. */
final class Levels {

  private static final Comparator<Span> BY_MIDPOINT =
      Comparator.comparingDouble(Span::midpoint).thenComparing(Span::compareTo);

  final List<Span> values;
  final int[] of;

  private Levels(List<Span> values, int[] of) {
    this.values = values;
    this.of = of;
  }

  static Levels of(List<LexisCell> cells, Function<LexisCell, Span> scale) {
    Map<Span, Integer> arrival = new HashMap<>();
    int[] levels = new int[cells.size()];
    for (int i = 0; i < levels.length; i++) {
      levels[i] = arrival.computeIfAbsent(scale.apply(cells.get(i)), unseen -> arrival.size());
    }
    List<Span> values = new ArrayList<>(arrival.keySet());
    values.sort(BY_MIDPOINT);
    int[] rank = new int[values.size()];
    for (int level = 0; level < rank.length; level++) {
      rank[arrival.getOrDefault(values.get(level), 0)] = level;
    }
    for (int i = 0; i < levels.length; i++) {
      levels[i] = rank[levels[i]];
    }
    return new Levels(values, levels);
  }

  int count() {
    return values.size();
  }

  Span get(int level) {
    return values.get(level);
  }

  Span last() {
    return values.get(values.size() - 1);
  }

  /** Adds up one amount for each cell, by level. */
  double[] sums(double[] amounts) {
    double[] sums = new double[count()];
    for (int i = 0; i < of.length; i++) {
      sums[of[i]] += amounts[i];
    }
    return sums;
  }

  /** Returns the cells of each level. */
  int[][] members() {
    int[] counts = new int[count()];
    for (int level : of) {
      counts[level]++;
    }
    int[][] members = new int[count()][];
    Arrays.setAll(members, level -> new int[counts[level]]);
    for (int i = of.length - 1; i >= 0; i--) {
      members[of[i]][--counts[of[i]]] = i;
    }
    return members;
  }
}
