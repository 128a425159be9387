package org.cohortwatch.internal.stream.output;

import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.NoticeKind;
import org.cohortwatch.avro.NoticeStatus;
import org.cohortwatch.estimator.internal.step.Step;
import org.cohortwatch.estimator.internal.watch.NoticeEvent;
import org.cohortwatch.estimator.surveillance.AgeChange;
import org.cohortwatch.estimator.surveillance.Comparison;

/** Writes the record of the {@code notices} topic. */
final class NoticeRecord {

  private NoticeRecord() {}

  static Notice of(NoticeEvent event, Step step, FitContext context) {
    AgeChange change = event.change();
    Comparison comparison = change.comparison();
    Integer alert = event.alert();
    Notice notice = new Notice();
    notice.setId(context.stratum() + "/n" + event.number());
    notice.setStratum(context.stratum());
    notice.setSequence(event.sequence());
    notice.setFit(step.after().fit());
    notice.setEmittedAt(context.fittedAt());
    notice.setStatus(NoticeStatus.valueOf(event.status().name()));
    notice.setKind(event.isGradual() ? NoticeKind.GRADUAL : NoticeKind.SUDDEN);
    notice.setBaseline(event.baseline());
    notice.setThroughYear(event.throughYear());
    notice.setSinceYear(change.sinceYear());
    notice.setAgeFrom(change.ages().from());
    notice.setAgeTo(change.ages().to());
    notice.setObserved(comparison.observed());
    notice.setExpected(comparison.expected());
    notice.setRateRatio(comparison.rateRatio());
    notice.setLower(comparison.lower());
    notice.setUpper(comparison.upper());
    notice.setMessage(event.message());
    notice.setAlertId(alert == null ? null : AlertRecord.id(context.stratum(), alert));
    return notice;
  }
}
