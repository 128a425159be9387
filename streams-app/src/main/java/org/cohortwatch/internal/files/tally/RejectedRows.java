package org.cohortwatch.internal.files.tally;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.function.Uncheck;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.writing.CsvOutput;
import org.jspecify.annotations.Nullable;

/**
 * The file of the rows that were skipped. It is made when the first one comes, and only its owner
 * can read it, because the rows may be about people.
 */
public final class RejectedRows implements AutoCloseable {

  private final Path file;
  private @Nullable CsvOutput csv;

  public RejectedRows(Path file) {
    this.file = file;
  }

  Path file() {
    return file;
  }

  void save(String source, long line, String problem, List<String> cells) {
    if (csv == null) {
      csv = create();
      csv.row("file", "line", "problem", "cells");
    }
    List<Object> row = new ArrayList<>(List.of(source, line, problem));
    row.addAll(cells);
    csv.row(row);
  }

  private CsvOutput create() {
    try {
      Files.writeString(file, "");
      if (Files.isRegularFile(file)
          && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
      }
      return CsvOutput.create(file);
    } catch (IOException e) {
      throw new BadInput(file + ": cannot save the rejected rows; name a file with --rejects", e);
    }
  }

  @Override
  public void close() {
    if (csv != null) {
      Uncheck.run(csv::close);
    }
  }
}
