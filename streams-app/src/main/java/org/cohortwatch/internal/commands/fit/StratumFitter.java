package org.cohortwatch.internal.commands.fit;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.cohortwatch.estimator.fit.Bootstrap;
import org.cohortwatch.estimator.fit.Effects;
import org.cohortwatch.estimator.fit.Ensemble;
import org.cohortwatch.estimator.fit.PenalisedFit;
import org.cohortwatch.estimator.fit.People;
import org.cohortwatch.estimator.fit.Rates;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.internal.track.Tracking;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.GridTooLargeException;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Table;
import org.jspecify.annotations.Nullable;

/** Fits one stratum. */
final class StratumFitter {

  private final FitMethod method;
  private final Grid grid;

  /** Set where the person-years are those of known people, and they are to be resampled. */
  private final @Nullable People people;

  /** n in BIC and EBIC, where it is not the estimator's own. */
  private final @Nullable Integer sampleSize;

  private StratumFitter(FitMethod method, Table table, @Nullable FollowedPeople followed) {
    this.method = method;
    grid = Grid.of(table, method.plane(), method.resolution());
    FollowedPeople own = followed != null && followed.makesUp(grid) ? followed : null;
    people = own != null && method.resamples() ? own.on(grid, table) : null;
    sampleSize = own != null && !method.sampleSizeGiven() ? own.size() : null;
  }

  /** Data that cannot be fitted give a refusal, so that the other strata go on. */
  static StratumOutcome fit(
      FitMethod method,
      String stratum,
      Table table,
      @Nullable FollowedPeople followed,
      Executor executor) {
    try {
      StratumEstimate estimate = new StratumFitter(method, table, followed).estimate(executor);
      return new StratumOutcome(stratum, table, estimate, null);
    } catch (GridTooLargeException tooLarge) {
      String advice = "; coarsen it with --coarsen, as in --coarsen %s=5";
      return new StratumOutcome(
          stratum,
          table,
          null,
          tooLarge.getMessage() + advice.formatted(ResultRow.name(method.plane().columns())));
    } catch (IllegalArgumentException | ArithmeticException unfit) {
      return new StratumOutcome(
          stratum, table, null, unfit.getMessage() + planeAdvice(method, table));
    }
  }

  private static String planeAdvice(FitMethod method, Table table) {
    boolean agesOnly =
        table.usableRows().stream().anyMatch(row -> row.block().extent(Dimension.PERIOD) == null);
    return agesOnly && method.plane() != Plane.AGE ? "; try --plane age" : "";
  }

  private StratumEstimate estimate(Executor executor) {
    long start = System.nanoTime();
    Rates fitted = fitted();
    Effects effects = Effects.of(fitted);
    boolean mainEffects = method.model() == FitModel.AGE_COHORT;
    boolean converged = !mainEffects || effects.converged();
    List<String> warnings = new ArrayList<>();
    PenalisedFit penalised = StratumEstimate.penalised(fitted);
    if (penalised != null) {
      converged = penalised.converged();
      warnings.addAll(penalised.warnings());
    }
    if (!effects.converged()) {
      warnings.add("The main effects did not converge: some of them have no finite estimate.");
    }
    TrackedFit tracked =
        penalised instanceof Segmentation segments
            ? TrackedFit.after(Tracking.initial(), segments, 1)
            : null;
    Ensemble ensemble = ensemble(executor);
    if (ensemble != null && ensemble.unconverged() > 0) {
      warnings.add(ensemble.unconverged() + " bootstrap samples did not converge.");
    }
    return new StratumEstimate(
        mainEffects ? effects.mainEffects() : fitted,
        effects,
        tracked,
        ensemble,
        tracked == null || ensemble == null ? Map.of() : tracked.stabilities(ensemble::borderShare),
        converged,
        warnings,
        method.resamples() ? resampling() : null,
        Duration.ofNanos(System.nanoTime() - start));
  }

  private Rates fitted() {
    return switch (method.model()) {
      case SEGMENTED -> people == null ? segmenter().fit(grid) : segmenter().fit(people);
      case INTERACTION -> segmenter().fitInteraction(grid);
      case RIDGE -> {
        Smoother smoother = method.smoother();
        smoother = sampleSize == null ? smoother : smoother.withSampleSize(sampleSize);
        yield people == null ? smoother.fit(grid) : smoother.fit(people);
      }
      case AGE_COHORT, MLE -> Rates.observed(grid);
    };
  }

  private Segmenter segmenter() {
    return sampleSize == null ? method.segmenter() : method.segmenter().withSampleSize(sampleSize);
  }

  private @Nullable Ensemble ensemble(Executor executor) {
    Bootstrap bootstrap = method.bootstrap();
    if (bootstrap == null) {
      return null;
    }
    bootstrap = bootstrap.withExecutor(executor);
    return people == null ? bootstrap.run(grid) : bootstrap.run(people);
  }

  private String resampling() {
    if (method.model() == FitModel.INTERACTION) {
      return "The folds of an interaction thin the counts.";
    }
    return people != null
        ? "Folds and bootstrap samples are drawn by person."
        : "The person-years are not those of listed people, so folds thin the counts,"
            + " and bootstrap samples draw them anew.";
  }
}
