package org.cohortwatch.internal.base.embedded;

import java.util.Map;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.config.HttpListener;

/** The embedded broker and registry together. */
public final class EmbeddedCluster implements AutoCloseable {

  private final EmbeddedBroker broker;
  private final EmbeddedRegistry registry;
  private final Config config;

  private EmbeddedCluster(EmbeddedBroker broker, EmbeddedRegistry registry, Config config) {
    this.broker = broker;
    this.registry = registry;
    this.config = config.at(broker.bootstrapServers(), registry.url());
  }

  /**
   * Starts both, and returns once they serve. The caller closes the folder, after this cluster.
   *
   * @throws org.cohortwatch.internal.base.support.Failure if a port is in use
   */
  public static EmbeddedCluster start(Config config, DataFolder folder) {
    HttpListener listener = config.embedded().registry();
    Ports.free(listener.host(), listener.port(), EmbeddedRegistry.PORT_OPTION);
    EmbeddedBroker broker =
        EmbeddedBroker.start(folder.resolve("kafka"), config.embedded().kafkaPort(), Map.of());
    try {
      Map<String, Object> kafka = Map.of("bootstrap.servers", broker.bootstrapServers());
      return new EmbeddedCluster(broker, EmbeddedRegistry.start(listener, kafka), config);
    } catch (RuntimeException problem) {
      broker.close();
      throw problem;
    }
  }

  /** Returns the settings that it was started with, pointing at the ports that it really has. */
  public Config config() {
    return config;
  }

  @Override
  public void close() {
    try {
      registry.close();
    } finally {
      broker.close();
    }
  }
}
