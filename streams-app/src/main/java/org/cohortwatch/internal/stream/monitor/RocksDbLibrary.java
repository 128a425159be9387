package org.cohortwatch.internal.stream.monitor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.cohortwatch.internal.base.support.Failure;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.RocksDB;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** RocksDB's native library, which has to be unpacked before it can run. */
final class RocksDbLibrary {

  private static final Logger LOG = LoggerFactory.getLogger(RocksDbLibrary.class);

  private RocksDbLibrary() {}

  /**
   * Loads it, and deletes the unpacked file at once. RocksDB would delete it at exit, and so leave
   * one behind at every crash.
   */
  static void load() {
    try {
      Path folder = Files.createTempDirectory("cohortwatch-rocksdb");
      try {
        NativeLibraryLoader.getInstance().loadLibrary(folder.toString());
        RocksDB.loadLibrary();
      } finally {
        deleteIfAllowed(folder);
      }
    } catch (IOException | UnsatisfiedLinkError problem) {
      throw new Failure(
          "RocksDB's library cannot be run from %s (%s); name another folder with COHORTWATCH_JAVA_OPTS=-Djava.io.tmpdir=FOLDER"
              .formatted(System.getProperty("java.io.tmpdir"), problem.getMessage()),
          problem);
    }
  }

  private static void deleteIfAllowed(Path folder) {
    try {
      Utils.delete(folder.toFile());
    } catch (IOException inUse) {
      LOG.debug("Windows keeps a library that is loaded", inUse);
    }
  }
}
