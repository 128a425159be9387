package org.cohortwatch.internal.commands.ingest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.Exposure;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.files.strata.StrataAssembly;
import org.cohortwatch.internal.files.strata.StratumNaming;

/** What earlier ingests left in the input topics, within the scope of this one. */
final class OlderRelease implements AutoCloseable {

  private final OlderBlocks cases;
  private final OlderBlocks personYears;
  private final List<OlderBlocks> blocks;
  private final List<OlderPeople> people;

  OlderRelease(IngestScope scope) {
    cases = new OlderBlocks(Topic.CASE_COUNTS, scope);
    personYears = new OlderBlocks(Topic.EXPOSURES, scope);
    blocks = List.of(cases, personYears);
    people = List.of(new OlderPeople(Topic.CASES, scope), new OlderPeople(Topic.FOLLOW_UPS, scope));
  }

  void read(Connection connection, Iterable<StratumUpload> shipments, NewerPeople newer) {
    Map<String, CaseCount> counts = new HashMap<>();
    Map<String, Exposure> exposures = new HashMap<>();
    for (StratumUpload upload : shipments) {
      counts.putAll(upload.counts());
      exposures.putAll(upload.exposures());
    }
    cases.read(connection, counts);
    personYears.read(connection, exposures);
    people.forEach(topic -> topic.read(connection, newer));
  }

  /** Refuses a stratum that could not be fitted once the files are in. */
  void requireFittable(String stratum, StratumUpload upload, Table table, Config.Fitting fit) {
    GridCheck check = new GridCheck(fit, stratum);
    check.requireStorable(upload.counts().values(), cases.staying(stratum));
    check.requireStorable(upload.exposures().values(), personYears.staying(stratum));
    check.requireFittable(table, cases.staying(stratum), personYears.staying(stratum));
  }

  /**
   * Says why the files do not look like a newer release, if they don't.
   *
   * @param named whether the user has named the stratum, and so vouches for distant years
   */
  Optional<RevisionDoubt> doubt(boolean named) {
    if (!named && blocks.stream().anyMatch(topic -> topic.isRemote(StratumNaming.UNNAMED))) {
      return Optional.of(
          new RevisionDoubt(
              StratumNaming.UNNAMED,
              "the files name no stratum, and the monitor has quite other years under '"
                  + StratumNaming.UNNAMED
                  + "'"));
    }
    return Stream.concat(
            blocks.stream().map(OlderBlocks::doubts), people.stream().map(OlderPeople::doubts))
        .flatMap(List::stream)
        .findFirst();
  }

  /** Counts the records that the files no longer have. */
  long staleCount() {
    return blocks.stream().mapToLong(topic -> topic.stale().size()).sum()
        + people.stream().mapToLong(OlderPeople::staleCount).sum();
  }

  void withdrawStale(RecordSender sender) {
    blocks.forEach(older -> older.stale().forEach(key -> sender.withdraw(older.topic(), key)));
    people.forEach(older -> older.forEachStale(key -> sender.withdraw(older.topic(), key)));
  }

  /** Tells of what stays in the monitor beside the files' data. */
  List<String> remarks() {
    Set<String> shared = new TreeSet<>();
    Set<String> withOtherYears = new TreeSet<>();
    blocks.forEach(topic -> shared.addAll(topic.shared()));
    people.forEach(topic -> shared.addAll(topic.shared()));
    blocks.forEach(topic -> withOtherYears.addAll(topic.withOtherYears()));
    List<String> remarks = new ArrayList<>();
    if (!withOtherYears.isEmpty()) {
      remarks.add(
          "Other years of "
              + StrataAssembly.some(withOtherYears)
              + " stay; --replace withdraws them.");
    }
    if (!shared.isEmpty()) {
      remarks.add(
          "Warning: another producer has sent the same years of "
              + StrataAssembly.some(shared)
              + ". Its records stay: people are added up, and blocks that overlap are held back.");
    }
    return remarks;
  }

  @Override
  public void close() {
    people.forEach(OlderPeople::close);
  }
}
