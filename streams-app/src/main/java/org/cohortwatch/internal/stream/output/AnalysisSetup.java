package org.cohortwatch.internal.stream.output;

import java.util.function.Function;
import org.cohortwatch.estimator.internal.step.StepSettings;
import org.cohortwatch.estimator.internal.step.Stepper;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Resolution;
import org.cohortwatch.estimator.surveillance.CohortTest;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.config.KnownChangeSetting;
import org.jspecify.annotations.Nullable;

/** Sets the step up from the settings, in the same way for the monitor and for a back-test. */
public final class AnalysisSetup {

  private AnalysisSetup() {}

  public static Stepper stepper(Config config) {
    Config.Fitting fit = config.fit();
    Resolution resolution = Resolution.finest();
    if (fit.ageWidth() != null) {
      resolution = resolution.withWidth(Dimension.AGE, fit.ageWidth());
    }
    if (fit.periodWidth() != null) {
      resolution =
          resolution
              .withWidth(Dimension.PERIOD, fit.periodWidth())
              .withWidth(Dimension.COHORT, fit.periodWidth());
    }
    return new Stepper(
        new StepSettings(
            fit.plane(),
            fit.ages(),
            resolution,
            SegmentSettings.segmenter(fit),
            SegmentSettings.excess(fit),
            config.refit().auditEvery(),
            tests(config.alerts())));
  }

  private static Function<String, CohortTest> tests(Config.Alerts alerts) {
    CohortTest common =
        CohortTest.defaults()
            .withRecurrenceYears(alerts.recurrenceYears())
            .withNoticeRecurrenceYears(alerts.noticeRecurrenceYears())
            .withMinRatio(alerts.minRatio())
            .withExcludedYears(alerts.excludedYears());
    return stratum -> {
      CohortTest test = common;
      for (KnownChangeSetting change : alerts.knownChanges()) {
        test =
            change.appliesTo(stratum) ? test.withKnownChange(change.ages(), change.year()) : test;
      }
      return test;
    };
  }

  /** Words the failure of a fit that a coarser grid would mend. */
  public static String tooLarge(@Nullable String cause) {
    return "The fit failed: " + cause + "; set fit.age.width or fit.period.width.";
  }

  /** Returns a number that changes with any setting of the segments or trends, in any process. */
  public static long fingerprint(Config config) {
    return 31 * SegmentSettings.fingerprint(config.fit())
        + TrendRecords.analysis(config).toString().hashCode();
  }
}
