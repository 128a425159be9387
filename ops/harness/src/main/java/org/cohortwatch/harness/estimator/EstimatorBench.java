package org.cohortwatch.harness.estimator;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.cohortwatch.harness.rig.Figures;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs {@link FitBenchmark}, and prints the ratios of the median processor times. */
public final class EstimatorBench {

  private EstimatorBench() {}

  public static void main(String[] args) throws RunnerException {
    Runner runner =
        new Runner(
            new OptionsBuilder()
                .include(FitBenchmark.class.getName())
                .threads(1)
                .addProfiler(CpuTime.class)
                .timeout(TimeValue.hours(1))
                .shouldFailOnError(true)
                .build());
    Map<String, Double> millis = new TreeMap<>();
    for (RunResult result : runner.run()) {
      millis.put(
          result.getPrimaryResult().getLabel(),
          Objects.requireNonNull(result.getSecondaryResults().get(CpuTime.LABEL))
              .getStatistics()
              .getPercentile(50));
    }
    Figures figures =
        new Figures()
            .add("chainedSpeedupTriangle", ratio(millis, "baselineTriangle", "chainedTriangle"))
            .add("chainedSpeedupTestis", ratio(millis, "baselineTestis", "chainedTestis"))
            .add("defaultOverChained", ratio(millis, "defaultTestis", "chainedTestis"))
            .add("warmSpeedup", ratio(millis, "defaultTestis", "warmTestis"))
            .add("tenfoldOverTestis", ratio(millis, "defaultTenfold", "defaultTestis"));
    millis.forEach((name, time) -> figures.add(name + "Millis", time));
    figures.print();
  }

  private static double ratio(Map<String, Double> millis, String one, String other) {
    return millis.getOrDefault(one, Double.NaN) / millis.getOrDefault(other, Double.NaN);
  }
}
