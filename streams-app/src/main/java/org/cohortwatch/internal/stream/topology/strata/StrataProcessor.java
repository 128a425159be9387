package org.cohortwatch.internal.stream.topology.strata;

import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.cohortwatch.avro.DeadLetter;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.topology.cells.BlockConflict;
import org.cohortwatch.internal.stream.topology.cells.CellStore;
import org.cohortwatch.internal.stream.topology.cells.StratumHeader;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.cohortwatch.internal.stream.topology.changes.DeadLetters;
import org.cohortwatch.internal.stream.topology.changes.EarlyCommits;
import org.cohortwatch.internal.stream.topology.metrics.TopologyMeters;
import org.cohortwatch.internal.stream.topology.metrics.Workload;
import org.cohortwatch.internal.stream.topology.refit.RefitResult;
import org.cohortwatch.internal.stream.topology.refit.RefitWorkers;

/** Counts the changes of one partition of strata, and publishes their refits as they end. */
public final class StrataProcessor implements Processor<String, Change, String, EncodedOutput> {

  private static final Duration TICK = Duration.ofMillis(50);

  private final Connection connection;
  private final Config config;
  private final RefitWorkers workers;
  private final InputEnds inputs;
  private final TopologyMeters meters;
  private final RefitThrottle throttle;
  private final EarlyCommits commits;
  private ProcessorContext<String, EncodedOutput> context;
  private CellStore cells;
  private InputBarrier barrier;
  private Scheduler scheduler;
  private RunningRefits refits;
  private StabilityScheduler stability;

  public StrataProcessor(
      Connection connection, RefitWorkers workers, InputEnds inputs, TopologyMeters meters) {
    this.connection = connection;
    this.config = connection.config();
    this.workers = workers;
    this.inputs = inputs;
    this.meters = meters;
    this.commits = new EarlyCommits(config.refit().interval());
    this.throttle = new RefitThrottle(config, inputs::lag);
  }

  @Override
  public void init(ProcessorContext<String, EncodedOutput> context) {
    this.context = context;
    KeyValueStore<Bytes, byte[]> store = context.getStateStore(CellStore.NAME);
    cells = new CellStore(store);
    barrier = new InputBarrier(store, inputs);
    scheduler = new Scheduler(cells, barrier, config);
    refits = new RunningRefits(cells, workers, scheduler.settings());
    stability = new StabilityScheduler(cells, workers);
    context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
  }

  @Override
  public void process(Record<String, Change> record) {
    if (!cells.admit(context.recordMetadata().orElseThrow().offset())) {
      return;
    }
    if (record.value() instanceof Change.Progress progress) {
      barrier.reached(progress.latest());
      return;
    }
    StratumHeader stratum = cells.stratum(record.key());
    scheduler.scheduled(stratum);
    apply(record.value(), stratum, context.currentSystemTimeMs());
    cells.save(stratum);
    throttle.changed(context.currentSystemTimeMs());
  }

  @Override
  public void close() {
    // Kafka Streams also closes a processor that it never started.
    if (stability != null) {
      refits.cancel();
      stability.cancel();
      meters.forget(context.taskId());
    }
  }

  private void apply(Change change, StratumHeader stratum, long nowMillis) {
    if (change instanceof Change.People people) {
      cells.addPeople(stratum, List.of(people.difference()), nowMillis);
    } else if (change instanceof Change.Cohorts cohorts) {
      cells.addPeople(stratum, cohorts.differences(), nowMillis);
    } else if (change instanceof Change.PutBlock put) {
      cells.putBlock(stratum, put, nowMillis).ifPresent(conflict -> report(put, stratum, conflict));
    } else if (change instanceof Change.RemoveBlock remove) {
      cells.removeBlock(stratum, remove, nowMillis);
    } else {
      scheduler.release(stratum, ((Change.Release) change).declared(), nowMillis);
    }
  }

  private void tick(long nowMillis) {
    boolean published = refits.finish(this::publish);
    scheduler
        .plan(throttle.room(refits.size(), nowMillis), nowMillis)
        .forEach(plan -> refits.start(plan, nowMillis));
    Workload workload = scheduler.workload(nowMillis);
    // While strata wait in line, a commit for each would only slow the line down.
    commits.tick(published && workload.queued() <= throttle.most(), context, nowMillis);
    if (config.fit().stabilitySamples() > 0) {
      stability.advance(scheduler.slots(), workload.queued() > 0);
    }
    meters.report(context.taskId(), workload);
  }

  private void publish(StratumHeader stratum, RefitResult result) {
    result.records().forEach(record -> send(record, stratum.name()));
    meters.published(result.fit());
    throttle.refitted(
        result.fit().getFitMillis(), scheduler.slots().size(), context.currentSystemTimeMs());
    result.alerts().forEach(meters::published);
    result.notices().forEach(meters::published);
  }

  private void report(Change.PutBlock put, StratumHeader stratum, BlockConflict conflict) {
    DeadLetter letter =
        DeadLetters.of(
            put.origin(),
            conflict.reason(),
            conflict.message() + "; it is held, and counts once it fits",
            stratum.name(),
            context.currentSystemTimeMs());
    String key = put.origin().toString();
    meters.deadLetter(conflict.reason());
    send(connection.record(Topic.DEAD_LETTERS, key, letter), key);
  }

  private void send(ProducerRecord<String, byte[]> record, String group) {
    context.forward(
        new Record<>(
            record.key(),
            new EncodedOutput(record.topic(), group, record.value()),
            context.currentSystemTimeMs(),
            record.headers()));
  }
}
