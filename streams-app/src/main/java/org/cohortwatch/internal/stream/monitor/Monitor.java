package org.cohortwatch.internal.stream.monitor;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.BrokerCheck;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.internal.base.support.Threads;
import org.cohortwatch.internal.stream.topology.MonitorTopology;
import org.cohortwatch.internal.stream.topology.metrics.TopologyMeters;
import org.cohortwatch.internal.stream.topology.refit.RefitRunner;
import org.cohortwatch.internal.stream.topology.refit.RefitWorkers;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The topology, running on Kafka Streams with its workers. */
public final class Monitor implements AutoCloseable {

  private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
  private static final Duration CLOSE_TIME = Duration.ofSeconds(15);

  /** A stream thread that dies is replaced, unless that has been tried so often in this time. */
  private static final int MOST_REPLACEMENTS = 5;

  private static final Duration REPLACEMENT_WINDOW = Duration.ofMinutes(2);

  private static final int MARK_EVERY_SECONDS = 2;

  private final Connection connection;
  private final LocalState local;
  private final ScheduledExecutorService marker =
      Executors.newSingleThreadScheduledExecutor(Threads.named("cohortwatch-mark"));
  private final ExecutorService refits;
  private final ExecutorService bootstraps =
      Executors.newSingleThreadExecutor(Threads.named("cohortwatch-bootstrap"));
  private final KafkaInputs inputs;
  private final KafkaStreams streams;
  private final KafkaStreamsMetrics streamsMetrics;
  private final Deque<Instant> replacements = new ArrayDeque<>();
  private volatile boolean stopping;
  private volatile @Nullable String causeOfDeath;

  private Monitor(
      Connection connection, ClusterLayout layout, Path folder, MeterRegistry registry) {
    Config config = connection.config();
    this.connection = connection;
    local = new LocalState(folder, config.instance(), layout.ledger(), Clock.systemUTC());
    refits =
        Executors.newFixedThreadPool(config.refit().threads(), Threads.named("cohortwatch-refit"));
    inputs = new KafkaInputs(connection, layout.inputs());
    RefitWorkers workers =
        new RefitWorkers(new RefitRunner(connection, Clock.systemUTC()), refits, bootstraps);
    TopologyMeters meters = new TopologyMeters(registry);
    streams =
        new SafelyMeteredStreams(
            MonitorTopology.build(connection, layout.partitions(), workers, inputs, meters),
            StreamsSettings.of(connection, local.root(), local.instanceId()),
            new StreamsClients(meters::hasRefitsDue));
    streamsMetrics = new KafkaStreamsMetrics(streams);
  }

  /** Creates the topics that are missing and starts. The folder must be this process's alone. */
  public static Monitor start(Connection connection, Path folder, MeterRegistry registry) {
    RocksDbLibrary.load();
    StateTopics state = new StateTopics(connection);
    state.requireKnownFormat();
    state.requireWhole();
    connection.createTopics();
    BrokerCheck.run(connection);
    ClusterLayout layout = ClusterLayout.of(connection, state);
    Monitor monitor = new Monitor(connection, layout, folder, registry);
    try {
      monitor.run(registry);
      return monitor;
    } catch (RuntimeException problem) {
      monitor.close();
      throw problem;
    }
  }

  /** Tells whether the stores are restored and records are being processed. */
  public boolean isReady() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** Returns why the topology has stopped for good; null while it has not. */
  public @Nullable String causeOfDeath() {
    KafkaStreams.State state = streams.state();
    if (causeOfDeath == null
        && !stopping
        && (state.isShuttingDown() || state.hasCompletedShutdown())) {
      return "Kafka Streams has stopped";
    }
    return causeOfDeath;
  }

  /** Leaves the group, so that other instances take the strata over at once. */
  @Override
  public void close() {
    stopping = true;
    Threads.stop(marker);
    streamsMetrics.close();
    streams.close(
        CloseOptions.timeout(CLOSE_TIME)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    inputs.close();
    Threads.stop(refits);
    Threads.stop(bootstraps);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It ends with the thread.
  private void run(MeterRegistry registry) {
    streams.setUncaughtExceptionHandler(this::threadDied);
    streams.start();
    marker.scheduleWithFixedDelay(this::markLocalState, 0, MARK_EVERY_SECONDS, TimeUnit.SECONDS);
    streamsMetrics.bindTo(registry);
    Gauge.builder("cohortwatch.input.lag", inputs::lag)
        .description("Input records that no instance has counted yet")
        .baseUnit("records")
        .register(registry);
    Gauge.builder("cohortwatch.topology.up", () -> causeOfDeath() == null ? 1 : 0)
        .description("0 once the topology has stopped for good")
        .register(registry);
  }

  private synchronized StreamThreadExceptionResponse threadDied(Throwable problem) {
    if (stopping) {
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    Throwable cause = problem;
    while (cause.getCause() != null && !(cause instanceof Failure)) {
      cause = cause.getCause();
    }
    Instant now = Instant.now();
    replacements.removeIf(time -> time.plus(REPLACEMENT_WINDOW).isBefore(now));
    if (cause instanceof FencedInstanceIdException) {
      causeOfDeath = "another instance has the same instance.id, or a copy of this data folder";
    } else if (cause instanceof Failure) {
      causeOfDeath = cause.getMessage();
    } else if (cause instanceof AuthorizationException) {
      causeOfDeath = "the Kafka user lacks a right: " + cause.getMessage();
    } else if (cause instanceof Error || replacements.size() >= MOST_REPLACEMENTS) {
      causeOfDeath = cause.toString();
    } else {
      replacements.add(now);
      LOG.warn("A stream thread died and is replaced: {}", cause.toString());
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    LOG.error("The topology stops: {}", causeOfDeath);
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  private void markLocalState() {
    if (!isReady()) {
      return;
    }
    try {
      if (local.isMarked()) {
        local.markUpToDate();
      } else {
        local.markAsCopyOf(new StateTopics(connection).ledgerId().orElseThrow());
      }
    } catch (IOException | RuntimeException problem) {
      // Without its mark, the state is only restored once more.
      LOG.debug("The local state could not be marked", problem);
    }
  }
}
