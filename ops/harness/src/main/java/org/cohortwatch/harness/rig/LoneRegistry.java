package org.cohortwatch.harness.rig;

import java.util.Map;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.embedded.EmbeddedRegistry;

/** The embedded registry in a process of its own. The arguments are its port and the brokers. */
public final class LoneRegistry {

  private LoneRegistry() {}

  public static void main(String[] args) {
    EmbeddedRegistry.start(
        Config.of(Map.of("embedded.registry.port", args[0])).embedded().registry(),
        Map.of("bootstrap.servers", args[1]));
  }
}
