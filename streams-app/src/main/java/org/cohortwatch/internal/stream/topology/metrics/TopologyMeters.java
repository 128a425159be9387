package org.cohortwatch.internal.stream.topology.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntFunction;
import java.util.stream.LongStream;
import org.apache.kafka.streams.processor.TaskId;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.FitStatus;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.NoticeStatus;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.topology.changes.RejectionReason;

/**
 * Counts what the topology does. Every series exists from the start, so that a rate sees the first
 * event. Counters are not transactional: work that is redone after a crash counts again.
 */
public final class TopologyMeters {

  private static final Duration[] FIT_BUCKETS =
      LongStream.of(10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final MeterRegistry registry;
  private final Map<Topic<?>, Map<InputOutcome, Counter>> records = new HashMap<>();
  private final Map<TaskId, Workload> workloads = new ConcurrentHashMap<>();
  private final Map<TaskId, Integer> waitingRecords = new ConcurrentHashMap<>();
  private final Counter fitFailures;
  private final Counter registryWaits;
  private final Counter misplaced;

  public TopologyMeters(MeterRegistry registry) {
    this.registry = registry;
    Topic.INPUTS.forEach(topic -> records.put(topic, recordCounters(topic)));
    fitFailures = counter("fit.failures", "Refits that failed or ran out of time");
    registryWaits = counter("registry.waits", "Tries to fetch a schema that got no answer");
    misplaced = counter("misplaced.keys", "Input records in another partition than their key's");
    List.of(RejectionReason.values()).forEach(this::deadLetters);
    List.of(AlertStatus.RAISED, AlertStatus.UPDATED, AlertStatus.WITHDRAWN)
        .forEach(this::alertEvents);
    EnumSet.complementOf(EnumSet.of(NoticeStatus.UNKNOWN)).forEach(this::noticeEvents);
    List.of(true, false).forEach(this::fitTime);
    List.of(true, false).forEach(this::fitIterations);
    List.of(true, false).forEach(this::audits);
    gauge("strata", "Strata held by this instance", Workload::strata);
    gauge("alerts.open", "Alerts that are raised and not withdrawn", Workload::openAlerts);
    gauge("releases.waiting", "Releases that have not taken effect", Workload::waitingReleases);
    gauge("fit.queue", "Strata that are due for a refit, or in one", Workload::queued);
    Gauge.builder(
            "cohortwatch.records.waiting",
            () -> waitingRecords.values().stream().mapToInt(count -> count).sum())
        .description("Input records that are set aside until the schema registry answers")
        .register(registry);
    Gauge.builder("cohortwatch.fit.staleness", this::stalenessSeconds)
        .description("Age of the oldest change that is not yet fitted")
        .baseUnit("seconds")
        .register(registry);
  }

  public void read(Topic<?> topic, InputOutcome outcome) {
    Objects.requireNonNull(Objects.requireNonNull(records.get(topic)).get(outcome)).increment();
  }

  public void deadLetter(RejectionReason reason) {
    deadLetters(reason).increment();
  }

  public void misplaced() {
    misplaced.increment();
  }

  public void waitedForRegistry() {
    registryWaits.increment();
  }

  /** Reports how many records a task has set aside. A task that closes reports 0. */
  public void waitingRecords(TaskId task, int count) {
    waitingRecords.put(task, count);
  }

  public void published(Fit fit) {
    if (fit.getStatus() == FitStatus.FAILED) {
      fitFailures.increment();
    } else if (fit.getIterations() > 0) {
      fitTime(fit.getWarm()).record(Duration.ofMillis(fit.getFitMillis()));
      fitIterations(fit.getWarm()).record(fit.getIterations());
    }
    if (fit.getAuditAgreed() != null) {
      audits(fit.getAuditAgreed()).increment();
    }
  }

  /** An event that only brings the evidence up to date is not counted. */
  public void published(Alert alert) {
    if (alert.getMaterial()) {
      alertEvents(alert.getStatus()).increment();
    }
  }

  public void published(Notice notice) {
    noticeEvents(notice.getStatus()).increment();
  }

  public void report(TaskId task, Workload workload) {
    workloads.put(task, workload);
  }

  /** Tells whether any stratum is due for a refit, or in one. */
  public boolean hasRefitsDue() {
    return workloads.values().stream().anyMatch(workload -> workload.queued() > 0);
  }

  public void forget(TaskId task) {
    workloads.remove(task);
  }

  private Map<InputOutcome, Counter> recordCounters(Topic<?> topic) {
    Map<InputOutcome, Counter> counters = new EnumMap<>(InputOutcome.class);
    for (InputOutcome outcome : InputOutcome.values()) {
      String name = outcome.name().toLowerCase(Locale.ROOT);
      counters.put(
          outcome, counter("records", "Input records", "topic", topic.label(), "outcome", name));
    }
    return counters;
  }

  private Counter deadLetters(RejectionReason reason) {
    return counter("dead.letters", "Inputs that were not counted", "reason", reason.name());
  }

  private Counter alertEvents(AlertStatus status) {
    return counter(
        "alert.events", "Material events published to the alerts topic", "status", status.name());
  }

  private Counter noticeEvents(NoticeStatus status) {
    return counter(
        "notice.events", "Events published to the notices topic", "status", status.name());
  }

  private Counter audits(boolean agreed) {
    String result = agreed ? "agreed" : "disagreed";
    return counter("fit.audits", "Warm fits that a cold fit checked", "result", result);
  }

  private Timer fitTime(boolean warm) {
    return Timer.builder("cohortwatch.fit")
        .description("Time of a refit")
        .tag("start", warm ? "warm" : "cold")
        .serviceLevelObjectives(FIT_BUCKETS)
        .register(registry);
  }

  private DistributionSummary fitIterations(boolean warm) {
    return DistributionSummary.builder("cohortwatch.fit.iterations")
        .description("Linear systems solved in a refit")
        .tag("start", warm ? "warm" : "cold")
        .register(registry);
  }

  private Counter counter(String name, String description, String... tags) {
    return Counter.builder("cohortwatch." + name)
        .description(description)
        .tags(tags)
        .register(registry);
  }

  private void gauge(String name, String description, ToIntFunction<Workload> part) {
    Gauge.builder("cohortwatch." + name, () -> workloads.values().stream().mapToInt(part).sum())
        .description(description)
        .register(registry);
  }

  private double stalenessSeconds() {
    long now = registry.config().clock().wallTime();
    long oldest =
        workloads.values().stream().mapToLong(Workload::oldestChangeMillis).min().orElse(now);
    return Math.max(0, now - oldest) / 1000.0;
  }
}
