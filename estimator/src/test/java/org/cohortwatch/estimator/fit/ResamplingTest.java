package org.cohortwatch.estimator.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.cohortwatch.estimator.internal.solver.SeededRandom;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.reference.Grids;
import org.cohortwatch.estimator.simulate.PaperDesign;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ResamplingTest {

  private static final Bootstrap BOOTSTRAP = Bootstrap.of(Segmenter.defaults()).withSamples(20);
  private static final People PEOPLE = PaperDesign.BLOCKS.sample(2000, 1);

  static Stream<Sample> samples() {
    return Stream.of(
        new PersonSample(PEOPLE),
        new PersonSample(PEOPLE).resample(SeededRandom.seeded(1), 0),
        new CountSample(
            Grids.of(3, 4, (row, age) -> Math.pow(10, 2 * row) * age + 0.5, (row, age) -> age)));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void foldsAddUpToTheWholeAndAreAboutEqual(Sample sample) {
    List<Grid> folds = sample.folds(4, SeededRandom.seeded(1));

    Grid whole = sample.grid();
    for (int cell : Grids.withData(whole).toArray()) {
      assertThat(folds.stream().mapToDouble(fold -> fold.cases(cell)).sum())
          .isCloseTo(whole.cases(cell), within(1e-9));
      assertThat(folds.stream().mapToDouble(fold -> fold.personYears(cell)).sum())
          .isCloseTo(whole.personYears(cell), within(1e-6));
    }
    assertThat(folds)
        .allSatisfy(fold -> assertThat(fold.totalCases() / whole.totalCases()).isBetween(0.2, 0.3));
  }

  @Test
  void aPersonsTimeAndEventStayInOneFold() {
    Grid frame = Grid.empty(Plane.AGE, Axis.of(Dimension.AGE, 0, 1, 2), null);
    People two = People.on(frame).add(0, 0, 1.5, true).add(0, 0, 0.25, false).build();

    List<Grid> folds = new PersonSample(two).folds(2, SeededRandom.seeded(1));

    assertThat(folds)
        .containsExactlyInAnyOrder(
            frame.with(new double[] {0, 1}, new double[] {1, 0.5}),
            frame.with(new double[] {0, 0}, new double[] {0.25, 0}));
  }

  @Test
  void crossValidationFollowsItsSeed() {
    Smoother smoother = Smoother.defaults().withCriterion(Criterion.CV).withFolds(3);

    double value = smoother.fit(PEOPLE).criterionValue();

    assertThat(smoother.fit(PEOPLE).criterionValue()).isEqualTo(value);
    assertThat(smoother.withSeed(2).fit(PEOPLE).criterionValue()).isNotEqualTo(value);
  }

  @Test
  void crossValidationChoosesARidgeFarBetterThanEitherEnd() {
    IntToDoubleFunction truth = Grids.truth(PaperDesign.BLOCKS, PEOPLE.grid());
    Smoother smoother = Smoother.defaults().withCriterion(Criterion.CV);

    for (Smoothing fit : List.of(smoother.fit(PEOPLE), smoother.fit(PEOPLE.grid()))) {
      for (double end : new double[] {0.01, 1e5}) {
        Smoothing atEnd = Smoother.defaults().withPenalties(Penalties.of(end)).fit(PEOPLE);
        assertThat(Grids.error(fit, truth)).isLessThan(Grids.error(atEnd, truth) / 3);
      }
    }
  }

  @Test
  void theEnsembleDependsOnItsSeedAndNotOnItsThreads() throws Exception {
    double[] alone = Grids.rates(BOOTSTRAP.run(PEOPLE));

    for (int threads : new int[] {1, 3}) {
      ExecutorService pool = Executors.newFixedThreadPool(threads);
      try {
        // Started on its own executor, a bootstrap must not wait for a thread that it occupies.
        Ensemble pooled =
            pool.submit(() -> BOOTSTRAP.withExecutor(pool).run(PEOPLE)).get(2, TimeUnit.MINUTES);
        assertThat(Grids.rates(pooled)).isEqualTo(alone);
      } finally {
        pool.shutdownNow();
      }
    }
    assertThat(Grids.rates(BOOTSTRAP.withSeed(2).run(PEOPLE))).isNotEqualTo(alone);
  }

  @Test
  void aClearBorderIsInEverySampleAndTheIntervalIsAsWideAsPoissonCountsMakeIt() {
    Grid grid = Grids.of(1, 20, (row, age) -> age < 10 ? 40 : 160, (row, age) -> 1000);

    Ensemble ensemble = BOOTSTRAP.withSamples(400).run(grid);

    assertThat(ensemble.borderShare(9, 10)).isEqualTo(1);
    assertThat(ensemble.borderShare(4, 5)).isLessThan(0.05);
    Interval rate = ensemble.interval(5);
    assertThat(rate.estimate()).isCloseTo(0.04, within(0.0005));
    assertThat(rate.upper() - rate.lower()).isCloseTo(2 * 1.96 * 20 / 1e4, within(0.0015));
  }

  @Test
  void samplesThatMissACellOrEveryCaseStillGiveARate() {
    Grid frame = Grid.empty(Plane.AGE, Axis.regular(Dimension.AGE, 0, 1, 4), null);
    People few = People.on(frame).add(0, 0, 2.5, true).add(0, 0, 0.5, false).build();

    for (Search search : Search.values()) {
      Ensemble ensemble = Bootstrap.of(Segmenter.defaults().withSearch(search)).run(few);
      assertThat(ensemble.interval(2).lower()).isZero();
      assertThat(ensemble.interval(2).upper()).isPositive().isFinite();
      assertThat(ensemble.rate(3)).isNaN();
      assertThat(ensemble.borderShare(2, 3)).isNaN();
    }
  }

  @Test
  void theSurvivalBandHoldsTheTrueCurve() {
    Survival curve = BOOTSTRAP.withSamples(100).run(PaperDesign.STEPS.sample(1000, 1)).survival(0);

    // The true cumulative hazard is 0.1 at 40, 0.2 at 50 and 0.6 at 70.
    Interval at70 = curve.survival(70);
    assertThat(Math.exp(-0.6)).isBetween(at70.lower(), at70.upper());
    assertThat(at70.upper() - at70.lower()).isLessThan(0.1);
    Interval median = curve.quantile(0.5);
    assertThat(70 + (Math.log(2) - 0.6) / 0.04).isBetween(median.lower(), median.upper());
  }

  @Test
  void anInterruptedThreadCancelsItsBootstrap() {
    Bootstrap interrupting =
        BOOTSTRAP.withExecutor(
            task -> {
              task.run();
              Thread.currentThread().interrupt();
            });
    try {
      assertThatThrownBy(() -> interrupting.run(PEOPLE)).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
