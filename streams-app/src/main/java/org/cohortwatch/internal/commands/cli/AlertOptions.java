package org.cohortwatch.internal.commands.cli;

import java.util.List;
import java.util.Map;
import org.cohortwatch.internal.base.config.SettingKey;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What deserves an alert, in {@code serve} and in {@code replay}. */
final class AlertOptions {

  @Option(
      names = "--recurrence-years",
      paramLabel = "YEARS",
      description = "Mean years between false alerts in one stratum. Default: 400.")
  private @Nullable String recurrenceYears;

  @Option(
      names = "--notice-recurrence-years",
      paramLabel = "YEARS",
      description = "Mean years between false notices in one stratum. Default: 100.")
  private @Nullable String noticeRecurrenceYears;

  @Option(
      names = "--min-ratio",
      paramLabel = "RATIO",
      description = "The smallest departure worth an alert, either way. Default: 1.1.")
  private @Nullable String minRatio;

  @Option(
      names = "--exclude-years",
      paramLabel = "YEAR,...",
      description = "Years that alerts leave out, such as 2020,2021.")
  private @Nullable String excludedYears;

  @Option(
      names = "--known-change",
      paramLabel = "CHANGE",
      description =
          "A programme or a coding change that needs no report, such as '50:65 from 1988' or"
              + " '50:65 from 1988 in Breast*'. Repeatable.")
  private @Nullable List<String> knownChanges;

  void addTo(Map<String, @Nullable Object> settings) {
    settings.put(SettingKey.ALERTS_RECURRENCE_YEARS.toString(), recurrenceYears);
    settings.put(SettingKey.ALERTS_NOTICE_RECURRENCE_YEARS.toString(), noticeRecurrenceYears);
    settings.put(
        SettingKey.ALERTS_KNOWN_CHANGES.toString(),
        knownChanges == null ? null : String.join(";", knownChanges));
    settings.put(SettingKey.ALERTS_MIN_RATIO.toString(), minRatio);
    settings.put(SettingKey.ALERTS_EXCLUDED_YEARS.toString(), excludedYears);
  }
}
