package org.cohortwatch.internal.files.decoding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.function.Uncheck;

/** Temporary copies of streams that must be read more than once. Only their owner can read them. */
public final class Scratch implements AutoCloseable {

  private final List<Path> files = new ArrayList<>();

  Path create() throws IOException {
    Path file = Files.createTempFile("cohortwatch-", ".tmp");
    file.toFile().deleteOnExit();
    files.add(file);
    return file;
  }

  Path copy(String name, InputStream in) throws IOException {
    Path file = create();
    try (OutputStream out = Files.newOutputStream(file)) {
      long bytes = 0;
      long sinceLineEnd = 0;
      boolean packed = false;
      for (byte[] more = in.readNBytes(1 << 16); more.length > 0; more = in.readNBytes(1 << 16)) {
        String text = new String(more, ISO_8859_1);
        packed |= bytes == 0 && Signature.of(text) != Signature.TEXT;
        bytes += more.length;
        boolean ends = packed || text.contains("\n") || text.contains("\r");
        sinceLineEnd = ends ? 0 : sinceLineEnd + more.length;
        // A character takes up to four bytes.
        Limits.check(name, sinceLineEnd / 4, Limits.LINE_CHARACTERS, "characters in a line");
        Limits.check(name, bytes, Limits.STREAM_BYTES, "bytes");
        out.write(more);
      }
    }
    return file;
  }

  @Override
  public void close() {
    files.forEach(file -> Uncheck.apply(Files::deleteIfExists, file));
  }
}
