package org.cohortwatch.internal.commands.replay;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.base.support.WorkerPool;
import org.cohortwatch.internal.commands.replay.BackTest.Arrival;
import org.cohortwatch.internal.files.Dataset;
import org.cohortwatch.internal.serving.report.Report;
import org.cohortwatch.internal.serving.report.StratumResult;
import org.cohortwatch.internal.stream.output.StepRecords;
import org.cohortwatch.internal.stream.output.TopicUpdate;
import org.jspecify.annotations.Nullable;

/** Back-tests all the strata of a data set in parallel, and hands them over in order. */
public final class Replay {

  /** The report's slider runs through so many of the last fits. */
  private static final int MOST_PICTURES = 40;

  /**
   * The back-test of one stratum.
   *
   * @param warning why its last step made no look or no fit; null if it made both
   */
  public record History(String stratum, List<TopicUpdate> updates, @Nullable String warning) {}

  private final BackTest backTest;
  private final Dataset data;
  private final Map<String, List<Arrival>> arrivals = new HashMap<>();

  public Replay(BackTest backTest, Dataset data) {
    this.backTest = backTest;
    this.data = data;
    data.tables()
        .forEach(
            (name, table) ->
                arrivals.put(name, backTest.arrivals(table, data.lastCompleteYear(name))));
  }

  public long steps() {
    return arrivals.values().stream().mapToLong(List::size).sum();
  }

  /** Runs the back-test; {@code progress} is called after each step, from any thread. */
  public void run(int threads, Report report, Runnable progress, Consumer<History> listener) {
    try (WorkerPool pool = new WorkerPool(threads)) {
      pool.inOrder(
          data.tables().entrySet(),
          stratum -> history(stratum.getKey(), stratum.getValue(), report, progress),
          listener);
    }
  }

  private History history(String stratum, Table table, Report report, Runnable progress) {
    List<TopicUpdate> updates = new ArrayList<>();
    Deque<StepRecords> recent = new ArrayDeque<>();
    backTest.run(
        stratum,
        table,
        Objects.requireNonNull(arrivals.get(stratum)),
        stepRecords -> {
          updates.addAll(backTest.onlyAlerts() ? stepRecords.signals() : stepRecords.updates());
          recent.add(stepRecords);
          if (recent.size() > MOST_PICTURES) {
            recent.remove();
          }
          progress.run();
        });
    StepRecords last = recent.getLast();
    if (!backTest.onlyAlerts()) {
      List<Alert> alerts = values(updates, Alert.class);
      List<Surface> surfaces = recent.stream().flatMap(each -> each.surfaces().stream()).toList();
      report.add(
          new StratumResult(last.fit(), surfaces, last.changePoints(), alerts, List.of())
              .withNotices(values(updates, Notice.class))
              .withTable(table));
    }
    return new History(stratum, updates, warning(last));
  }

  private static <T> List<T> values(List<TopicUpdate> updates, Class<T> type) {
    return updates.stream()
        .map(TopicUpdate::value)
        .filter(type::isInstance)
        .map(type::cast)
        .toList();
  }

  private @Nullable String warning(StepRecords last) {
    if (last.step().after().watch().baselineYear() == null) {
      return "not watched: "
          + Objects.requireNonNullElse(
              last.step().notWatchedBecause(),
              "no complete period has both cases and person-years");
    }
    boolean failed = !backTest.onlyAlerts() && last.step().refit().surfaces() == null;
    return failed ? last.step().refit().message() : null;
  }
}
