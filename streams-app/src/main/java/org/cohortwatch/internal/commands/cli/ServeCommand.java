package org.cohortwatch.internal.commands.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.cohortwatch.internal.base.config.ClusterConfig;
import org.cohortwatch.internal.base.config.SettingKey;
import org.cohortwatch.internal.commands.serve.Service;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "serve",
    description = "Runs the monitor, with a broker and a registry of its own unless given others.")
final class ServeCommand implements Callable<Integer> {

  /** A dead topology answers its health checks and is scraped this long before the process ends. */
  private static final Duration LAST_WORDS = Duration.ofMinutes(1);

  @Spec private CommandSpec spec;
  @Mixin private ConnectionOptions connection;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Where the state and the embedded broker's data are kept. Default: cohortwatch-data.")
  private @Nullable String dataDir;

  @Mixin private PortOptions ports;
  @Mixin private AlertOptions alerts;

  @Override
  public Integer call() throws InterruptedException {
    Map<String, @Nullable Object> settings = new HashMap<>();
    settings.put(SettingKey.DATA_DIR.toString(), dataDir);
    ports.addTo(settings);
    alerts.addTo(settings);
    Service service = new Service(connection.config(settings));
    try (OnExit unused = new OnExit(service::close)) {
      service.start();
      if (service.awaitReady()) {
        announce(service, spec.commandLine().getErr());
        service.awaitEnd();
        service.awaitClosed(LAST_WORDS);
      }
      service.requireAlive();
    }
    return 0;
  }

  static void announce(Service service, PrintWriter err) {
    ClusterConfig cluster = service.connection().config().cluster();
    err.println("Cohortwatch is running. Dashboard: " + service.url());
    err.println(cluster + ".");
  }
}
