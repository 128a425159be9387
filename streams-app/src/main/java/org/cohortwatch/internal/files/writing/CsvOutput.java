package org.cohortwatch.internal.files.writing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.cohortwatch.estimator.internal.numbers.Decimals.plain;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes comma-separated UTF-8. Numbers are written in full, without an exponent; null, NaN and
 * infinity are left empty; everything else is text, which passes the {@link FormulaGuard}.
 */
public final class CsvOutput implements Closeable, Flushable {

  private final CsvWriter csv;

  /** Writes to a writer, which {@link #close} closes and {@link #flush} does not. */
  public CsvOutput(Writer out) {
    csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
  }

  public static CsvOutput create(Path file) throws IOException {
    return new CsvOutput(Files.newBufferedWriter(file, UTF_8));
  }

  public void row(@Nullable Object... cells) {
    row(Arrays.asList(cells));
  }

  public void row(List<? extends @Nullable Object> cells) {
    csv.writeRecord(cells.stream().map(CsvOutput::text).toList());
  }

  @Override
  public void flush() throws IOException {
    csv.flush();
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }

  private static String text(@Nullable Object cell) {
    if (cell instanceof Double number) {
      return Double.isFinite(number) ? plain(number) : "";
    }
    if (cell instanceof Number) {
      return cell.toString();
    }
    return cell == null ? "" : FormulaGuard.protect(cell.toString());
  }
}
