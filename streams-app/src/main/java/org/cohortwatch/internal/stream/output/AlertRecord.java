package org.cohortwatch.internal.stream.output;

import java.util.List;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertKind;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.CohortCurvePoint;
import org.cohortwatch.avro.CohortEvidence;
import org.cohortwatch.avro.YearEvidence;
import org.cohortwatch.estimator.internal.step.Step;
import org.cohortwatch.estimator.internal.watch.AlertEvent;
import org.cohortwatch.estimator.internal.watch.AlertStatement;
import org.cohortwatch.estimator.surveillance.CohortEffect;
import org.cohortwatch.estimator.surveillance.CohortEffect.Counts;
import org.cohortwatch.estimator.surveillance.Comparison;

/** Writes the record of the {@code alerts} topic. */
final class AlertRecord {

  private AlertRecord() {}

  static String id(String stratum, int number) {
    return stratum + "/a" + number;
  }

  static Alert of(AlertEvent event, Step step, FitContext context) {
    Alert alert = new Alert();
    alert.setId(id(context.stratum(), event.number()));
    alert.setStratum(context.stratum());
    alert.setSequence(event.sequence());
    alert.setFit(step.after().fit());
    alert.setEmittedAt(context.fittedAt());
    alert.setStatus(AlertStatus.valueOf(event.status().name()));
    alert.setMaterial(event.material());
    alert.setBaseline(event.baseline());
    alert.setThroughYear(event.throughYear());
    alert.setMessage(event.message());
    alert.setChangePointIds(
        step.changePointsAround(event.statement()).stream()
            .map(number -> ViewRecords.changePointId(context.stratum(), number))
            .toList());
    describe(alert, event.statement());
    CohortEffect effect = event.effect();
    if (effect == null) {
      alert.setKind(AlertKind.UNKNOWN);
      alert.setByYear(List.of());
      alert.setByCohort(List.of());
      alert.setCohortCurve(List.of());
    } else {
      describe(alert, effect);
    }
    return alert;
  }

  private static void describe(Alert alert, AlertStatement statement) {
    Comparison comparison = statement.comparison();
    alert.setCohortFrom(statement.cohorts().from());
    alert.setCohortTo(statement.cohorts().to());
    alert.setSinceYear(statement.sinceYear());
    alert.setObserved(comparison.observed());
    alert.setExpected(comparison.expected());
    alert.setRateRatio(comparison.rateRatio());
    alert.setLower(comparison.lower());
    alert.setUpper(comparison.upper());
    alert.setIntervalAllowsForSelection(false);
  }

  private static void describe(Alert alert, CohortEffect effect) {
    alert.setKind(AlertKind.valueOf(effect.pattern().kind().name()));
    alert.setUntilYear(effect.untilYear());
    alert.setAgeFrom(effect.ages().from());
    alert.setAgeTo(effect.ages().to());
    alert.setAgePeriodRatio(effect.agePeriodRatio());
    alert.setRecurrenceYears(effect.recurrenceYears());
    alert.setByYear(effect.byPeriod().stream().map(AlertRecord::ofPeriod).toList());
    alert.setByCohort(effect.byCohort().stream().map(AlertRecord::ofCohort).toList());
    alert.setCohortCurve(
        effect.curve().stream()
            .map(at -> new CohortCurvePoint(at.cohort(), at.rateRatio(), at.lower(), at.upper()))
            .toList());
  }

  private static YearEvidence ofPeriod(Counts counts) {
    int year = (int) Math.floor(counts.span().from());
    return new YearEvidence(year, counts.observed(), counts.expected());
  }

  private static CohortEvidence ofCohort(Counts counts) {
    return new CohortEvidence(
        counts.span().from(), counts.span().to(), counts.observed(), counts.expected());
  }
}
