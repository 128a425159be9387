package org.cohortwatch.harness.drill;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cohortwatch.harness.rig.Instance;
import org.cohortwatch.harness.rig.Link;
import org.cohortwatch.harness.rig.Rig;
import org.cohortwatch.harness.rig.Servers;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.jspecify.annotations.Nullable;

/** One installation under load: its monitors and, unless it is an all-in-one, its servers. */
final class Site implements AutoCloseable {

  private static final Map<String, String> MONITOR =
      Map.of(
          "refit.interval", "2s",
          "serde.class", TrapSerde.class.getName(),
          "streams.producer.interceptor.classes", TrapInterceptor.class.getName());

  /** The drill's own producer must outlast every fault. */
  private static final Map<String, String> CLIENT =
      Map.of("refit.interval", "2s", "kafka.delivery.timeout.ms", "600000");

  private final Path traps;
  private final @Nullable Servers servers;
  private final List<Instance> instances = new ArrayList<>();
  private @Nullable Connection connection;
  private @Nullable Load load;

  /** The ways that can be cut: one for each monitor to the broker, and last the registry's. */
  private final List<Link> links = new ArrayList<>();

  private final Rig rig;
  private final Map<String, String> changes;

  private Site(Rig rig, @Nullable Servers servers, Map<String, String> changes) throws IOException {
    this.rig = rig;
    this.servers = servers;
    this.changes = changes;
    traps = Files.createDirectories(rig.resolve("traps"));
  }

  /** Starts three brokers, a registry and two monitors. A third monitor stands by. */
  static Site cluster(Rig rig, long seed, Map<String, String> changes) throws Exception {
    Site site = new Site(rig, new Servers(rig, 3), changes);
    Map<String, String> place = site.servers().settings();
    site.add(place).process().start();
    site.add(place).process().start();
    site.add(place);
    site.connect(place, seed);
    return site;
  }

  /** Starts a broker, a registry and two monitors, which reach them over links that can be cut. */
  static Site linked(Rig rig, long seed, Map<String, String> changes) throws Exception {
    List<Link> toBroker =
        List.of(new Link(rig.freePort(), rig.freePort()), new Link(rig.freePort(), rig.freePort()));
    Site site = new Site(rig, Servers.behind(toBroker, rig), changes);
    site.links.addAll(toBroker);
    site.links.add(new Link(rig.freePort(), site.servers().registryPort()));
    for (Link link : toBroker) {
      Map<String, String> place = site.servers().settings();
      place.put("bootstrap.servers", link.address());
      place.put("schema.registry.url", "http://" + site.registryLink().address());
      site.add(place).process().start();
    }
    site.connect(site.servers().settings(), seed);
    return site;
  }

  /** Starts a broker, a registry and two monitors of an earlier release, given its launcher. */
  static Site ofRelease(String launcher, Rig rig, long seed, Map<String, String> changes)
      throws Exception {
    Site site = new Site(rig, new Servers(rig, 1), changes);
    Map<String, String> place = site.servers().settings();
    site.add(place).process().startWith(launcher);
    site.add(place).process().startWith(launcher);
    site.connect(place, seed);
    return site;
  }

  /** Starts one monitor with its embedded broker and registry. */
  static Site allInOne(Rig rig, long seed, Map<String, String> changes) throws IOException {
    Map<String, String> ports =
        Map.of(
            "embedded.kafka.port", Integer.toString(rig.freePort()),
            "embedded.registry.port", Integer.toString(rig.freePort()));
    Site site = new Site(rig, null, changes);
    site.add(ports).process().start();
    site.connect(ports, seed);
    return site;
  }

  Path traps() {
    return traps;
  }

  Servers servers() {
    return Objects.requireNonNull(servers, "an all-in-one has no servers");
  }

  Link brokerLink(Instance instance) {
    return links.get(instances.indexOf(instance));
  }

  Link registryLink() {
    return links.get(links.size() - 1);
  }

  Connection connection() {
    return Objects.requireNonNull(connection);
  }

  Load load() {
    return Objects.requireNonNull(load);
  }

  List<Instance> running() {
    return instances.stream().filter(instance -> instance.process().isAlive()).toList();
  }

  Instance spare() {
    return instances.stream()
        .filter(instance -> !instance.process().isAlive())
        .findFirst()
        .orElseThrow();
  }

  /** Returns the instance that holds most strata, so that no fault hits an idle one. */
  Instance busiest() {
    return running().stream()
        .max(Comparator.comparingDouble(one -> one.metrics().sum("cohortwatch_strata")))
        .orElseThrow();
  }

  @Override
  public void close() {
    load().close();
    connection().close();
    links.forEach(Link::close);
  }

  private Instance add(Map<String, String> place) throws IOException {
    Map<String, String> settings = new HashMap<>(place);
    settings.putAll(MONITOR);
    settings.putAll(changes);
    Instance instance = Instance.of(rig, "monitor-" + instances.size(), settings, trapOptions());
    instances.add(instance);
    return instance;
  }

  private List<String> trapOptions() {
    List<String> options = new ArrayList<>(List.of("-D" + Trap.FOLDER + "=" + traps));
    Topic.ALL.forEach(
        topic ->
            options.add("-D" + TrapSerde.TYPES + topic.label() + "=" + topic.type().getName()));
    return options;
  }

  private void connect(Map<String, String> place, long seed) {
    running().forEach(Instance::awaitReady);
    Map<String, String> settings = new HashMap<>(place);
    settings.putAll(CLIENT);
    connection = Connection.open(Config.of(settings));
    // Learns the schemas now, so that the load goes on while the registry is away.
    connection.createTopics();
    load = new Load(connection, seed);
  }
}
