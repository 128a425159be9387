package org.cohortwatch.estimator.simulate;

import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.cohortwatch.estimator.fit.People;
import org.cohortwatch.estimator.internal.solver.SeededRandom;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Table;

/**
 * The simulations of Goepp et al. (2020), in two dimensions, and of Bouaziz and Nuel (2017), in
 * one. Everyone is followed from birth: in 1900-1999 for the former, and on 1 January 1900 for the
 * latter.
 */
public enum PaperDesign implements Design {
  /**
   * Log-linear in age and cohort on ten-year cells, with a bump at age 45 in the cohort of 1945.
   */
  SMOOTH,
  /**
   * Four areas of constant rate. The paper shows its own only as a figure; these have about the
   * same share of events, 71%.
   */
  BLOCKS,
  /** One dimension: a rate of 0 that steps up at the ages 20, 40, 50 and 70. */
  STEPS,
  /** One dimension: the Weibull hazard of shape 5 and scale 60. */
  WEIBULL;

  private static final double FIRST_BIRTH = 1900;

  @Override
  public double rate(double birth, double age) {
    return switch (this) {
      case SMOOTH -> smooth(decade(birth - FIRST_BIRTH), decade(age));
      case BLOCKS -> blocks(birth, age);
      case STEPS -> age < 20 ? 0 : age < 40 ? 0.005 : age < 50 ? 0.01 : age < 70 ? 0.02 : 0.04;
      case WEIBULL -> 5 * StrictMath.pow(age / 60, 4) / 60;
    };
  }

  @Override
  public void people(int size, long seed, Consumer<Person> consumer) {
    Lives.requireSize(size);
    UniformRandomProvider random = SeededRandom.seeded(seed);
    for (int i = 0; i < size; i++) {
      consumer.accept(draw(random));
    }
  }

  /** Returns the people on the paper's cells: 20 by 20 of five years, or 100 of one year. */
  public People sample(int size, long seed) {
    Grid frame =
        this == STEPS || this == WEIBULL
            ? Grid.empty(Plane.AGE, Axis.regular(Dimension.AGE, 0, 1, 100), null)
            : Grid.empty(
                Plane.AGE_COHORT,
                Axis.regular(Dimension.AGE, 0, 5, 20),
                Axis.regular(Dimension.COHORT, FIRST_BIRTH, 5, 20));
    People.Builder builder = People.on(frame);
    people(size, seed, one -> builder.add(one.birth(), one.entry(), one.exit(), one.event()));
    return builder.build();
  }

  /** Returns the cells of {@link #sample} that have person-years. */
  @Override
  public Table table(int size, long seed) {
    Grid grid = sample(size, seed).grid();
    Table.Builder table = Table.builder();
    for (int cell = 0; cell < grid.size(); cell++) {
      if (grid.hasData(cell)) {
        table.add(grid.block(cell), grid.cases(cell), grid.personYears(cell));
      }
    }
    return table.build();
  }

  private Person draw(UniformRandomProvider random) {
    if (this == WEIBULL) {
      double event = 60 * StrictMath.pow(Lives.exponential(random), 1.0 / 5);
      double censoring = 60 * StrictMath.pow(Lives.exponential(random), 1.0 / 30);
      return new Person(
          FIRST_BIRTH, FIRST_BIRTH, FIRST_BIRTH + Math.min(event, censoring), event < censoring);
    }
    double birth = this == STEPS ? FIRST_BIRTH : FIRST_BIRTH + random.nextDouble(100);
    double censoring = this == STEPS ? random.nextDouble(70, 90) : random.nextDouble(75, 100);
    return Lives.follow(this, birth, birth, birth + censoring, random);
  }

  private static int decade(double years) {
    return (int) Math.max(0, Math.min(9, Math.floor(years / 10)));
  }

  /**
   * The bump is ten times a normal density of variance 50, and adds to the rate, not to its log.
   */
  private static double smooth(int cohort, int age) {
    double cohortOffset = 10 * cohort - 45;
    double ageOffset = 10 * age - 45;
    double bump =
        StrictMath.exp(-(cohortOffset * cohortOffset + ageOffset * ageOffset) / (2 * 50))
            / (2 * Math.PI * 50);
    return 0.01 * StrictMath.exp((2.5 * age + 0.3 * cohort) / 9) + 10 * bump;
  }

  private static double blocks(double birth, double age) {
    if (age < 40) {
      return 0.005;
    }
    if (birth < 1950) {
      return 0.025;
    }
    return birth >= 1970 && age >= 70 ? 0.05 : 0.0135;
  }
}
