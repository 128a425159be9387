package org.cohortwatch.harness.estimator;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.cohortwatch.estimator.fit.Penalties;
import org.cohortwatch.estimator.fit.Search;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.fit.Smoothing;
import org.cohortwatch.estimator.fit.WarmStart;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.reference.Grids;
import org.cohortwatch.estimator.reference.PlainAlgorithm;
import org.cohortwatch.estimator.reference.Reference;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Whole fits, on one thread. Every one of them runs in a heap of 256 MB. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 15)
@Measurement(iterations = 15)
@Fork(
    value = 1,
    jvmArgs = {"-Xmx256m", "-XX:+UseSerialGC"})
@State(Scope.Benchmark)
public class FitBenchmark {

  private static final Penalties PENALTIES = Penalties.geometric(0.1, 1000, 50);
  private static final Segmenter DEFAULT = Segmenter.defaults();
  private static final Segmenter CHAINED = DEFAULT.withSearch(Search.CHAINED);

  private Grid triangle;
  private Grid testis;
  private WarmStart yearBefore;

  /** The testis grid stretched to ten times its cells, each with a testis cell's person-years. */
  @State(Scope.Benchmark)
  public static class Tenfold {
    private static final int ROWS = 171;
    private static final int COLUMNS = 285;

    private Grid grid;

    @Setup
    public void draw() {
      Grid small = Reference.TESTIS.grid();
      Smoothing truth = Smoother.defaults().withPenalties(Penalties.of(10)).fit(small);
      grid =
          Grids.poisson(
              ROWS,
              COLUMNS,
              (row, column) -> truth.rate(under(small, row, column)),
              (row, column) -> small.personYears(under(small, row, column)),
              1);
    }

    private static int under(Grid small, int row, int column) {
      return row * small.rowCount() / ROWS * small.columnCount()
          + column * small.columnCount() / COLUMNS;
    }
  }

  /** Gets the baseline compiled on a small grid, since it is too slow to be run twice on testis. */
  @State(Scope.Benchmark)
  public static class Compiled {
    @Setup
    public void run() {
      new PlainAlgorithm(Reference.BLOCKS.grid()).path(PENALTIES);
    }
  }

  @Setup
  public void load() {
    triangle = Reference.TRIANGLE.grid();
    testis = Reference.TESTIS.grid();
    yearBefore =
        DEFAULT.fit(Grid.of(Reference.TESTIS.table().through(1995), Plane.AGE_PERIOD)).warmStart();
  }

  @Setup(Level.Invocation)
  public void start() {
    CpuTime.start();
  }

  @TearDown(Level.Invocation)
  public void stop() {
    CpuTime.stop();
  }

  @Benchmark
  @Warmup(iterations = 0)
  @Measurement(iterations = 1)
  public List<double[]> baselineTriangle(Compiled compiled) {
    return new PlainAlgorithm(triangle).path(PENALTIES);
  }

  @Benchmark
  @Warmup(iterations = 0)
  @Measurement(iterations = 1)
  public List<double[]> baselineTestis(Compiled compiled) {
    return new PlainAlgorithm(testis).path(PENALTIES);
  }

  @Benchmark
  @Warmup(iterations = 50)
  public Segmentation chainedTriangle() {
    return CHAINED.fit(triangle);
  }

  @Benchmark
  public Segmentation chainedTestis() {
    return CHAINED.fit(testis);
  }

  @Benchmark
  public Segmentation defaultTestis() {
    return DEFAULT.fit(testis);
  }

  @Benchmark
  @Warmup(iterations = 50)
  public Segmentation warmTestis() {
    return DEFAULT.refit(testis, yearBefore);
  }

  @Benchmark
  @Warmup(iterations = 1)
  @Measurement(iterations = 3)
  public Segmentation defaultTenfold(Tenfold large) {
    return DEFAULT.fit(large.grid);
  }

  @Benchmark
  @Warmup(iterations = 1)
  @Measurement(iterations = 3)
  public Segmentation chainedTenfold(Tenfold large) {
    return CHAINED.fit(large.grid);
  }
}
