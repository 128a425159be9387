package org.cohortwatch.internal.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.cohortwatch.avro.AgePeriodChange;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.Completeness;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.topology.ToyRegistry.Cell;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ClosingTest {

  private static final ToyRegistry QUIET = ToyRegistry.quiet("s");
  private static final ToyRegistry RISING = new ToyRegistry("s", 1994, 2000);
  private static final Duration DAY = Duration.ofDays(1);

  @AutoClose private final Driver driver = new Driver();

  @Test
  void aReleaseWhoseTotalsAgreeClosesAtOnceAndItsRepeatPublishesNothing() {
    Published published = driver.send(QUIET.years(1990, 1991)).send(QUIET.release(1991)).tick();

    assertThat(published.fit("s"))
        .extracting(Fit::getClosedThroughYear, Fit::getCompleteness, Fit::getWaitingFor)
        .containsExactly(1991, Completeness.CLOSED, null);
    assertThat(driver.send(QUIET.release(1991)).settle().all(Topic.FITS)).hasSize(1);
    assertThat(driver.meters.get("cohortwatch.releases.waiting").gauge().value()).isZero();
  }

  @Test
  void aReleaseWaitsForTheRecordsThatWereSentBeforeIt() {
    List<Cell> cells = QUIET.cells(1990, 1991);
    driver.send(QUIET.inputs(cells.subList(1, cells.size())));
    driver.backlog(Topic.CASE_COUNTS, 1);

    Fit waiting = driver.send(Input.release("s", 1991, null, null)).after(DAY).fit("s");
    Fit closed = driver.send(QUIET.inputs(cells.subList(0, 1))).settle().fit("s");

    assertThat(waiting.getClosedThroughYear()).isNull();
    assertThat(waiting.getWaitingFor()).contains("sent before it");
    assertThat(closed)
        .extracting(Fit::getClosedThroughYear, Fit::getWaitingFor)
        .containsExactly(1991, null);
  }

  @Test
  void aReleaseThatOvertookItsDataSaysSoUntilTheyHaveCome() {
    driver.send(QUIET.years(1990, 1990)).settle();

    Fit waiting = driver.send(QUIET.release(1991)).after(Duration.ofDays(30)).fit("s");
    Fit closed = driver.send(QUIET.years(1991, 1991)).tick().fit("s");

    assertThat(waiting.getClosedThroughYear()).isNull();
    assertThat(waiting.getWaitingFor())
        .isEqualTo("The release through 1991 announces more cases than have been counted.");
    assertThat(closed.getClosedThroughYear()).isEqualTo(1991);
  }

  @Test
  void aLaterReleaseThatAgreesOverrulesOneThatNeverWill() {
    driver.send(QUIET.years(1990, 1991)).send(Input.release("s", 1990, 1e9, null)).settle();

    Fit fit = driver.send(QUIET.release(1991)).tick().fit("s");

    assertThat(fit)
        .extracting(Fit::getClosedThroughYear, Fit::getWaitingFor)
        .containsExactly(1991, null);
  }

  @Test
  void moreThanAReleaseAnnouncedMustFirstStopChanging() {
    driver.send(QUIET.years(1990, 1991)).send(Input.release("s", 1991, 10.0, null));

    assertThat(driver.after(Duration.ofMinutes(10).minusSeconds(5)).fit("s").getClosedThroughYear())
        .isNull();
    assertThat(driver.after(Duration.ofSeconds(5)).fit("s").getClosedThroughYear()).isEqualTo(1991);
  }

  @Test
  void aPopulationByItselfClosesNoYear() {
    driver.send(QUIET.years(1990, 1991));

    driver.send(Input.release("s", 1991, null, QUIET.total(1991, Cell::personYears)));

    assertThat(driver.settle().fit("s"))
        .extracting(Fit::getClosedThroughYear, Fit::getCompleteness, Fit::getWaitingFor)
        .containsExactly(null, Completeness.PROVISIONAL, null);
  }

  @Test
  void withoutReleasesYearsCloseOnceTheyAreOldEnoughHaveTheirPersonYearsAndAreQuiet() {
    // On 1 June 2026 the year 2023 ended 29 months ago, and 2024 only 17.
    driver
        .send(QUIET.years(2022, 2022))
        .send(QUIET.cells(2023, 2024).stream().map(QUIET::cases).toList());

    assertThat(driver.after(DAY.minusMinutes(1)).fit("s").getClosedThroughYear()).isNull();
    assertThat(driver.after(Duration.ofMinutes(1)).fit("s"))
        .extracting(Fit::getClosedThroughYear, Fit::getCompleteness)
        .containsExactly(2022, Completeness.WAITING_FOR_PERSON_YEARS);

    driver.send(QUIET.years(2023, 2024));

    assertThat(driver.after(DAY).fit("s"))
        .extracting(Fit::getClosedThroughYear, Fit::getCompleteness)
        .containsExactly(2023, Completeness.PROVISIONAL);
    assertThat(driver.after(Duration.ofDays(180)).fit("s").getClosedThroughYear()).isEqualTo(2023);
    assertThat(driver.after(Duration.ofDays(2)).fit("s").getClosedThroughYear()).isEqualTo(2024);
  }

  @Test
  void aStratumThatHasHadAReleaseDoesNotMature() {
    driver.send(QUIET.years(1990, 1991)).send(QUIET.release(1990));

    assertThat(driver.after(Duration.ofDays(400)).fit("s").getClosedThroughYear()).isEqualTo(1990);
  }

  @Test
  void anEffectIsProvisionalUntilItsYearsCloseAndIsWithdrawnWhenTheyAreCorrected() {
    driver.send(RISING.years(1994, 1999)).send(RISING.release(1999)).tick();

    Published published = driver.send(RISING.years(2000, 2001)).settle();
    assertThat(published.fit("s").getProvisionalSignals()).hasSize(1);
    assertThat(published.all(Topic.ALERTS)).isEmpty();

    Alert raised = driver.send(RISING.release(2001)).tick().all(Topic.ALERTS).get(0);
    assertThat(raised)
        .extracting(
            Alert::getStatus,
            Alert::getBaseline,
            Alert::getThroughYear,
            Alert::getCohortFrom,
            Alert::getCohortTo)
        .containsExactly(AlertStatus.RAISED, false, 2001, 1949.5, 1953.5);
    assertThat(published.all(Topic.NOTICES).get(0).getThroughYear()).isEqualTo(2000);
    assertThat(published.table(Topic.CHANGE_POINTS).keySet())
        .containsAll(raised.getChangePointIds());
    assertThat(raised.getChangePointIds()).isNotEmpty();
    assertThat(published.fit("s").getProvisionalSignals()).isEmpty();
    assertThat(driver.meters.get("cohortwatch.alerts.open").gauge().value()).isOne();

    ToyRegistry corrected = new ToyRegistry("s", 1994, ToyRegistry.NEVER);
    driver.send(corrected.years(2000, 2001)).settle();
    assertThat(published.fit("s").getOpenAlerts()).isOne();
    driver.send(corrected.release(2001)).tick();
    assertThat(published.table(Topic.ALERTS)).containsOnlyKeys(raised.getId());
    assertThat(published.table(Topic.ALERTS).get(raised.getId()).getStatus())
        .isEqualTo(AlertStatus.WITHDRAWN);
  }

  @Test
  void aRiseAtSomeAgesIsRecordedInTheFitAndRaisesNothing() {
    driver.send(QUIET.years(1994, 1999)).send(Input.release("s", 1999, null, null)).settle();
    List<Cell> screened =
        QUIET.cells(2000, 2002).stream()
            .map(
                cell ->
                    cell.age() < 45 || cell.age() >= 55
                        ? cell
                        : new Cell(cell.age(), cell.year(), 1.5 * cell.cases(), cell.personYears()))
            .toList();

    Published published =
        driver.send(QUIET.inputs(screened)).send(Input.release("s", 2002, null, null)).settle();

    assertThat(published.fit("s").getAgePeriodChanges())
        .singleElement()
        .extracting(
            AgePeriodChange::getAgeFrom, AgePeriodChange::getAgeTo, AgePeriodChange::getSinceYear)
        .containsExactly(45.0, 55.0, 2000);
    assertThat(published.all(Topic.ALERTS)).isEmpty();
  }

  @Test
  void excludedYearsRaiseNothing() {
    try (Driver excluding = new Driver(Map.of("alerts.excluded.years", "2000"))) {
      excluding.send(RISING.years(1994, 2000)).send(RISING.release(1999), RISING.release(2000));

      assertThat(excluding.settle().fit("s").getClosedThroughYear()).isEqualTo(2000);
      assertThat(excluding.published().all(Topic.ALERTS)).isEmpty();
    }
  }
}
