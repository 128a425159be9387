package org.cohortwatch.internal.commands.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.commands.ingest.Ingest;
import org.cohortwatch.internal.files.DataReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "ingest",
    description = {
      "Sends files to a running monitor's topics.",
      "They replace what was ingested before for the same strata and years, and close the years"
          + " that are complete. Sending them twice changes nothing."
    })
final class IngestCommand implements Runnable {

  @Spec private CommandSpec spec;
  @Mixin private ReadingOptions reading;

  @Option(names = "--no-release", description = "Closes no year: more files are to come.")
  private boolean noRelease;

  @Option(
      names = "--replace",
      description = "Replaces all years of the files' strata, however much that changes.")
  private boolean replace;

  @Option(
      names = "--revise",
      description = "Replaces the files' years, however much that changes. Other years stay.")
  private boolean revise;

  @Option(
      names = "--withdraw",
      paramLabel = "STRATUM",
      description = "Instead of sending files, withdraws all that was ingested for a stratum.")
  private List<String> withdrawn = new ArrayList<>();

  @Option(names = "--dry-run", description = "Says what would change, and sends nothing.")
  private boolean dryRun;

  @Mixin private ConnectionOptions cluster;
  @Mixin private PortOptions ports;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    if (withdrawn.isEmpty()) {
      send(out);
    } else if (reading.hasFiles()) {
      throw new BadInput("--withdraw takes no files; send them in a run of their own");
    } else {
      try (Connection connection = cluster.connect(ports)) {
        Ingest.withdraw(connection, withdrawn, dryRun, out::println);
      }
    }
  }

  private void send(PrintWriter out) {
    try (DataReader files = reading.reader();
        Ingest ingest = new Ingest(files)) {
      ingest.prepare(reading.read(files, spec.commandLine().getErr()));
      try (Connection connection = cluster.connect(ports)) {
        ingest.send(
            connection, new Ingest.Choices(!noRelease, replace, revise, dryRun), out::println);
      }
    }
  }
}
