package org.cohortwatch.internal.files.decoding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.function.IOSupplier;
import org.apache.poi.hssf.usermodel.HSSFCell;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.DateUtil;
import org.apache.poi.ss.usermodel.FormulaError;
import org.cohortwatch.internal.base.support.BadInput;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** The sheets of an xlsx or xls workbook. Dates become ISO text, and formulas their result. */
public final class Workbook {

  private static final MathContext SHOWN_DIGITS = new MathContext(15);
  private static final Pattern NUMBER =
      Pattern.compile("-?\\d{1,30}(\\.\\d{1,40})?([eE][-+]?\\d\\d?)?");
  private static final Pattern EMPTY_TEXT =
      Pattern.compile("( t=\"str\"[^<>]*><f[^<>]*(?:/>|>[^<]*</f>))(?:<v></v>|<v ?/>)");
  private static final int LAST_SERIAL_DAY = 2_958_465;

  private final Source source;
  private final @Nullable String wanted;
  private final List<String> titles = new ArrayList<>();
  private final List<RowSource> sheets = new ArrayList<>();

  private Workbook(Source source, @Nullable String wanted) {
    this.source = source;
    this.wanted = wanted;
  }

  /** Returns the sheet of an xlsx workbook that has a given title, or else all that are visible. */
  public static List<RowSource> xlsx(Archive archive, @Nullable String wanted, Scratch scratch) {
    Workbook book = new Workbook(archive.source(), wanted);
    return book.guarded(() -> book.xlsxSheets(archive, repacked(archive, scratch.create())));
  }

  /** Does the same for an xls workbook, whose format keeps it small enough for memory. */
  public static List<RowSource> xls(Source source, @Nullable String wanted) {
    Workbook book = new Workbook(source, wanted);
    return source.read(in -> book.guarded(() -> book.xlsSheets(in)));
  }

  private List<RowSource> xlsxSheets(Archive archive, File file) throws IOException {
    // Styles are optional, but the library cannot be asked for formats without them.
    boolean styled = archive.names().stream().anyMatch(name -> name.contains("styles"));
    IOSupplier<ReadableWorkbook> open =
        () -> new ReadableWorkbook(file, new ReadingOptions(styled, true));
    try (ReadableWorkbook xlsx = open.get()) {
      for (var sheet : xlsx.getSheets().toList()) {
        boolean hidden = String.valueOf(sheet.getVisibility()).endsWith("HIDDEN");
        offer(sheet.getName(), hidden, "xlsx", visitor -> scan(open, sheet.getIndex(), visitor));
      }
    }
    return sheets();
  }

  private List<RowSource> xlsSheets(InputStream in) throws IOException {
    try (HSSFWorkbook xls = new HSSFWorkbook(in, false)) {
      for (var sheet : xls) {
        List<Line> lines = new ArrayList<>();
        for (var row : sheet) {
          Stream<String> cells =
              IntStream.range(0, row.getLastCellNum())
                  .mapToObj(i -> xlsText((HSSFCell) row.getCell(i)));
          lines.add(new Line(row.getRowNum() + 1, cells.toList()));
        }
        int index = xls.getSheetIndex(sheet);
        boolean hidden = xls.isSheetHidden(index) || xls.isSheetVeryHidden(index);
        offer(
            sheet.getSheetName(),
            hidden,
            "xls",
            visitor -> lines.stream().takeWhile(visitor).forEach(line -> {}));
      }
    }
    return sheets();
  }

  private void offer(String title, boolean hidden, String format, Consumer<Predicate<Line>> rows) {
    titles.add(title);
    if (wanted == null ? !hidden : wanted.equalsIgnoreCase(title)) {
      String name = source.name() + " [" + title + "]";
      sheets.add(new RowSource(name, title, RowSource.Kind.STRUCTURE, () -> format, rows));
    }
  }

  private List<RowSource> sheets() {
    if (sheets.isEmpty()) {
      throw new BadInput(source.name() + ": name one of its sheets with --sheet: " + titles);
    }
    return sheets;
  }

  /** The libraries report a malformed workbook with unchecked exceptions of many kinds. */
  private <T> T guarded(IOSupplier<T> step) {
    try {
      return step.get();
    } catch (BadInput refusal) {
      throw refusal;
    } catch (IOException | RuntimeException e) {
      throw new BadInput(
          source.name()
              + ": the workbook is damaged, has a password, or is Strict Open XML; save it again as plain xlsx or as CSV",
          e);
    }
  }

  /**
   * Copies a workbook for the xlsx library, which fails on ISO date cells and cannot tell a
   * formula's empty text from no result. The first become text, and the second a space.
   */
  private static File repacked(Archive archive, Path copy) throws IOException {
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      out.setLevel(Deflater.BEST_SPEED);
      archive.forEach(
          Limits.WORKBOOK_BYTES,
          (name, in) -> {
            out.putNextEntry(new ZipEntry(name));
            String rest = "";
            long size = 0;
            for (byte[] more = in.readNBytes(1 << 16);
                more.length > 0;
                more = in.readNBytes(1 << 16)) {
              size += name.contains("worksheets/") ? 0 : more.length;
              Limits.check(
                  archive.source().name(),
                  size,
                  Limits.WORKBOOK_PART_BYTES,
                  "bytes when decompressed");
              String xml = rest + new String(more, ISO_8859_1);
              int end = xml.lastIndexOf("</c>") > 0 ? xml.lastIndexOf("</c>") : xml.length();
              String whole = EMPTY_TEXT.matcher(xml.substring(0, end)).replaceAll("$1<v> </v>");
              out.write(whole.replace(" t=\"d\"", " t=\"str\"").getBytes(ISO_8859_1));
              rest = xml.substring(end);
            }
            out.write(rest.getBytes(ISO_8859_1));
          });
    }
    return copy.toFile();
  }

  private void scan(IOSupplier<ReadableWorkbook> open, int index, Predicate<Line> visitor) {
    try (ReadableWorkbook book = guarded(open);
        Stream<Row> stream = guarded(() -> book.getSheet(index).orElseThrow().openStream())) {
      Iterator<Row> rows = stream.iterator();
      boolean more = true;
      while (more && guarded(rows::hasNext)) {
        more = visitor.test(guarded(() -> line(rows.next(), book.isDate1904())));
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  private static Line line(Row row, boolean from1904) {
    return new Line(
        row.getRowNum(),
        row.stream().map(cell -> cell == null ? "" : xlsxText(cell, from1904)).toList());
  }

  private static String xlsxText(Cell cell, boolean from1904) {
    String raw = cell.getRawValue();
    if (cell.getValue() instanceof BigDecimal number) {
      int format = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
      return raw == null || NUMBER.matcher(raw).matches()
          ? text(number, format, cell.getDataFormatString(), from1904)
          : raw;
    }
    if (cell.getValue() == null && cell.getType() == CellType.FORMULA) {
      return "a formula that was never calculated";
    }
    return Line.trim(cell.getType() == CellType.ERROR && raw != null ? raw : cell.getText());
  }

  private static String xlsText(@Nullable HSSFCell cell) {
    if (cell == null) {
      return "";
    }
    boolean isFormula = cell.getCellType() == org.apache.poi.ss.usermodel.CellType.FORMULA;
    return switch (isFormula ? cell.getCachedFormulaResultType() : cell.getCellType()) {
      case NUMERIC ->
          text(
              BigDecimal.valueOf(cell.getNumericCellValue()),
              cell.getCellStyle().getDataFormat(),
              cell.getCellStyle().getDataFormatString(),
              cell.getSheet().getWorkbook().getInternalWorkbook().isUsing1904DateWindowing());
      case BOOLEAN -> String.valueOf(cell.getBooleanCellValue());
      case ERROR -> FormulaError.forInt(cell.getErrorCellValue()).getString();
      default -> Line.trim(cell.getStringCellValue());
    };
  }

  private static String text(
      BigDecimal number, int formatId, @Nullable String format, boolean from1904) {
    double days = Math.floor(number.doubleValue());
    // The formats 27 to 31 are East Asian dates, which POI does not know by number.
    boolean date = (formatId >= 27 && formatId <= 31) || DateUtil.isADateFormat(formatId, format);
    if (date && Math.abs(days) <= LAST_SERIAL_DAY) {
      return serialDate((long) days, from1904).toString();
    }
    BigDecimal shown = number.round(SHOWN_DIGITS).stripTrailingZeros();
    // A fourth decimal keeps 1.234 from being taken for a thousand and more.
    return shown.toPlainString() + (shown.scale() == 3 ? "0" : "");
  }

  /** Returns the day of a serial number. Spreadsheets count a 29 February 1900 that never was. */
  public static LocalDate serialDate(long days, boolean from1904) {
    return from1904
        ? LocalDate.of(1904, 1, 1).plusDays(days)
        : LocalDate.of(1899, 12, days > 0 && days <= 60 ? 31 : 30).plusDays(days);
  }
}
