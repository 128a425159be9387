package org.cohortwatch.estimator.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import org.cohortwatch.estimator.fit.PenaltyWalk.Stop;
import org.cohortwatch.estimator.internal.solver.JointMergers;
import org.cohortwatch.estimator.internal.solver.Lattice;
import org.cohortwatch.estimator.internal.solver.Partition;
import org.cohortwatch.estimator.internal.solver.SmallPeaks;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Grid;

/** One search for the segments of one sample, cold or warm. */
final class SegmentSearch {

  /**
   * A warm start caps the old weights here. Left at 1e10, a fused edge would never open, and the
   * refit would be blind to any new effect.
   */
  static final double THAWED_WEIGHT = 10;

  /** Below this share of the cells, an earlier fit says too little about today's data. */
  private static final double MIN_COVERAGE = 2.0 / 3;

  /** Matches no data, so that a fit that did not converge is never simply repeated. */
  private static final long NO_FINGERPRINT = 0;

  /**
   * A warm refit keeps what it can, so that a dashboard does not flicker between sets of borders
   * that fit equally well. These are the costs, in segments, by which a change must pay: to take
   * the new borders in place of adding them to the old ones, and to change anything at all.
   */
  private static final double MARGIN_TO_REPLACE = 1;

  private static final double MARGIN_TO_ADD = 0.5;

  /** A range of penalties that starts above this asks for less border than small peaks have. */
  private static final double HIGHEST_PENALTY_WITH_PEAKS = 1;

  private final Sample sample;
  private final Grid grid;
  private final Lattice lattice;
  private final EstimatorSettings settings;
  private final SegmentRules rules;

  SegmentSearch(Sample sample, Lattice lattice, EstimatorSettings settings, SegmentRules rules) {
    this.sample = sample;
    this.grid = sample.grid();
    this.lattice = lattice;
    this.settings = settings;
    this.rules = rules;
  }

  Segmentation cold() {
    return result(selectCold(), false);
  }

  PenaltySelection selectCold() {
    PenaltyWalk walk = walk(lattice);
    PenaltySelection selection;
    if (settings.criterion() == Criterion.CV) {
      CrossValidation validation = new CrossValidation(sample, lattice, settings, this::predict);
      selection = new PenaltySelection(settings, validation::score);
      selection.count(validation.solves());
    } else {
      selection = new PenaltySelection(settings);
    }
    walk.all(selection);
    addPeaks(selection);
    selection.count(walk.solves());
    return selection;
  }

  /** Lays an earlier fit over the grid, unless this search must be cold. */
  Optional<EarlierSegments> carry(WarmStart start) {
    return !rules.polished() || settings.criterion() == Criterion.CV
        ? Optional.empty()
        : EarlierSegments.of(start, grid).filter(old -> old.coverage() >= MIN_COVERAGE);
  }

  Segmentation warm(WarmStart start, double maxWeight) {
    Optional<EarlierSegments> carried = carry(start);
    if (carried.isEmpty()) {
      return cold();
    }
    EarlierSegments old = carried.get();
    int index = settings.penalties().nearest(start.penalty());
    if (start.fingerprint() == fingerprint()) {
      return repeat(old.segmentOfCell(), index);
    }
    PenaltyWalk walk = walk(lattice);
    walk.startFrom(old.logRateOfCell(), maxWeight);
    PenaltySelection selection = new PenaltySelection(settings);
    int stride = walk.stride();
    int from = Math.max(0, index - stride);
    walk.between(from, Math.min(settings.penalties().count(), from + 2 * stride), selection);
    // Where even the lowest penalty tried left nothing to prune, there may be more to find below.
    while (from > 0 && !selection.lowEnough()) {
      int to = from;
      from = Math.max(0, from - stride);
      walk.between(from, to, selection);
    }
    Partition kept = walk.polish(Partition.of(lattice, old.segmentOfCell()));
    Stop found = selection.best();
    selection.prefer(found.with(walk.polish(kept.overlay(found.partition()))), MARGIN_TO_REPLACE);
    selection.prefer(new Stop(index, kept, true, false), MARGIN_TO_ADD);
    addPeaks(selection);
    selection.count(walk.solves());
    return result(selection, true);
  }

  Segmentation adjust(WarmStart start) {
    Optional<EarlierSegments> carried = carry(start);
    if (carried.isEmpty()) {
      return cold();
    }
    int index = settings.penalties().nearest(start.penalty());
    if (start.fingerprint() == fingerprint()) {
      return repeat(carried.get().segmentOfCell(), index);
    }
    Partition kept = walk(lattice).polish(Partition.of(lattice, carried.get().segmentOfCell()));
    return repeat(withPeaks(kept).segmentOfCell(), index);
  }

  /** Searches as an earlier fit to other denominators did, warm or cold. */
  Segmentation again(Segmentation earlier) {
    return earlier.warm() ? warm(WarmStart.of(earlier, NO_FINGERPRINT), THAWED_WEIGHT) : cold();
  }

  /**
   * Returns the segments that another search found, over this grid's denominators.
   *
   * @param addedLoss is added to their negative log-likelihood
   */
  Segmentation restate(int[] segmentOfCell, ChosenPenalty path, double addedLoss, boolean warm) {
    PathPoint point = path.best().withFit(count(segmentOfCell), loss(segmentOfCell) + addedLoss);
    return segmentation(segmentOfCell, path.withBest(point), warm);
  }

  /** Merges those segments of an interaction that the whole model cannot tell apart. */
  Partition withoutNeedlessBorders(Segmentation found) {
    int[] labels = found.segmentOfCell().clone();
    EarlierSegments.spread(labels, grid.columnCount());
    Partition partition = Partition.of(lattice, labels);
    Scoring scoring = settings.scoring(grid);
    return JointMergers.apply(partition, scoring::charge);
  }

  private static int count(int[] segmentOfCell) {
    return Arrays.stream(segmentOfCell).max().orElseThrow() + 1;
  }

  /** They stay only if the criterion is no worse for them. */
  private void addPeaks(PenaltySelection selection) {
    Stop best = selection.best();
    if (rules.polishes(settings.penalties().get(best.index()))) {
      selection.prefer(best.with(withPeaks(best.partition())), 0);
    }
  }

  private Partition withPeaks(Partition partition) {
    return settings.penalties().get(0) > HIGHEST_PENALTY_WITH_PEAKS
        ? partition
        : SmallPeaks.apply(partition, rules.minStep());
  }

  private Segmentation repeat(int[] segmentOfCell, int index) {
    int[] segments = new int[grid.size()];
    Arrays.setAll(segments, cell -> grid.hasData(cell) ? segmentOfCell[cell] : -1);
    double penalty = settings.penalties().get(index);
    PathPoint point =
        new PathPoint(
            penalty, count(segments), loss(segments), Double.NaN, true, settings.scoring(grid));
    return segmentation(
        segments, new ChosenPenalty(settings, List.of(point), point, true, 0), true);
  }

  private double loss(int[] segmentOfCell) {
    return Segmentation.sum(lattice.grid(), segmentOfCell, 0).stream()
        .mapToDouble(segment -> Partition.loss(segment.cases(), segment.personYears()))
        .sum();
  }

  private Segmentation result(PenaltySelection selection, boolean warm) {
    return segmentation(selection.best().partition().segmentOfCell(), selection.choice(), warm);
  }

  private Segmentation segmentation(int[] segmentOfCell, ChosenPenalty choice, boolean warm) {
    long fingerprint = choice.best().converged() ? fingerprint() : NO_FINGERPRINT;
    return new Segmentation(grid, segmentOfCell, lattice.scatter(), choice, warm, fingerprint);
  }

  private int predict(Grid training, ObjIntConsumer<double[]> ratesAtPenalty) {
    PenaltyWalk walk = walk(lattice.with(training));
    walk.all(stop -> ratesAtPenalty.accept(stop.partition().predictions(), stop.index()));
    return walk.solves();
  }

  private PenaltyWalk walk(Lattice data) {
    return new PenaltyWalk(data, settings, rules);
  }

  /** A 64-bit hash of all that the result depends on, which is the same in every JVM. */
  private long fingerprint() {
    long hash = (rules + " " + settings + " " + grid.plane()).hashCode();
    for (Axis axis : new Axis[] {grid.columns(), grid.rows()}) {
      for (int index = 0; axis != null && index <= axis.size(); index++) {
        hash = mix(hash, axis.cut(index));
      }
    }
    for (int cell = 0; cell < grid.size(); cell++) {
      hash = mix(mix(hash, grid.cases(cell)), grid.personYears(cell));
    }
    return hash | 1;
  }

  private static long mix(long hash, double value) {
    long mixed = (hash + 1 + Double.doubleToLongBits(value)) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }
}
