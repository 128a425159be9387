package org.cohortwatch.harness.drill;

import org.cohortwatch.avro.Alert;
import org.cohortwatch.estimator.internal.watch.AlertEvent;

/** What an alert event must have in common with that of a batch run. */
record AlertTrace(String id, int sequence, String status, int throughYear, double observed) {

  static AlertTrace of(Alert alert) {
    return new AlertTrace(
        alert.getId(),
        alert.getSequence(),
        alert.getStatus().name(),
        alert.getThroughYear(),
        alert.getObserved());
  }

  static AlertTrace of(String stratum, AlertEvent event) {
    return new AlertTrace(
        stratum + "/a" + event.number(),
        event.sequence(),
        event.status().name(),
        event.throughYear(),
        event.statement().comparison().observed());
  }
}
