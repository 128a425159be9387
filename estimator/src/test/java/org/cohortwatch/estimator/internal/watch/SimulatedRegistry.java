package org.cohortwatch.estimator.internal.watch;

import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;

/**
 * A made-up registry whose truth is known. Rates rise with age and drift with time, and cohorts
 * differ in size. Lives are followed in one-year Lexis triangles and added up to the table's cells.
 */
public final class SimulatedRegistry {

  /** How the table is cut. */
  public enum Layout {
    SQUARES,
    TRIANGLES,
    AGE_BY_COHORT
  }

  /** Multiplies the rate at an age and a date; the date of birth is their difference. */
  public interface Factor extends DoubleBinaryOperator {}

  private int firstAge = 25;
  private int endAge = 85;
  private int firstYear = 1975;
  private int endYear = 2025;
  private int ageWidth = 1;
  private int periodWidth = 1;
  private Layout layout = Layout.SQUARES;
  private double casesPerYear = 2000;
  private double scatter;
  private double restlessness;
  private int clusterSize = 1;
  private Factor factor = (age, date) -> 1;

  /** The cohorts born in [from, to) are changed by a ratio from a year on. */
  public static Factor cohorts(double from, double to, int since, double ratio) {
    return (age, date) -> date - age >= from && date - age < to && date >= since ? ratio : 1;
  }

  /** The ages [from, to) are changed by a ratio from a year on. */
  public static Factor ages(int from, int to, int since, double ratio) {
    return (age, date) -> age >= from && age < to && date >= since ? ratio : 1;
  }

  /** Rates that rose and fell smoothly over the generations, as lung cancer's did. */
  public static Factor hump() {
    return (age, date) -> Math.exp(0.4 * Math.exp(-Math.pow((date - age - 1930) / 18, 2)));
  }

  /** Each year, every ten years of age take a step of their own; the ages between them follow. */
  public static Factor wandering(double yearlyDeviation, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] logs = new double[12][150];
    for (double[] decade : logs) {
      for (int year = 1; year < decade.length; year++) {
        decade[year] = decade[year - 1] + yearlyDeviation * random.nextGaussian();
      }
    }
    return (age, date) -> {
      int decade = (int) (age / 10);
      int year = (int) date - 1900;
      double towardsNext = age / 10 - decade;
      return Math.exp(
          (1 - towardsNext) * logs[decade][year] + towardsNext * logs[decade + 1][year]);
    };
  }

  /** Lets the age profile wander, differently in each draw. */
  public SimulatedRegistry restless(double yearlyDeviation) {
    restlessness = yearlyDeviation;
    return this;
  }

  public SimulatedRegistry ages(int from, int to) {
    firstAge = from;
    endAge = to;
    return this;
  }

  public SimulatedRegistry years(int from, int to) {
    firstYear = from;
    endYear = to;
    return this;
  }

  public SimulatedRegistry widths(int ofAges, int ofPeriods) {
    ageWidth = ofAges;
    periodWidth = ofPeriods;
    return this;
  }

  public SimulatedRegistry layout(Layout chosen) {
    layout = chosen;
    return this;
  }

  public SimulatedRegistry casesPerYear(double cases) {
    casesPerYear = cases;
    return this;
  }

  /** Scatters the true rate of each cell with a coefficient of variation. */
  public SimulatedRegistry scatter(double coefficient) {
    scatter = coefficient;
    return this;
  }

  /** Makes the cases come in groups of this mean size. */
  public SimulatedRegistry clusters(int size) {
    clusterSize = size;
    return this;
  }

  public SimulatedRegistry times(Factor more) {
    Factor earlier = factor;
    factor = (age, date) -> earlier.applyAsDouble(age, date) * more.applyAsDouble(age, date);
    return this;
  }

  public int periodWidth() {
    return periodWidth;
  }

  public int lastYear() {
    return endYear - 1;
  }

  /** Returns the table of the true mean cases. */
  private Table means(Factor further) {
    double total = 0;
    for (int age = firstAge; age < endAge; age++) {
      total += personYears(age + 0.5, 2000) * shape(age + 0.5, 2000);
    }
    Table.Builder table = Table.builder();
    for (int age = firstAge; age < endAge; age++) {
      for (int year = firstYear; year < endYear; year++) {
        for (int older = 0; older < 2; older++) {
          double meanAge = age + (1 + older) / 3.0;
          double meanDate = year + (2 - older) / 3.0;
          double time = personYears(meanAge, meanDate) / 2;
          double rate =
              shape(meanAge, meanDate)
                  * factor.applyAsDouble(meanAge, meanDate)
                  * further.applyAsDouble(meanAge, meanDate);
          table.add(block(age, year, year - age - older), time * rate * casesPerYear / total, time);
        }
      }
    }
    return table.build();
  }

  public Table draw(long seed) {
    UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
    Table.Builder table = Table.builder();
    means(restlessness > 0 ? wandering(restlessness, seed) : (age, date) -> 1)
        .rows()
        .forEach(row -> table.add(row.block(), count(row.cases(), random), row.personYears()));
    return table.build();
  }

  private int count(double trueMean, UniformRandomProvider random) {
    double mean = trueMean;
    if (scatter > 0) {
      double variance = scatter * scatter;
      mean *= AhrensDieterMarsagliaTsangGammaSampler.of(random, 1 / variance, variance).sample();
    }
    int clusters = poisson(mean / clusterSize, random);
    return clusters + poisson(clusters * (clusterSize - 1.0), random);
  }

  private static int poisson(double mean, UniformRandomProvider random) {
    return mean > 0 ? PoissonSampler.of(random, mean).sample() : 0;
  }

  private Block block(int age, int year, int cohort) {
    Span ages = group(age, firstAge, ageWidth);
    Span period = group(year, firstYear, periodWidth);
    Span births = group(cohort, firstYear - firstAge, periodWidth);
    return switch (layout) {
      case SQUARES -> new Block(ages, period, null);
      case TRIANGLES -> new Block(ages, period, births);
      case AGE_BY_COHORT -> new Block(ages, null, births);
    };
  }

  private static Span group(int value, int origin, int width) {
    int from = value - Math.floorMod(value - origin, width);
    return new Span(from, from + width);
  }

  private static double personYears(double age, double date) {
    double born = 60_000 * (1 + 0.2 * Math.cos((date - age - 1950) / 7));
    return born / (1 + Math.exp((age - 80) / 7));
  }

  private static double shape(double age, double date) {
    return Math.pow(age + 10, 3.5) * Math.exp(0.008 * (date - 2000));
  }
}
