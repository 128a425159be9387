package org.cohortwatch.estimator.internal.watch;

import java.util.List;
import org.cohortwatch.estimator.internal.watch.AlertEvent.Status;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.surveillance.CohortTest;

/** A baseline look and then one look for each period, with all that they told. */
public record WatchRun(Look looks) {

  public static WatchRun of(Table table, int baselineYear, int lastYear) {
    return of(CohortTest.defaults(), table, baselineYear, lastYear, 1);
  }

  public static WatchRun of(
      CohortTest test, Table table, int baselineYear, int lastYear, int step) {
    Watch watch = new Watch(test);
    Look looks = Look.unchanged(WatchState.initial());
    for (int year = baselineYear; year <= lastYear; year += step) {
      looks = looks.then(watch.look(looks.state(), table, year));
    }
    return new WatchRun(looks);
  }

  /** Returns the intersection of an event's cohorts with [from, to), over their union. */
  public static double overlap(AlertEvent event, double from, double to) {
    AlertStatement said = event.statement();
    return said.likeness(new AlertStatement(new Span(from, to), null, said.comparison()));
  }

  public static double ratio(AlertEvent event) {
    return event.statement().comparison().rateRatio();
  }

  public WatchState state() {
    return looks.state();
  }

  /** Returns the events of alerts, less those that only refresh the evidence. */
  public List<AlertEvent> events() {
    return looks.alerts().stream().filter(AlertEvent::material).toList();
  }

  public AlertEvent latest() {
    return looks.alerts().get(looks.alerts().size() - 1);
  }

  public List<NoticeEvent> notices() {
    return looks.notices();
  }

  public List<AlertEvent> with(Status status) {
    return events().stream().filter(event -> event.status() == status).toList();
  }

  /** Returns the alerts that were raised as news, after the baseline. */
  public List<AlertEvent> news() {
    return with(Status.RAISED).stream().filter(event -> !event.baseline()).toList();
  }
}
