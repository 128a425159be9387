package org.cohortwatch.harness.estimator;

import static org.cohortwatch.estimator.trends.Tables.at;
import static org.cohortwatch.estimator.trends.Tables.only;

import java.util.List;
import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.cohortwatch.estimator.trends.Figure;
import org.cohortwatch.estimator.trends.Measure;
import org.cohortwatch.estimator.trends.Tables;
import org.cohortwatch.estimator.trends.TrendAnalysis;
import org.cohortwatch.estimator.trends.Trends;
import org.cohortwatch.harness.rig.Figures;

/**
 * Prints how often the intervals cover the truth and the tests reject it, in registries with an age
 * curve and a drift alone.
 */
public final class TrendsStudy {

  private static final int RUNS = 1000;
  private static final double DRIFT_PER_CENT = 1;

  private TrendsStudy() {}

  public static void main(String[] args) {
    Figures.header(
        "Widths",
        "Cases a year",
        "Scatter",
        "Recent change",
        "Net drift",
        "Cohort ratio",
        "Period ratio",
        "Cohort test",
        "Period test");
    print(5, 5, 500, 0);
    print(5, 1, 500, 0);
    print(5, 1, 20, 0);
    print(5, 1, 5, 0);
    print(5, 1, 500, 0.1);
  }

  private static void print(int ageWidth, int periodWidth, double casesPerYear, double scatter) {
    UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(7L);
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    int[] hits = new int[6];
    for (int run = 0; run < RUNS; run++) {
      Trends trends =
          TrendAnalysis.defaults()
              .withReferenceCohort(1940)
              .withReferencePeriod(1990)
              .analyse(
                  Tables.of(
                          ageWidth,
                          periodWidth,
                          (age, year) -> {
                            // The cube of age, as a share of its integral over the ages 20-79.
                            double share = Math.pow(age, 3) * ageWidth / 1.02e7;
                            double mean = casesPerYear * periodWidth * share * drift(year - 2000);
                            return PoissonSampler.of(
                                    random, mean * Math.exp(scatter * normal.sample()))
                                .sample();
                          })
                      .build());
      List<Boolean> outcomes =
          List.of(
              covers(only(trends, Measure.STANDARDISED_CHANGE), DRIFT_PER_CENT),
              covers(only(trends, Measure.NET_DRIFT), DRIFT_PER_CENT),
              covers(at(trends, Measure.COHORT_RATIO, 1970), drift(30)),
              covers(at(trends, Measure.PERIOD_RATIO, 2010 + periodWidth / 2.0), drift(20)),
              only(trends, Measure.COHORT_P_VALUE).value() < 0.05,
              only(trends, Measure.PERIOD_P_VALUE).value() < 0.05);
      for (int i = 0; i < hits.length; i++) {
        hits[i] += outcomes.get(i) ? 1 : 0;
      }
    }
    StringBuilder line =
        new StringBuilder(
            "| %s by %s | %s | %s |".formatted(ageWidth, periodWidth, casesPerYear, scatter));
    for (int count : hits) {
      line.append(String.format(Locale.ROOT, " %.1f%% |", 100.0 * count / RUNS));
    }
    System.out.println(line);
  }

  private static double drift(double years) {
    return Math.pow(1 + DRIFT_PER_CENT / 100, years);
  }

  private static boolean covers(Figure figure, double truth) {
    return figure.lower() <= truth && truth <= figure.upper();
  }
}
