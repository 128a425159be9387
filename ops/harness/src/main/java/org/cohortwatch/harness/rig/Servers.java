package org.cohortwatch.harness.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.cohortwatch.harness.rig.Rig.LOOPBACK;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.cohortwatch.internal.testing.Wait;

/**
 * An outside cluster: stock Kafka brokers, and a registry. Their timeouts are Kafka's defaults, not
 * the short ones of the embedded broker.
 */
public final class Servers {

  private static final List<String> SMALL_JVM =
      List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

  private static final String BROKER =
      """
      process.roles=broker,controller
      node.id=%1$d
      log.dirs=%2$s
      listeners=PLAINTEXT://%3$s,CONTROLLER://%4$s%8$s
      advertised.listeners=PLAINTEXT://%3$s%9$s
      listener.security.protocol.map=PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT%10$s
      controller.listener.names=CONTROLLER
      controller.quorum.voters=%5$s
      default.replication.factor=%6$d
      offsets.topic.replication.factor=%6$d
      transaction.state.log.replication.factor=%6$d
      min.insync.replicas=%7$d
      transaction.state.log.min.isr=%7$d
      offsets.topic.num.partitions=3
      transaction.state.log.num.partitions=3
      log.cleaner.dedupe.buffer.size=33554432
      """;

  private final List<Child> brokers = new ArrayList<>();
  private final String bootstrapServers;
  private final int registryPort;
  private final Child registry;

  /** Starts them, and returns once they serve. */
  public Servers(Rig rig, int count) throws Exception {
    this(rig, count, List.of());
  }

  /** Starts one broker, which also listens behind each link and keeps its clients to that way. */
  public static Servers behind(List<Link> links, Rig rig) throws Exception {
    return new Servers(rig, 1, links);
  }

  private Servers(Rig rig, int count, List<Link> links) throws Exception {
    List<String> clients = new ArrayList<>();
    List<String> controllers = new ArrayList<>();
    List<String> voters = new ArrayList<>();
    for (int node = 0; node < count; node++) {
      clients.add(LOOPBACK + ":" + rig.freePort());
      controllers.add(LOOPBACK + ":" + rig.freePort());
      voters.add(node + "@" + controllers.get(node));
    }
    String cluster = Uuid.randomUuid().toString();
    for (int node = 0; node < count; node++) {
      String name = "broker-" + node;
      format(rig.resolve(name), cluster, node);
      Path file =
          Files.writeString(
              rig.resolve(name + ".properties"),
              BROKER.formatted(
                  node,
                  rig.resolve(name),
                  clients.get(node),
                  controllers.get(node),
                  String.join(",", voters),
                  count,
                  count / 2 + 1,
                  listeners(links, link -> "://" + LOOPBACK + ":" + link.targetPort()),
                  listeners(links, link -> "://" + link.address()),
                  listeners(links, link -> ":PLAINTEXT")));
      brokers.add(rig.child(name, SMALL_JVM, kafka.Kafka.class, file.toString()));
    }
    brokers.forEach(Child::start);
    bootstrapServers = String.join(",", clients);
    for (String address : clients) {
      awaitPort(Integer.parseInt(address.substring(LOOPBACK.length() + 1)));
    }
    registryPort = rig.freePort();
    registry =
        rig.child(
            "registry",
            SMALL_JVM,
            LoneRegistry.class,
            Integer.toString(registryPort),
            bootstrapServers);
    registry.start();
    awaitPort(registryPort);
  }

  /** Returns a modifiable map of the settings that lead a monitor or a client here. */
  public Map<String, String> settings() {
    return new HashMap<>(
        Map.of(
            "bootstrap.servers",
            bootstrapServers,
            "schema.registry.url",
            "http://" + LOOPBACK + ":" + registryPort,
            "connect.timeout",
            "60s"));
  }

  /** Returns the brokers, by node id. */
  public List<Child> brokers() {
    return List.copyOf(brokers);
  }

  public Child registry() {
    return registry;
  }

  public int registryPort() {
    return registryPort;
  }

  private static String listeners(List<Link> links, Function<Link, String> rest) {
    return links.stream()
        .map(link -> ",LINK" + links.indexOf(link) + rest.apply(link))
        .collect(Collectors.joining());
  }

  private static void awaitPort(int port) {
    Wait.until(
        "port " + port + " is open",
        () -> {
          try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
          } catch (IOException refused) {
            return false;
          }
        });
  }

  private static void format(Path folder, String cluster, int node) throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(node)
        .setClusterId(cluster)
        .setControllerListenerName("CONTROLLER")
        .setMetadataLogDirectory(folder.toString())
        .addDirectory(folder.toString())
        .run();
  }
}
