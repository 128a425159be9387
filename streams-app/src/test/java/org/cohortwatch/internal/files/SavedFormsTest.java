package org.cohortwatch.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortwatch.internal.files.Folder.tabulate;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortwatch.internal.files.Folder.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** One table, saved in the ways that people and their programs save it. */
class SavedFormsTest extends InEmptyFolder {

  private static final String CLEAN =
      """
      region,age,year,cases,population
      Zürich,0-4,2000,1200,12345.5
      Zürich,5-9,2000,3,1234567
      Zürich,10+,2000,0,999
      """;
  private static final List<String> ROWS =
      List.of(
          "Zürich,0,5,2000,2001,,,1200,12345.5",
          "Zürich,5,10,2000,2001,,,3,1234567",
          "Zürich,10,,2000,2001,,,0,999");

  static Stream<String> texts() {
    String semicolons = CLEAN.replace(',', ';');
    return Stream.of(
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace('\n', '\r'),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', '|'),
        CLEAN.replace(',', ' '),
        CLEAN.replace(",", "   ").replace("0-4", "0 - 4 years"),
        CLEAN.replace(",", ", "),
        CLEAN.replaceAll("([^,\n]+)", " \"$1\""),
        CLEAN.replace("\n", ",\n,,,,,\n  \n"),
        CLEAN.replace("\n", ",\n").replace("999,", "999,checked"),
        "sep=;\n" + semicolons.replace('.', ','),
        semicolons
            .replace("1200", "1.200")
            .replace("12345.5", "12.345,5")
            .replace("1234567", "1.234.567"),
        semicolons.replace("1200", "1\u00a0200").replace("1234567", "1'234'567"),
        CLEAN.replace("1200", "\"1,200\"").replace("999", "9.99E2"),
        CLEAN
            .replace("region,age,year,cases", "REGION,Age ,YEAR,Cases")
            .replace("Zürich,5", "ZU\u0308RICH,5"),
        "Cases, by age, year and region\n\nWhere,When,,Counts,\n" + CLEAN,
        CLEAN.replace("population\n", "population\n,(years),,-,-\n"),
        CLEAN + "\nSource: the registry, 2024\n* fewer than 5 cases\n",
        CLEAN.replace("Zürich,10", "region,age,year,cases,population\nZürich,10"));
  }

  @ParameterizedTest
  @MethodSource("texts")
  void eachFormGivesTheSameTable(String text) {
    assertThat(folder.read(text).rows()).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-32LE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void eachEncodingGivesTheSameTable(String encoding, boolean marked) {
    assertThat(
            folder
                .read(((marked ? "\ufeff" : "") + CLEAN).getBytes(Charset.forName(encoding)))
                .rows())
        .isEqualTo(ROWS);
  }

  @ParameterizedTest
  @CsvSource({"windows-1251,Омск", "windows-1251,М", "GBK,北京", "Shift_JIS,東京", "windows-1250,Łódź"})
  void anotherCodePageMustBeNamed(String encoding, String region) {
    byte[] bytes = CLEAN.replace("Zürich", region).getBytes(Charset.forName(encoding));
    assertThat(folder.read(bytes).refusal()).contains("line 2", "--encoding");
    assertThat(folder.read(bytes, "--encoding=" + encoding).rows())
        .allMatch(row -> row.startsWith(region + ","));
  }

  @Test
  void anAccentIsReadWhereverItFallsInALongFile() {
    for (int title = 65_490; title < 65_502; title++) {
      for (String encoding : List.of("UTF-8", "windows-1252")) {
        assertThat(
                folder
                    .read(("x".repeat(title) + "\n" + CLEAN).getBytes(Charset.forName(encoding)))
                    .rows())
            .isEqualTo(ROWS);
      }
    }
  }

  @Test
  void readsGzipAndRefusesItCutShort() throws IOException {
    byte[] packed = Folder.gzip(CLEAN.getBytes(UTF_8), 1);
    assertThat(folder.read(packed).rows()).isEqualTo(ROWS);
    assertThat(folder.read(Arrays.copyOf(packed, packed.length - 9)).refusal())
        .contains("cut short");
  }

  @Test
  void readsStandardInput() {
    InputStream usual = System.in;
    try {
      System.setIn(new ByteArrayInputStream(CLEAN.getBytes(UTF_8)));
      assertThat(tabulate("-").rows()).isEqualTo(ROWS);
    } finally {
      System.setIn(usual);
    }
  }

  @Test
  void aLoneThousandsSignMustBeExplained() {
    String table = "A;P;D;Y\n50;2000;3;1,234\n";
    assertThat(folder.read(table).refusal()).contains("line 2, column 4", "'1,234'", "--decimal");
    assertThat(folder.read(table, "--decimal=point").rows())
        .containsExactly("all,50,51,2000,2001,,,3,1234");
    assertThat(folder.read(table, "--decimal=comma").rows())
        .containsExactly("all,50,51,2000,2001,,,3,1.234");
    assertThat(folder.read(table + "51;2000;3;7,5\n").rows())
        .contains("all,50,51,2000,2001,,,3,1.234");
  }

  @Test
  void manyQuotedThousandsInACommaSeparatedFileExplainThemselves() {
    Run run =
        folder.read(
            IntStream.range(50, 60)
                .mapToObj(age -> age + ",2000,3,\"12,345\"\n")
                .collect(Collectors.joining("", "A,P,D,Y\n", "")));
    assertThat(run.rows()).allMatch(row -> row.endsWith(",12345"));
    assertThat(run.err()).contains("--decimal says otherwise");
  }

  @Test
  void anAgeGroupThatBecameADateIsRepairedOnlyOnRequest() {
    String spoilt = CLEAN.replace("5-9", "05-Sep");
    assertThat(folder.read(spoilt).refusal()).contains("line 3, column 2", "5-9", "--repair-ages");
    assertThat(folder.read(spoilt, "--repair-ages").rows()).isEqualTo(ROWS);
  }

  @Test
  void aStrayQuoteDoesNotSwallowTheRowsAfterIt() {
    assertThat(folder.read(CLEAN.replace("Zürich,5", "\"Zürich,5")).refusal())
        .contains("line 3", "not closed");
  }

  @Test
  void refusesWhatIsPastTheLimits() throws IOException {
    assertThat(folder.read(CLEAN + "9".repeat(1_000_001)).refusal())
        .contains("line 5", "1,000,000 characters");
    assertThat(folder.read(CLEAN + "9,".repeat(10_001)).refusal())
        .contains("line 5", "10,000 columns");
    String strata =
        IntStream.rangeClosed(0, 20_000)
            .mapToObj(i -> i + ",50,2000,1,9\n")
            .collect(Collectors.joining("", "stratum,A,P,D,Y\n", ""));
    assertThat(folder.read(strata).refusal()).contains("20,000 strata");
    byte[] bomb = Folder.gzip((" ".repeat(99_999) + "\n").getBytes(UTF_8), 520);
    assertThat(folder.read(bomb).refusal()).contains("200 times its size");
  }
}
