package org.cohortwatch.estimator.trends;

import java.util.function.DoubleBinaryOperator;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;

/** Tables for the tests of trends. */
public final class Tables {

  public static final double PERSON_YEARS = 1e5;

  private Tables() {}

  /** Invented counts for the ages 40-59 in 1980-2004, in squares of five years. */
  public static Table small() {
    double[][] cases = {
      {12, 19, 15, 31, 26},
      {41, 38, 66, 52, 90},
      {95, 190, 104, 171, 139},
      {210, 198, 301, 232, 377}
    };
    Table.Builder table = Table.builder();
    for (int age = 0; age < 4; age++) {
      for (int period = 0; period < 5; period++) {
        table.add(
            block(40 + 5 * age, 5, 1980 + 5 * period, 5),
            cases[age][period],
            1e5 + 5e3 * period - 1e4 * age);
      }
    }
    return table.build();
  }

  /** The ages 20-79 in 1980-2019. The cases are a function of a cell's middle age and year. */
  public static Table.Builder of(int ageWidth, int periodWidth, DoubleBinaryOperator cases) {
    Table.Builder table = Table.builder();
    for (int age = 20; age < 80; age += ageWidth) {
      for (int year = 1980; year < 2020; year += periodWidth) {
        table.add(
            block(age, ageWidth, year, periodWidth),
            cases.applyAsDouble(age + ageWidth / 2.0, year + periodWidth / 2.0),
            PERSON_YEARS);
      }
    }
    return table;
  }

  public static Block block(double age, double ageWidth, double year, double periodWidth) {
    return new Block(new Span(age, age + ageWidth), new Span(year, year + periodWidth), null);
  }

  public static Figure at(Trends trends, Measure measure, double at) {
    return trends.figures(measure).stream().filter(it -> it.at() == at).findFirst().orElseThrow();
  }

  public static Figure only(Trends trends, Measure measure) {
    return trends.figures(measure).get(0);
  }

  public static double[] withInterval(Figure figure) {
    return new double[] {figure.value(), figure.lower(), figure.upper()};
  }
}
