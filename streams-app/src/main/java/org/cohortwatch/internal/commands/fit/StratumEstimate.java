package org.cohortwatch.internal.commands.fit;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.cohortwatch.estimator.fit.Effects;
import org.cohortwatch.estimator.fit.Ensemble;
import org.cohortwatch.estimator.fit.Interaction;
import org.cohortwatch.estimator.fit.PenalisedFit;
import org.cohortwatch.estimator.fit.Rates;
import org.cohortwatch.estimator.fit.Survival;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.lexis.Grid;
import org.jspecify.annotations.Nullable;

/**
 * What was found in one stratum.
 *
 * @param tracked the numbered segments and their borders; null unless the model has segments
 * @param stabilities by the number of the change point; empty without a bootstrap
 * @param converged false if the model's own fit stopped at an iteration limit
 * @param resampling how the data were folded or drawn again; null if they were not
 */
record StratumEstimate(
    Rates rates,
    Effects effects,
    @Nullable TrackedFit tracked,
    @Nullable Ensemble ensemble,
    Map<Integer, Double> stabilities,
    boolean converged,
    List<String> warnings,
    @Nullable String resampling,
    Duration took) {

  Grid grid() {
    return rates.grid();
  }

  /** The fit that chose a penalty, if the model has one. That of an interaction is of ratios. */
  @Nullable PenalisedFit penalised() {
    return penalised(rates);
  }

  static @Nullable PenalisedFit penalised(Rates rates) {
    if (rates instanceof Interaction interaction) {
      return interaction.segmentation();
    }
    return rates instanceof PenalisedFit fit ? fit : null;
  }

  /** The curve of a row: the bootstrap's median with its band if there is one. */
  Survival survival(int row) {
    return ensemble != null ? ensemble.survival(row) : rates.survival(row);
  }
}
