package org.cohortwatch.harness.drill;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.avro.specific.SpecificRecordBase;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.DeadLetter;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.avro.Segment;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.output.TopicUpdate;
import org.cohortwatch.internal.testing.Records;
import org.junit.jupiter.api.Test;

/** The drill is worth only as much as its audit: each test spoils a right answer in one way. */
class AuditTest {

  private static final String STRATUM = "s";
  private static final String SEGMENT = "s/s1";
  private static final TopicUpdate LETTER =
      new TopicUpdate(Topic.DEAD_LETTERS, "cases/0/7", new DeadLetter());

  /** Two cases at 40 and one at 41, in the cohort that starts in mid-1959. */
  private final List<SpecificRecordBase> inputs =
      new ArrayList<>(
          List.of(
              event("1960-02-01", "2000-02-01"),
              event("1959-12-01", "2000-11-30"),
              event("1960-02-29", "2001-03-01"),
              Records.exposure(STRATUM, 40, 1, 2000, 100),
              Records.exposure(STRATUM, 41, 1, 2001, 200)));

  private final List<TopicUpdate> published =
      new ArrayList<>(
          List.of(
              surface(1959.5, List.of(2.0, 1.0), List.of(100.0, 200.0)),
              segment(),
              alert("s/a1"),
              fit(1),
              LETTER));

  @Test
  void theRightOutputsPass() {
    assertThat(audit()).isEqualTo(new Audit(0, 0, 0, 0, 0, 0));
  }

  @Test
  void aLostCaseIsFound() {
    inputs.add(event("1960-01-05", "2000-06-01"));
    assertFinds(new Audit(1, 0, 0, 0, 0, 0));
  }

  @Test
  void aDoubledCaseIsFound() {
    published.set(0, surface(1959.5, List.of(3.0, 1.0), List.of(100.0, 200.0)));
    assertFinds(new Audit(1, 0, 0, 0, 0, 0));
  }

  @Test
  void aLostCaseAndADoubledOneDoNotCancel() {
    published.set(0, surface(1959.5, List.of(1.0, 2.0), List.of(100.0, 200.0)));
    assertFinds(new Audit(2, 0, 0, 0, 0, 0));
  }

  @Test
  void oneDayOfFollowUpIsFound() {
    LocalDate birth = LocalDate.parse("1960-07-01");
    inputs.clear();
    inputs.add(
        new FollowUp(
            STRATUM,
            birth,
            birth.plusYears(41).minusDays(10),
            birth.plusYears(41).plusDays(5),
            true));
    published.set(0, surface(1960, List.of(0.0, 1.0), List.of(10 / 365.25, 5 / 365.25)));
    assertThat(audit().cells()).isEqualTo(0);
    published.set(0, surface(1960, List.of(0.0, 1.0), List.of(9 / 365.25, 5 / 365.25)));
    assertFinds(new Audit(1, 0, 0, 0, 0, 0));
  }

  @Test
  void aDeadLetterMustComeExactlyOnce() {
    published.add(LETTER);
    assertFinds(new Audit(0, 1, 0, 0, 0, 0));
    published.removeIf(LETTER::equals);
    assertFinds(new Audit(0, 1, 0, 0, 0, 0));
  }

  @Test
  void aFitThatIsPublishedTwiceOrSkippedIsFound() {
    published.add(fit(1));
    assertFinds(new Audit(0, 0, 1, 0, 0, 0));
    published.add(fit(3));
    assertFinds(new Audit(0, 0, 2, 0, 0, 0));
  }

  @Test
  void anAlertThatIsRaisedAgainIsFoundUnderAnyId() {
    published.add(alert("s/a1"));
    published.add(alert("s/a2"));
    assertFinds(new Audit(0, 0, 0, 2, 2, 0));
  }

  @Test
  void aLostAlertIsFound() {
    published.removeIf(update -> update.topic().equals(Topic.ALERTS));
    assertFinds(new Audit(0, 0, 0, 1, 0, 0));
  }

  @Test
  void aSegmentThatGoesOrComesBackIsFound() {
    published.add(new TopicUpdate(Topic.SEGMENTS, SEGMENT, null));
    assertFinds(new Audit(0, 0, 1, 0, 0, 1));
    published.add(segment());
    assertFinds(new Audit(0, 0, 0, 0, 0, 1));
  }

  private void assertFinds(Audit expected) {
    assertThat(audit()).isEqualTo(expected);
    assertThat(audit().isClean()).isFalse();
  }

  private Audit audit() {
    Outputs outputs = new Outputs();
    published.forEach(outputs::add);
    return Audit.of(
        new Audit.Expected(
            BatchCount.count(inputs),
            List.of(LETTER.key()),
            List.of(new AlertTrace("s/a1", 1, "RAISED", 2001, 3)),
            Set.of(SEGMENT)),
        outputs);
  }

  private static CaseEvent event(String birth, String date) {
    return new CaseEvent(STRATUM, LocalDate.parse(birth), LocalDate.parse(date));
  }

  private static TopicUpdate surface(double cohort, List<Double> cases, List<Double> personYears) {
    Surface surface = new Surface();
    surface.setStratum(STRATUM);
    surface.setColumnCuts(List.of(40.0, 41.0, 42.0));
    surface.setRowCuts(List.of(cohort, cohort + 1));
    surface.setCases(cases);
    surface.setPersonYears(personYears);
    return new TopicUpdate(Topic.SURFACES, "s/2001/0", surface);
  }

  private static TopicUpdate segment() {
    Segment segment = new Segment();
    segment.setStratum(STRATUM);
    segment.setFit(1);
    segment.setCases(3);
    return new TopicUpdate(Topic.SEGMENTS, SEGMENT, segment);
  }

  private static TopicUpdate fit(long number) {
    Fit fit = new Fit();
    fit.setStratum(STRATUM);
    fit.setFit(number);
    fit.setCases(3);
    fit.setSegments(1);
    fit.setChecksum(1);
    return new TopicUpdate(Topic.FITS, STRATUM, fit);
  }

  private static TopicUpdate alert(String id) {
    Alert alert = new Alert();
    alert.setId(id);
    alert.setSequence(1);
    alert.setStatus(AlertStatus.RAISED);
    alert.setThroughYear(2001);
    alert.setObserved(3);
    return new TopicUpdate(Topic.ALERTS, id, alert);
  }
}
