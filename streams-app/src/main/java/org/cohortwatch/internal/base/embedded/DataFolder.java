package org.cohortwatch.internal.base.embedded;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortwatch.internal.base.support.Failure;

/** The folder in which one process keeps its data. Its lock ends when the process does. */
public final class DataFolder implements AutoCloseable {

  /** Raised whenever an older release could misread what is in the folder. */
  static final int FORMAT = 2;

  private static final String FORMAT_FILE = "format";
  private static final String FORMAT_TEXT = "cohortwatch data folder, format ";
  private static final Pattern FORMAT_LINE = Pattern.compile(FORMAT_TEXT + "(\\d{1,9})");

  /** Closing any channel on a file drops this process's lock on it, so a second must not open. */
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel lock;

  private DataFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  /**
   * Creates the folder if need be, readable by its owner alone, and locks it.
   *
   * @throws Failure if it is in use, cannot be written, or has a newer format
   */
  public static DataFolder open(Path folder) {
    try {
      checkFormat(folder);
      create(folder);
      DataFolder data = lock(folder);
      try {
        data.writeFormat();
      } catch (IOException problem) {
        data.close();
        throw problem;
      }
      return data;
    } catch (FileAlreadyExistsException file) {
      throw new Failure(
          "the data folder " + folder + " is a file; choose another --data-dir", file);
    } catch (IOException problem) {
      throw new Failure("the data folder " + folder + " cannot be used: " + problem, problem);
    }
  }

  public Path path() {
    return path;
  }

  /** Returns the place of a file or folder inside, which need not exist. */
  public Path resolve(String name) {
    return path.resolve(name);
  }

  @Override
  public synchronized void close() {
    if (!lock.isOpen()) {
      return;
    }
    try {
      lock.close();
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    } finally {
      OPEN.remove(path);
    }
  }

  private static void checkFormat(Path folder) throws IOException {
    Path file = folder.resolve(FORMAT_FILE);
    if (!Files.exists(file)) {
      if (Files.exists(folder.resolve("kafka")) || Files.exists(folder.resolve("state"))) {
        throw new Failure(
            folder + " holds files that are not Cohortwatch's; choose another --data-dir");
      }
      return;
    }
    Matcher line = FORMAT_LINE.matcher(Files.readString(file));
    if (!line.lookingAt()) {
      throw new Failure(file + " was not written by Cohortwatch; choose another --data-dir");
    }
    int format = Integer.parseInt(line.group(1));
    if (format > FORMAT) {
      throw new Failure(
          "the data folder %s has format %d, and this release reads up to %d; use a newer release"
              .formatted(folder, format, FORMAT));
    }
  }

  private static void create(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
      if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
      }
    }
  }

  private static DataFolder lock(Path folder) throws IOException {
    Path path = folder.toRealPath();
    if (OPEN.add(path)) {
      boolean locked = false;
      FileChannel channel = null;
      try {
        channel = FileChannel.open(path.resolve("lock"), CREATE, WRITE);
        locked = channel.tryLock() != null;
        if (locked) {
          return new DataFolder(path, channel);
        }
      } finally {
        if (!locked) {
          OPEN.remove(path);
          if (channel != null) {
            channel.close();
          }
        }
      }
    }
    throw new Failure(
        "the data folder "
            + folder
            + " is in use by another Cohortwatch; stop it, or choose"
            + " another --data-dir");
  }

  /** Also raises an older format, since what is written from now on is in this one. */
  private void writeFormat() throws IOException {
    Path file = resolve(FORMAT_FILE);
    String text = FORMAT_TEXT + FORMAT + "\n";
    if (!Files.exists(file) || !Files.readString(file).equals(text)) {
      Path draft = resolve(FORMAT_FILE + ".new");
      Files.writeString(draft, text, CREATE, WRITE, TRUNCATE_EXISTING, SYNC);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
  }
}
