package org.cohortwatch.estimator.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cohortwatch.estimator.internal.watch.AlertEvent.Status.RAISED;
import static org.cohortwatch.estimator.internal.watch.AlertEvent.Status.WITHDRAWN;
import static org.cohortwatch.estimator.internal.watch.SimulatedRegistry.cohorts;
import static org.cohortwatch.estimator.internal.watch.WatchRun.overlap;
import static org.cohortwatch.estimator.internal.watch.WatchRun.ratio;

import java.util.Arrays;
import org.cohortwatch.estimator.internal.watch.SimulatedRegistry.Layout;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.surveillance.CohortEffect;
import org.cohortwatch.estimator.surveillance.CohortPattern.Kind;
import org.cohortwatch.estimator.surveillance.CohortTest;
import org.cohortwatch.estimator.surveillance.Comparison;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is raised and what is not, in registries whose truth is known. */
class DetectionTest {

  private static SimulatedRegistry registry() {
    return new SimulatedRegistry().ages(30, 80).years(1990, 2020).casesPerYear(5000);
  }

  private static WatchRun watch(SimulatedRegistry registry) {
    return WatchRun.of(CohortTest.defaults(), registry.draw(1), 2009, 2019, registry.periodWidth());
  }

  @ParameterizedTest
  @CsvSource({
    "SQUARES, 1, 1, 1.4",
    "SQUARES, 1, 1, 0.7",
    "SQUARES, 5, 1, 1.4",
    "SQUARES, 5, 5, 1.4",
    "TRIANGLES, 1, 1, 1.4",
    "TRIANGLES, 5, 5, 1.4",
    "AGE_BY_COHORT, 1, 1, 1.4"
  })
  void raisesOneAlertForOneEffectOnAnyLayout(
      Layout layout, int ageWidth, int periodWidth, double ratio) {
    WatchRun watched =
        watch(
            registry()
                .layout(layout)
                .widths(ageWidth, periodWidth)
                .times(cohorts(1950, 1960, 2010, ratio)));

    assertThat(watched.with(RAISED)).hasSize(1).noneMatch(AlertEvent::baseline);
    assertThat(overlap(watched.latest(), 1950, 1960)).isGreaterThanOrEqualTo(0.5);
    assertThat(watched.latest().statement().sinceYear()).isBetween(2009, 2011);
    assertThat(ratio(watched.latest())).isCloseTo(ratio, withinPercentage(12));
  }

  @Test
  void findsAnEffectInUnevenAgeGroupsWithAGapOfYears() {
    int[] edges = {30, 40, 45, 48, 50, 55, 57, 60, 65, 70, 80};
    Table.Builder table = Table.builder();
    for (Row row : registry().times(cohorts(1950, 1960, 2010, 1.4)).draw(1).rows()) {
      int group = Math.abs(Arrays.binarySearch(edges, (int) row.block().age().from()) + 1) - 1;
      Span period = row.block().period();
      if (period.from() < 2001 || period.from() > 2003) {
        table.add(
            new Block(new Span(edges[group], edges[group + 1]), period, null),
            row.cases(),
            row.personYears());
      }
    }

    WatchRun watched = WatchRun.of(table.build(), 2009, 2019);

    assertThat(watched.with(RAISED)).hasSize(1);
    assertThat(overlap(watched.latest(), 1950, 1960)).isGreaterThan(0.55);
  }

  @Test
  void staysQuietThroughACodingChangeAndAPandemicYear() {
    WatchRun watched =
        watch(
            registry()
                .scatter(0.08)
                .times((age, date) -> (date > 2012 ? 1.2 : 1) * ((int) date == 2016 ? 0.7 : 1)));

    assertThat(watched.events()).isEmpty();
    assertThat(watched.notices()).isEmpty();
    assertThat(watched.state().dispersion()).isCloseTo(1 + 0.08 * 0.08 * 100, within(0.3));
  }

  @Test
  void reportsAnOldEffectAtTheBaselineAndStillFindsANewOneBesideIt() {
    WatchRun watched =
        watch(registry().times(cohorts(1943, 1950, 0, 1.3)).times(cohorts(1950, 1955, 2012, 1.4)));

    assertThat(watched.with(RAISED)).extracting(AlertEvent::baseline).containsExactly(true, false);
    assertThat(watched.with(RAISED).get(0).effect().pattern().kind()).isEqualTo(Kind.PEAK);
    assertThat(overlap(watched.news().get(0), 1950, 1955)).isGreaterThan(0.55);
    assertThat(watched.with(WITHDRAWN)).isEmpty();
  }

  @Test
  void tellsAVaccineAsFewerCasesInTheYoungestAndNotAsAPeakBeforeThem() {
    WatchRun watched = watch(registry().times(cohorts(1981, 2100, 0, 0.4)));

    assertThat(watched.with(RAISED)).hasSize(1);
    assertThat(watched.latest().effect().pattern().kind()).isEqualTo(Kind.YOUNGEST);
    assertThat(overlap(watched.latest(), 1981, 1990)).isGreaterThan(0.6);
    assertThat(ratio(watched.latest())).isBetween(0.3, 0.55);
  }

  @Test
  void tellsAPeakWithoutTheTroughsAtItsFeet() {
    Table table =
        registry()
            .widths(5, 1)
            .casesPerYear(50_000)
            .times((age, date) -> Math.exp(0.5 * Math.exp(-Math.pow((date - age - 1950) / 6, 2))))
            .draw(1);

    WatchRun watched = WatchRun.of(table, 2009, 2019);

    assertThat(watched.with(RAISED)).hasSize(1);
    CohortEffect peak = watched.latest().effect();
    assertThat(peak.pattern().cohorts().midpoint()).isCloseTo(1950, within(2.0));
    assertThat(peak.curve())
        .filteredOn(point -> Math.abs(point.cohort() - 1950) < 2)
        .isNotEmpty()
        .allMatch(point -> point.lower() > 1);
    assertThat(watched.latest().message())
        .contains("more cases", "than the line between those born");
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "3, 2", "3, 3", "5, 5"})
  void aSharpBandThatHasAlwaysDifferedIsNotTakenForJumpsByAge(int width, double ratio) {
    Table.Builder table = Table.builder();
    for (int age = 40; age < 60; age++) {
      for (int year = 1990; year < 2010; year++) {
        boolean inBand = year - age >= 1945 && year - age < 1945 + width;
        Block block = new Block(new Span(age, age + 1), new Span(year, year + 1), null);
        table.add(block, inBand ? 100 * ratio : 100, 1e5);
      }
    }

    WatchRun watched = WatchRun.of(table.build(), 2009, 2009);

    assertThat(watched.events())
        .singleElement()
        .matches(event -> ratio(event) > 1.5 && overlap(event, 1944.5, 1944.5 + width) > 0.3);
  }

  @Test
  void seesANewEffectOnASmoothCurve() {
    SimulatedRegistry curved = registry().casesPerYear(100_000).times(SimulatedRegistry.hump());

    WatchRun watched = watch(curved.times(cohorts(1955, 1960, 2013, 1.2)));

    assertThat(watched.news())
        .filteredOn(event -> event.statement().sinceYear() != null)
        .singleElement()
        .matches(event -> event.throughYear() <= 2015 && overlap(event, 1955, 1960) > 0.55);
  }

  @Test
  void aRestlessAgeProfileRaisesNoAlertWhereACalmOneWithTheSameLastYearsDoes() {
    SimulatedRegistry.Factor effect = cohorts(1945, 1960, 2012, 1.15);
    Table calm = registry().widths(5, 1).times(effect).draw(1);
    SimulatedRegistry.Factor earlier = SimulatedRegistry.wandering(0.04, 1);
    Table restless =
        registry()
            .widths(5, 1)
            .times(effect)
            .times((age, date) -> earlier.applyAsDouble(age, Math.min(date, 2009.5)))
            .draw(1);

    assertThat(WatchRun.of(calm, 2009, 2019).news()).hasSize(1);
    assertThat(WatchRun.of(restless, 2009, 2019).news()).isEmpty();
  }

  @Test
  void keepsSilentBelowTheSmallestRatio() {
    Table table = registry().casesPerYear(50_000).times(cohorts(1950, 1960, 2011, 1.15)).draw(1);

    WatchRun content = WatchRun.of(CohortTest.defaults().withMinRatio(1.3), table, 2009, 2015, 1);

    assertThat(content.events()).isEmpty();
    assertThat(content.notices()).isEmpty();
    assertThat(WatchRun.of(table, 2009, 2015).news()).hasSize(1);
  }

  @Test
  void findsCohortsWithoutAnyCase() {
    WatchRun watched =
        watch(registry().layout(Layout.TRIANGLES).times(cohorts(1950, 1955, 2012, 0)));

    assertThat(watched.news()).hasSize(1);
    Comparison comparison = watched.news().get(0).statement().comparison();
    assertThat(comparison.rateRatio()).isZero();
    assertThat(comparison.lower()).isZero();
    assertThat(comparison.upper()).isBetween(0.001, 0.1);
  }
}
