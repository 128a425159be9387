package org.cohortwatch.estimator.internal.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.cohortwatch.estimator.fit.Penalties;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.fit.Smoothing;
import org.cohortwatch.estimator.internal.track.TrackedSegment;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Resolution;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.reference.Grids;
import org.junit.jupiter.api.Test;

class RefitterTest {

  private static final Refitter REFITTER = refitter(ExcessSettings.DEFAULTS);

  private static Refitter refitter(ExcessSettings excess) {
    return new Refitter(Plane.AGE_COHORT, Resolution.finest(), Segmenter.defaults(), excess);
  }

  /** A step in age, half as many cases again in four cohorts, and extra cases in nine cells. */
  private static Table table(int extra) {
    Table.Builder table = Table.builder();
    for (int age = 40; age < 60; age++) {
      for (int year = 2000; year < 2020; year++) {
        int cohort = year - age;
        double cases = (age < 50 ? 100 : 300) * (cohort >= 1954 && cohort < 1958 ? 1.5 : 1);
        boolean patch = age >= 43 && age < 46 && cohort >= 1963 && cohort < 1966;
        Block block = new Block(new Span(age, age + 1), new Span(year, year + 1), null);
        table.add(block, cases + (patch ? extra : 0), 1e5);
      }
    }
    return table.build();
  }

  private static Refit first(Refitter refitter) {
    return refitter.refit(Views.initial(), table(0), 1, false);
  }

  private static boolean searched(Refit refit) {
    return refit.surfaces().rate().segmentation().solves() > 0;
  }

  @Test
  void aFewMoreCasesAreCountedWithoutASearchUnlessAnAuditIsDue() {
    Views before = first(REFITTER).views();

    Refit quiet = REFITTER.refit(before, table(1), 2, false);

    assertThat(searched(quiet)).isFalse();
    assertThat(
            quiet.views().rate().tracking().segments().stream()
                .mapToDouble(TrackedSegment::cases)
                .sum())
        .isEqualTo(quiet.surfaces().grid().totalCases());
    assertThat(quiet.views().rate().tracking().lastSegment())
        .isEqualTo(before.rate().tracking().lastSegment());
    assertThat(REFITTER.refit(before, table(1), 2, true).auditAgreed()).isTrue();
  }

  @Test
  void aPeakThatGrowsCaseByCaseIsFoundWithoutAnAudit() {
    Refit refit = first(REFITTER);
    int segments = refit.views().rate().tracking().segments().size();
    int searches = 0;

    for (int extra = 1; extra <= 80; extra++) {
      refit = REFITTER.refit(refit.views(), table(extra), 1 + extra, false);
      searches += searched(refit) ? 1 : 0;
    }

    assertThat(refit.views().rate().tracking().segments()).hasSize(segments + 1);
    assertThat(searches).isBetween(5, 20);
  }

  @Test
  void theSmoothSurfaceOfAQuietRefitIsTheRidgeAtTheLastPenalty() {
    Views before = first(REFITTER).views();

    FittedSurfaces quiet = REFITTER.refit(before, table(1), 2, false).surfaces();

    Smoothing ridge =
        Smoother.defaults()
            .withPenalties(Penalties.of(before.smoothPenalty()))
            .fitNear(quiet.grid(), 1);
    assertThat(Grids.withData(quiet.grid()))
        .allSatisfy(
            cell ->
                assertThat(quiet.smooth().rate().applyAsDouble(cell))
                    .isCloseTo(ridge.rate(cell), withinPercentage(0.05)));
  }

  @Test
  void theInteractionTakesTheCohortsOutOfTheExcessViewAndLeavesThePatch() {
    Refitter interaction = refitter(new ExcessSettings(ExcessSettings.Model.INTERACTION, 1.1));
    Views agePeriod = first(REFITTER).views();

    Refit switched = interaction.refit(agePeriod, table(0), 2, false);
    Refit risen = interaction.refit(switched.views(), table(100), 3, true);

    assertThat(agePeriod.excess().tracking().segments()).anyMatch(band -> band.rate() > 1.25);
    assertThat(switched.views().excess().tracking().segments()).hasSize(1);
    assertThat(risen.surfaces().excess().segmentation().warm()).isTrue();
    assertThat(risen.views().excess().tracking().segments())
        .extracting(TrackedSegment::cellCount)
        .containsExactly(391, 9);
  }

  @Test
  void aChangedSmallestStepTakesEffectOnUnchangedData() {
    Refitter coarse = refitter(new ExcessSettings(ExcessSettings.Model.AGE_PERIOD, 2));

    Refit refit = coarse.refit(first(REFITTER).views(), table(0), 2, false);

    assertThat(refit.views().excess().tracking().segments()).hasSize(1);
  }
}
