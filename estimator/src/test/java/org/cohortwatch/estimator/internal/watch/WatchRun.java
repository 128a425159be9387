package org.cohortwatch.estimator.internal.watch;

import java.util.List;
import org.cohortwatch.estimator.internal.watch.AlertEvent.Status;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.surveillance.CohortTest;

/** A baseline look and then one look for each period, with all that they told. */
record WatchRun(Look looks) {

  static WatchRun of(Table table, int baselineYear, int lastYear) {
    return of(CohortTest.defaults(), table, baselineYear, lastYear, 1);
  }

  static WatchRun of(CohortTest test, Table table, int baselineYear, int lastYear, int step) {
    Watch watch = new Watch(test);
    Look looks = Look.unchanged(WatchState.initial());
    for (int year = baselineYear; year <= lastYear; year += step) {
      looks = looks.then(watch.look(looks.state(), table, year));
    }
    return new WatchRun(looks);
  }

  /** Returns the intersection of an event's cohorts with [from, to), over their union. */
  static double overlap(AlertEvent event, double from, double to) {
    AlertStatement said = event.statement();
    return said.likeness(new AlertStatement(new Span(from, to), null, said.comparison()));
  }

  static double ratio(AlertEvent event) {
    return event.statement().comparison().rateRatio();
  }

  WatchState state() {
    return looks.state();
  }

  /** Returns the events of alerts, less those that only refresh the evidence. */
  List<AlertEvent> events() {
    return looks.alerts().stream().filter(AlertEvent::material).toList();
  }

  AlertEvent latest() {
    return looks.alerts().get(looks.alerts().size() - 1);
  }

  List<NoticeEvent> notices() {
    return looks.notices();
  }

  List<AlertEvent> with(Status status) {
    return events().stream().filter(event -> event.status() == status).toList();
  }

  /** Returns the alerts that were raised as news, after the baseline. */
  List<AlertEvent> news() {
    return with(Status.RAISED).stream().filter(event -> !event.baseline()).toList();
  }
}
