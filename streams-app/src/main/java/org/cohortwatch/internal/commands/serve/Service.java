package org.cohortwatch.internal.commands.serve;

import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.embedded.DataFolder;
import org.cohortwatch.internal.base.embedded.EmbeddedCluster;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.internal.serving.delivery.Delivery;
import org.cohortwatch.internal.serving.web.Health;
import org.cohortwatch.internal.serving.web.WebServer;
import org.cohortwatch.internal.stream.monitor.Monitor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All the parts of one instance, started in order and closed in reverse. */
public final class Service implements AutoCloseable {

  private static final Logger LOG = LoggerFactory.getLogger(Service.class);
  private static final Duration READY_CHECK = Duration.ofMillis(100);
  private static final Duration DEATH_CHECK = Duration.ofSeconds(1);

  private final Config config;
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile @Nullable Monitor monitor;
  private @Nullable Connection connection;
  private @Nullable WebServer web;

  /** Starts nothing yet, so that the caller can first see to it that it is closed. */
  public Service(Config config) {
    this.config = config;
  }

  /** Starts, with the checks that are quickest to fail first. */
  public synchronized void start() {
    DataFolder folder = part(DataFolder.open(config.instance().dataDir()));
    PrometheusMeterRegistry meters = meters();
    WebServer server = WebServer.bind(config, meters, new Checks());
    web = server;
    Connection kafka;
    try {
      kafka =
          part(
              Connection.open(
                  config.cluster().embedded()
                      ? part(EmbeddedCluster.start(config, folder)).config()
                      : config));
    } finally {
      // It binds its port first, but reads from Kafka, and so must close before the connection.
      parts.push(server);
    }
    connection = kafka;
    if (!kafka.awaitRegistry(() -> closed.getCount() == 0)) {
      throw new Failure("stopped while waiting for the schema registry");
    }
    monitor = part(Monitor.start(kafka, folder.path(), meters));
    server.follow(kafka);
    parts.push(Delivery.start(kafka, meters, server.url()));
  }

  public Connection connection() {
    return Objects.requireNonNull(connection, "not started");
  }

  public String url() {
    return Objects.requireNonNull(web, "not started").url();
  }

  /** Waits until the stores are restored, and returns false if the service ended first. */
  public boolean awaitReady() throws InterruptedException {
    while (!Objects.requireNonNull(monitor, "not started").isReady()) {
      if (hasEnded(READY_CHECK)) {
        return false;
      }
    }
    return true;
  }

  /** Waits until the service is closed, or the topology has died. */
  public void awaitEnd() throws InterruptedException {
    while (!hasEnded(DEATH_CHECK)) {
      // The wait is in the condition.
    }
  }

  /** Tells whether the service was closed within a time. */
  public boolean awaitClosed(Duration time) throws InterruptedException {
    return closed.await(time.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Fails in one line if the topology has died. */
  public void requireAlive() {
    String cause = causeOfDeath();
    if (cause != null) {
      throw new Failure("the topology has stopped: " + cause);
    }
  }

  @Override
  public void close() {
    // Before taking the lock, which a start that waits for the registry holds until it sees this.
    closed.countDown();
    closeParts();
  }

  private synchronized void closeParts() {
    while (!parts.isEmpty()) {
      AutoCloseable part = parts.pop();
      try {
        part.close();
      } catch (Exception problem) {
        LOG.warn(
            "{} did not close cleanly: {}", part.getClass().getSimpleName(), problem.toString());
      }
    }
  }

  private boolean hasEnded(Duration wait) throws InterruptedException {
    return causeOfDeath() != null || awaitClosed(wait);
  }

  private @Nullable String causeOfDeath() {
    Monitor running = monitor;
    return running == null ? null : running.causeOfDeath();
  }

  private PrometheusMeterRegistry meters() {
    PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    List.of(
            new JvmMemoryMetrics(),
            part(new JvmGcMetrics()),
            new JvmThreadMetrics(),
            new ProcessorMetrics(),
            new FileDescriptorMetrics(),
            new UptimeMetrics())
        .forEach(binder -> binder.bindTo(meters));
    return meters;
  }

  private <T extends AutoCloseable> T part(T part) {
    parts.push(part);
    return part;
  }

  private final class Checks implements Health {
    @Override
    public Check live() {
      String cause = causeOfDeath();
      return cause == null ? Check.up("running") : Check.down("the topology has stopped: " + cause);
    }

    @Override
    public Check ready() {
      Monitor running = monitor;
      if (running == null) {
        return Check.down("starting");
      }
      if (running.isReady()) {
        return Check.up("running");
      }
      return causeOfDeath() == null ? Check.down("joining the group or restoring state") : live();
    }
  }
}
