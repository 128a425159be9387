package org.cohortwatch.internal.stream.output;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortwatch.avro.AgePeriodChange;
import org.cohortwatch.avro.Completeness;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.FitStatus;
import org.cohortwatch.avro.PathPoint;
import org.cohortwatch.avro.ProvisionalSignal;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.internal.step.FitCoverage;
import org.cohortwatch.estimator.internal.step.FittedSurfaces;
import org.cohortwatch.estimator.internal.step.Step;
import org.cohortwatch.estimator.internal.step.Views;
import org.cohortwatch.estimator.internal.track.TrackedChangePoint;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.internal.track.TrackedSegment;
import org.cohortwatch.estimator.internal.track.Tracking;
import org.cohortwatch.estimator.internal.watch.AlertStatement;
import org.cohortwatch.estimator.internal.watch.NoticeEvent;
import org.cohortwatch.estimator.internal.watch.WatchState;
import org.cohortwatch.estimator.surveillance.AgeChange;
import org.cohortwatch.estimator.surveillance.Comparison;
import org.jspecify.annotations.Nullable;

/** Writes the record of the {@code fits} topic. */
final class FitRecord {

  private FitRecord() {}

  static Fit of(Step step, FitContext context) {
    Views views = step.after().views();
    Fit fit =
        ofData(context, step.after().fit(), step.coverage(), step.after().closedThroughYear());
    fit.setStatus(FitStatus.valueOf(step.refit().status().name()));
    fit.setMessage(message(step));
    fit.setAuditAgreed(step.refit().auditAgreed());
    FittedSurfaces surfaces = step.refit().surfaces();
    if (surfaces != null) {
      describeSolution(fit, surfaces);
      fit.setPath(
          views.path().stream()
              .map(
                  point -> new PathPoint(point.penalty(), point.segments(), point.criterionValue()))
              .toList());
    }
    describeTables(fit, views.rate().tracking(), views.excess().tracking());
    describeWatch(fit, step);
    return fit;
  }

  /** Returns a record that describes the data, and so far neither a solution nor a look. */
  static Fit ofData(
      FitContext context, long number, FitCoverage coverage, @Nullable Integer closed) {
    Fit fit = new Fit();
    fit.setStratum(context.stratum());
    fit.setFit(number);
    fit.setDataRevision(context.dataRevision());
    fit.setFittedAt(context.fittedAt());
    fit.setFitMillis(context.took().toMillis());
    fit.setPlane(context.plane().toString());
    fit.setCriterion(context.criterion());
    fit.setSuppressedBlocks(context.suppressedBlocks());
    fit.setHeldBlocks(context.heldBlocks());
    fit.setWaitingFor(context.waitingFor());
    fit.setPath(List.of());
    fit.setAgePeriodChanges(List.of());
    fit.setProvisionalSignals(List.of());
    describeData(fit, coverage, closed);
    return fit;
  }

  private static @Nullable String message(Step step) {
    String unwatched = step.notWatchedBecause();
    String message =
        Stream.of(
                step.refit().message(),
                unwatched == null ? null : "Not watched: " + unwatched + ".")
            .filter(Objects::nonNull)
            .collect(Collectors.joining(" "));
    return message.isEmpty() ? null : message;
  }

  private static void describeData(Fit fit, FitCoverage coverage, @Nullable Integer closed) {
    fit.setCases(coverage.cases());
    fit.setPersonYears(coverage.personYears());
    fit.setCasesNotFitted(coverage.casesNotFitted());
    fit.setPersonYearsNotFitted(coverage.personYearsNotFitted());
    fit.setFirstYear(coverage.firstYear());
    fit.setThroughYear(coverage.throughYear());
    fit.setClosedThroughYear(closed);
    Integer last = coverage.throughYear();
    if (coverage.awaitsPersonYears()) {
      fit.setCompleteness(Completeness.WAITING_FOR_PERSON_YEARS);
    } else {
      boolean allClosed = closed != null && (last == null || last <= closed);
      fit.setCompleteness(allClosed ? Completeness.CLOSED : Completeness.PROVISIONAL);
    }
  }

  static void describeSolution(Fit fit, FittedSurfaces surfaces) {
    fit.setCells(surfaces.grid().cellsWithData());
    fit.setExcessModel(Objects.toString(surfaces.excessModel(), null));
    TrackedFit rate = surfaces.rate();
    if (rate == null) {
      return;
    }
    Segmentation solution = rate.segmentation();
    fit.setPenalty(solution.penalty());
    fit.setScatter(solution.scatter());
    fit.setCriterionValue(solution.criterionValue());
    fit.setWarm(solution.warm());
    fit.setConverged(solution.converged());
    fit.setIterations(solution.solves());
  }

  static void describeTables(Fit fit, Tracking rate, Tracking excess) {
    fit.setSegments(rate.segments().size());
    fit.setExcessSegments(excess.segments().size());
    fit.setChangePoints(rate.changePoints().size() + excess.changePoints().size());
    fit.setChecksum(checksum(rate) + checksum(excess));
  }

  private static long checksum(Tracking view) {
    return view.segments().stream().mapToLong(TrackedSegment::fit).sum()
        + view.changePoints().stream().mapToLong(TrackedChangePoint::fit).sum();
  }

  private static void describeWatch(Fit fit, Step step) {
    WatchState watch = step.after().watch();
    fit.setOpenAlerts(watch.alerts().size());
    fit.setOpenNotices((int) watch.notices().stream().filter(NoticeEvent::isOpen).count());
    fit.setDispersion(watch.dispersion());
    fit.setAgePeriodChanges(
        watch.notices().stream()
            .filter(NoticeEvent::isStepByAge)
            .map(notice -> agePeriodChange(notice.change()))
            .toList());
    fit.setProvisionalSignals(
        step.after().openYears().signals().stream().map(FitRecord::provisional).toList());
  }

  private static AgePeriodChange agePeriodChange(AgeChange change) {
    return new AgePeriodChange(
        change.ages().from(),
        change.ages().to(),
        change.sinceYear(),
        null,
        change.comparison().rateRatio());
  }

  private static ProvisionalSignal provisional(AlertStatement signal) {
    Comparison comparison = signal.comparison();
    return new ProvisionalSignal(
        signal.cohorts().from(),
        signal.cohorts().to(),
        signal.sinceYear(),
        comparison.observed(),
        comparison.expected(),
        comparison.rateRatio());
  }
}
