package org.cohortwatch.internal.files.decoding;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.base.support.ProgressDisplay;
import org.jspecify.annotations.Nullable;

/** Named bytes that can be read more than once. Gzip is undone on the way. */
public final class Source {

  private static final int BUFFER_BYTES = 1 << 16;

  private final String name;
  private final @Nullable Path path;
  private final byte[] bytes;
  private final ProgressDisplay progress;

  /** The files of the archive that this one came out of, by name. */
  private Map<String, Source> neighbours = Map.of();

  private Source(String name, @Nullable Path path, byte[] bytes, ProgressDisplay progress) {
    this.name = name;
    this.path = path;
    this.bytes = bytes;
    this.progress = progress;
  }

  public static Source file(Path path) {
    if (Files.isDirectory(path)) {
      throw new BadInput(path + ": this is a folder; name the files in it");
    }
    if (!Files.isReadable(path)) {
      throw new BadInput(
          path + (Files.exists(path) ? ": no permission to read it" : ": there is no such file"));
    }
    return new Source(path.toString(), path, new byte[0], ProgressDisplay.NONE);
  }

  public static Source bytes(String name, byte[] bytes) {
    return new Source(name, null, bytes.clone(), ProgressDisplay.NONE);
  }

  /** Takes a small file from the class path, named relative to a class. */
  public static Source resource(Class<?> owner, String name) {
    try (InputStream in = owner.getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalArgumentException("no resource " + name + " beside " + owner.getName());
      }
      return bytes(name.substring(name.lastIndexOf('/') + 1), in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Takes all that a pipe holds. The source lasts until the scratch space is closed. */
  public static Source stream(String name, InputStream in, Scratch scratch) throws IOException {
    return new Source(name, scratch.copy(name, in), new byte[0], ProgressDisplay.NONE);
  }

  public Source reportingTo(ProgressDisplay listener) {
    return new Source(name, path, bytes, listener);
  }

  public String name() {
    return name;
  }

  /** Tells whether both stand for one file. */
  public boolean isSameAs(Source other) {
    try {
      return path != null && other.path != null && Files.isSameFile(path, other.path);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Returns the file beside this one that has another extension, in either letter case. */
  public Optional<Source> sibling(String... extensions) {
    String stem = name.replaceFirst("(?i)(\\.\\w{1,4})?(\\.gz)?$", ".");
    return Stream.of(extensions)
        .flatMap(ending -> Stream.of(stem + ending, stem + ending.toUpperCase(Locale.ROOT)))
        .filter(other -> !other.equals(name))
        .map(
            other ->
                isNamedFile() && Files.isRegularFile(Path.of(other))
                    ? file(Path.of(other)).reportingTo(progress)
                    : neighbours.get(other))
        .filter(Objects::nonNull)
        .findFirst();
  }

  private boolean isNamedFile() {
    return path != null && path.toString().equals(name);
  }

  Source member(String shownName, Path copy, Map<String, Source> others) {
    Source member = new Source(shownName, copy, new byte[0], progress);
    member.neighbours = others;
    return member;
  }

  /** Tells what the content is, under any gzip. */
  public Signature signature() {
    try (InputStream in = open()) {
      return Signature.of(in.readNBytes(Signature.BYTES));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Opens the content from its start. */
  public InputStream open() throws IOException {
    long size = path == null ? bytes.length : Files.size(path);
    Counted stored =
        new Counted(
            path == null ? new ByteArrayInputStream(bytes) : Files.newInputStream(path),
            count -> progress.advance(name, count, size),
            progress::finish);
    InputStream in = new BufferedInputStream(stored, BUFFER_BYTES);
    try {
      if (!isGzip(in)) {
        return in;
      }
      return new Counted(
          new GZIPInputStream(in, BUFFER_BYTES),
          count -> Limits.checkExpansion(name, stored.count(), count, Limits.STREAM_BYTES),
          () -> {});
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Words a failure to read as bad input: nearly always, a download was cut short. */
  public BadInput unreadable(Exception cause) {
    // A parser's own words are left out, because they may quote the file.
    String detail =
        cause instanceof FileSystemException
            ? "could not be read (" + cause + ")"
            : "is damaged or cut short";
    return new BadInput(name + ": the file " + detail, cause);
  }

  /** Returns the content as a file, for readers that jump about in it. */
  Path asFile(Scratch scratch) throws IOException {
    if (path != null) {
      try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
        if (!isGzip(in)) {
          return path;
        }
      }
    }
    try (InputStream in = open()) {
      return scratch.copy(name, in);
    }
  }

  private static boolean isGzip(InputStream in) throws IOException {
    in.mark(2);
    byte[] start = in.readNBytes(2);
    in.reset();
    return Signature.of(start) == Signature.GZIP;
  }
}
