package org.cohortwatch.estimator.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cohortwatch.estimator.internal.watch.AlertEvent.Status.RAISED;
import static org.cohortwatch.estimator.internal.watch.AlertEvent.Status.UPDATED;
import static org.cohortwatch.estimator.internal.watch.AlertEvent.Status.WITHDRAWN;
import static org.cohortwatch.estimator.internal.watch.SimulatedRegistry.cohorts;
import static org.cohortwatch.estimator.internal.watch.WatchRun.ratio;

import java.util.List;
import org.cohortwatch.estimator.internal.watch.SimulatedRegistry.Layout;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.surveillance.CohortEffect;
import org.cohortwatch.estimator.surveillance.CohortEffect.Counts;
import org.cohortwatch.estimator.surveillance.CohortPattern;
import org.cohortwatch.estimator.surveillance.CohortPattern.Kind;
import org.cohortwatch.estimator.surveillance.CohortTest;
import org.cohortwatch.estimator.surveillance.Comparison;
import org.junit.jupiter.api.Test;

/** An alert from the look that raises it to the look that withdraws it. */
class AlertLifeTest {

  private static final Watch WATCH = new Watch(CohortTest.defaults());
  private static final Table QUIET = registry().draw(2);
  private static final Table RISEN = registry().times(cohorts(1950, 1956, 2010, 1.4)).draw(2);
  private static final WatchRun UNTIL_2013 = WatchRun.of(RISEN, 2009, 2013);

  private static SimulatedRegistry registry() {
    return new SimulatedRegistry()
        .ages(40, 80)
        .years(1995, 2025)
        .layout(Layout.TRIANGLES)
        .casesPerYear(5000);
  }

  @Test
  void theSameDataAgainChangeNothing() {
    assertThat(WATCH.look(UNTIL_2013.state(), RISEN, 2013))
        .isEqualTo(Look.unchanged(UNTIL_2013.state()));
  }

  @Test
  void aSteadyEffectIsToldOnceAndItsEvidenceIsKeptCurrent() {
    WatchRun watched = WatchRun.of(RISEN, 2009, 2024);

    assertThat(watched.events()).extracting(AlertEvent::status).containsExactly(RAISED);
    assertThat(watched.latest().throughYear()).isEqualTo(2024);
    assertThat(watched.latest().statement().sinceYear()).isEqualTo(2010);
    assertThat(watched.looks().alerts())
        .extracting(event -> event.statement().comparison().observed())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void aCorrectionThatUndoesTheEffectWithdrawsIt() {
    Look look = WATCH.look(UNTIL_2013.state(), QUIET, 2013);

    assertThat(look.alerts()).extracting(AlertEvent::status).containsExactly(WITHDRAWN);
    AlertEvent event = look.alerts().get(0);
    assertThat(event.number()).isEqualTo(1);
    assertThat(event.sequence()).isEqualTo(UNTIL_2013.latest().sequence() + 1);
    assertThat(event.message()).endsWith("because the corrected data do not bear it out.");
    assertThat(look.state().alerts()).isEmpty();
  }

  @Test
  void aCorrectionThatChangesTheSizeUpdatesIt() {
    Table larger = registry().times(cohorts(1950, 1956, 2010, 2)).draw(2);

    List<AlertEvent> events = WATCH.look(UNTIL_2013.state(), larger, 2013).alerts();

    assertThat(events)
        .singleElement()
        .matches(event -> event.status() == UPDATED && event.material());
    assertThat(ratio(events.get(0))).isCloseTo(2, within(0.1));
  }

  @Test
  void aCorrectionRaisesNothingUntilTheNextPeriodAndNumbersAreNotReused() {
    WatchState withdrawn = WATCH.look(UNTIL_2013.state(), QUIET, 2013).state();

    Look restored = WATCH.look(withdrawn, RISEN, 2013);
    Look next = WATCH.look(restored.state(), RISEN, 2014);

    assertThat(restored.alerts()).isEmpty();
    assertThat(restored.notices()).isEmpty();
    assertThat(next.alerts())
        .singleElement()
        .matches(event -> event.status() == RAISED && event.number() == 2);
  }

  @Test
  void anEffectThatEndsIsSaidToHaveEndedAndIsNotAnsweredByItsOpposite() {
    Table passing =
        registry()
            .times(cohorts(1950, 1956, 2010, 1.5))
            .times(cohorts(1950, 1956, 2015, 1 / 1.5))
            .draw(2);

    WatchRun watched = WatchRun.of(passing, 2009, 2024);

    assertThat(watched.events()).extracting(AlertEvent::status).containsExactly(RAISED, UPDATED);
    assertThat(watched.latest().effect().untilYear()).isEqualTo(2014);
    assertThat(ratio(watched.latest())).isCloseTo(1.5, within(0.1));
    assertThat(watched.latest().message())
        .startsWith("From 2010 to 2014, people born 1950-1955 had")
        .endsWith("the effect has since ended.");
    assertThat(watched.notices()).allMatch(notice -> notice.change().comparison().isRise());
  }

  @Test
  void anAlertIsWithdrawnWhenItsDataAreGone() {
    Look look = WATCH.look(UNTIL_2013.state(), Table.builder().build(), 2013);

    assertThat(look.alerts()).extracting(AlertEvent::status).containsExactly(WITHDRAWN);
    assertThat(look.notWatchedBecause()).isNotNull();
    assertThat(look.state().alertsRaised()).isEqualTo(1);
  }

  @Test
  void anAlertOutlivesItsCohorts() {
    Table table =
        registry().ages(40, 60).years(1900, 2000).times(cohorts(1860, 1866, 0, 1.5)).draw(2);

    WatchRun watched = WatchRun.of(CohortTest.defaults(), table, 1919, 1999, 20);

    assertThat(watched.with(RAISED)).hasSize(1);
    assertThat(watched.with(WITHDRAWN)).isEmpty();
  }

  @Test
  void openYearsGiveProvisionalSignalsButNotWhatIsAlreadyAnAlert() {
    WatchState baseline = WATCH.look(WatchState.initial(), RISEN, 2009).state();

    assertThat(WATCH.provisional(baseline, RISEN.through(2012)))
        .extracting(AlertStatement::cohorts)
        .containsExactly(new Span(1950, 1956));
    assertThat(WATCH.provisional(baseline, RISEN.through(2009))).isEmpty();
    assertThat(WATCH.provisional(UNTIL_2013.state(), RISEN)).isEmpty();
  }

  @Test
  void theEvidenceAddsUpToTheTableAndAgreesWithTheSentence() {
    AlertEvent event = WATCH.look(WatchState.initial(), RISEN, 2014).alerts().get(0);
    CohortEffect effect = event.effect();
    Span band = new Span(1950, 1956);
    double cases =
        RISEN.through(2014).rows().stream()
            .filter(
                row -> row.block().period().from() >= 2010 && band.contains(row.block().cohort()))
            .mapToDouble(Row::cases)
            .sum();

    assertThat(effect.pattern()).isEqualTo(new CohortPattern(Kind.ONSET, band, List.of(), 2010));
    assertThat(effect.comparison().observed()).isEqualTo(cases);
    assertThat(effect.byPeriod())
        .extracting(year -> year.span().from())
        .startsWith(1995.0)
        .endsWith(2014.0);
    assertThat(
            effect.byPeriod().stream()
                .filter(year -> year.span().from() >= 2010)
                .mapToDouble(Counts::expected)
                .sum())
        .isCloseTo(effect.comparison().expected(), within(1e-6));
    assertThat(effect.byCohort())
        .extracting(year -> year.span().from())
        .startsWith(1940.0)
        .endsWith(1965.0);
    assertThat(effect.curve())
        .allMatch(point -> point.lower() > 1.2 == (point.cohort() > 1950 && point.cohort() < 1956));
    assertThat(1.4).isBetween(effect.comparison().lower(), effect.comparison().upper());
    assertThat(effect.agePeriodRatio()).isBetween(1.15, 1.4);
    assertThat(event.message())
        .matches(
            "Since 2010, people born 1950-1955 have had \\d\\d% more cases \\(95% interval \\d\\d% to"
                + " \\d\\d%\\) than their earlier course and the other cohorts imply: [\\d,]+ against"
                + " [\\d,]+, at ages 54-64; this was already so at the first look\\.");
  }

  @Test
  void anInheritedAlertKeepsItsNumberIfConfirmedAndWhatElseIsFoundIsABaselineFinding() {
    Table table =
        registry().times(cohorts(1950, 1956, 2010, 1.4)).times(cohorts(1930, 1936, 0, 0.7)).draw(2);
    WatchState old =
        new WatchState(
            2005,
            2014,
            0,
            true,
            2,
            List.of(inherited(1, 1965, 1972), inherited(2, 1949, 1955)),
            0,
            List.of(),
            1.0);

    Look look = WATCH.look(old, table, 2014);

    assertThat(look.alerts())
        .extracting(event -> event.number() + " " + event.status() + " " + event.baseline())
        .containsExactly("1 WITHDRAWN false", "2 UPDATED false", "3 RAISED true");
    assertThat(look.alerts().get(0).message()).contains("release 1.0 raised it");
    assertThat(look.state().baselineYear()).isEqualTo(2005);
    assertThat(WATCH.look(look.state(), table, 2014).alerts()).isEmpty();
  }

  private static StandingAlert inherited(int number, int from, int to) {
    AlertStatement said =
        new AlertStatement(new Span(from, to), 2010, Comparison.ofCounts(130, 100));
    return new StandingAlert(number, 1, false, null, said, null);
  }
}
