package org.cohortwatch.internal.commands.ingest;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.avro.Release;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.DataReader;
import org.cohortwatch.internal.files.Dataset;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.strata.StrataAssembly;
import org.cohortwatch.internal.files.tally.CountedPerson;
import org.cohortwatch.internal.files.tally.Lifeline;

/**
 * One run of {@code ingest}. All is checked before anything is sent; then go the withdrawals, the
 * data and the releases, each once the step before is acknowledged. Any step can be repeated.
 */
public final class Ingest implements AutoCloseable {

  /**
   * The user's choices.
   *
   * @param release whether to close the complete years
   * @param replace whether the files are all there is of their strata, however much that changes
   * @param revise whether the files replace their own years, however much that changes
   * @param dryRun whether to send nothing
   */
  public record Choices(boolean release, boolean replace, boolean revise, boolean dryRun) {}

  private final DataReader files;
  private final ContentKeys keys = new ContentKeys();
  private final SortedMap<String, StratumUpload> shipments = new TreeMap<>();
  private final NewerPeople people = new NewerPeople(keys);
  private Map<String, Table> tables = Map.of();

  /** Takes a reader that has read its files. */
  public Ingest(DataReader files) {
    this.files = files;
  }

  /** Checks that a monitor would take all the data, and works out the keys and the totals. */
  public void prepare(Dataset data) {
    tables = data.tables();
    files
        .strata()
        .forEach(
            (name, stratum) ->
                shipments.put(
                    name, new StratumUpload(name, stratum, data.lastCompleteYear(name), keys)));
    files.forEachLife(
        life -> {
          Lifeline.Dated person = life.person().inDays();
          StratumUpload upload = shipments.get(life.stratum());
          if (upload == null) {
            throw changed();
          }
          people.add(life.stratum(), person, life.followed(), upload.difference());
          person.split(
              (age, period, cohort, cases, units) -> upload.addTriangle(period, cases, units));
        });
    people.seal();
  }

  /** Sends what was prepared, and tells line by line what that does. */
  public void send(Connection connection, Choices choices, Consumer<String> out) {
    connection.requireTopics(Topic.INPUTS);
    IngestScope scope = scope(choices.replace);
    try (OlderRelease older = new OlderRelease(scope)) {
      older.read(connection, shipments.values(), people);
      shipments.forEach(
          (name, upload) ->
              older.requireFittable(
                  name,
                  upload,
                  tables.getOrDefault(name, Table.builder().build()),
                  connection.config().fit()));
      Optional<RevisionDoubt> doubt =
          choices.replace || choices.revise ? Optional.empty() : older.doubt(files.namesStrata());
      if (doubt.isEmpty() || choices.dryRun) {
        scope.differences().forEach(out);
      }
      if (doubt.isPresent()) {
        throw refusal(doubt.get(), scope);
      }
      List<Release> releases =
          shipments.values().stream()
              .flatMap(upload -> choices.release ? upload.release().stream() : Stream.empty())
              .toList();
      if (!choices.dryRun) {
        send(connection, older, releases);
      }
      report(older, releases, choices.dryRun).forEach(out);
    }
  }

  private static BadInput refusal(RevisionDoubt doubt, IngestScope scope) {
    return new BadInput(
        doubt.reason()
            + ", so this may be other data; nothing was sent. "
            + scope.difference(doubt.stratum())
            + " Name other data with --stratum. If it is the same, --revise replaces the files'"
            + " years, and --replace all years");
  }

  /** Withdraws all that {@code ingest} has sent for some strata, and tells what was done. */
  public static void withdraw(
      Connection connection, List<String> strata, boolean dryRun, Consumer<String> out) {
    IngestScope scope = new IngestScope();
    strata.forEach(
        name ->
            scope.add(new StratumDifference(name), IngestScope.ALL_YEARS, IngestScope.ALL_YEARS));
    try (OlderRelease older = new OlderRelease(scope);
        NewerPeople nobody = new NewerPeople(new ContentKeys())) {
      older.read(connection, List.of(), nobody);
      scope.differences().forEach(out);
      if (!dryRun) {
        try (RecordSender sender = new RecordSender(connection, connection.producer())) {
          older.withdrawStale(sender);
          strata.forEach(name -> sender.withdraw(Topic.RELEASES, name));
          sender.await();
        }
      }
      out.accept(
          (dryRun ? "Would withdraw " : "Withdrew ")
              + Words.count(older.staleCount(), "record", "records")
              + " of "
              + StrataAssembly.some(new TreeSet<>(strata))
              + ".");
    }
  }

  private IngestScope scope(boolean allYears) {
    IngestScope scope = new IngestScope();
    shipments.forEach(
        (name, upload) ->
            scope.add(
                upload.difference(),
                allYears && upload.caseYears() != null ? IngestScope.ALL_YEARS : upload.caseYears(),
                allYears && upload.exposureYears() != null
                    ? IngestScope.ALL_YEARS
                    : upload.exposureYears()));
    return scope;
  }

  private void send(Connection connection, OlderRelease older, List<Release> releases) {
    try (RecordSender sender = new RecordSender(connection, connection.producer())) {
      // The monitor holds back a block for as long as an older one overlaps it.
      older.withdrawStale(sender);
      sender.await();
      for (StratumUpload upload : shipments.values()) {
        upload.exposures().forEach((key, value) -> sender.send(Topic.EXPOSURES, key, value));
        upload.counts().forEach((key, value) -> sender.send(Topic.CASE_COUNTS, key, value));
      }
      files.forEachLife(life -> send(life, sender));
      sender.await();
      releases.forEach(release -> sender.send(Topic.RELEASES, release.getStratum(), release));
      sender.await();
    }
  }

  private void send(CountedPerson life, RecordSender sender) {
    Lifeline.Dated person = life.person().inDays();
    long fingerprint =
        keys.fingerprint(life.stratum(), person.birth(), person.entry(), life.followed());
    int namesakes = people.claim(fingerprint);
    if (namesakes < 0) {
      throw changed();
    }
    String key = ContentKeys.ofPerson(fingerprint + namesakes);
    if (life.followed()) {
      sender.send(
          Topic.FOLLOW_UPS,
          key,
          new FollowUp(
              life.stratum(), person.birth(), person.entry(), person.exit(), person.event()));
    } else {
      sender.send(Topic.CASES, key, new CaseEvent(life.stratum(), person.birth(), person.exit()));
    }
  }

  private static BadInput changed() {
    return new BadInput("a file changed while it was being read; run the command again");
  }

  private List<String> report(OlderRelease older, List<Release> releases, boolean dryRun) {
    long counts = shipments.values().stream().mapToLong(each -> each.counts().size()).sum();
    long exposures = shipments.values().stream().mapToLong(each -> each.exposures().size()).sum();
    List<String> lines = new ArrayList<>();
    lines.add(
        (dryRun
                ? "Would send %s, %s and %s, and withdraw %s."
                : "Sent %s, %s and %s, and withdrew %s.")
            .formatted(
                Words.count(counts, "case count", "case counts"),
                Words.count(exposures, "exposure", "exposures"),
                Words.count(people.size(), "person", "people"),
                Words.count(older.staleCount(), "older record", "older records")));
    lines.addAll(older.remarks());
    Map<Integer, TreeSet<String>> closed = new TreeMap<>();
    for (Release release : releases) {
      if (release.getCases() != null) {
        closed
            .computeIfAbsent(release.getThroughYear(), year -> new TreeSet<>())
            .add(release.getStratum());
      }
    }
    closed.forEach(
        (year, strata) ->
            lines.add(
                (dryRun ? "Would release " : "Released ")
                    + StrataAssembly.some(strata)
                    + " through "
                    + year
                    + "."));
    if (closed.isEmpty()) {
      lines.add("No year is closed by this, so alerts do not look at new years yet.");
    }
    return lines;
  }

  @Override
  public void close() {
    people.close();
  }
}
