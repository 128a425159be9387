package org.cohortwatch.internal.stream.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortwatch.internal.base.kafka.AvroJson;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.support.BadInput;

/** Saves output topics in a folder, one file for each, in the form that {@code tail} prints. */
public final class JsonLines implements AutoCloseable {

  public static final List<Topic<?>> TOPICS =
      List.of(
          Topic.FITS,
          Topic.SEGMENTS,
          Topic.EXCESS_SEGMENTS,
          Topic.CHANGE_POINTS,
          Topic.ALERTS,
          Topic.NOTICES);

  private final Map<Topic<?>, Writer> files = new HashMap<>();

  /** Creates the folder, and empties the files if they are there. */
  public JsonLines(Path folder) {
    try {
      Files.createDirectories(folder);
      for (Topic<?> topic : TOPICS) {
        files.put(topic, Files.newBufferedWriter(folder.resolve(topic.label() + ".jsonl")));
      }
    } catch (IOException problem) {
      close();
      throw new BadInput("--out: cannot write in " + folder + ": " + problem, problem);
    }
  }

  /** Writes an update, if its topic is one of {@link #TOPICS}. */
  public void write(TopicUpdate update) {
    Writer file = files.get(update.topic());
    try {
      if (file != null) {
        file.write(AvroJson.line(update.key(), update.value()));
        file.write('\n');
      }
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  @Override
  public void close() {
    try {
      for (Writer file : files.values()) {
        file.close();
      }
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
