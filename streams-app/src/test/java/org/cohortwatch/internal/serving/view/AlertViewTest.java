package org.cohortwatch.internal.serving.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortwatch.avro.AlertStatus.RAISED;
import static org.cohortwatch.avro.AlertStatus.UPDATED;
import static org.cohortwatch.avro.AlertStatus.WITHDRAWN;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.NoticeStatus;
import org.cohortwatch.avro.YearEvidence;
import org.junit.jupiter.api.Test;

class AlertViewTest {

  private static final Mask MASK = new Mask(5);

  @Test
  void anAlertOnFewCasesShowsNeitherCountNorRatioNorItsOwnSentence() {
    AlertView view = AlertView.after(null, Samples.alert("lung", 1, RAISED, 3), MASK);

    MaskedAlertEvent event = view.latest();
    assertThat(event)
        .extracting("observed", "rateRatio", "lower", "upper", "agePeriodRatio", "recurrenceYears")
        .containsOnlyNulls();
    assertThat(event.message()).doesNotContain("3");
    assertThat(List.of(view.byYear(), view.byCohort(), view.cohortCurve())).allMatch(List::isEmpty);
  }

  @Test
  void aWithdrawalDoesNotQuoteASmallCountAsItsReason() {
    Alert alert = Samples.alert("lung", 2, WITHDRAWN, 50);

    alert.setMessage("The difference has shrunk (3 against 2.9).");
    assertThat(MaskedAlertEvent.of(alert, MASK).message()).doesNotContain("3");

    alert.setMessage("The difference has shrunk (1,003 against 990).");
    assertThat(MaskedAlertEvent.of(alert, MASK).message()).isEqualTo(alert.getMessage());
  }

  @Test
  void aNoticeOnFewCasesIsMaskedInTheSameWay() {
    Notice notice = Samples.notice("lung", 1, NoticeStatus.RAISED, 3);

    MaskedNoticeEvent event = NoticeView.after(null, notice, MASK).latest();

    assertThat(event).extracting("observed", "rateRatio", "lower", "upper").containsOnlyNulls();
    assertThat(event.message()).doesNotContain("3");
  }

  @Test
  void aRefreshGivesTheFiguresButLeavesNoTraceInTheHistory() {
    AlertView view = AlertView.after(null, Samples.alert("lung", 1, RAISED, 50), MASK);
    for (int sequence = 2; sequence <= 4; sequence++) {
      Alert refresh = Samples.alert("lung", sequence, UPDATED, 50 + sequence);
      refresh.setMaterial(false);
      view = AlertView.after(view, refresh, MASK);
    }

    assertThat(view.latest().observed()).isEqualTo(54);
    assertThat(view.history()).extracting(MaskedAlertEvent::sequence).containsExactly(1, 4);
  }

  @Test
  void aYearCannotBeHadFromTheTotalsOfTwoEvents() {
    double[] years = {20, 30, 2, 3, 40};
    AlertView view = null;
    List<YearEvidence> evidence = new ArrayList<>();
    for (double cases : years) {
      evidence.add(new YearEvidence(2001 + evidence.size(), cases, 1.0));
      double total = evidence.stream().mapToDouble(YearEvidence::getObserved).sum();
      Alert alert = Samples.alert("lung", evidence.size(), UPDATED, total);
      alert.setThroughYear(2000 + evidence.size());
      alert.setByYear(List.copyOf(evidence));
      view = AlertView.after(view, alert, MASK);
    }

    assertThat(view.history())
        .extracting(MaskedAlertEvent::observed)
        .containsExactly(20.0, null, null, 55.0, 95.0);
    assertThat(view.history().get(2).message()).doesNotContain("52");
  }

  @Test
  void aYearCannotBeSubtractedFromTheAlertsTotal() {
    Alert alert = Samples.alert("lung", 1, RAISED, 52);
    alert.setSinceYear(2001);
    alert.setThroughYear(2003);
    alert.setByYear(
        List.of(
            new YearEvidence(2000, 6.0, 1.0),
            new YearEvidence(2001, 2.0, 1.0),
            new YearEvidence(2002, 30.0, 1.0),
            new YearEvidence(2003, 20.0, 1.0)));

    assertThat(AlertView.after(null, alert, MASK).byYear())
        .extracting(AlertView.Year::observed)
        .containsExactly(6.0, null, null, 20.0);
  }

  @Test
  void historyIgnoresRepeatsAndKeepsTheFirstEventHoweverLongItGrows() {
    AlertView view = null;
    for (int sequence = 1; sequence <= 300; sequence++) {
      Alert alert = Samples.alert("lung", sequence, sequence == 1 ? RAISED : UPDATED, 50);
      view = AlertView.after(AlertView.after(view, alert, MASK), alert, MASK);
    }

    assertThat(view.history())
        .extracting(MaskedAlertEvent::sequence)
        .hasSize(200)
        .doesNotHaveDuplicates()
        .startsWith(1, 102)
        .endsWith(300);
  }

  @Test
  void newEffectsComeBeforeBaselineFindingsAndWithdrawnAlerts() {
    Alert strong = Samples.alert("strong", 1, RAISED, 50);
    strong.setRecurrenceYears(1e6);
    Alert baseline = Samples.alert("baseline", 1, RAISED, 50);
    baseline.setBaseline(true);
    baseline.setRecurrenceYears(1e9);

    assertThat(
            Stream.of(
                    Samples.alert("gone", 2, WITHDRAWN, 50),
                    baseline,
                    Samples.alert("faint", 1, RAISED, 50),
                    strong)
                .map(alert -> MaskedAlertEvent.of(alert, MASK))
                .sorted(MaskedAlertEvent.MOST_URGENT_FIRST)
                .map(MaskedAlertEvent::stratum))
        .containsExactly("strong", "faint", "baseline", "gone");
  }

  @Test
  void aFitOfFewCasesShowsNeitherThemNorItsCriterion() {
    Fit fit = Samples.fit("lung", 1, 2002);
    fit.setCases(4);
    fit.setCasesNotFitted(1);

    FitView view = FitView.of(fit, MASK);

    assertThat(view.summary().cases()).isNull();
    assertThat(view.casesNotFitted()).isNull();
    assertThat(view.path()).isEmpty();
    assertThat(view.provisionalSignals().get(0))
        .extracting("observed", "rateRatio")
        .containsOnlyNulls();
  }

  @Test
  void numbersThatJsonLacksBecomeNull() {
    byte[] json = Json.bytes(List.of(Double.NaN, Double.POSITIVE_INFINITY, 3.0, 0.5));

    assertThat(new String(json, UTF_8)).isEqualTo("[null,null,3,0.5]");
  }
}
