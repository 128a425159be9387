package org.cohortwatch.internal.commands.ingest;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.commands.ingest.LatestPeople.Held;
import org.cohortwatch.internal.commands.ingest.StratumDifference.Fate;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.tally.RowFingerprints;
import org.jspecify.annotations.Nullable;

/**
 * The people that one topic holds for the strata of an ingest, compared with those to be sent. The
 * topic is read once to collect their keys and, if there are any, again for each one's latest
 * record. That takes a bit of heap for each.
 */
final class OlderPeople implements AutoCloseable {

  private final Topic<?> topic;
  private final IngestScope scope;
  private final List<String> strata;
  private final ContentKeys keys = new ContentKeys();
  private final RowFingerprints numbers = new RowFingerprints();
  private final BitSet stale = new BitSet();
  private final Set<String> shared = new TreeSet<>();
  private final List<RevisionDoubt> doubts = new ArrayList<>();

  OlderPeople(Topic<?> topic, IngestScope scope) {
    this.topic = topic;
    this.scope = scope;
    this.strata = List.copyOf(scope.strata());
  }

  void read(Connection connection, NewerPeople newer) {
    scan(connection, this::collect);
    numbers.seal();
    if (numbers.size() == 0) {
      return;
    }
    try (LatestPeople latest = new LatestPeople(numbers.size())) {
      scan(
          connection,
          entry -> {
            OptionalLong number = numberOf(entry);
            int position = number.isPresent() ? numbers.indexOf(number.getAsLong()) : -1;
            if (position >= 0 && entry.problem() == null) {
              latest.offer(position, entry.recency(), held(entry.value()));
            }
          });
      compare(latest, newer);
    }
  }

  private void scan(Connection connection, Consumer<TopicReader.Entry> action) {
    try (TopicReader reader = TopicReader.open(connection, List.of(topic))) {
      reader.readToEnd(action);
    }
  }

  private void collect(TopicReader.Entry entry) {
    Held held = held(entry.value());
    if (held != null) {
      OptionalLong number = numberOf(entry);
      if (number.isPresent()) {
        numbers.add(number.getAsLong());
      } else if (held.inScope()) {
        shared.add(strata.get(held.stratum()));
      }
    }
  }

  private void compare(LatestPeople latest, NewerPeople newer) {
    long[] people = new long[strata.size()];
    long[] gone = new long[strata.size()];
    long[] events = new long[strata.size()];
    for (int position = 0; position < numbers.size(); position++) {
      Held held = latest.get(position);
      if (held == null) {
        continue;
      }
      Fate fate = held.inScope() ? Fate.WITHDRAWN : Fate.STAYS;
      if (newer.hasNumber(numbers.get(position))) {
        fate = newer.claimContent(held.content()) ? Fate.REPEATED : Fate.CHANGED;
      }
      int event = held.event() ? 1 : 0;
      scope
          .difference(strata.get(held.stratum()))
          .addHeld(fate, event, held.days() / NewerPeople.DAYS_IN_A_YEAR);
      if (fate != Fate.STAYS) {
        people[held.stratum()]++;
        events[held.stratum()] += event;
      }
      if (fate == Fate.WITHDRAWN) {
        stale.set(position);
        gone[held.stratum()]++;
      }
    }
    for (int index = 0; index < strata.size(); index++) {
      String stratum = strata.get(index);
      judge(stratum, "people", people[index], gone[index]);
      judge(stratum, "events", events[index], events[index] - newer.events(stratum));
    }
  }

  private void judge(String stratum, String what, long held, long lost) {
    if (lost >= RevisionCheck.MANY && (double) lost > (double) held * RevisionCheck.MOST_LOST) {
      doubts.add(
          new RevisionDoubt(
              stratum,
              String.format(
                  Locale.ROOT,
                  "of the %,d %s that the monitor holds for %s in these years, %,d are not in the files",
                  held,
                  what,
                  Words.quote(stratum),
                  lost)));
    }
  }

  private static OptionalLong numberOf(TopicReader.Entry entry) {
    return entry.key() == null ? OptionalLong.empty() : ContentKeys.personNumber(entry.key());
  }

  /** Returns null for a tombstone, and for a person of another stratum. */
  private @Nullable Held held(@Nullable SpecificRecord value) {
    if (value instanceof CaseEvent event) {
      LocalDate date = event.getEventDate();
      return held(event.getStratum(), event.getBirthDate(), date, date, true);
    }
    if (value instanceof FollowUp life) {
      LocalDate entry = life.getEntryDate() != null ? life.getEntryDate() : life.getBirthDate();
      return held(
          life.getStratum(), life.getBirthDate(), entry, life.getExitDate(), life.getEvent());
    }
    return null;
  }

  private @Nullable Held held(
      String stratum, LocalDate birth, LocalDate entry, LocalDate exit, boolean event) {
    int index = Collections.binarySearch(strata, stratum);
    if (index < 0) {
      return null;
    }
    boolean followed = topic.equals(Topic.FOLLOW_UPS);
    int from = entry.getYear();
    // The last day at risk is the one before the exit, and an event belongs with it.
    int to = Math.max(from, exit.minusDays(1).getYear()) + 1;
    boolean inScope =
        scope.touches(stratum, true, from, to)
            || (followed && scope.touches(stratum, false, from, to));
    long fingerprint = keys.fingerprint(stratum, birth, entry, followed);
    return new Held(
        index,
        inScope,
        event,
        NewerPeople.days(entry, exit),
        NewerPeople.content(fingerprint, exit, event));
  }

  Topic<?> topic() {
    return topic;
  }

  int staleCount() {
    return stale.cardinality();
  }

  void forEachStale(Consumer<String> key) {
    stale.stream().forEach(position -> key.accept(ContentKeys.ofPerson(numbers.get(position))));
  }

  List<RevisionDoubt> doubts() {
    return doubts;
  }

  /** Returns the strata to which another producer has sent people of the same years. */
  Set<String> shared() {
    return shared;
  }

  @Override
  public void close() {
    numbers.close();
  }
}
