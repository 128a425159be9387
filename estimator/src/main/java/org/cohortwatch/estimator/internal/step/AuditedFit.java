package org.cohortwatch.estimator.internal.step;

import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cohortwatch.estimator.fit.Interaction;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.WarmStart;
import org.cohortwatch.estimator.lexis.Grid;
import org.jspecify.annotations.Nullable;

/**
 * A fit that is warm where it can be. If a cold audit does not bear it out, it is the cold one.
 *
 * @param agreed null if there was no audit
 */
record AuditedFit(Segmentation segmentation, @Nullable Boolean agreed) {

  /** How much a refit does. */
  enum Effort {
    /** Keeps the old segments, with their borders polished. */
    ADJUST,
    /** Searches near the old segments. */
    SEARCH,
    /** Also searches from the beginning, and compares. */
    AUDIT
  }

  static AuditedFit segments(
      Segmenter segmenter, Grid grid, @Nullable WarmStart start, Effort effort) {
    return start == null
        ? new AuditedFit(segmenter.fit(grid), null)
        : check(
            effort == Effort.ADJUST ? segmenter.adjust(grid, start) : segmenter.refit(grid, start),
            effort == Effort.AUDIT ? () -> segmenter.fit(grid) : null,
            Function.identity(),
            Segmentation::agreesWith);
  }

  /** The main effects move with any change, so an interaction is never just adjusted. */
  static AuditedFit interaction(
      Segmenter segmenter, Grid grid, @Nullable WarmStart start, Effort effort) {
    return start == null
        ? new AuditedFit(segmenter.fitInteraction(grid).segmentation(), null)
        : check(
            segmenter.refitInteraction(grid, start),
            effort == Effort.AUDIT ? () -> segmenter.fitInteraction(grid) : null,
            Interaction::segmentation,
            Interaction::agreesWith);
  }

  private static <T> AuditedFit check(
      T refit,
      @Nullable Supplier<T> audit,
      Function<T, Segmentation> segments,
      BiPredicate<T, T> agree) {
    Segmentation warm = segments.apply(refit);
    // A refit without a solve found its data unchanged, and must then change nothing.
    if (audit == null || !warm.warm() || warm.solves() == 0) {
      return new AuditedFit(warm, null);
    }
    T cold = audit.get();
    boolean agreed = agree.test(refit, cold);
    return new AuditedFit(agreed ? warm : segments.apply(cold), agreed);
  }
}
