package org.cohortwatch.internal.serving.report;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.zip.GZIPOutputStream;
import org.cohortwatch.internal.serving.view.Json;

/** Packs a view as gzipped JSON in Base64, which is small and cannot end a script element. */
final class PackedJson {

  private PackedJson() {}

  static String of(Object view) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(Json.bytes(view));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }
}
