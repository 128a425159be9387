package org.cohortwatch.estimator.internal.step;

import java.util.Arrays;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.fit.Smoothing;
import org.cohortwatch.estimator.internal.solver.BorderLengths;
import org.cohortwatch.estimator.internal.solver.Lattice;
import org.cohortwatch.estimator.internal.solver.Ridge;
import org.cohortwatch.estimator.internal.track.TrackedSegment;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * The ridge estimate that is drawn beside the segments. Choosing its penalty costs several times as
 * much as fitting it, and a few more cases do not change the choice. So the last penalty serves
 * until the next audit, or until the cases change by a tenth in one refit.
 */
final class SmoothSurface {

  /** Where the first search starts. The whole path takes many times as long. */
  private static final double FIRST_PENALTY = 10;

  private static final double MUCH_CHANGED = 0.1;

  private SmoothSurface() {}

  static SmoothRates after(Views earlier, Segmentation segments, boolean audit) {
    Grid grid = segments.grid();
    Double last = earlier.smoothPenalty();
    double lastCases =
        earlier.rate().tracking().segments().stream().mapToDouble(TrackedSegment::cases).sum();
    if (last == null
        || audit
        || Math.abs(grid.totalCases() - lastCases) > MUCH_CHANGED * lastCases) {
      Smoothing found = Smoother.defaults().fitNear(grid, last == null ? FIRST_PENALTY : last);
      return SmoothRates.ofRidge(found.penalty(), found::rate);
    }
    double[] start = new double[grid.size()];
    Arrays.setAll(start, segments::rate);
    double[] rates =
        new Ridge(Lattice.observed(grid, BorderLengths.inCells(grid, 1, 1))).sketch(last, start);
    return SmoothRates.ofRidge(last, cell -> rates[cell]);
  }
}
