package org.cohortwatch.internal.files.decoding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.Uncheck;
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
    URL url = Objects.requireNonNull(owner.getResource(name), "no resource " + name);
    return bytes(name.replaceFirst(".*/", ""), Uncheck.get(() -> IOUtils.toByteArray(url)));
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
        .flatMap(other -> Stream.ofNullable(beside(other)))
        .findFirst();
  }

  private @Nullable Source beside(String other) {
    boolean onDisk =
        path != null && path.toString().equals(name) && Files.isRegularFile(Path.of(other));
    return onDisk ? file(Path.of(other)).reportingTo(progress) : neighbours.get(other);
  }

  Source member(String shownName, Path copy, Map<String, Source> others) {
    Source member = new Source(shownName, copy, new byte[0], progress);
    member.neighbours = others;
    return member;
  }

  /** Tells what the content is, under any gzip. */
  public Signature signature() {
    return Signature.of(start(Signature.BYTES));
  }

  /** Returns the first bytes of the content, with a character for each. */
  public String start(int count) {
    return read(in -> new String(in.readNBytes(count), ISO_8859_1));
  }

  /** Hands the content to a reader, from its start. */
  public <T> T read(IOFunction<InputStream, T> reader) {
    try (InputStream raw =
        path == null ? new ByteArrayInputStream(bytes) : Files.newInputStream(path)) {
      long size = path == null ? bytes.length : Files.size(path);
      CountingStream stored = new CountingStream(raw, count -> progress.advance(name, count, size));
      InputStream in = new BufferedInputStream(stored, BUFFER_BYTES);
      in.mark(2);
      String start = new String(in.readNBytes(2), ISO_8859_1);
      in.reset();
      if (Signature.of(start) != Signature.GZIP) {
        return reader.apply(in);
      }
      LongConsumer guard =
          count -> Limits.checkExpansion(name, stored.count(), count, Limits.STREAM_BYTES);
      try (InputStream unpacked =
          new CountingStream(new GZIPInputStream(in, BUFFER_BYTES), guard)) {
        return reader.apply(unpacked);
      }
    } catch (IOException e) {
      throw unreadable(e);
    } finally {
      progress.finish();
    }
  }

  /** Words a failure to read as bad input: nearly always, a download was cut short. */
  BadInput unreadable(Exception cause) {
    // A parser's own words are left out, because they may quote the file.
    String detail =
        cause instanceof FileSystemException
            ? "could not be read (" + cause + ")"
            : "is damaged or cut short";
    return new BadInput(name + ": the file " + detail, cause);
  }
}
