package org.cohortwatch.internal.serving.web;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.cohortwatch.avro.DeadLetter;
import org.cohortwatch.avro.Release;
import org.cohortwatch.avro.Undelivered;
import org.cohortwatch.internal.base.kafka.TopicReader.Entry;
import org.jspecify.annotations.Nullable;

/**
 * The releases that arrived, the inputs that were rejected, and the messages that could not be
 * delivered. It keeps no key, offset or message of an input, and no total. It is thread-safe.
 */
final class ActivityLog {

  /** As long as the dead letters are kept, so that a restart does not change the counts. */
  private static final Duration KEPT = Duration.ofDays(30);

  // These come from other people's producers, so each is bounded.
  private static final int MAX_STRATA = 10_000;
  private static final int RELEASES_OF_A_STRATUM = 50;
  private static final int MAX_UNDELIVERED = 1_000;
  private static final int LONGEST_NAME = 1_000;

  /** A release as it arrived, whether or not it has taken effect. */
  record Arrival(String stratum, @Nullable Integer fromYear, int throughYear, Instant sentAt) {}

  /** The inputs of one stratum and topic that were rejected for one reason. */
  record Rejections(
      @Nullable String stratum,
      String topic,
      String reason,
      long records,
      Instant firstAt,
      Instant lastAt) {

    Rejections plus(Rejections other) {
      return new Rejections(
          stratum,
          topic,
          reason,
          records + other.records,
          firstAt.isBefore(other.firstAt) ? firstAt : other.firstAt,
          lastAt.isAfter(other.lastAt) ? lastAt : other.lastAt);
    }
  }

  /** An event of an alert or a notice that a destination refused for good. */
  record SetAside(
      String id,
      String stratum,
      int sequence,
      String destination,
      String reason,
      Instant setAsideAt) {}

  private record Cause(@Nullable String stratum, String topic, String reason) {}

  private static final Comparator<Arrival> LATEST_FIRST =
      Comparator.comparing(Arrival::sentAt)
          .thenComparingInt(Arrival::throughYear)
          .reversed()
          .thenComparing(Arrival::stratum);

  private final Clock clock;
  private final Map<String, NavigableSet<Arrival>> releases = new HashMap<>();
  private final Map<Cause, NavigableMap<Instant, Rejections>> rejectionsByDay = new HashMap<>();
  private final NavigableSet<SetAside> undelivered =
      new TreeSet<>(
          Comparator.comparing(SetAside::setAsideAt)
              .reversed()
              .thenComparing(SetAside::id)
              .thenComparingInt(SetAside::sequence)
              .thenComparing(SetAside::destination));

  ActivityLog(Clock clock) {
    this.clock = clock;
  }

  /** Takes in a record, and tells whether it was of a kind that is kept here. */
  synchronized boolean accept(Entry entry) {
    if (entry.value() instanceof Release release) {
      accept(release, Instant.ofEpochMilli(entry.timestamp()));
    } else if (entry.value() instanceof DeadLetter letter) {
      accept(letter);
    } else if (entry.value() instanceof Undelivered event) {
      accept(event);
    } else {
      return false;
    }
    return true;
  }

  private void accept(Release release, Instant sentAt) {
    String stratum = release.getStratum();
    if (releases.containsKey(stratum)
        || (releases.size() < MAX_STRATA && stratum.length() <= LONGEST_NAME)) {
      NavigableSet<Arrival> arrivals =
          releases.computeIfAbsent(stratum, absent -> new TreeSet<>(LATEST_FIRST));
      arrivals.add(new Arrival(stratum, release.getFromYear(), release.getThroughYear(), sentAt));
      if (arrivals.size() > RELEASES_OF_A_STRATUM) {
        arrivals.pollLast();
      }
    }
  }

  private void accept(DeadLetter letter) {
    Cause cause = new Cause(letter.getStratum(), letter.getTopic(), letter.getReason());
    if (rejectionsByDay.size() >= MAX_STRATA && !rejectionsByDay.containsKey(cause)) {
      cause = new Cause(null, cause.topic(), cause.reason());
    }
    Instant at = letter.getRejectedAt();
    rejectionsByDay
        .computeIfAbsent(cause, absent -> new TreeMap<>())
        .merge(
            at.truncatedTo(ChronoUnit.DAYS),
            new Rejections(cause.stratum(), cause.topic(), cause.reason(), 1, at, at),
            Rejections::plus);
  }

  private void accept(Undelivered event) {
    undelivered.add(
        new SetAside(
            event.getId(),
            event.getStratum(),
            event.getSequence(),
            event.getDestination(),
            event.getReason(),
            event.getSetAsideAt()));
    if (undelivered.size() > MAX_UNDELIVERED) {
      undelivered.pollLast();
    }
  }

  /** Returns one stratum's releases, or the last of each stratum; the latest first. */
  synchronized List<Arrival> releases(@Nullable String stratum) {
    if (stratum == null) {
      return releases.values().stream().map(NavigableSet::first).sorted(LATEST_FIRST).toList();
    }
    return List.copyOf(releases.getOrDefault(stratum, Collections.emptyNavigableSet()));
  }

  /** Returns the rejections of one stratum or of all, the latest first. */
  synchronized List<Rejections> rejections(@Nullable String stratum) {
    Instant firstDay = clock.instant().minus(KEPT).truncatedTo(ChronoUnit.DAYS);
    rejectionsByDay.values().forEach(days -> days.headMap(firstDay).clear());
    rejectionsByDay.values().removeIf(Map::isEmpty);
    return rejectionsByDay.values().stream()
        .flatMap(days -> days.values().stream().reduce(Rejections::plus).stream())
        .filter(group -> stratum == null || stratum.equals(group.stratum()))
        .sorted(
            Comparator.comparing(Rejections::lastAt).reversed().thenComparing(Rejections::reason))
        .toList();
  }

  /** Returns the events that were set aside lately, the latest first. */
  synchronized List<SetAside> undelivered() {
    Instant earliest = clock.instant().minus(KEPT);
    undelivered.removeIf(event -> event.setAsideAt().isBefore(earliest));
    return List.copyOf(undelivered);
  }
}
