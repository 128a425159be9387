package org.cohortwatch.internal.serving.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.CohortCurvePoint;
import org.cohortwatch.avro.CohortEvidence;
import org.cohortwatch.avro.YearEvidence;
import org.jspecify.annotations.Nullable;

/**
 * An alert as it stands, masked, with its evidence.
 *
 * @param cohortCurve empty in the records of release 1.0
 * @param history its material events, oldest first, ending with {@code latest}
 */
public record AlertView(
    MaskedAlertEvent latest,
    List<Year> byYear,
    List<Cohort> byCohort,
    List<CurvePoint> cohortCurve,
    List<String> changePointIds,
    List<MaskedAlertEvent> history) {

  /** Bounds the memory of an alert that is updated for decades. */
  private static final int MAX_HISTORY = 200;

  /** The band in one period. */
  public record Year(int year, @Nullable Double observed, double expected) {}

  /** One cohort since the onset. */
  public record Cohort(
      double cohortFrom, double cohortTo, @Nullable Double observed, double expected) {}

  /** The fitted rate of one year of birth, over the rate that the alert compares it with. */
  public record CurvePoint(double cohort, double rateRatio, double lower, double upper) {

    static CurvePoint of(CohortCurvePoint point) {
      return new CurvePoint(
          point.getCohort(),
          Digits.rounded(point.getRateRatio(), Digits.ESTIMATE),
          Digits.rounded(point.getLower(), Digits.ESTIMATE),
          Digits.rounded(point.getUpper(), Digits.ESTIMATE));
    }
  }

  /** Returns the alert after one more event. An event that was seen before changes nothing. */
  public static AlertView after(@Nullable AlertView before, Alert alert, Mask mask) {
    if (before != null && alert.getSequence() <= before.latest.sequence()) {
      return before;
    }
    MaskedAlertEvent latest = MaskedAlertEvent.of(alert, mask);
    List<Year> years = byYear(alert, latest, mask);
    List<Cohort> cohorts = byCohort(alert, latest, mask);
    List<MaskedAlertEvent> history = new ArrayList<>(before == null ? List.of() : before.history);
    history.removeIf(event -> !event.material());
    if (history.size() == MAX_HISTORY) {
      history.remove(1); // The first event says when the alert was raised, so it stays.
    }
    history.replaceAll(
        event -> splitsMasked(event, latest, years, cohorts) ? event.withoutSize() : event);
    history.add(latest);
    return new AlertView(
        latest,
        years,
        cohorts,
        latest.observed() == null
            ? List.of()
            : alert.getCohortCurve().stream().map(CurvePoint::of).toList(),
        List.copyOf(alert.getChangePointIds()),
        List.copyOf(history));
  }

  /** Returns the alert with ratios only, for a file that also holds the stratum's masked cells. */
  public AlertView withoutCounts() {
    return new AlertView(
        latest.withoutCounts(),
        List.of(),
        List.of(),
        cohortCurve,
        changePointIds,
        history.stream().map(MaskedAlertEvent::withoutCounts).toList());
  }

  /**
   * Tells whether an earlier total covers other masked counts than the latest does. The two totals
   * would then give those that lie between them.
   */
  private static boolean splitsMasked(
      MaskedAlertEvent earlier, MaskedAlertEvent latest, List<Year> years, List<Cohort> cohorts) {
    return differ(maskedYears(earlier, years), maskedYears(latest, years))
        || differ(maskedCohorts(earlier, cohorts), maskedCohorts(latest, cohorts));
  }

  private static boolean differ(List<?> earlier, List<?> latest) {
    return !earlier.isEmpty() && !earlier.equals(latest);
  }

  private static List<Year> maskedYears(MaskedAlertEvent event, List<Year> years) {
    return years.stream().filter(y -> y.observed() == null && side(y.year(), event) == 0).toList();
  }

  private static List<Cohort> maskedCohorts(MaskedAlertEvent event, List<Cohort> cohorts) {
    return cohorts.stream()
        .filter(c -> c.observed() == null && inBand(c.cohortFrom(), c.cohortTo(), event))
        .toList();
  }

  private static List<Year> byYear(Alert alert, MaskedAlertEvent event, Mask mask) {
    List<YearEvidence> years = alert.getByYear();
    List<@Nullable Double> shown =
        shown(years, YearEvidence::getObserved, year -> side(year.getYear(), event), mask);
    return IntStream.range(0, shown.size())
        .mapToObj(i -> new Year(years.get(i).getYear(), shown.get(i), years.get(i).getExpected()))
        .toList();
  }

  private static List<Cohort> byCohort(Alert alert, MaskedAlertEvent event, Mask mask) {
    List<CohortEvidence> cohorts = alert.getByCohort();
    List<@Nullable Double> shown =
        shown(
            cohorts,
            CohortEvidence::getObserved,
            cohort -> inBand(cohort.getCohortFrom(), cohort.getCohortTo(), event) ? 1 : 0,
            mask);
    List<Cohort> views = new ArrayList<>();
    for (CohortEvidence cohort : cohorts.subList(0, shown.size())) {
      Double observed = shown.get(views.size());
      views.add(
          new Cohort(cohort.getCohortFrom(), cohort.getCohortTo(), observed, cohort.getExpected()));
    }
    return List.copyOf(views);
  }

  /**
   * Masks a series, or returns none of it if it cannot be masked. The alert gives the total of one
   * group, and the expected cases of another may add up to its total, being fitted to it.
   */
  private static <T> List<@Nullable Double> shown(
      List<T> series, ToDoubleFunction<T> observed, ToIntFunction<T> group, Mask mask) {
    double[] counts = series.stream().mapToDouble(observed).toArray();
    List<@Nullable Double> shown = new ArrayList<>();
    mask.hidden(counts, series.stream().mapToInt(group).toArray())
        .ifPresent(
            hidden -> {
              for (int i = 0; i < counts.length; i++) {
                shown.add(hidden[i] ? null : counts[i]);
              }
            });
    return shown;
  }

  /** Returns -1 for a year before those of the event's total, 0 for one of them, and else 1. */
  private static int side(int year, MaskedAlertEvent event) {
    if (event.sinceYear() != null && year < event.sinceYear()) {
      return -1;
    }
    return year > Objects.requireNonNullElse(event.untilYear(), event.throughYear()) ? 1 : 0;
  }

  private static boolean inBand(double cohortFrom, double cohortTo, MaskedAlertEvent event) {
    double middle = (cohortFrom + cohortTo) / 2;
    return middle >= event.cohortFrom() && middle < event.cohortTo();
  }
}
