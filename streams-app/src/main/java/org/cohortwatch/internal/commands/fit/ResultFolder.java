package org.cohortwatch.internal.commands.fit;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.writing.CsvOutput;
import org.jspecify.annotations.Nullable;

/** The CSV files in a folder. Those of an earlier run stay until this one is {@link #commit}ted. */
final class ResultFolder implements Closeable {

  private final Path folder;
  private final Map<ResultFile, CsvOutput> outputs = new EnumMap<>(ResultFile.class);

  ResultFolder(Path folder, boolean bootstrap) throws IOException {
    this.folder = folder;
    try {
      Files.createDirectories(folder);
      for (ResultFile resultFile : ResultFile.values()) {
        if (bootstrap || !resultFile.needsBootstrap()) {
          outputs.put(resultFile, CsvOutput.create(draft(resultFile)));
          write(resultFile, resultFile.header());
        }
      }
    } catch (IOException problem) {
      close();
      throw new BadInput("--out: cannot write in " + folder + ": " + problem, problem);
    }
  }

  void write(ResultFile resultFile, List<? extends @Nullable Object> row) {
    Objects.requireNonNull(outputs.get(resultFile)).row(row);
  }

  void write(ResultFile resultFile, ResultRow row) {
    write(resultFile, row.list());
  }

  /** Puts the files in place, and removes those of an earlier run that this one does not have. */
  void commit() throws IOException {
    for (CsvOutput output : outputs.values()) {
      output.close();
    }
    for (ResultFile resultFile : ResultFile.values()) {
      if (outputs.remove(resultFile) != null) {
        Files.move(draft(resultFile), folder.resolve(resultFile.file()), REPLACE_EXISTING);
      } else {
        Files.deleteIfExists(folder.resolve(resultFile.file()));
      }
    }
  }

  @Override
  public void close() throws IOException {
    for (Map.Entry<ResultFile, CsvOutput> output : outputs.entrySet()) {
      output.getValue().close();
      Files.deleteIfExists(draft(output.getKey()));
    }
  }

  private Path draft(ResultFile resultFile) {
    return folder.resolve("." + resultFile.file() + ".draft");
  }
}
