package org.cohortwatch.estimator.fit;

import org.cohortwatch.estimator.internal.solver.Lattice;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * The adaptive ridge of Goepp, Thalabard, Nuel and Bouaziz (2020), which divides a grid into
 * segments of constant rate. Immutable: each {@code with} method returns a copy.
 *
 * <pre>{@code
 * Segmentation fit = Segmenter.defaults().withCriterion(Criterion.BIC).fit(grid);
 * }</pre>
 */
public final class Segmenter extends PenalisedEstimator<Segmenter> {

  private static final Segmenter DEFAULTS =
      new Segmenter(
          EstimatorSettings.of(Criterion.EBIC, Penalties.geometric(0.1, 1000, 50)),
          new SegmentRules(Search.POLISHED, 0, true, 1));

  private final SegmentRules rules;

  private Segmenter(EstimatorSettings settings, SegmentRules rules) {
    super(settings);
    this.rules = rules;
  }

  /**
   * Returns the polished L0 search that allows for overdispersion, and chooses by EBIC among 50
   * penalties from 0.1 to 1000.
   */
  public static Segmenter defaults() {
    return DEFAULTS;
  }

  public Segmenter withSearch(Search search) {
    return with(
        new SegmentRules(search, rules.exponent(), rules.overdispersion(), rules.minStep()));
  }

  /**
   * Penalises each difference to a power q in [0, 1). The default of 0 stands for counting them.
   */
  public Segmenter withExponent(double exponent) {
    return with(
        new SegmentRules(rules.search(), exponent, rules.overdispersion(), rules.minStep()));
  }

  /**
   * Sets whether the polished search estimates the {@linkplain Segmentation#scatter scatter} of the
   * rates and allows for it, as it does by default. If not, counts are taken as Poisson, as the
   * chained search always takes them.
   */
  public Segmenter withOverdispersion(boolean estimated) {
    return with(new SegmentRules(rules.search(), rules.exponent(), estimated, rules.minStep()));
  }

  /**
   * Sets the smallest ratio of neighbouring rates for which the polished search keeps a border,
   * such as 1.1. The default of 1 keeps any step that the criterion supports.
   */
  public Segmenter withMinStep(double ratio) {
    return with(new SegmentRules(rules.search(), rules.exponent(), rules.overdispersion(), ratio));
  }

  @Override
  public Segmentation fit(Grid grid) {
    return searchOf(new CountSample(grid), lattice(grid)).cold();
  }

  @Override
  public Segmentation fit(People people) {
    return searchOf(new PersonSample(people), lattice(people.grid())).cold();
  }

  /**
   * Searches near an earlier fit, which is several times quicker. The same data and settings give
   * the same segments again, and otherwise the old ones stay unless better ones are found.
   *
   * <p>The search is cold after all, as {@link Segmentation#warm} tells, if the start is damaged or
   * covers less than two thirds of the data, and for the chained search and cross-validation.
   */
  public Segmentation refit(Grid grid, WarmStart start) {
    return refit(grid, start, SegmentSearch.THAWED_WEIGHT);
  }

  /**
   * Carries the segments of an earlier fit over to data that have hardly changed, in a small part
   * of a {@linkplain #refit refit's} time. Borders may move or go, but none is looked for. Where a
   * refit would be cold, so is this.
   */
  public Segmentation adjust(Grid grid, WarmStart start) {
    return searchOf(new CountSample(grid), lattice(grid)).adjust(start);
  }

  /**
   * Fits free effects of the grid's columns and rows, and segments only their interaction. A
   * penalty near 0 gives the maximum likelihood estimate, and an endless one the main effects
   * alone.
   *
   * @throws IllegalArgumentException if the grid has no person-years
   */
  public Interaction fitInteraction(Grid grid) {
    return new InteractionSearch(lattice(grid), settings, rules).cold();
  }

  /** Is to {@link #fitInteraction} what {@link #refit} is to {@link #fit(Grid)}. */
  public Interaction refitInteraction(Grid grid, WarmStart start) {
    return new InteractionSearch(lattice(grid), settings, rules).warm(start);
  }

  @Override
  public String toString() {
    return rules + ", " + settings;
  }

  Segmentation refit(Grid grid, WarmStart start, double maxWeight) {
    return searchOf(new CountSample(grid), lattice(grid)).warm(start, maxWeight);
  }

  Lattice lattice(Grid grid) {
    return rules.polished()
        ? settings.polishedLattice(grid, rules)
        : settings.plainLattice(grid, true);
  }

  SegmentSearch searchOf(Sample sample, Lattice lattice) {
    return new SegmentSearch(sample, lattice, settings.on(sample), rules);
  }

  @Override
  Segmenter with(EstimatorSettings changed) {
    return new Segmenter(changed, rules);
  }

  private Segmenter with(SegmentRules changed) {
    return new Segmenter(settings, changed);
  }
}
