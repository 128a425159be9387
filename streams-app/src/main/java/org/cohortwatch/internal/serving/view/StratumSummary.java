package org.cohortwatch.internal.serving.view;

import java.time.Instant;
import org.cohortwatch.avro.Completeness;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.FitStatus;
import org.jspecify.annotations.Nullable;

/** A stratum's line in the overview, masked. */
public record StratumSummary(
    String stratum,
    long fit,
    Instant fittedAt,
    FitStatus status,
    Completeness completeness,
    @Nullable Integer firstYear,
    @Nullable Integer throughYear,
    @Nullable Integer closedThroughYear,
    @Nullable Double cases,
    double personYears,
    int segments,
    int openAlerts) {

  StratumSummary withoutCases() {
    return new StratumSummary(
        stratum,
        fit,
        fittedAt,
        status,
        completeness,
        firstYear,
        throughYear,
        closedThroughYear,
        null,
        personYears,
        segments,
        openAlerts);
  }

  public static StratumSummary of(Fit fit, Mask mask) {
    return new StratumSummary(
        fit.getStratum(),
        fit.getFit(),
        fit.getFittedAt(),
        fit.getStatus(),
        fit.getCompleteness(),
        fit.getFirstYear(),
        fit.getThroughYear(),
        fit.getClosedThroughYear(),
        mask.count(fit.getCases()),
        fit.getPersonYears(),
        fit.getSegments(),
        fit.getOpenAlerts());
  }
}
