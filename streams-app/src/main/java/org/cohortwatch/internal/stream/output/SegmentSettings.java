package org.cohortwatch.internal.stream.output;

import java.util.Locale;
import org.cohortwatch.estimator.fit.Criterion;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.internal.step.ExcessSettings;
import org.cohortwatch.internal.base.config.Config;

/** Reads how the two views are segmented from the settings. */
final class SegmentSettings {

  private SegmentSettings() {}

  static Segmenter segmenter(Config.Fitting fit) {
    return Segmenter.defaults()
        .withCriterion(Criterion.valueOf(fit.criterion().toUpperCase(Locale.ROOT)))
        .withOverdispersion(fit.overdispersion())
        .withMinStep(fit.minStep());
  }

  static ExcessSettings excess(Config.Fitting fit) {
    return new ExcessSettings(ExcessSettings.Model.named(fit.excessModel()), fit.excessMinStep());
  }

  /**
   * Returns a number that changes with any setting that shapes the segments, in any process. The
   * settings that release 1.0 lacked count only where they are changed, so that an upgrade does not
   * refit every stratum at once.
   */
  static long fingerprint(Config.Fitting fit) {
    String text =
        "%s %s %s %s %s"
            .formatted(fit.plane(), fit.criterion(), fit.ages(), fit.ageWidth(), fit.periodWidth());
    if (!fit.overdispersion()
        || fit.minStep() != 1
        || !excess(fit).equals(ExcessSettings.DEFAULTS)) {
      text +=
          " %s %s %s %s"
              .formatted(
                  fit.overdispersion(), fit.minStep(), fit.excessModel(), fit.excessMinStep());
    }
    return text.hashCode();
  }
}
