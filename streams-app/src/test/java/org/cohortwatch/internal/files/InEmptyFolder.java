package org.cohortwatch.internal.files;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an empty folder in which to write files and run commands. */
abstract class InEmptyFolder {

  Folder folder;

  @BeforeEach
  void useEmptyFolder(@TempDir Path path) {
    folder = new Folder(path);
  }
}
