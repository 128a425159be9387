package org.cohortwatch.internal.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.cohortwatch.avro.Axis;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.Completeness;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.FitStatus;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.avro.Segment;
import org.cohortwatch.avro.View;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.output.TopicUpdate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class UpdatesTest {

  private static final ToyRegistry QUIET = ToyRegistry.quiet("s");

  @AutoClose private final Driver driver = new Driver();

  @Test
  void aStratumIsRefittedOneIntervalAfterItChangedAndNotAgain() {
    driver.send(QUIET.years(1990, 1991));

    driver.advance(Driver.INTERVAL.minusMillis(100));
    assertThat(driver.waitingJobs()).isZero();
    driver.advance(Duration.ofMillis(100));
    assertThat(driver.waitingJobs()).isOne();
    assertThat(driver.published().fit("s")).isNull();

    assertThat(driver.tick().all(Topic.FITS)).hasSize(1);
    assertThat(driver.send(QUIET.years(1990, 1991)).settle().all(Topic.FITS)).hasSize(1);
  }

  @Test
  void whatArrivesDuringAFitIsCountedAndFittedNext() {
    driver.send(QUIET.years(1990, 1991)).advance(Driver.INTERVAL);

    driver.send(QUIET.years(1992, 1992));

    assertThat(driver.tick().fit("s").getThroughYear()).isEqualTo(1991);
    assertThat(driver.settle().fit("s"))
        .extracting(Fit::getThroughYear, Fit::getWarm)
        .containsExactly(1992, true);
  }

  @Test
  void segmentsAndChangePointsKeepTheirIdsAsYearsArrive() {
    Published published = driver.send(QUIET.years(1990, 1992)).settle();
    ChangePoint first = published.table(Topic.CHANGE_POINTS).get("s/c1");

    driver.send(QUIET.years(1993, 1993)).settle();

    assertThat(first)
        .extracting(
            ChangePoint::getAxis,
            ChangePoint::getAt,
            ChangePoint::getRateBefore,
            ChangePoint::getRateAfter)
        .containsExactly(Axis.AGE, 50.0, 0.002, 0.004);
    assertThat(published.table(Topic.SEGMENTS))
        .containsOnlyKeys(first.getSegmentBefore(), first.getSegmentAfter());
    assertThat(published.table(Topic.CHANGE_POINTS)).containsOnlyKeys("s/c1");
    assertThat(published.table(Topic.CHANGE_POINTS).get("s/c1").getSpanTo())
        .isEqualTo(first.getSpanTo() + 1);
    assertThat(
            published.segments(Topic.SEGMENTS, "s").stream().mapToDouble(Segment::getCases).sum())
        .isEqualTo(QUIET.total(1993, ToyRegistry.Cell::cases));
  }

  @Test
  void aRefitThatChangesNothingPublishesOnlyItsFit() {
    Published published = driver.send(QUIET.years(1990, 1991)).settle();
    int before = published.updates().size();
    Input<?> slip = Input.cases("slip", "s", 70, 71, 1990, 5.0);

    driver.send(slip, slip.withdrawn()).settle();

    List<TopicUpdate> updates = published.updates();
    assertThat(updates.subList(before, updates.size()))
        .extracting(TopicUpdate::topic)
        .containsExactly(Topic.FITS);
    assertThat(published.isWhole(published.fit("s"))).isTrue();
  }

  @Test
  void aReleaseThatFollowsTheFitOfItsDataKeepsThePenaltyPath() {
    Fit searched = driver.send(QUIET.years(1990, 1991)).settle().fit("s");

    Fit closed = driver.send(QUIET.release(1991)).settle().fit("s");

    assertThat(closed)
        .extracting(Fit::getClosedThroughYear, Fit::getIterations)
        .containsExactly(1991, 0);
    assertThat(closed.getPath()).hasSize(50).isEqualTo(searched.getPath());
  }

  @Test
  void aConsumerThatLacksAnyOneUpdateCanTellThatItsFitIsNotWhole() {
    ToyRegistry rising = new ToyRegistry("s", 1996, 2000);
    int before = driver.send(rising.years(1996, 1999)).settle().updates().size();
    Published published = driver.send(rising.years(2000, 2002)).settle();
    List<TopicUpdate> updates = published.updates();
    List<Topic<?>> tables = List.of(Topic.SEGMENTS, Topic.EXCESS_SEGMENTS, Topic.CHANGE_POINTS);

    assertThat(published.isWhole(published.fit("s"))).isTrue();
    assertThat(updates.subList(before, updates.size()))
        .filteredOn(update -> tables.contains(update.topic()))
        .hasSizeGreaterThan(5)
        .allSatisfy(
            missing -> {
              Published lagging = new Published();
              updates.stream().filter(update -> !update.equals(missing)).forEach(lagging::add);
              assertThat(lagging.isWhole(published.fit("s"))).isFalse();
            });
  }

  @Test
  void aRiseInAFewCohortsShowsInTheNextWarmRefitOfBothViews() {
    ToyRegistry before = new ToyRegistry("s", 1996, ToyRegistry.NEVER);
    driver.send(before.years(1996, 2003)).settle();

    Published published = driver.send(new ToyRegistry("s", 1996, 1996).years(1996, 2003)).settle();

    assertThat(published.fit("s").getWarm()).isTrue();
    for (View view : List.of(View.RATE, View.EXCESS)) {
      assertThat(published.table(Topic.CHANGE_POINTS).values())
          .filteredOn(point -> point.getView() == view && point.getAxis() == Axis.COHORT)
          .extracting(ChangePoint::getAt)
          .contains(1949.5, 1953.5);
    }
  }

  @Test
  void followUpsFromADiagnosisAreFittedByTheTimeSinceAndItsDate() {
    for (int patient = 0; patient < 400; patient++) {
      LocalDate diagnosis = LocalDate.of(2000 + patient % 2, 3, 1);
      boolean early = patient % 4 < 2;
      LocalDate exit = diagnosis.plusMonths(early ? 6 : 42);
      boolean died = early || patient % 40 < 4;
      driver.send(
          new Input<>(
              Topic.FOLLOW_UPS,
              "patient " + patient,
              new FollowUp("s", diagnosis, null, exit, died)));
    }

    Published published = driver.settle();

    assertThat(published.fit("s").getCases()).isEqualTo(220);
    assertThat(published.table(Topic.CHANGE_POINTS).get("s/c1"))
        .extracting(
            ChangePoint::getAxis,
            ChangePoint::getAt,
            ChangePoint::getSpanFrom,
            ChangePoint::getSpanTo)
        .containsExactly(Axis.AGE, 1.0, 2000.0, 2002.0);
  }

  @Test
  void aStratumThatIsWithdrawnLeavesOnlyItsFitBehind() {
    driver.send(QUIET.years(1990, 1990)).settle();
    driver.send(QUIET.years(1991, 1991)).settle();

    Published published =
        driver.send(QUIET.years(1990, 1991).stream().map(Input::withdrawn).toList()).settle();

    assertThat(published.fit("s").getStatus()).isEqualTo(FitStatus.NO_CASES);
    assertThat(List.of(Topic.SEGMENTS, Topic.EXCESS_SEGMENTS, Topic.CHANGE_POINTS, Topic.SURFACES))
        .allSatisfy(topic -> assertThat(published.table(topic)).isEmpty());
  }

  @Test
  void strataThatCannotBeFittedSaySoAndHoldUpNoOther() {
    driver.send(
        Input.cases("1", "no population", 50, 51, 2000, 3.0),
        Input.personYears("2", "no cases", 50, 51, 2000, 100),
        Input.cases("3", "one cell", 50, 51, 2000, 3.0),
        Input.personYears("3", "one cell", 50, 51, 2000, 100),
        Input.cases("4", "one cell", 51, 52, 2000, null));
    for (int index = 0; index < 450; index++) {
      String key = "diagonal " + index;
      double age = (450 - index) / 4.0;
      driver.send(
          Input.cases(key, "too large", age, age + 0.25, 1650 + index, 1.0),
          Input.personYears(key, "too large", age, age + 0.25, 1650 + index, 100));
    }

    Published published = driver.send(QUIET.years(1990, 1991)).settle();

    assertThat(published.fit("no population"))
        .extracting(Fit::getStatus, Fit::getCompleteness, Fit::getCasesNotFitted)
        .containsExactly(FitStatus.NO_PERSON_YEARS, Completeness.WAITING_FOR_PERSON_YEARS, 3.0);
    assertThat(published.fit("no cases").getStatus()).isEqualTo(FitStatus.NO_CASES);
    assertThat(published.fit("one cell"))
        .extracting(Fit::getStatus, Fit::getSuppressedBlocks)
        .containsExactly(FitStatus.SINGLE_CELL, 1);
    assertThat(published.fit("too large").getStatus()).isEqualTo(FitStatus.FAILED);
    assertThat(published.fit("too large").getMessage()).contains("fit.period.width");
    assertThat(published.fit("s").getStatus()).isEqualTo(FitStatus.FITTED);
    assertThat(driver.meters.get("cohortwatch.fit.failures").counter().count()).isEqualTo(1);
  }

  @Test
  void aColdFitAuditsTheWarmOnesNowAndThen() {
    try (Driver audited = new Driver(Map.of("refit.audit.every", "2"))) {
      for (int year = 1993; year < 1996; year++) {
        audited.send(QUIET.years(1990, year)).settle();
      }

      assertThat(audited.published().all(Topic.FITS))
          .extracting(Fit::getAuditAgreed)
          .containsExactly(null, null, true);
      assertThat(
              audited
                  .meters
                  .get("cohortwatch.fit.audits")
                  .tag("result", "agreed")
                  .counter()
                  .count())
          .isEqualTo(1);
    }
  }

  @Test
  void theBootstrapGivesChangePointsTheirStabilityOnceForEachRevision() {
    try (Driver resampling = new Driver(Map.of("stability.samples", "5"))) {
      Published published = resampling.send(QUIET.years(1990, 1992)).settle();
      resampling.settle();

      assertThat(published.all(Topic.CHANGE_POINTS))
          .extracting(ChangePoint::getStability)
          .containsExactly(null, 1.0);
      assertThat(published.all(Topic.FITS)).hasSize(2);
      assertThat(published.isWhole(published.fit("s"))).isTrue();
    }
  }
}
