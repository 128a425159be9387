package org.cohortwatch.harness.freeze;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cohortwatch.harness.rig.Rig;
import org.cohortwatch.internal.testing.Wait;
import org.cohortwatch.internal.upgrade.AllInOne;
import org.cohortwatch.internal.upgrade.Contents;
import org.cohortwatch.internal.upgrade.FormatTwoContents;

/** The program behind {@code ops/freeze}: it fills a data folder and packs it into a new file. */
public final class Freeze {

  private Freeze() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 1 || Files.exists(Path.of(args[0]))) {
      System.err.println("usage: ops/freeze NEW.zip (a frozen folder is never overwritten)");
      System.exit(2);
    }
    try (Rig rig = new Rig()) {
      Path folder = rig.resolve("data");
      try (AllInOne monitor = new AllInOne(folder)) {
        Contents.fill(monitor);
        FormatTwoContents.fill(monitor);
        // Without its mark, the local state would be thrown away instead of opened.
        Path mark = folder.resolve("state/cohortwatch/copy-of");
        Wait.until("the state is marked", Duration.ofSeconds(30), () -> Files.exists(mark));
      }
      pack(folder, rig.resolve("packed.zip"));
      Files.copy(rig.resolve("packed.zip"), Path.of(args[0]));
    }
  }

  private static void pack(Path folder, Path archive) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive));
        Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        // RocksDB's diagnostic logs name the folder and the host, and are never read back.
        if (file.getFileName().toString().startsWith("LOG")) {
          continue;
        }
        byte[] bytes = Files.readAllBytes(file);
        if (new String(bytes, ISO_8859_1).contains(String.valueOf(folder.getParent()))) {
          throw new IllegalStateException(file + " holds its own path, so it cannot be moved");
        }
        zip.putNextEntry(new ZipEntry(folder.relativize(file).toString()));
        zip.write(bytes);
      }
    }
  }
}
