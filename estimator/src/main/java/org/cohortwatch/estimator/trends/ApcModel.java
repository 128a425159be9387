package org.cohortwatch.estimator.trends;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Span;

/**
 * The fitted Poisson model of age, period and cohort.
 *
 * <p>Ages and periods have a knot each. The cohort's knots are as far apart as the wider of the age
 * groups and the periods. With equal widths that is the classical model of three factors. With
 * five-year ages by single years, a factor for each yearly cohort would leave a five-year cycle
 * free to move between cohort and period, and both would be saw-toothed (Holford, 2006). A line
 * with corners five years apart cannot hold such a cycle.
 */
final class ApcModel {

  /** With two ages or two periods, the model of three factors reproduces any data. */
  private static final int FEWEST_GROUPS = 3;

  /** Keeps a fit within seconds. Single years of age over three centuries need about 800. */
  private static final int MOST_COLUMNS = 1200;

  /**
   * The cases on which each knot must rest, tried in turn until the likelihood has a maximum. The
   * first asks only for some.
   */
  private static final List<Double> FEWEST_CASES = List.of(1e-6, 2.0, 10.0, 50.0);

  private static final String NO_MODEL = "There are no drifts, ratios or tests: ";

  private final List<ApcCell> cells;
  private final ApcDesign design;
  private final PoissonRegression fit;
  private final double dispersion;

  private ApcModel(List<ApcCell> cells, ApcDesign design, PoissonRegression fit) {
    this.cells = cells;
    this.design = design;
    this.fit = fit;
    this.dispersion = fit.dispersion();
  }

  /** Fits the model, or else gives the reason to {@code notes}. */
  static Optional<ApcModel> fit(List<ApcCell> allCells, Consumer<String> notes) {
    List<ApcCell> cells = betweenAgesWithCases(allCells);
    NavigableMap<Double, Double> ages = casesBy(Dimension.AGE, cells);
    NavigableMap<Double, Double> periods = casesBy(Dimension.PERIOD, cells);
    NavigableMap<Double, Double> cohorts = casesBy(Dimension.COHORT, cells);
    if (ages.size() < FEWEST_GROUPS || periods.size() < FEWEST_GROUPS || cohorts.size() < 2) {
      notes.accept(NO_MODEL + "they need three periods, and cases over three age groups.");
      return Optional.empty();
    }
    double spacing = Math.max(usualWidth(cells, ApcCell::ages), usualWidth(cells, ApcCell::period));
    if (ages.size() + periods.size() + (cohorts.lastKey() - cohorts.firstKey()) / spacing
        > MOST_COLUMNS) {
      notes.accept(NO_MODEL + "there are over " + MOST_COLUMNS + " ages, periods and cohorts.");
      return Optional.empty();
    }
    ApcDesign finest =
        new ApcDesign(
            Knots.at(ages.keySet()),
            Knots.at(periods.keySet()),
            Knots.spaced(cohorts.firstKey(), cohorts.lastKey(), spacing));
    for (double fewest : FEWEST_CASES) {
      ApcDesign design =
          new ApcDesign(
              finest.age().thinned(ages, fewest),
              finest.period().thinned(periods, fewest),
              finest.cohort().thinned(cohorts, fewest));
      Optional<PoissonRegression> fit =
          design.columns() < cells.size() ? design.fit(cells) : Optional.empty();
      if (fit.isPresent()) {
        if (cells.size() < allCells.size()) {
          notes.accept(
              "Drifts and ratios leave out the youngest or oldest ages, which have no case.");
        }
        if (design.columns() < finest.columns()) {
          notes.accept(
              "In drifts and ratios, ages, periods or cohorts with too few cases share a straight line with their neighbours.");
        }
        return Optional.of(new ApcModel(cells, design, fit.get()));
      }
    }
    notes.accept(NO_MODEL + "the cases are too few, or the cells too scattered.");
    return Optional.empty();
  }

  /** Returns the cases at each midpoint of a time scale. */
  static NavigableMap<Double, Double> casesBy(Dimension scale, List<ApcCell> cells) {
    NavigableMap<Double, Double> cases = new TreeMap<>();
    cells.forEach(cell -> cases.merge(cell.midpoint(scale), cell.cases(), Double::sum));
    return cases;
  }

  List<ApcCell> cells() {
    return cells;
  }

  ApcDesign design() {
    return design;
  }

  double dispersion() {
    return dispersion;
  }

  /** Estimates a contrast. A dispersion above 1 widens the interval; one below does not count. */
  IntervalEstimate estimate(double[] contrast) {
    double error = fit.standardError(contrast) * Math.sqrt(Math.max(1, dispersion));
    return IntervalEstimate.around(
        fit.estimate(contrast), IntervalEstimate.NORMAL_QUANTILE * error);
  }

  TermTests tests() {
    return new TermTests(design, cells, fit);
  }

  private static List<ApcCell> betweenAgesWithCases(List<ApcCell> cells) {
    NavigableMap<Double, Double> ages = casesBy(Dimension.AGE, cells);
    ages.values().removeIf(cases -> cases == 0);
    return cells.stream()
        .filter(cell -> ages.floorKey(cell.ages().midpoint()) != null)
        .filter(cell -> ages.ceilingKey(cell.ages().midpoint()) != null)
        .toList();
  }

  /** The smallest width such that groups no wider cover over half of the scale. */
  private static double usualWidth(List<ApcCell> cells, Function<ApcCell, Span> scale) {
    List<Double> widths = cells.stream().map(scale).distinct().map(Span::width).sorted().toList();
    double rest = widths.stream().mapToDouble(width -> width).sum() / 2;
    int index = 0;
    for (; rest >= widths.get(index); index++) {
      rest -= widths.get(index);
    }
    return widths.get(index);
  }
}
