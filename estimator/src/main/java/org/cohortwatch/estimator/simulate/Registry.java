package org.cohortwatch.estimator.simulate;

import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.cohortwatch.estimator.internal.solver.SeededRandom;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;

/**
 * A registry that watches some ages over some years, in a population with equally large cohorts.
 * Its rate is 100 per 100,000 at age 60 in the first year, and rises by 6% with each year of age
 * and by 0.5% with each calendar year. Immutable: each {@code with} method returns a copy.
 */
public final class Registry implements Design {

  private static final double RATE_AT_60 = 1e-3;
  private static final double AGE_SLOPE = StrictMath.log(1.06);
  private static final double PERIOD_SLOPE = StrictMath.log(1.005);
  private static final int MAX_AGE = 120;

  private final Span years;
  private final Span ages;
  private final Effect effect;

  private Registry(Span years, Span ages, Effect effect) {
    this.years = years;
    this.ages = ages;
    this.effect = effect;
  }

  /** Returns the ages 20-84 in 1990-2019, without a cohort effect. */
  public static Registry defaults() {
    return new Registry(new Span(1990, 2020), new Span(20, 85), new Effect(0, 0, 1, 0));
  }

  /** Watches the calendar years [from, to), between 1800 and 2200. */
  public Registry withYears(int from, int to) {
    return new Registry(span("years", from, to, 1800, 2200), ages, effect);
  }

  /** Watches the ages [from, to), up to 120. */
  public Registry withAges(int from, int to) {
    return new Registry(years, span("ages", from, to, 0, MAX_AGE), effect);
  }

  /** Multiplies the rate of those born in the years [from, to) by a ratio between 0 and 100. */
  public Registry withCohortEffect(int from, int to, double ratio) {
    if (from >= to) {
      throw new IllegalArgumentException(
          "the cohorts must rise, not go from " + from + " to " + to);
    }
    if (!(ratio >= 0 && ratio <= 100)) {
      throw new IllegalArgumentException("the ratio must lie between 0 and 100, not " + ratio);
    }
    return new Registry(years, ages, new Effect(from, to, ratio, effect.onset));
  }

  /** Starts the cohort effect with a calendar year. By default it is there all along. */
  public Registry withOnset(int year) {
    return new Registry(years, ages, new Effect(effect.from, effect.to, effect.ratio, year));
  }

  @Override
  public double rate(double birth, double age) {
    double period = Math.floor(birth + age);
    boolean affected = birth >= effect.from && birth < effect.to && period >= effect.onset;
    return RATE_AT_60
        * StrictMath.exp(
            AGE_SLOPE * (Math.floor(age) - 60) + PERIOD_SLOPE * (period - years.from()))
        * (affected ? effect.ratio : 1);
  }

  /** Each person is followed from the first moment that the registry watches them. */
  @Override
  public void people(int size, long seed, Consumer<Person> consumer) {
    Lives.requireSize(size);
    UniformRandomProvider random = SeededRandom.seeded(seed);
    Span births = births();
    for (int i = 0; i < size; i++) {
      double birth = random.nextDouble(births.from(), births.to());
      double entry = Math.max(years.from(), birth + ages.from());
      double end = Math.min(years.to(), birth + ages.to());
      consumer.accept(Lives.follow(this, birth, entry, Math.max(entry, end), random));
    }
  }

  /**
   * Returns Poisson counts by year of age and calendar year. As in a real registry's table, the
   * person-years are the population's, which the cases do not leave.
   */
  @Override
  public Table table(int size, long seed) {
    Lives.requireSize(size);
    UniformRandomProvider random = SeededRandom.seeded(seed);
    double personYears = size / births().width();
    Table.Builder table = Table.builder();
    for (int year = (int) years.from(); year < years.to(); year++) {
      for (int age = (int) ages.from(); age < ages.to(); age++) {
        // A square holds two triangles of different cohorts; these are their centres.
        double earlier = rate(year - age - 1.0 / 3, age + 2.0 / 3);
        double later = rate(year - age + 1.0 / 3, age + 1.0 / 3);
        table.add(
            new Block(new Span(age, age + 1), new Span(year, year + 1), null),
            SeededRandom.poisson(personYears * (earlier + later) / 2, random),
            personYears);
      }
    }
    return table.build();
  }

  private Span births() {
    return new Span(years.from() - ages.to(), years.to() - ages.from());
  }

  private static Span span(String name, int from, int to, int lowest, int highest) {
    if (from < lowest || from >= to || to > highest) {
      throw new IllegalArgumentException(
          "the "
              + name
              + " must rise within "
              + lowest
              + ":"
              + highest
              + ", not be "
              + from
              + ":"
              + to);
    }
    return new Span(from, to);
  }

  private record Effect(int from, int to, double ratio, int onset) {}
}
