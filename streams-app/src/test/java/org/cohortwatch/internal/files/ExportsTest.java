package org.cohortwatch.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortwatch.internal.files.Folder.tabulate;

import java.io.IOException;
import java.util.List;
import org.cohortwatch.internal.files.Folder.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The layouts of particular databases and tools, with invented numbers. */
class ExportsTest extends InEmptyFolder {

  private static final String DICTIONARY =
      """
      [Export Options]
      Variable format=numeric
      Variable names included=%s

      [Variables]
      Var1Name=Age recode with <1 year olds
      Var2Name=Year of diagnosis
      Var3Name=Crude Rate
      Var4Name=Count
      Var5Name=Population

      [Format=Age recode with <1 year olds]
      0="00 years"
      1="01-04 years"
      2="Unknown"

      [Format=Year of diagnosis]
      0="2000-2001"
      1="2000"
      2="2001"
      """;
  private static final String CODED =
      """
      0,0,1.0,20,"2,000,000"
      0,1,^,^,"1,000,000"
      0,2,1.6,16,"1,000,000"
      1,1,0.0,0,"4,000"
      2,1,~,3,0
      """;

  private String hmd(String subject, String body) {
    return folder.file(
        subject,
        "Utopia, Total Population, " + subject + ", \tLast modified: 01 Jan 2020\n\n" + body);
  }

  @Test
  void joinsTheDeathsAndExposuresOfTheHumanMortalityDatabase() {
    String header = "  Year     Age     Female     Male    Total\n";
    String deaths =
        hmd(
            "Deaths (period 5x1)",
            header
                + """
          1990       0      10.50    20.00    30.50
          1990     1-4       1.00        .        .
          1990     110+      0.25     0.00     0.25
        """);
    String exposures =
        hmd(
            "Exposure to risk (period 5x1)",
            header
                + """
          1990       0    1000.00  1100.00  2100.00
          1990     1-4 1234567.00  4400.00 1238967.00
          1990     110+      0.00     0.00     0.00
        """);
    assertThat(tabulate(exposures, deaths).rows())
        .map(row -> row.replace("Utopia, Total Population", "U"))
        .containsExactly(
            "\"U, Female\",0,1,1990,1991,,,10.5,1000",
            "\"U, Female\",1,5,1990,1991,,,1,1234567",
            "\"U, Female\",110,,1990,1991,,,0.25,0",
            "\"U, Male\",0,1,1990,1991,,,20,1100",
            "\"U, Male\",1,5,1990,1991,,,,4400",
            "\"U, Male\",110,,1990,1991,,,0,0");
    assertThat(tabulate(exposures, deaths, "--by=none").rows())
        .startsWith("all,0,1,1990,1991,,,30.5,2100");
  }

  @Test
  void readsLexisTrianglesAndCohortFiles() {
    String lexis =
        "Year Age Cohort Female Male Total\n1990 0 1990 1 2 3\n1990 0 1989 3 4 7\n1990 110+ . 5 6 11\n";
    assertThat(
            tabulate(hmd("Deaths (Lexis triangle)", lexis), "--where=sex=Male", "--by=none").rows())
        .containsExactly(
            "all,0,1,1990,1991,1989,1990,4,",
            "all,0,1,1990,1991,1990,1991,2,",
            "all,110,,1990,1991,,,6,");
    String cohort =
        hmd("Exposure to risk (cohort 1x1)", "Year Age Female Male Total\n1900 0 1 2 3\n");
    assertThat(tabulate(cohort, "--by=none").rows()).containsExactly("all,0,1,,,1900,1901,,3");
  }

  @ParameterizedTest
  @CsvSource({"Death rates (period 1x1),rates only", "Population size (1-year),Exposures file"})
  void refusesTheFilesThatHoldSomethingElse(String subject, String reason) {
    assertThat(tabulate(hmd(subject, "Year Age Female Male Total\n1990 0 1 2 3\n")).refusal())
        .contains(reason);
  }

  @Test
  void readsACdcWonderExport() {
    Run run =
        folder.read(
            """
        "Notes"|"Sex"|"Sex Code"|"Age Groups"|"Age Groups Code"|"Year"|"Year Code"|Deaths|Population|Crude Rate
        |"Male"|"M"|"< 1 year"|"1"|"2020"|"2020"|12|1000|Unreliable
        |"Male"|"M"|"1-4 years"|"1-4"|"2020"|"2020"|Suppressed|4000|Suppressed
        |"Male"|"M"|"85+ years"|"85+"|"2020"|"2020"|30|Not Applicable|Not Applicable
        |"Male"|"M"|"Not Stated"|"NS"|"2020"|"2020"|11|Not Applicable|Not Applicable
        |"Male"|"M"|"< 1 year"|"1"|"2021 (provisional and partial)"|"2021"|10|1000|Unreliable
        "Total"|"Male"|"M"|||||63|6000|1050.0
        "---"
        "Show Zero Values: False"
        "2020."
        """
                .replace('|', '\t'));
    assertThat(run.rows())
        .containsExactly(
            "Male,0,1,2020,2021,,,12,1000",
            "Male,0,1,2021,2022,,,10,1000",
            "Male,1,5,2020,2021,,,,4000",
            "Male,85,,2020,2021,,,30,");
    assertThat(run.err())
        .contains(
            "a CDC WONDER export",
            "Used: 4 rows with 52 cases",
            "1 row with 11 cases: age unknown",
            "1 row with 63 cases: totals",
            "3 rows: notes",
            "hides zero",
            "complete through 2020.");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void decodesASeerStatExportWithOrWithoutItsHeader(boolean named) throws IOException {
    String dictionary = folder.file("export.dic", DICTIONARY.formatted(named));
    String text = (named ? "\"Age\",\"Year\",\"Rate\",\"Count\",\"Pop\"\n" : "") + CODED;
    String data = folder.file("export.txt.gz", Folder.gzip(text.getBytes(UTF_8), 1));
    for (Run run : List.of(tabulate(data), tabulate(dictionary), tabulate(dictionary, data))) {
      assertThat(run.rows())
          .containsExactly(
              "all,0,1,2000,2001,,,,1000000",
              "all,0,1,2001,2002,,,16,1000000",
              "all,1,5,2000,2001,,,0,4000");
    }
  }

  @Test
  void findsTheCodedColumnsOfAResavedExportByName() {
    folder.file("data.dic", DICTIONARY.formatted(true));
    String resaved =
        "A title\nCOUNT;Remarks;Year of diagnosis;Age recode with <1 year olds\n7;ok;2;1\n";
    assertThat(folder.read(resaved).rows()).containsExactly("all,1,5,2001,2002,,,7,");
  }

  @Test
  void asksForTheDictionaryOfCodes() {
    assertThat(
            folder
                .read(
                    "Age recode with <1 year olds,Year of diagnosis,Rate,Count,Population\n"
                        + CODED)
                .refusal())
        .contains(".dic");
  }

  @ParameterizedTest
  @ValueSource(strings = {",", ";", "\t"})
  void readsTheInputOfNcisTool(String separator) {
    String file =
        """
        Title: Invented|||
        "Description: Rates, by age; and year"|||
        Start Year: 1990|||
        Start Age: 30|||
        Interval (Years): 2|||
        1.5| 1000|2|1100
        3|2000|4|2100
        """
            .replace("|", separator);
    assertThat(folder.read(file).rows())
        .containsExactly(
            "Invented,30,32,1990,1992,,,1.5,1000",
            "Invented,30,32,1992,1994,,,2,1100",
            "Invented,32,34,1990,1992,,,3,2000",
            "Invented,32,34,1992,1994,,,4,2100");
    assertThat(folder.read(file.replace("1.5", "?!")).refusal()).contains("line 6, column 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "row.names,93-97,98-02\n0-4,1,2\n5+,3,4\n",
        "\"1993-1997\" \"1998-2002\"\n\"0-4\" 1 2\n\"5+\" 3 4\n",
        "Cases by age, 1993-2002\nAge,1993-97,1998-02\n0-4,1,2\n5+,3,4\n* estimated\n",
        "98-02,93-97,age\n2,1,0-4\n4,3,5+\n",
        "Age;1993-97;1998-02;Total\n0 - 4;1;2;3\n5+;3;4;7\nAll ages;4;6;10\n",
        "Period,0-4,5+,All ages\n1993-97,1,3,4\n1998-02,2,4,6\n"
      })
  void joinsWideTables(String cases) {
    String population = folder.file("population", "row.names,93-97,98-02\n0-4,10,20\n5+,30,40\n");
    assertThat(
            tabulate("--cases", folder.file("cases", cases), "--person-years", population).rows())
        .containsExactly(
            "all,0,5,1993,1998,,,1,10",
            "all,0,5,1998,2003,,,2,20",
            "all,5,,1993,1998,,,3,30",
            "all,5,,1998,2003,,,4,40");
  }

  @Test
  void aWideTableMustSayWhatItCounts() {
    String table = "sex,age,2000,2001\nMale,50,1,2\n";
    assertThat(folder.read(table).refusal()).contains("--cases FILE", "--person-years FILE");
    assertThat(folder.read("Number of deaths\n" + table).rows())
        .containsExactly("Male,50,51,2000,2001,,,1,", "Male,50,51,2001,2002,,,2,");
  }
}
