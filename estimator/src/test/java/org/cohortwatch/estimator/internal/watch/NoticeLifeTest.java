package org.cohortwatch.estimator.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cohortwatch.estimator.internal.watch.SimulatedRegistry.ages;
import static org.cohortwatch.estimator.internal.watch.SimulatedRegistry.cohorts;
import static org.cohortwatch.estimator.internal.watch.WatchRun.overlap;

import java.util.Set;
import org.cohortwatch.estimator.internal.watch.NoticeEvent.Status;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.surveillance.AgeChange;
import org.cohortwatch.estimator.surveillance.CohortTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A notice from the look that raises it to the look that resolves it. */
class NoticeLifeTest {

  private static SimulatedRegistry registry() {
    return new SimulatedRegistry().ages(30, 80).years(1990, 2020).casesPerYear(5000);
  }

  @Test
  void aCohortEffectIsANoticeFirstAndThenBecomesAnAlert() {
    WatchRun watched =
        WatchRun.of(registry().times(cohorts(1950, 1958, 2010, 1.4)).draw(1), 2009, 2016);

    assertThat(watched.notices())
        .extracting(NoticeEvent::status)
        .containsExactly(Status.RAISED, Status.BECAME_ALERT);
    assertThat(watched.notices().get(0).throughYear()).isEqualTo(2010);
    assertThat(watched.notices().get(0).message())
        .endsWith("too early to say whether this follows birth cohorts.");
    assertThat(watched.notices().get(1).alert()).isEqualTo(watched.news().get(0).number());
    assertThat(watched.notices().get(1).throughYear())
        .isEqualTo(watched.news().get(0).throughYear());
  }

  @ParameterizedTest
  @CsvSource({"50, 70", "60, 65"})
  void screeningStaysAtItsAgesAndIsNoAlert(int from, int to) {
    WatchRun watched = WatchRun.of(registry().times(ages(from, to, 2012, 1.4)).draw(1), 2009, 2019);

    assertThat(watched.events()).isEmpty();
    assertThat(watched.notices())
        .extracting(NoticeEvent::status)
        .containsExactly(Status.RAISED, Status.STAYED_AT_AGES);
    AgeChange change = watched.notices().get(1).change();
    assertThat(change.ages()).isEqualTo(new Span(from, to));
    assertThat(change.sinceYear()).isEqualTo(2012);
    assertThat(change.comparison().rateRatio()).isCloseTo(1.4, within(0.1));
  }

  @Test
  void oneWildCellFadesAndItsEndIsNoSecondNotice() {
    Table table =
        registry().times((age, date) -> (int) age == 60 && (int) date == 2013 ? 10 : 1).draw(1);

    WatchRun watched = WatchRun.of(table, 2009, 2019);

    assertThat(watched.events()).isEmpty();
    assertThat(watched.notices())
        .extracting(NoticeEvent::status)
        .containsExactly(Status.RAISED, Status.FADED);
  }

  @Test
  void trendsThatPartSlowlyByAgeGetOneNoticeThatSaysSo() {
    Table table =
        registry()
            .casesPerYear(20_000)
            .times((age, date) -> Math.exp((date - 2000) * (55 - age) / 1000))
            .draw(1);

    WatchRun watched = WatchRun.of(table, 2009, 2019);

    assertThat(watched.events()).isEmpty();
    assertThat(watched.notices())
        .singleElement()
        .matches(NoticeEvent::isGradual)
        .matches(
            notice -> notice.message().endsWith("may or may not be a change between generations."));
  }

  @Test
  void aKnownChangeIsNotReportedAndHidesNoEffectElsewhere() {
    SimulatedRegistry screened =
        registry().widths(5, 1).times(ages(60, 70, 2011, 1.3)).times(ages(60, 70, 2012, 1.1));
    CohortTest told = CohortTest.defaults().withKnownChange(new Span(60, 70), 2011);

    assertThat(WatchRun.of(screened.draw(1), 2009, 2019).notices()).isNotEmpty();
    assertThat(WatchRun.of(told, screened.draw(1), 2009, 2019, 1).notices()).isEmpty();
    assertThat(
            WatchRun.of(told, screened.times(cohorts(1965, 1972, 2011, 1.5)).draw(1), 2009, 2019, 1)
                .news())
        .singleElement()
        .matches(event -> overlap(event, 1965, 1972) > 0.5);
  }

  @Test
  void anExcludedYearIsIgnored() {
    Table table =
        registry().times((age, date) -> (int) date == 2012 && (int) age / 5 == 12 ? 2 : 1).draw(1);
    CohortTest without = CohortTest.defaults().withExcludedYears(Set.of(2012));

    assertThat(WatchRun.of(table, 2009, 2013).notices()).isNotEmpty();
    assertThat(WatchRun.of(without, table, 2009, 2013, 1).notices()).isEmpty();
  }
}
