package org.cohortwatch.internal.commands.ingest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Recency;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.commands.ingest.StratumDifference.Fate;
import org.cohortwatch.internal.files.labels.Words;
import org.jspecify.annotations.Nullable;

/** The blocks that one topic holds for the strata of an ingest, compared with those to be sent. */
final class OlderBlocks {

  private static final int REMOTE_YEARS = 5;

  /** A key's latest record. Its value is null if it is withdrawn, or now of another stratum. */
  private record Latest(Recency recency, @Nullable BlockValue value) {}

  private final Topic<?> topic;
  private final boolean ofCases;
  private final IngestScope scope;
  private final List<String> stale = new ArrayList<>();
  private final Set<String> shared = new TreeSet<>();
  private final Set<String> compared = new TreeSet<>();
  private final Map<String, List<BlockValue>> staying = new HashMap<>();
  private final List<RevisionDoubt> doubts = new ArrayList<>();

  /** The years between the files and the nearest block outside them, by stratum. */
  private final Map<String, Double> gaps = new TreeMap<>();

  OlderBlocks(Topic<?> topic, IngestScope scope) {
    this.topic = topic;
    this.ofCases = topic.equals(Topic.CASE_COUNTS);
    this.scope = scope;
  }

  /** Reads the topic, given the records that are about to be sent to it. */
  void read(Connection connection, Map<String, ? extends SpecificRecord> records) {
    Map<String, Map<String, BlockValue>> held = readLatest(connection);
    Map<String, Map<String, BlockValue>> newer = new HashMap<>();
    records.forEach((key, record) -> putByStratum(newer, key, BlockValue.of(record)));
    for (String stratum : scope.strata()) {
      compare(stratum, held.getOrDefault(stratum, Map.of()), newer.getOrDefault(stratum, Map.of()));
    }
  }

  private Map<String, Map<String, BlockValue>> readLatest(Connection connection) {
    Map<String, Latest> latest = new HashMap<>();
    try (TopicReader reader = TopicReader.open(connection, List.of(topic))) {
      reader.readToEnd(
          entry -> {
            if (entry.key() == null || entry.problem() != null) {
              return;
            }
            BlockValue value = BlockValue.of(entry.value());
            boolean wanted = value != null && scope.strata().contains(value.stratum());
            Latest held = latest.get(entry.key());
            if (held == null || entry.recency().replaces(held.recency)) {
              latest.put(entry.key(), new Latest(entry.recency(), wanted ? value : null));
            }
          });
    }
    Map<String, Map<String, BlockValue>> held = new HashMap<>();
    latest.forEach((key, record) -> putByStratum(held, key, record.value));
    return held;
  }

  private static void putByStratum(
      Map<String, Map<String, BlockValue>> blocks, String key, @Nullable BlockValue value) {
    if (value != null) {
      blocks.computeIfAbsent(value.stratum(), stratum -> new TreeMap<>()).put(key, value);
    }
  }

  private void compare(
      String stratum, Map<String, BlockValue> held, Map<String, BlockValue> newer) {
    StratumDifference difference = scope.difference(stratum);
    RevisionCheck revision = new RevisionCheck();
    List<BlockValue> going = new ArrayList<>();
    List<BlockValue> coming = new ArrayList<>();
    newer.forEach(
        (key, value) -> {
          difference.addSent(ofCases ? value.knownAmount() : 0, ofCases ? 0 : value.knownAmount());
          if (!held.containsKey(key)) {
            coming.add(value);
          }
        });
    held.forEach(
        (key, older) -> {
          Span period = older.period();
          boolean touched = scope.touches(stratum, ofCases, period.from(), period.to());
          if (!ContentKeys.isOurs(key)) {
            if (touched) {
              shared.add(stratum);
            }
            return;
          }
          BlockValue next = newer.get(key);
          Fate fate;
          if (next != null) {
            fate =
                Double.compare(older.amount(), next.amount()) == 0 ? Fate.REPEATED : Fate.CHANGED;
            revision.compare(older.amount(), next.amount());
          } else if (touched) {
            fate = Fate.WITHDRAWN;
            stale.add(key);
            going.add(older);
          } else {
            fate = Fate.STAYS;
            keep(older);
          }
          if (fate != Fate.STAYS) {
            compared.add(stratum);
          }
          difference.addHeld(
              fate, ofCases ? older.knownAmount() : 0, ofCases ? 0 : older.knownAmount());
        });
    revision.compareRegrouped(going, coming);
    judge(stratum, going, revision);
  }

  private void keep(BlockValue older) {
    staying.computeIfAbsent(older.stratum(), stratum -> new ArrayList<>()).add(older);
    Span years = scope.years(older.stratum(), ofCases);
    if (years != null) {
      double gap = Math.max(older.period().from() - years.to(), years.from() - older.period().to());
      gaps.merge(older.stratum(), gap, Math::min);
    }
  }

  private void judge(String stratum, List<BlockValue> going, RevisionCheck revision) {
    String what = (ofCases ? "cases of " : "person-years of ") + Words.quote(stratum);
    Span years = scope.years(stratum, ofCases);
    String change = revision.doubt(ofCases);
    if (years != null && going.stream().anyMatch(older -> !years.contains(older.period()))) {
      doubts.add(
          new RevisionDoubt(
              stratum,
              "the monitor holds " + what + " for a period that the files cover only in part"));
    } else if (change != null) {
      doubts.add(
          new RevisionDoubt(
              stratum, "of the " + what + " in these years, the files would " + change));
    }
  }

  Topic<?> topic() {
    return topic;
  }

  /** Returns the keys to withdraw. */
  List<String> stale() {
    return stale;
  }

  /** Returns the blocks of a stratum that the files do not speak for. */
  List<BlockValue> staying(String stratum) {
    return staying.getOrDefault(stratum, List.of());
  }

  List<RevisionDoubt> doubts() {
    return doubts;
  }

  /** Returns the strata to which another producer has sent blocks of the same years. */
  Set<String> shared() {
    return shared;
  }

  Set<String> withOtherYears() {
    return gaps.keySet();
  }

  /** Tells whether all that is held of a stratum lies years away from the files. */
  boolean isRemote(String stratum) {
    return !compared.contains(stratum) && gaps.getOrDefault(stratum, 0.0) > REMOTE_YEARS;
  }
}
