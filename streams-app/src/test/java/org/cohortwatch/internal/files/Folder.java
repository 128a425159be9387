package org.cohortwatch.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.cohortwatch.internal.commands.cli.Main;

/** Writes files into a folder and runs commands on them, as a user would. */
public record Folder(Path path) {

  /** What a command did. */
  public record Run(int exit, String out, String err) {

    /** Returns the printed table without its header, having checked that all went well. */
    public List<String> rows() {
      assertThat(exit).as(err).isZero();
      return out.lines().skip(1).toList();
    }

    /** Returns the message, having checked that the input was refused in one line. */
    public String refusal() {
      assertThat(exit).as(out + err).isEqualTo(2);
      assertThat(out).isEmpty();
      assertThat(err).doesNotContain("Exception");
      return err.lines().reduce("", (earlier, last) -> last);
    }
  }

  public String file(String name, String text) {
    return file(name, text.getBytes(UTF_8));
  }

  public String file(String name, byte[] bytes) {
    try {
      return Files.write(path.resolve(name), bytes).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Tabulates a text, with options. */
  public Run read(String text, String... options) {
    return read(text.getBytes(UTF_8), options);
  }

  public Run read(byte[] bytes, String... options) {
    List<String> args = new ArrayList<>(List.of("tabulate", file("data.csv", bytes)));
    args.addAll(List.of(options));
    return run(args);
  }

  public static Run tabulate(String... args) {
    List<String> all = new ArrayList<>(List.of("tabulate"));
    all.addAll(List.of(args));
    return run(all);
  }

  public static Run run(List<String> args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit = Main.run(new PrintWriter(out), new PrintWriter(err), args.toArray(String[]::new));
    return new Run(exit, out.toString(), err.toString());
  }

  static byte[] gzip(byte[] bytes, int copies) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      for (int i = 0; i < copies; i++) {
        out.write(bytes);
      }
    }
    return packed.toByteArray();
  }
}
