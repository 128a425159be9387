package org.cohortwatch.internal.commands.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.config.SettingKey;
import org.cohortwatch.internal.commands.demo.Demo;
import org.cohortwatch.internal.commands.serve.Service;
import org.cohortwatch.internal.stream.output.JsonLines;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = "Starts everything, and streams Danish testis cancer through it year by year.")
final class DemoCommand implements Callable<Integer> {

  @Spec private CommandSpec spec;

  @Option(names = "--exit", description = "Stops after the last year.")
  private boolean exit;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Saves the output topics as JSON lines.")
  private @Nullable Path out;

  @Mixin private PortOptions ports;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    Path folder = Files.createTempDirectory("cohortwatch-demo");
    Service service;
    try {
      service = new Service(config(folder));
    } catch (RuntimeException refused) {
      delete(folder);
      throw refused;
    }
    try (OnExit unused =
        new OnExit(
            () -> {
              service.close();
              delete(folder);
            })) {
      try (JsonLines files = out == null ? null : new JsonLines(out)) {
        err.println("Starting a Kafka broker, a schema registry and the monitor...");
        service.start();
        if (service.awaitReady()) {
          ServeCommand.announce(service, err);
          new Demo(
                  service, spec.commandLine().getOut(), files == null ? update -> {} : files::write)
              .run();
        }
      }
      if (!exit) {
        err.println(
            "The dashboard stays at "
                + service.url()
                + " until Ctrl-C, which removes the demo's data.");
        service.awaitEnd();
      }
      service.requireAlive();
    }
    return 0;
  }

  /** Reads no file and no environment, so the demo can never write to a real cluster or webhook. */
  private Config config(Path folder) {
    Map<String, @Nullable Object> settings = new HashMap<>();
    settings.put(SettingKey.DATA_DIR.toString(), folder.toString());
    settings.put(SettingKey.TOPIC_PARTITIONS.toString(), "2");
    settings.put(SettingKey.REFIT_INTERVAL.toString(), "300ms");
    settings.put("streams.commit.interval.ms", "100");
    // Only the dashboard shows it, and it takes a core.
    settings.put(SettingKey.STABILITY_SAMPLES.toString(), exit ? "0" : "20");
    ports.addTo(settings);
    return Config.load(null, Map.of(), settings);
  }

  private static void delete(Path folder) {
    try {
      Utils.delete(folder.toFile());
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
