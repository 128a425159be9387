package org.cohortwatch.harness.alerts;

import java.lang.management.ManagementFactory;
import java.util.DoubleSummaryStatistics;
import org.cohortwatch.estimator.internal.watch.SimulatedRegistry;
import org.cohortwatch.estimator.internal.watch.Watch;
import org.cohortwatch.estimator.internal.watch.WatchState;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.surveillance.CohortTest;
import org.cohortwatch.harness.rig.Figures;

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
    new Figures()
        .add("fiveYearAgesMeanMillis", grouped[0])
        .add("fiveYearAgesSlowestMillis", grouped[1])
        .add("singleYearsMeanMillis", single[0])
        .add("singleYearsSlowestMillis", single[1])
        .print();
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
