package org.cohortwatch.internal.stream.topology.refit;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.util.List;
import org.cohortwatch.estimator.surveillance.Comparison;
import org.cohortwatch.internal.stream.topology.refit.StoredWatch.StoredAlert;
import org.cohortwatch.internal.stream.topology.refit.StoredWatch.StoredCounts;
import org.cohortwatch.internal.stream.topology.refit.StoredWatch.StoredNotice;
import org.cohortwatch.internal.stream.topology.refit.StoredWatch.StoredSpan;
import org.cohortwatch.internal.stream.topology.refit.StoredWatch.StoredStatement;
import org.jspecify.annotations.Nullable;

/** The alerts of a stratum as release 1.0 stored them. What only its own test used is left out. */
@JsonIgnoreProperties({"fingerprint", "smallAtBaseline"})
record FormatOneWatch(
    @Nullable Integer baselineYear,
    @Nullable Integer throughYear,
    int alertsRaised,
    List<OpenAlert> alerts,
    List<AgePeriodChange> agePeriodChanges,
    @Nullable Double dispersion) {

  @JsonIgnoreProperties("gradual")
  record OpenAlert(int number, int sequence, boolean baseline, Signal told) {

    StoredAlert upgraded() {
      StoredStatement reported =
          new StoredStatement(
              new StoredSpan(told.cohortFrom, told.cohortTo),
              told.sinceYear,
              StoredCounts.of(Comparison.ofCounts(told.observed, told.expected)));
      return new StoredAlert(number, sequence, baseline, null, reported, null);
    }
  }

  record Signal(
      double cohortFrom,
      double cohortTo,
      @Nullable Integer sinceYear,
      double observed,
      double expected) {}

  record AgePeriodChange(
      double ageFrom, double ageTo, int sinceYear, @Nullable Integer untilYear, double rateRatio) {

    /** It had no notice, so it has no number. Fits list it until the next look. */
    StoredNotice upgraded() {
      return new StoredNotice(
          0,
          "STAYED_AT_AGES",
          true,
          sinceYear,
          "STEP_AT_AGES",
          new StoredSpan(ageFrom, ageTo),
          sinceYear,
          new StoredCounts(rateRatio, 1, rateRatio, rateRatio),
          0,
          null);
    }
  }

  /** The next look confirms or withdraws the open alerts. */
  StoredWatch upgraded() {
    return new StoredWatch(
        baselineYear,
        throughYear,
        0,
        throughYear != null,
        alertsRaised,
        alerts.stream().map(OpenAlert::upgraded).toList(),
        0,
        agePeriodChanges.stream()
            .filter(change -> change.untilYear == null)
            .map(AgePeriodChange::upgraded)
            .toList(),
        dispersion,
        0,
        0,
        List.of());
  }
}
