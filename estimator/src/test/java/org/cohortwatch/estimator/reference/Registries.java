package org.cohortwatch.estimator.reference;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.cohortwatch.estimator.internal.solver.SeededRandom;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;

/** Simulated registries of the ages 20-79 in 1980-2019, on the age-cohort plane. */
public final class Registries {

  /** A true rate, by single years of age and of birth. */
  @FunctionalInterface
  public interface Truth {
    double rate(int age, int cohort);
  }

  /** Twice the rate from age 50, and 1.5 times in those born from 1945. */
  public static final Truth FOUR_AREAS =
      (age, cohort) -> 1e-3 * (age >= 50 ? 2 : 1) * (cohort >= 1945 ? 1.5 : 1);

  /** A steep age curve and a wave over the cohorts, without an interaction. */
  public static final Truth CURVES =
      (age, cohort) -> 1e-3 * Math.pow(age / 50.0, 3) * Math.exp(0.3 * Math.sin(cohort / 12.0));

  private Registries() {}

  /** Multiplies a truth by a ratio at the ages 35-49 of those born in 1950-1964: 225 cells. */
  public static Truth withPatch(Truth truth, double ratio) {
    return (age, cohort) ->
        truth.rate(age, cohort)
            * (age >= 35 && age < 50 && cohort >= 1950 && cohort < 1965 ? ratio : 1);
  }

  /** Returns the expected cases, given the person-years of each single year of age and period. */
  public static Grid expected(Truth truth, int ageWidth, double personYears) {
    Table.Builder table = Table.builder();
    for (int from = 20; from < 80; from += ageWidth) {
      for (int year = 1980; year < 2020; year++) {
        double cases = 0;
        for (int age = from; age < from + ageWidth; age++) {
          cases += personYears * truth.rate(age, year - age);
        }
        Block block = new Block(new Span(from, from + ageWidth), new Span(year, year + 1), null);
        table.add(block, cases, personYears * ageWidth);
      }
    }
    return Grid.of(table.build(), Plane.AGE_COHORT);
  }

  /** Draws counts around expected ones, whose rates scatter by a coefficient of variation. */
  public static Grid draw(Grid expected, double scatter, long seed) {
    UniformRandomProvider random = SeededRandom.seeded(seed);
    return Grids.with(
        expected,
        cell ->
            SeededRandom.poisson(
                expected.cases(cell) * SeededRandom.factor(scatter, random), random),
        expected::personYears);
  }

  public static IntToDoubleFunction rates(Grid expected) {
    return cell -> expected.cases(cell) / expected.personYears(cell);
  }
}
