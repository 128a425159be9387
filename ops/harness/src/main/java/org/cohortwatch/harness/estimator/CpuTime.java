package org.cohortwatch.harness.estimator;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Reports the processor time of a single shot, which other work on the machine changes far less
 * than its wall time. The benchmark's own thread calls {@link #start} and {@link #stop}.
 */
public final class CpuTime implements InternalProfiler {

  static final String LABEL = "cpu";

  /** JMH makes the profiler and the benchmark apart, so they can only meet in a static field. */
  private static final AtomicLong NANOS = new AtomicLong();

  static void start() {
    NANOS.set(-ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime());
  }

  static void stop() {
    NANOS.addAndGet(ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime());
  }

  @Override
  public String getDescription() {
    return "processor time of the benchmark's thread";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {}

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    return List.of(new ScalarResult(LABEL, NANOS.get() / 1e6, "ms/op", AggregationPolicy.AVG));
  }
}
