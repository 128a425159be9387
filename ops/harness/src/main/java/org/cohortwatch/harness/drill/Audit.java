package org.cohortwatch.harness.drill;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.Segment;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.output.TopicUpdate;

/**
 * How the output topics differ from what the inputs call for. All zeros is a pass.
 *
 * @param cells the cases, and the cells of person-years, that differ from the batch count
 * @param deadLetters those that are missing, repeated or undeserved
 * @param fits those whose number skips or repeats, or whose segments and change points are not all
 *     there
 * @param alertEvents those that are missing, repeated, or unlike the batch run's
 * @param duplicateAlerts alerts that were raised again, under the same id or a new one
 * @param unstableIds ids that came back after their tombstone, and steady segments that went
 */
record Audit(
    long cells,
    long deadLetters,
    long fits,
    long alertEvents,
    long duplicateAlerts,
    long unstableIds) {

  private static final List<Topic<?>> TABLES =
      List.of(Topic.SEGMENTS, Topic.EXCESS_SEGMENTS, Topic.CHANGE_POINTS);

  /**
   * What a monitor without faults would publish.
   *
   * @param steadySegments ids that must still be there
   */
  record Expected(
      BatchCount cells,
      List<String> deadLetters,
      List<AlertTrace> alerts,
      Set<String> steadySegments) {}

  static Audit of(Expected expected, Outputs outputs) {
    List<Alert> alerts = outputs.values(Topic.ALERTS);
    Set<String> gone = new HashSet<>(expected.steadySegments);
    gone.removeAll(outputs.table(Topic.SEGMENTS).keySet());
    return new Audit(
        expected.cells.differenceFrom(BatchCount.read(outputs.surfaces())),
        difference(
            expected.deadLetters,
            outputs.history(Topic.DEAD_LETTERS).stream().map(TopicUpdate::key).toList()),
        misnumbered(outputs.values(Topic.FITS))
            + outputs.table(Topic.FITS).values().stream()
                .filter(fit -> !isWhole(fit, outputs))
                .count(),
        difference(expected.alerts, alerts.stream().map(AlertTrace::of).toList()),
        raisedAgain(expected.alerts, alerts),
        gone.size() + TABLES.stream().mapToLong(topic -> revived(outputs.history(topic))).sum());
  }

  long lostOrDoubled() {
    return cells + deadLetters + fits + alertEvents;
  }

  boolean isClean() {
    return lostOrDoubled() + duplicateAlerts + unstableIds == 0;
  }

  private static <T> long difference(Collection<T> expected, Collection<T> found) {
    Map<T, Integer> balance = new HashMap<>();
    expected.forEach(one -> balance.merge(one, 1, Integer::sum));
    found.forEach(one -> balance.merge(one, -1, Integer::sum));
    return balance.values().stream().mapToLong(Math::abs).sum();
  }

  private static long misnumbered(List<Fit> fits) {
    Map<String, Long> last = new HashMap<>();
    long wrong = 0;
    for (Fit fit : fits) {
      wrong += fit.getFit() == last.getOrDefault(fit.getStratum(), 0L) + 1 ? 0 : 1;
      last.put(fit.getStratum(), fit.getFit());
    }
    return wrong;
  }

  private static boolean isWhole(Fit fit, Outputs outputs) {
    List<SpecificRecordBase> rows =
        TABLES.stream().flatMap(topic -> rowsOf(fit, topic, outputs)).toList();
    double cases =
        rowsOf(fit, Topic.SEGMENTS, outputs).mapToDouble(row -> ((Segment) row).getCases()).sum();
    return rows.size() == fit.getSegments() + fit.getExcessSegments() + fit.getChangePoints()
        && rows.stream().mapToLong(row -> (Long) row.get("fit")).sum() == fit.getChecksum()
        && Math.abs(cases - fit.getCases()) < 0.5;
  }

  private static Stream<SpecificRecordBase> rowsOf(Fit fit, Topic<?> topic, Outputs outputs) {
    return outputs.table(topic).values().stream()
        .map(SpecificRecordBase.class::cast)
        .filter(row -> fit.getStratum().equals(row.get("stratum")));
  }

  private static long raisedAgain(List<AlertTrace> expected, List<Alert> alerts) {
    Set<String> due = new HashSet<>();
    expected.forEach(event -> due.add(event.id()));
    long again = 0;
    for (Alert alert : alerts) {
      again += alert.getStatus() == AlertStatus.RAISED && !due.remove(alert.getId()) ? 1 : 0;
    }
    return again;
  }

  private static long revived(List<TopicUpdate> history) {
    Set<String> buried = new HashSet<>();
    long revived = 0;
    for (TopicUpdate update : history) {
      if (update.value() == null) {
        buried.add(update.key());
      } else if (buried.remove(update.key())) {
        revived++;
      }
    }
    return revived;
  }
}
