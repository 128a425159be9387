package org.cohortwatch.internal.commands.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.config.SettingKey;
import org.cohortwatch.internal.base.embedded.DataFolder;
import org.cohortwatch.internal.base.embedded.EmbeddedCluster;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.stream.monitor.Reset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "reset",
    description =
        "Deletes a stopped monitor's state and outputs, so that it rebuilds them from the inputs.")
final class ResetCommand implements Runnable {

  @Spec private CommandSpec spec;
  @Mixin private ConnectionOptions connection;
  @Mixin private PortOptions ports;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where the embedded broker's data is kept. Default: cohortwatch-data.")
  private @Nullable String dataDir;

  @Option(names = "--yes", description = "Deletes. Without it, the topics are only listed.")
  private boolean confirmed;

  @Override
  public void run() {
    Map<String, @Nullable Object> settings = new HashMap<>();
    settings.put(SettingKey.DATA_DIR.toString(), dataDir);
    ports.addTo(settings);
    // On other ports than those of serve, so that no producer reaches a broker that is about to
    // stop.
    settings.put(SettingKey.EMBEDDED_KAFKA_PORT.toString(), 0);
    settings.put(SettingKey.EMBEDDED_REGISTRY_PORT.toString(), 0);
    Config config = connection.config(settings);
    if (!config.cluster().embedded()) {
      reset(config);
      return;
    }
    Path path = config.instance().dataDir();
    if (!Files.isDirectory(path.resolve("kafka"))) {
      throw new BadInput(
          path + " holds no embedded broker; give --data-dir, or --bootstrap-servers");
    }
    try (DataFolder folder = DataFolder.open(path);
        EmbeddedCluster cluster = EmbeddedCluster.start(config, folder)) {
      reset(cluster.config());
    }
  }

  private void reset(Config config) {
    try (Connection kafka = Connection.open(config)) {
      Reset reset = new Reset(kafka);
      List<String> topics = confirmed ? reset.run() : reset.topics();
      topics.forEach(spec.commandLine().getOut()::println);
      spec.commandLine().getErr().println(outcome(config, topics));
    }
  }

  private String outcome(Config config, List<String> topics) {
    if (topics.isEmpty()) {
      return "The application " + config.instance().applicationId() + " has no state to delete.";
    }
    return confirmed
        ? "These topics are deleted. The next `cohortwatch serve` rebuilds them from the inputs."
        : "Nothing is deleted yet. --yes deletes these topics, with the history of the alerts.";
  }
}
