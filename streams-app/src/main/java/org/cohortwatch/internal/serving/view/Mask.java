package org.cohortwatch.internal.serving.view;

import static java.util.stream.Collectors.groupingBy;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rule for small counts. Zero is never masked.
 *
 * @param below the smallest count that is shown; 0 or 1 shows all
 */
public record Mask(int below) {

  public static final Mask NONE = new Mask(0);

  /** Whether any count can be masked. */
  public boolean isOn() {
    return below > 1;
  }

  boolean hides(double count) {
    return isOn() && count > 0 && count < below;
  }

  /** Returns the count, or null if it is masked. */
  @Nullable Double count(double count) {
    return derived(count, count);
  }

  /** Returns a value from which a count could be worked out, or null if the count is masked. */
  @Nullable Double derived(double count, @Nullable Double value) {
    return hides(count) ? null : value;
  }

  /**
   * Returns the counts with a stand-in for each masked one. Whatever is computed from the result
   * tells of the masked counts no more than the stand-ins do, however many digits it has.
   *
   * <p>The stand-in is the mean of the masked counts in its pool, so that totals of whole pools
   * stay true. There are two exceptions, where the sum would give the counts away. A pool's only
   * masked count becomes half of {@code below}. A sum at an end of its range, as when all the
   * counts are 1, moves inwards by one case.
   */
  double[] withStandIns(double[] counts, IntFunction<Object> poolOf) {
    double[] shown = counts.clone();
    for (List<Integer> pool :
        IntStream.range(0, counts.length)
            .filter(i -> hides(counts[i]))
            .boxed()
            .collect(groupingBy(poolOf::apply))
            .values()) {
      double sum = pool.stream().mapToDouble(i -> counts[i]).sum();
      double least = pool.size() + 1.0;
      double most = pool.size() * (below - 1.0) - 1;
      double standIn =
          pool.size() == 1 || least > most
              ? below / 2.0
              : Math.min(most, Math.max(least, sum)) / pool.size();
      pool.forEach(i -> shown[i] = standIn);
    }
    return shown;
  }

  /**
   * Chooses the counts to hide in a series whose exact group totals are known. The nearest larger
   * count is hidden with a group's masked ones, so that their sum is not known. The next smallest
   * would not do, since the counts that are shown would then limit it.
   *
   * @return nothing if the masked counts would still follow, so that the series cannot be shown
   */
  Optional<boolean[]> hidden(double[] counts, int[] groups) {
    boolean[] hidden = new boolean[counts.length];
    for (List<Integer> group :
        IntStream.range(0, counts.length).boxed().collect(groupingBy(i -> groups[i])).values()) {
      List<Integer> small = group.stream().filter(i -> hides(counts[i])).toList();
      if (small.isEmpty()) {
        continue;
      }
      Optional<Integer> companion =
          group.stream()
              .filter(i -> counts[i] >= below)
              .min(Comparator.comparingInt(i -> Math.abs(i - small.get(0))));
      boolean allLeast = small.stream().allMatch(i -> counts[i] <= 1);
      boolean allMost = small.stream().allMatch(i -> counts[i] >= below - 1);
      if (companion.isPresent()
          ? allLeast && counts[companion.get()] < below + 1
          : allLeast || allMost || small.size() == 1) {
        return Optional.empty();
      }
      small.forEach(i -> hidden[i] = true);
      companion.ifPresent(i -> hidden[i] = true);
    }
    return Optional.of(hidden);
  }
}
