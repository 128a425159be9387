package org.cohortwatch.estimator.internal.watch;

import java.lang.management.ManagementFactory;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.surveillance.CohortTest;

/**
 * Measures the processor time of a look; {@code ops/calibrate speed} runs it. Each registry has an
 * effect, which doubles the work, and is watched for 20 years after a baseline of 30.
 */
public final class LookBench {

  private static final int WARM_UP = 6;
  private static final int REGISTRIES = 6;

  private LookBench() {}

  public static void main(String[] args) {
    double[] single = millis(1);
    double[] grouped = millis(5);
    System.out.printf(
        Locale.ROOT,
        "{\"fiveYearAgesMeanMillis\": %.1f, \"fiveYearAgesSlowestMillis\": %.1f,"
            + " \"singleYearsMeanMillis\": %.1f, \"singleYearsSlowestMillis\": %.1f}%n",
        grouped[0],
        grouped[1],
        single[0],
        single[1]);
  }

  /** Returns the mean and the slowest look. The slow ones are those that learn the variances. */
  private static double[] millis(int ageWidth) {
    SimulatedRegistry registry =
        new SimulatedRegistry()
            .ages(20, 85)
            .widths(ageWidth, 1)
            .times(SimulatedRegistry.cohorts(1950, 1955, 2010, 1.3));
    DoubleSummaryStatistics times = new DoubleSummaryStatistics();
    for (int seed = 0; seed < WARM_UP + REGISTRIES; seed++) {
      Table table = registry.draw(seed);
      Watch watch = new Watch(CohortTest.defaults());
      WatchState state = WatchState.initial();
      for (int year = 2004; year <= registry.lastYear(); year++) {
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        state = watch.look(state, table, year).state();
        if (seed >= WARM_UP) {
          times.accept(
              (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e6);
        }
      }
    }
    return new double[] {times.getAverage(), times.getMax()};
  }
}
