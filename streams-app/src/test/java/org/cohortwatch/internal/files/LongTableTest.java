package org.cohortwatch.internal.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortwatch.internal.files.Folder.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LongTableTest extends InEmptyFolder {

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A,P,D,Y",
        "Age,Year,Deaths,Population",
        "AGE_GROUP,Period,n,Person-years",
        "Age at diagnosis,Year of diagnosis,Number of cases,PYRS",
        "ageGroup,calendarYear,D,N",
        "Alter,Jahr,Fälle,Bevölkerung"
      })
  void knowsTheUsualHeaders(String header) {
    assertThat(folder.read(header + "\n50,2000,3,1000\n").rows())
        .containsExactly("all,50,51,2000,2001,,,3,1000");
  }

  @Test
  void takesOtherHeadersFromTheUser() {
    String table = "how_old,when,sick,well\n50,2000,3,1000\n";
    assertThat(folder.read(table).refusal()).contains("--column ROLE=HEADER");
    Run named =
        folder.read(
            table,
            "--column=age=How old",
            "--column=period=when",
            "--column=cases=sick",
            "--column=person_years=well");
    assertThat(named.rows()).containsExactly("all,50,51,2000,2001,,,3,1000");
  }

  @Test
  void asksWhichOfTwoCountsIsMeant() {
    String table = "age,year,cases,deaths,population\n50,2000,9,3,1000\n";
    assertThat(folder.read(table).refusal()).contains("'cases' and 'deaths'", "--column cases=");
    assertThat(folder.read(table, "--column=cases=deaths").rows())
        .containsExactly("all,50,51,2000,2001,,,3,1000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--by=colour", "--where=colour=red", "--column=id=colour"})
  void refusesAnOptionThatWouldDoNothing(String option) {
    assertThat(folder.read("A,P,D,Y\n50,2000,3,1000\n", option).refusal()).contains("'colour'");
  }

  @Test
  void labelsBecomeStrataAndDerivedColumnsDoNot() {
    String table =
        """
        ,site,site code,sex,age,year,cases,population,rate,Lower CI,% of all,survivors,Remarks
        1,Lung,C34,1,50,2000,3,1000,300,1.5,30,2,checked
        2,Lung,C34,2,50,2000,7,2000,350,1.9,70,4,
        """;
    assertThat(folder.read(table).rows())
        .containsExactly(
            "\"sex 1, Lung\",50,51,2000,2001,,,3,1000", "\"sex 2, Lung\",50,51,2000,2001,,,7,2000");
  }

  @Test
  void aNumberOfUnknownMeaningIsALabelIfRowsClashWithoutIt() {
    String table = "arm,age,year,cases,py\n1,50,2000,3,10\n2,50,2000,4,20\n";
    assertThat(folder.read(table).rows())
        .containsExactly("arm 1,50,51,2000,2001,,,3,10", "arm 2,50,51,2000,2001,,,4,20");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      40 45 50       | 40-45 45-50 50-55
      0 1 5 10 15+   | 0-1 1-5 5-10 10-15 15-
      42.5 47.5 52.5 | 40-45 45-50 50-55
      0-4 5-9 10+    | 0-5 5-10 10-
      0-5 5-10 10-15 | 0-5 5-10 10-15
      0 1-4 5-9      | 0-1 1-5 5-10
      0-1 1-4 5-9    | 0-1 1-5 5-10
      20 21 25       | 20-21 21-22 25-26
      """)
  void findsWhereEachAgeGroupEnds(String labels, String spans) {
    String table =
        Stream.of(labels.split(" "))
            .map(age -> age + ",2000,1,9\n")
            .collect(Collectors.joining("", "A,P,D,Y\n", ""));
    assertThat(folder.read(table).rows())
        .map(row -> row.replaceAll("all,([^,]*),([^,]*),.*", "$1-$2"))
        .containsExactly(spans.split(" "));
  }

  @Test
  void saysWhichWidthItAssumedAndTakesAnother() {
    String table = "A,P,D,Y\n50,1990,1,9\n50,2000,1,9\n50,2010,1,9\n";
    assertThat(folder.read(table).err()).contains("10-year group", "--width period=");
    assertThat(folder.read(table, "--width=period=1").rows()).contains("all,50,51,1990,1991,,,1,9");
  }

  @Test
  void doesNotTakeNumberedAgeGroupsForYears() {
    String table =
        IntStream.rangeClosed(1, 18)
            .mapToObj(code -> code + ",2000,1,9\n")
            .collect(Collectors.joining("", "agegroup,year,cases,py\n", ""));
    assertThat(folder.read(table).refusal()).contains("codes", "--width age=1");
  }

  @Test
  void aCohortMakesTrianglesOnlyIfItCutsTheSquares() {
    assertThat(folder.read("A,P,C,D,Y\n50,2000,1950,1,9\n50,2000,1949,2,8\n").rows())
        .containsExactly("all,50,51,2000,2001,1949,1950,2,8", "all,50,51,2000,2001,1950,1951,1,9");
    assertThat(folder.read("A,P,C,D,Y\n50,2000,1950,1,9\n51,2000,1949,2,8\n").rows())
        .containsExactly("all,50,51,2000,2001,,,1,9", "all,51,52,2000,2001,,,2,8");
  }

  @Test
  void readsBoundsThatIncludeTheirLastYear() {
    String rows = ",year,cases,py\n0,4,2000,1,9\n5,9,2000,2,9\n10,14,2000,3,9\n15,,2000,4,9\n";
    for (String bounds : List.of("age_start,age_end", "age_from,age_to")) {
      assertThat(folder.read(bounds + rows).rows())
          .contains("all,10,15,2000,2001,,,3,9", "all,15,,2000,2001,,,4,9");
    }
  }

  @Test
  void readsATimeScaleInDays() {
    assertThat(folder.read("age_from,age_to,cases,person_years\n0,400,1,9\n400,4800,2,8\n").rows())
        .containsExactly("all,0,400,,,,,1,9", "all,400,4800,,,,,2,8");
  }

  @Test
  void readsItsOwnTableBackUnchanged() {
    String table =
        """
        stratum,age_from,age_to,period_from,period_to,cohort_from,cohort_to,cases,person_years
        '=1+1,0,5,2000,2001,,,,12.345
        '=1+1,85,,2000,2001,,,2,
        Total,0,1,,,1950,1951,0,0.000001
        total,50,51,2000,2001,,,3,
        total,50,55,2000,2001,,,,900
        "two ""words\""",50,51,2000,2001,1949,1950,1.5,7
        """;
    assertThat(folder.read(table).out()).isEqualTo(table);
  }

  @Test
  void suppressedIsNotZero() {
    Run run = folder.read("A,P,D,Y\n50,2000,0,9\n51,2000,Suppressed,9\n52,2000,<5,9\n53,2000,,9\n");
    assertThat(run.rows())
        .containsExactly(
            "all,50,51,2000,2001,,,0,9",
            "all,51,52,2000,2001,,,,9",
            "all,52,53,2000,2001,,,,9",
            "all,53,54,2000,2001,,,,9");
    assertThat(run.err()).contains("3 counts are suppressed or missing");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "age,year,rate\n50,2000,1.5\n",
        "age,year,Crude Rate,Population\n50,2000,1.5,900\n",
        ";;0 - 4;5 - 9;10+\n1999;weiblich;0,1;2,5;7,5\n",
        "Rates per 100,000\nage,2000,2001\n0-4,1,2\n"
      })
  void refusesRatesAlone(String table) {
    assertThat(folder.read(table).refusal()).contains("rates only");
  }

  @Test
  void leavesOutTheRatesAmongValuesOfSeveralKinds() {
    String file =
        folder.file(
            "values.csv", "freq,metric,age,year,value\nA,Number,50,2000,12\nA,Rate,50,2000,1.5\n");
    Run run = Folder.tabulate("--cases", file, "--by=none");
    assertThat(run.rows()).containsExactly("all,50,51,2000,2001,,,12,");
    assertThat(run.err()).contains("1 row: rates and percentages");
  }

  @Test
  void multipliesAPopulationInThousands() {
    assertThat(folder.read("age,year,cases,Population (thousands)\n50,2000,3,1.5\n").rows())
        .containsExactly("all,50,51,2000,2001,,,3,1500");
  }

  @Test
  void keepsTheChosenAgesAndLabelsAndAccountsForTheRest() {
    String table =
        "sex,age,year,cases,py\nM,0-4,2000,1,9\nM,5-9,2000,2,9\nM,10+,2000,4,9\nF,5-9,2000,8,9\n";
    Run run = folder.read(table, "--ages=3:10", "--where=gender=male", "--stratum=Testis");
    assertThat(run.rows()).containsExactly("\"Testis, M\",5,10,2000,2001,,,2,9");
    assertThat(run.err())
        .contains(
            "Used: 1 row with 2 cases",
            "1 row with 1 case: partly outside --ages",
            "1 row with 4 cases: outside --ages",
            "1 row with 8 cases: not chosen by --where");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      51,2000,many,9   | line 3, column 3 ('D'): 'many' is not a number
      51,2000,-1,9     | line 3, column 3 ('D'): '-1' is negative
      old,2000,1,9     | line 3, column 1 ('A'): 'old' is not an age
      51,200,1,9       | line 3, column 2 ('P'): '200' is not a year
      51,2000,1,1,234  | line 3, column 5: the row has 5 cells and the header has 4
      51,2000,1        | line 3, column 4 ('Y'): the row has 3 cells
      51               | line 3, column 2 ('P'): the row has 1 cell
      """)
  void namesABadRowByLineAndColumn(String row, String message) {
    assertThat(folder.read("A,P,D,Y\n50,2000,1,9\n" + row + "\n").refusal())
        .contains(message, "--skip-invalid");
  }

  @Test
  void savesTheRowsThatItSkips() {
    Path rejects = folder.path().resolve("rejects.csv");
    Run run =
        folder.read(
            "A,P,D,Y\n=1+1,2000,7,9\n50,2000,1,9\n", "--skip-invalid", "--rejects=" + rejects);
    assertThat(run.rows()).containsExactly("all,50,51,2000,2001,,,1,9");
    assertThat(run.err()).contains("1 row with 7 cases: invalid, saved in " + rejects);
    assertThat(rejects).content().contains("data.csv,2,column 1", ",'=1+1,2000,7,9\n");
  }

  @Test
  void neverSavesRejectedRowsOverAnInput() {
    Run run =
        folder.read(
            "A,P,D,Y\nx,2000,7,9\n",
            "--skip-invalid",
            "--rejects=" + folder.path().resolve("data.csv"));
    assertThat(run.refusal()).contains("would overwrite");
  }
}
