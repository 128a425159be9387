package org.cohortwatch.internal.commands.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.errors.ApiException;
import org.cohortwatch.internal.base.kafka.AvroJson;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.base.kafka.TopicReader.Entry;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.wire.RegistryUnavailableException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "tail",
    description = "Prints a topic as JSON lines, from its start, and waits for more.")
final class TailCommand implements Runnable {

  private static final Duration POLL = Duration.ofMillis(500);

  /** Nobody is reading any more, as when the output is piped into {@code head}. */
  private static final class OutputClosed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** The topics, for the help. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Topic.ALL.stream().map(Topic::label).iterator();
    }
  }

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "TOPIC",
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  private String name;

  @Option(names = "--exit", description = "Stops at the present end of the topic.")
  private boolean exit;

  @Option(
      names = "--show-personal-data",
      description = "Shows the keys and dates of cases and follow-ups, which identify people.")
  private boolean showPersonalData;

  @Mixin private ConnectionOptions options;
  @Mixin private PortOptions ports;

  @Override
  public void run() {
    Topic<?> topic = topic(options.config(ports).topics().prefix());
    try (Connection connection = options.connect(ports);
        TopicReader reader = TopicReader.open(connection, List.of(topic))) {
      if (hides(topic)) {
        note("keys and dates are left out; --show-personal-data shows them");
      }
      if (exit) {
        reader.readToEnd(this::print);
      } else {
        follow(reader);
      }
    } catch (OutputClosed done) {
      // The reader has had all that it wants.
    } catch (ApiException refused) {
      throw new Failure("could not read " + name + ": " + refused.getMessage(), refused);
    }
  }

  private Topic<?> topic(String prefix) {
    return Topic.ALL.stream()
        .filter(topic -> name.equals(topic.label()) || name.equals(prefix + topic.label()))
        .findFirst()
        .orElseThrow(() -> new BadInput("'" + name + "' is none of the topics " + Topic.ALL));
  }

  private void follow(TopicReader reader) {
    boolean waiting = false;
    while (!Thread.currentThread().isInterrupted()) {
      try {
        reader.poll(POLL).forEach(this::print);
        waiting = false;
      } catch (RegistryUnavailableException unavailable) {
        if (!waiting) {
          note(unavailable.getMessage() + "; waiting for it");
        }
        waiting = true;
        LockSupport.parkNanos(POLL.toNanos());
      }
    }
  }

  private void print(Entry entry) {
    if (entry.problem() != null) {
      note(
          "skipped partition %d, offset %d: %s"
              .formatted(entry.partition(), entry.offset(), entry.problem()));
      return;
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(
        hides(entry.topic()) ? anonymous(entry) : AvroJson.line(entry.key(), entry.value()));
    if (out.checkError()) {
      throw new OutputClosed();
    }
  }

  private boolean hides(Topic<?> topic) {
    return topic.isPersonal() && !showPersonalData;
  }

  /** Names the fields to show, so that one added to a schema later stays hidden. */
  private static String anonymous(Entry entry) {
    ObjectNode line = JsonNodeFactory.instance.objectNode();
    line.put("partition", entry.partition()).put("offset", entry.offset());
    if (entry.value() == null) {
      line.put("deleted", true);
    } else {
      line.setAll(AvroJson.tree(entry.value()).retain("stratum", "event"));
    }
    return line.toString();
  }

  private void note(String text) {
    spec.commandLine().getErr().println("cohortwatch: " + text);
  }
}
