package org.cohortwatch.internal.files.decoding;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.function.IOBiConsumer;

/** A zip file, which may be an xlsx workbook. */
public record Archive(Source source, Path file, List<String> names) {

  public static Archive of(Source source, Scratch scratch) {
    Path file = source.read(in -> scratch.copy(source.name(), in));
    try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
      return new Archive(
          source, file, zip.stream().unwrap().map(entry -> entry.getName()).toList());
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  public boolean isWorkbook() {
    return names.stream().anyMatch(name -> name.endsWith("[Content_Types].xml"));
  }

  /** Unpacks the files, but for the hidden ones that some systems add. */
  public List<Source> members(Scratch scratch) {
    Map<String, Source> members = new TreeMap<>();
    forEach(
        Limits.STREAM_BYTES,
        (name, in) -> {
          if (!name.matches("(.*/)?\\.[^/]*|.*/")) {
            String shown = source.name() + "/" + name.replaceAll("\\p{Cc}", " ");
            members.put(shown, source.member(shown, scratch.copy(shown, in), members));
          }
        });
    return List.copyOf(members.values());
  }

  /** Counts and checks what comes out: declared sizes can lie, and the library checks no sum. */
  void forEach(long limit, IOBiConsumer<String, InputStream> visitor) {
    try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
      long packed = Files.size(file);
      long total = 0;
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        long before = total;
        CRC32 sum = new CRC32();
        LongConsumer guard =
            count -> Limits.checkExpansion(source.name(), packed, before + count, limit);
        try (CountingStream in =
            new CountingStream(new CheckedInputStream(zip.getInputStream(entry), sum), guard)) {
          visitor.accept(entry.getName(), in);
          in.transferTo(OutputStream.nullOutputStream());
          total += in.count();
        }
        if (sum.getValue() != entry.getCrc()) {
          throw new ZipException("wrong checksum");
        }
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }
}
