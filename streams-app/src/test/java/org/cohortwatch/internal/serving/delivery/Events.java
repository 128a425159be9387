package org.cohortwatch.internal.serving.delivery;

import java.time.Instant;
import java.util.List;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertKind;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.NoticeKind;
import org.cohortwatch.avro.NoticeStatus;

/** Alerts and notices with just what delivery reads. */
final class Events {

  private Events() {}

  /** The first event of an alert raises it, and later ones update it. */
  static Alert alert(String stratum, int sequence) {
    Alert alert = new Alert();
    alert.setId(stratum + "/a1");
    alert.setStratum(stratum);
    alert.setSequence(sequence);
    alert.setEmittedAt(Instant.EPOCH);
    alert.setStatus(sequence == 1 ? AlertStatus.RAISED : AlertStatus.UPDATED);
    alert.setKind(AlertKind.PEAK);
    alert.setMaterial(true);
    alert.setThroughYear(2020);
    alert.setObserved(335);
    alert.setMessage("Message " + sequence + ".");
    alert.setByYear(List.of());
    alert.setByCohort(List.of());
    alert.setChangePointIds(List.of());
    alert.setCohortCurve(List.of());
    return alert;
  }

  static Alert baseline(String stratum) {
    Alert alert = alert(stratum, 1);
    alert.setBaseline(true);
    return alert;
  }

  static Notice notice(String stratum) {
    Notice notice = new Notice();
    notice.setId(stratum + "/n1");
    notice.setStratum(stratum);
    notice.setSequence(1);
    notice.setEmittedAt(Instant.EPOCH);
    notice.setStatus(NoticeStatus.RAISED);
    notice.setKind(NoticeKind.SUDDEN);
    notice.setThroughYear(2020);
    notice.setMessage("Some ages have left their course.");
    return notice;
  }
}
