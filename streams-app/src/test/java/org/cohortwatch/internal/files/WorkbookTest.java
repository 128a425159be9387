package org.cohortwatch.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.poi.hssf.usermodel.HSSFCellStyle;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.cohortwatch.internal.files.Folder.Run;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkbookTest extends InEmptyFolder {

  static byte[] workbook(Consumer<Workbook> sheets) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "Test", "1.0")) {
      sheets.accept(book);
    }
    return bytes.toByteArray();
  }

  static void fill(Worksheet sheet, Object[]... rows) {
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < rows[row].length; column++) {
        if (rows[row][column] instanceof Number number) {
          sheet.value(row, column, number);
        } else if (rows[row][column] instanceof LocalDate date) {
          sheet.value(row, column, date);
          sheet.style(row, column).format("d mmm yy").set();
        } else {
          sheet.value(row, column, rows[row][column].toString());
        }
      }
    }
  }

  static Object[] row(Object... cells) {
    return cells;
  }

  @Test
  void readsTheSheetsThatHoldDataAndNamesTheOthers() throws IOException {
    Run run =
        folder.read(
            workbook(
                book -> {
                  fill(book.newWorksheet("About"), row("Made by the registry"));
                  fill(
                      book.newWorksheet("Data"),
                      row("A title"),
                      row(),
                      row("age", "year", "cases", "py"),
                      row(50, 2000, "3", 1.234, "checked"));
                }));
    assertThat(run.rows()).containsExactly("all,50,51,2000,2001,,,3,1.234");
    assertThat(run.err()).contains("[About]: left out");
  }

  @Test
  void readsDateCellsWhateverTheyLookLike() throws IOException {
    byte[] book =
        workbook(
            sheets ->
                fill(
                    sheets.newWorksheet("Cases"),
                    row("birth", "diagnosis"),
                    row(LocalDate.of(1912, 3, 4), LocalDate.of(2010, 3, 3))));
    assertThat(folder.read(book).rows()).containsExactly("all,97,98,2010,2011,1912,1913,1,");
  }

  @Test
  void theNamesOfWideSheetsSayWhatTheyCount() throws IOException {
    byte[] book =
        workbook(
            sheets -> {
              fill(sheets.newWorksheet("Cases"), row("Age", 2000, 2001), row("0-4", 1, 2));
              fill(sheets.newWorksheet("Population"), row("Age", 2000, 2001), row("0-4", 10, 20));
            });
    assertThat(folder.read(book).rows())
        .containsExactly("all,0,5,2000,2001,,,1,10", "all,0,5,2001,2002,,,2,20");
  }

  @Test
  void sheetsOfTheSameCellsMustBeChosenBetween() throws IOException {
    byte[] book =
        workbook(
            sheets -> {
              fill(sheets.newWorksheet("Men"), row("A", "P", "D", "Y"), row(50, 2000, 1, 9));
              fill(sheets.newWorksheet("Women"), row("A", "P", "D", "Y"), row(50, 2000, 2, 8));
            });
    assertThat(folder.read(book).refusal()).contains("[Men]", "[Women]", "--sheet");
    assertThat(folder.read(book, "--sheet=women").rows())
        .containsExactly("all,50,51,2000,2001,,,2,8");
    assertThat(folder.read(book, "--sheet=Children").refusal()).contains("[Men, Women]");
  }

  @Test
  void noticesAnAgeGroupThatBecameADate() throws IOException {
    byte[] book =
        workbook(
            sheets ->
                fill(
                    sheets.newWorksheet("Data"),
                    row("A", "P", "D", "Y"),
                    row(LocalDate.of(2014, 10, 1), 2000, 1, 9)));
    assertThat(folder.read(book).refusal()).contains("10-14", "--repair-ages");
  }

  @Test
  void readsAWorkbookThatHasNoStyles() throws IOException {
    byte[] styled =
        workbook(
            sheets ->
                fill(sheets.newWorksheet("Data"), row("A", "P", "D", "Y"), row(50, 2000, 1, 9)));
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    try (ZipFile in = new ZipFile(folder.file("styled.xlsx", styled));
        ZipOutputStream out = new ZipOutputStream(plain)) {
      for (ZipEntry part : Collections.list(in.entries())) {
        if (!part.getName().contains("styles")) {
          String xml = new String(in.getInputStream(part).readAllBytes(), UTF_8);
          out.putNextEntry(new ZipEntry(part.getName()));
          out.write(xml.replaceAll("<[^<>]*styles[^<>]*/>", "").getBytes(UTF_8));
        }
      }
    }
    assertThat(folder.read(plain.toByteArray()).rows())
        .containsExactly("all,50,51,2000,2001,,,1,9");
  }

  @Test
  void refusesABombAndADamagedWorkbook() throws IOException {
    assertThat(folder.read(zip("[Content_Types].xml", 52)).refusal())
        .contains("200 times its size");
    assertThat(folder.read(zip("data.csv", 52)).refusal()).contains("which is the limit");
    assertThat(folder.read(new byte[] {(byte) 0xd0, (byte) 0xcf, 0x11, (byte) 0xe0}).refusal())
        .contains("the workbook is damaged");
  }

  @Test
  void readsIsoDateCellsAndTakesAFormulaOfEmptyTextForABlank() throws IOException {
    String born = "<c t=\"d\"><v>1950-01-01T00:00:00</v></c><c t=\"d\"><v>2000-06-01</v></c>";
    assertThat(folder.read(withRow(born, "birth", "diagnosis")).rows())
        .containsExactly("all,50,51,2000,2001,1950,1951,1,");
    String cells = "<c><v>50</v></c><c><v>2000</v></c><c%s><f>X1</f><v></v></c><c><v>9</v></c>";
    assertThat(folder.read(withRow(cells.formatted(" t=\"str\""), "A", "P", "D", "Y")).rows())
        .containsExactly("all,50,51,2000,2001,,,,9");
    assertThat(folder.read(withRow(cells.formatted(""), "A", "P", "D", "Y")).refusal())
        .contains("never calculated");
  }

  /** Returns a workbook with a header, and below it a row of cells that are given as XML. */
  private byte[] withRow(String cells, Object... header) throws IOException {
    Path file =
        Path.of(folder.file("book.xlsx", workbook(book -> fill(book.newWorksheet("S"), header))));
    try (FileSystem zip = FileSystems.newFileSystem(file)) {
      Path sheet = zip.getPath("xl/worksheets/sheet1.xml");
      Files.writeString(
          sheet,
          Files.readString(sheet)
              .replace("</sheetData>", "<row r=\"2\">" + cells + "</row></sheetData>"));
    }
    return Files.readAllBytes(file);
  }

  @Test
  void readsTheOldFormatWithItsDatesAndFormulas() throws IOException {
    try (HSSFWorkbook book = new HSSFWorkbook()) {
      HSSFSheet sheet = book.createSheet("Cases");
      sheet.createRow(0).createCell(0).setCellValue("birth");
      sheet.getRow(0).createCell(2).setCellValue("diagnosis");
      sheet.createRow(1).createCell(0).setCellValue(LocalDate.of(1912, 3, 4));
      sheet.getRow(1).createCell(2).setCellFormula("A2+35793");
      HSSFCellStyle date = book.createCellStyle();
      date.setDataFormat((short) 14);
      sheet.getRow(1).forEach(cell -> cell.setCellStyle(date));
      book.getCreationHelper().createFormulaEvaluator().evaluateAll();
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      book.write(bytes);
      assertThat(folder.read(bytes.toByteArray()).rows())
          .containsExactly("all,97,98,2010,2011,1912,1913,1,");
    }
  }

  @Test
  void readsTheFilesOfAZipArchiveAndNamesThoseThatHoldNoTable() throws IOException {
    Path file = folder.path().resolve("download.zip");
    try (FileSystem zip = FileSystems.newFileSystem(file, Map.of("create", "true"))) {
      Files.writeString(zip.getPath("cases.txt"), "1,2000,3\n");
      Files.writeString(
          zip.getPath("cases.dic"),
          "[Variables]\nVar1Name=Age\nVar2Name=Year\nVar3Name=Count\n[Format=Age]\n1=50-54\n");
      Files.write(
          zip.getPath("people.xlsx"),
          workbook(
              book -> fill(book.newWorksheet("S"), row("A", "P", "Y"), row("50-54", 2000, 900))));
      Files.writeString(zip.getPath("notes.pdf"), "%PDF-1.4");
    }
    Run run = Folder.tabulate(file.toString());
    assertThat(run.rows()).containsExactly("all,50,55,2000,2001,,,3,900");
    assertThat(run.err()).contains("download.zip/notes.pdf: left out");
    assertThat(Folder.tabulate(file.toString(), "--sheet=cases.txt").rows())
        .containsExactly("all,50,55,2000,2001,,,3,");
  }

  @ParameterizedTest
  @CsvSource({
    "3c73746174615f6474613e,Stata",
    "72020100,Stata",
    "000000000000000000000000c2ea8160,SAS",
    "24464c32,SPSS",
    "5041523115,Parquet",
    "434841525345543d,PC-Axis"
  })
  void namesAFormatThatItDoesNotReadAndWhatToExport(String start, String format) {
    assertThat(folder.read(HexFormat.of().parseHex(start)).refusal()).contains(format, "CSV");
  }

  private static byte[] zip(String entry, int megabytes) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry(entry));
      for (int i = 0; i < megabytes; i++) {
        zip.write(new byte[1_000_000]);
      }
    }
    return bytes.toByteArray();
  }
}
