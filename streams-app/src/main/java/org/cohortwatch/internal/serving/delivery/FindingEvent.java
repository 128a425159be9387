package org.cohortwatch.internal.serving.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecordBase;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.NoticeStatus;

/**
 * A step in the life of an alert or a notice.
 *
 * @param record the alert or notice as it was published
 * @param material false if it only brings the evidence up to date
 */
record FindingEvent(
    SpecificRecordBase record,
    String id,
    String stratum,
    int sequence,
    Instant emittedAt,
    Change change,
    boolean baseline,
    boolean material,
    int throughYear,
    double observed,
    String message) {

  /** What has happened, in the order in which a digest tells it. */
  enum Change {
    NEW_ALERT("New alert"),
    UPDATED_ALERT("Updated alert"),
    ENDED_ALERT("Ended alert"),
    WITHDRAWN_ALERT("Withdrawn alert"),
    NEW_NOTICE("New notice"),
    RESOLVED_NOTICE("Resolved notice");

    final String label;

    Change(String label) {
      this.label = label;
    }
  }

  static FindingEvent of(Alert alert) {
    Change change =
        switch (alert.getStatus()) {
          case RAISED -> Change.NEW_ALERT;
          case WITHDRAWN -> Change.WITHDRAWN_ALERT;
          default -> alert.getUntilYear() == null ? Change.UPDATED_ALERT : Change.ENDED_ALERT;
        };
    return new FindingEvent(
        alert,
        alert.getId(),
        alert.getStratum(),
        alert.getSequence(),
        alert.getEmittedAt(),
        change,
        alert.getBaseline(),
        alert.getMaterial(),
        alert.getThroughYear(),
        alert.getObserved(),
        alert.getMessage());
  }

  static FindingEvent of(Notice notice) {
    return new FindingEvent(
        notice,
        notice.getId(),
        notice.getStratum(),
        notice.getSequence(),
        notice.getEmittedAt(),
        notice.getStatus() == NoticeStatus.RAISED ? Change.NEW_NOTICE : Change.RESOLVED_NOTICE,
        notice.getBaseline(),
        true,
        notice.getThroughYear(),
        notice.getObserved(),
        notice.getMessage());
  }

  boolean isNotice() {
    return record instanceof Notice;
  }

  /** Returns {@code alert} or {@code notice}. */
  String kind() {
    return isNotice() ? "notice" : "alert";
  }

  /** The same for every try of one event. A stratum's name cannot break out of it. */
  String deliveryId() {
    String event = id + "\n" + sequence + "\n" + emittedAt;
    return UUID.nameUUIDFromBytes(event.getBytes(UTF_8)).toString();
  }
}
