package org.cohortwatch.internal.base.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;
import org.cohortwatch.internal.base.support.Failure;

/** A real Kafka broker on loopback, which is its own controller. */
public final class EmbeddedBroker implements AutoCloseable {

  static final String LOOPBACK = "127.0.0.1";
  static final String PORT_OPTION = "--kafka-port";

  private static final int NODE = 1;
  private static final String CONTROLLER = "CONTROLLER";

  private static final Map<String, String> SINGLE_NODE =
      Map.ofEntries(
          Map.entry("process.roles", "broker,controller"),
          Map.entry("node.id", Integer.toString(NODE)),
          Map.entry("controller.listener.names", CONTROLLER),
          Map.entry("inter.broker.listener.name", "CLIENTS"),
          Map.entry("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT"),
          Map.entry("offsets.topic.replication.factor", "1"),
          Map.entry("offsets.topic.num.partitions", "1"),
          Map.entry("transaction.state.log.replication.factor", "1"),
          Map.entry("transaction.state.log.min.isr", "1"),
          Map.entry("transaction.state.log.num.partitions", "1"),
          Map.entry("share.coordinator.state.topic.replication.factor", "1"),
          Map.entry("share.coordinator.state.topic.min.isr", "1"),
          // A mistyped name must not become a topic that forgets after a week.
          Map.entry("auto.create.topics.enable", "false"),
          // A monitor that was switched off for months must find its place again: ten years.
          Map.entry("offsets.retention.minutes", "5256000"),
          // A dead producer's transaction holds up every reader until it is aborted.
          Map.entry("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000"),
          Map.entry("group.initial.rebalance.delay.ms", "0"),
          Map.entry("group.min.session.timeout.ms", "1000"),
          // On a busy machine a commit takes a while, and the next transaction had better wait than
          // fail.
          Map.entry("add.partitions.to.txn.retry.backoff.max.ms", "3000"),

          // By default an idle controller writes an empty record to its disk twice a second.
          Map.entry("metadata.max.idle.interval.ms", "0"),
          // The heap and the cores are shared with the monitor.
          Map.entry("log.cleaner.dedupe.buffer.size", Integer.toString(32 << 20)),
          Map.entry("num.network.threads", "2"),
          Map.entry("num.io.threads", "4"),
          Map.entry("background.threads", "2"));

  private final KafkaRaftServer server;
  private final int port;

  private EmbeddedBroker(KafkaRaftServer server, int port) {
    this.server = server;
    this.port = port;
  }

  /**
   * Starts on the data in the folder, if there is any, and returns once clients are served.
   *
   * @param port 0 picks a free one; it may differ from one start to the next
   * @param overrides broker settings; the clients' listener is named {@code CLIENTS}
   */
  public static EmbeddedBroker start(Path folder, int port, Map<String, String> overrides) {
    if (folder.toString().contains(",")) {
      throw new Failure("Kafka cannot keep data in " + folder + ": the path has a comma");
    }
    int clientPort = Ports.free(LOOPBACK, port, PORT_OPTION);
    String controller = LOOPBACK + ":" + Ports.free(LOOPBACK, 0, PORT_OPTION);
    String clients = "CLIENTS://" + LOOPBACK + ":" + clientPort;
    Map<String, String> settings = new HashMap<>(SINGLE_NODE);
    settings.put("log.dirs", folder.toString());
    settings.put("listeners", clients + "," + CONTROLLER + "://" + controller);
    settings.put("advertised.listeners", clients);
    // A static quorum is not written to the log, so the controller's port is free to change.
    settings.put("controller.quorum.voters", NODE + "@" + controller);
    settings.putAll(overrides);
    KafkaRaftServer server = null;
    try {
      if (!Files.exists(folder)) {
        format(folder);
      } else if (CrashRecovery.isNeeded(folder)) {
        CrashRecovery.run(settings, CONTROLLER + "://" + controller);
      }
      server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
      server.startup();
      return new EmbeddedBroker(server, clientPort);
    } catch (Exception problem) {
      if (server != null) {
        server.shutdown();
      }
      throw new Failure(
          "the embedded broker could not start in " + folder + ": " + problem, problem);
    }
  }

  public String bootstrapServers() {
    return LOOPBACK + ":" + port;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  /** Formats beside the folder and then renames, so that a crash leaves no half-made broker. */
  private static void format(Path folder) throws Exception {
    Path draft = folder.resolveSibling(folder.getFileName() + ".new");
    Utils.delete(draft.toFile());
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(NODE)
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName(CONTROLLER)
        .setMetadataLogDirectory(draft.toString())
        .addDirectory(draft.toString())
        .run();
    Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
  }
}
