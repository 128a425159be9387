package org.cohortwatch.internal.stream.topology.refit;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.cohortwatch.estimator.internal.step.Closing;
import org.cohortwatch.estimator.internal.step.Step;
import org.cohortwatch.estimator.internal.step.Stepper;
import org.cohortwatch.estimator.internal.step.StratumState;
import org.cohortwatch.estimator.lexis.GridTooLargeException;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.output.AnalysisSetup;
import org.cohortwatch.internal.stream.output.FitContext;
import org.cohortwatch.internal.stream.output.StepRecords;
import org.cohortwatch.internal.stream.output.TopicUpdate;
import org.cohortwatch.internal.stream.output.TrendUpdater;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out jobs, on any thread. A fit that fails or runs out of time is published as such, and
 * the look that was due is made all the same.
 */
public final class RefitRunner {

  private static final Logger LOG = LoggerFactory.getLogger(RefitRunner.class);

  /** Kafka's limit is 1 MiB, and a record above it would stop the topology. */
  private static final int LARGEST_RECORD_BYTES = 900_000;

  private final Connection connection;
  private final Config config;
  private final Stepper stepper;
  private final TrendUpdater trends;
  private final Clock clock;

  public RefitRunner(Connection connection, Clock clock) {
    this.connection = connection;
    this.config = connection.config();
    this.stepper = AnalysisSetup.stepper(config);
    this.trends = new TrendUpdater(config);
    this.clock = clock;
  }

  public RefitResult refit(RefitJob job) {
    Instant start = clock.instant();
    StoredAnalysis stored = StoredAnalysis.read(job.snapshot().analysis());
    Table table = table(job, stored.state());
    Deadline deadline = new Deadline(config.refit().timeout());
    String why;
    try (deadline) {
      Step step = stepper.step(job.stratum(), stored.state(), table, job.closing());
      return result(job, stored, table, step.withStabilities(job.stabilities()), start);
    } catch (CancellationException cancelled) {
      if (!deadline.hasPassed()) {
        throw cancelled;
      }
      why = AnalysisSetup.tooLarge("it ran past refit.timeout");
    } catch (GridTooLargeException | TooDetailed tooLarge) {
      why = AnalysisSetup.tooLarge(tooLarge.getMessage());
    } catch (RuntimeException | OutOfMemoryError unforeseen) {
      LOG.error("A fit failed", unforeseen);
      why = "The fit failed: " + unforeseen;
    }
    return result(job, stored, table, withoutRefit(job, stored.state(), table, why), start);
  }

  /** Bootstraps a stratum, and returns the stability of its stored change points by number. */
  public Map<Integer, Double> bootstrap(RefitJob job) {
    StratumState state = StoredAnalysis.read(job.snapshot().analysis()).state();
    return stepper.stabilities(state, table(job, state), config.fit().stabilitySamples());
  }

  private Step withoutRefit(RefitJob job, StratumState state, Table table, String why) {
    try {
      return stepper.stepWithoutRefit(job.stratum(), state, table, job.closing(), why);
    } catch (RuntimeException | OutOfMemoryError unforeseen) {
      LOG.error("A look failed", unforeseen);
      return stepper.stepWithoutRefit(
          job.stratum(),
          state,
          table,
          null,
          "The look failed, and the next release tries again: " + unforeseen);
    }
  }

  private static Table table(RefitJob job, StratumState state) {
    Closing closing = job.closing();
    Integer closed = closing == null ? state.closedThroughYear() : (Integer) closing.throughYear();
    Table.Builder cells = job.snapshot().cells();
    return (closed == null ? cells : cells.completeThrough(closed)).build();
  }

  private RefitResult result(
      RefitJob job, StoredAnalysis stored, Table table, Step step, Instant start) {
    Instant now = clock.instant();
    StepRecords stepRecords =
        new StepRecords(
            step,
            new FitContext(
                job.stratum(),
                config.fit().plane(),
                config.fit().criterion(),
                job.revision(),
                now,
                Duration.between(start, now),
                job.snapshot().suppressedBlocks(),
                job.heldBlocks(),
                job.waitingFor()));
    PublishedSurfaces surfaces = new PublishedSurfaces(job.stratum(), stored.surfaceParts());
    List<TopicUpdate> updates = new ArrayList<>(surfaces.update(stepRecords));
    TrendUpdater.Change change =
        trends.update(
            job.stratum(),
            stored.trends(),
            table,
            step.after().closedThroughYear(),
            job.closing() != null);
    updates.addAll(change.updates());
    updates.addAll(stepRecords.updates());
    return new RefitResult(
        updates.stream().map(update -> encode(update.topic(), update)).toList(),
        new StoredAnalysis(step.after(), surfaces.partsByYear(), change.index()).toBytes(),
        stepRecords.fit(),
        stepRecords.alerts(),
        stepRecords.notices());
  }

  private <T extends SpecificRecordBase> ProducerRecord<String, byte[]> encode(
      Topic<T> topic, TopicUpdate update) {
    ProducerRecord<String, byte[]> record =
        connection.record(topic, update.key(), topic.type().cast(update.value()));
    if (record.value() != null && record.value().length > LARGEST_RECORD_BYTES) {
      throw new TooDetailed(topic, record.value().length);
    }
    return record;
  }

  private static final class TooDetailed extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooDetailed(Topic<?> topic, int bytes) {
      super(
          "a record of %s would have %d bytes, and the limit is %d"
              .formatted(topic, bytes, LARGEST_RECORD_BYTES));
    }
  }
}
