package org.cohortwatch.internal.serving.view;

import java.util.List;
import org.cohortwatch.avro.AgePeriodChange;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.ProvisionalSignal;
import org.jspecify.annotations.Nullable;

/** A stratum's latest fit, masked. The fields are those of the Avro record. */
public record FitView(
    StratumSummary summary,
    @Nullable String message,
    @Nullable String waitingFor,
    @Nullable Double casesNotFitted,
    double personYearsNotFitted,
    int suppressedBlocks,
    int heldBlocks,
    @Nullable Double penalty,
    String criterion,
    boolean warm,
    boolean converged,
    int iterations,
    long fitMillis,
    @Nullable Double dispersion,
    List<Step> path,
    List<Change> agePeriodChanges,
    List<Signal> provisionalSignals) {

  /** One penalty that was tried. */
  public record Step(double penalty, int segments, double criterionValue) {}

  /** A change in some ages from some year on. */
  public record Change(
      double ageFrom, double ageTo, int sinceYear, @Nullable Integer untilYear, double rateRatio) {

    static Change of(AgePeriodChange change) {
      return new Change(
          change.getAgeFrom(),
          change.getAgeTo(),
          change.getSinceYear(),
          change.getUntilYear(),
          change.getRateRatio());
    }
  }

  /** A strong signal in years that are still open. */
  public record Signal(
      double cohortFrom,
      double cohortTo,
      @Nullable Integer sinceYear,
      @Nullable Double observed,
      double expected,
      @Nullable Double rateRatio) {

    static Signal of(ProvisionalSignal signal, Mask mask) {
      return new Signal(
          signal.getCohortFrom(),
          signal.getCohortTo(),
          signal.getSinceYear(),
          mask.count(signal.getObserved()),
          signal.getExpected(),
          mask.derived(signal.getObserved(), signal.getRateRatio()));
    }
  }

  /** Returns the fit without what depends on the exact total of its cases. */
  public FitView withoutTotals() {
    return new FitView(
        summary.withoutCases(),
        message,
        waitingFor,
        null,
        personYearsNotFitted,
        suppressedBlocks,
        heldBlocks,
        penalty,
        criterion,
        warm,
        converged,
        iterations,
        fitMillis,
        null,
        List.of(),
        agePeriodChanges,
        List.of());
  }

  public static FitView of(Fit fit, Mask mask) {
    // With one segment, the criterion is a function of the total and the person-years.
    List<Step> path =
        mask.hides(fit.getCases())
            ? List.of()
            : fit.getPath().stream()
                .map(p -> new Step(p.getPenalty(), p.getSegments(), p.getCriterionValue()))
                .toList();
    return new FitView(
        StratumSummary.of(fit, mask),
        fit.getMessage(),
        fit.getWaitingFor(),
        mask.count(fit.getCasesNotFitted()),
        fit.getPersonYearsNotFitted(),
        fit.getSuppressedBlocks(),
        fit.getHeldBlocks(),
        fit.getPenalty(),
        fit.getCriterion(),
        fit.getWarm(),
        fit.getConverged(),
        fit.getIterations(),
        fit.getFitMillis(),
        fit.getDispersion(),
        path,
        fit.getAgePeriodChanges().stream().map(Change::of).toList(),
        fit.getProvisionalSignals().stream().map(signal -> Signal.of(signal, mask)).toList());
  }
}
