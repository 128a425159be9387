package org.cohortwatch.estimator.internal.watch;

import static org.cohortwatch.estimator.internal.watch.Phrases.ages;
import static org.cohortwatch.estimator.internal.watch.Phrases.births;
import static org.cohortwatch.estimator.internal.watch.Phrases.compared;
import static org.cohortwatch.estimator.internal.watch.Phrases.counts;
import static org.cohortwatch.estimator.internal.watch.Phrases.departure;
import static org.cohortwatch.estimator.internal.watch.Phrases.format;

import java.util.List;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.surveillance.CohortEffect;
import org.cohortwatch.estimator.surveillance.CohortPattern;
import org.cohortwatch.estimator.surveillance.Comparison;

/** The one sentence of each event of an alert. */
final class AlertSentences {

  static final String DATA_GONE = "the data that showed it are no longer watched";
  static final String NOT_CONFIRMED =
      "release 1.0 raised it, and the present test, which lets trends differ by age, does not"
          + " confirm it";

  private AlertSentences() {}

  static String raised(CohortEffect effect, boolean baseline) {
    return finding(effect) + (baseline ? "; this was already so at the first look." : ".");
  }

  static String current(CohortEffect effect) {
    return finding(effect) + ".";
  }

  static String updated(CohortEffect effect, AlertStatement before) {
    return effect.untilYear() != null
        ? finding(effect) + "; the effect has since ended."
        : format(
            "%s; the last report was %s in those born %s.",
            finding(effect), departure(before.comparison()), births(before.cohorts()));
  }

  /** Takes the reason as a clause that follows "because". */
  static String withdrawn(AlertStatement reported, String reason) {
    return format(
        "The report of %s in people born %s is withdrawn, because %s.",
        departure(reported.comparison()), births(reported.cohorts()), reason);
  }

  static String tooSmall(Comparison comparison) {
    return format(
        "the difference has shrunk to %s (%s)", departure(comparison), counts(comparison));
  }

  static String notBorneOut(boolean corrected) {
    return corrected ? "the corrected data do not bear it out" : "the data no longer bear it out";
  }

  private static String finding(CohortEffect effect) {
    return format(
        "%s %s %s: %s, at %s",
        subject(effect),
        compared(effect.comparison()),
        reference(effect.pattern()),
        counts(effect.comparison()),
        ages(effect.ages()));
  }

  private static String subject(CohortEffect effect) {
    CohortPattern pattern = effect.pattern();
    String born = births(pattern.cohorts());
    Integer since = pattern.sinceYear();
    Integer until = effect.untilYear();
    if (since == null) {
      return format("People born %s have had", born);
    }
    if (until == null) {
      return format("Since %d, people born %s have had", since, born);
    }
    String years = until > since ? format("From %d to %d", since, until) : "In " + since;
    return format("%s, people born %s had", years, born);
  }

  private static String reference(CohortPattern pattern) {
    List<Span> others = pattern.references();
    return switch (pattern.kind()) {
      case PEAK, TROUGH ->
          format(
              "the line between those born %s and %s implies",
              births(others.get(0)), births(others.get(1)));
      case YOUNGEST ->
          others.isEmpty()
              ? "the trend of the older cohorts implies"
              : format(
                  "the trend of those born %s implies",
                  births(new Span(others.get(0).from(), others.get(1).to())));
      case ONSET -> "their earlier course and the other cohorts imply";
    };
  }
}
