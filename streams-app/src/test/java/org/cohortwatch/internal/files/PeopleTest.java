package org.cohortwatch.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortwatch.internal.files.Folder.tabulate;

import java.util.List;
import org.cohortwatch.internal.files.Folder.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PeopleTest extends InEmptyFolder {

  private static final String LISTING =
      """
      name,sex,site,region,birth_date,diagnosis_date
      A,M,Lung,North,1950-03-01,2000-06-01
      B,M,Lung,South,1948-09-01,2000-06-01
      C,F,Colon,North,1910-01-01,2001-12-20
      """;

  private String population(String columns, String... labels) {
    StringBuilder text = new StringBuilder(columns + "age,year,population\n");
    for (String label : labels) {
      for (String cell : List.of("50-54,1999", "50-54,2000", "50-54,2001", "85+,2001")) {
        text.append(label).append(cell).append(",100\n");
      }
    }
    return folder.file("population.csv", text.toString());
  }

  @Test
  void splitsFollowUpIntoTriangles() {
    assertThat(folder.read("id,birth,entry,exit,event\n1,1950.25,2000,2001.5,1\n").rows())
        .containsExactly(
            "all,49,50,2000,2001,1950,1951,0,0.25",
            "all,50,51,2000,2001,1950,1951,0,0.75",
            "all,50,51,2001,2002,1950,1951,0,0.25",
            "all,51,52,2001,2002,1950,1951,1,0.25");
  }

  @Test
  void cutsFollowUpToTheChosenAges() {
    for (String row : List.of("1950.0,2000.0,2003.5", "1950-01-01,2000-01-01,2003-07-01")) {
      Run run = folder.read("birth,entry,exit,event\n" + row + ",yes\n", "--ages=51:52");
      assertThat(run.rows())
          .singleElement()
          .asString()
          .matches("all,51,52,2001,2002,1950,1951,0,(1|0.9993\\d*)");
      assertThat(run.err()).contains("with 1 case: outside --ages");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1950,2000,2002", "1950-01-01,2000-01-01,2002-01-01"})
  void anEventThatEndsAFollowUpOnABirthdayBelongsToTheAgeBefore(String life) {
    String file = "birth,entry,exit,event\n" + life + ",1\n";
    assertThat(folder.read(file).rows())
        .last()
        .asString()
        .startsWith("all,51,52,2001,2002,1950,1951,1,");
    assertThat(folder.read(file, "--ages=51:52").rows())
        .singleElement()
        .asString()
        .startsWith("all,51,52,2001,2002,1950,1951,1,");
    assertThat(folder.read(file, "--ages=52:60").refusal()).contains("outside --ages");
  }

  @Test
  void oneColumnCanBeBothTheOriginAndTheEntry() {
    String file = "dob,diagnosis,exit,status\n1950,2000,2000.5,dead\n";
    assertThat(folder.read(file, "--column=birth=diagnosis", "--column=entry=diagnosis").rows())
        .containsExactly("all,0,1,2000,2001,2000,2001,1,0.5");
  }

  @Test
  void theEventCanBeADateThatIsBlankForTheOthers() {
    String file = "birth,entry,exit,death_date\n1950,2000,2000.75,2000.25\n1950,2000,2000.5,NA\n";
    assertThat(folder.read(file).rows()).containsExactly("all,50,51,2000,2001,1950,1951,1,0.75");
  }

  @Test
  void aListingWithVitalStatusCountsTheDiagnoses() {
    String file =
        "dob,date of diagnosis,last contact,vital status\n1950-01-01,2000-06-01,2010-01-01,alive\n";
    assertThat(folder.read(file).rows()).containsExactly("all,50,51,2000,2001,1950,1951,1,");
  }

  @Test
  void peopleWhoShareTheirDatesAreNotMerged() {
    String twice = "1950-03-01,2000-06-01\n".repeat(2);
    assertThat(folder.read("birth,diagnosis\n" + twice).rows())
        .containsExactly("all,50,51,2000,2001,1950,1951,2,");
  }

  @Test
  void aRowThatIsRepeatedWithItsIdCountsOnce() {
    Run run =
        folder.read(
            "id,side,birth,diagnosis\n7,L,1950.5,2000.75\n7,R,1950.5,2000.75\n7,L,1950.5,2000.75\n");
    assertThat(run.rows()).containsExactly("all,50,51,2000,2001,1950,1951,2,");
    assertThat(run.err()).contains("Used: 2 rows", "1 row with 1 case: exact repeats");
  }

  @Test
  void aPopulationBySexServesEachSiteAndNoCaseIsZero() {
    Run run =
        tabulate(
            folder.file("cases.csv", LISTING), population("gender,", "Male,", "Male,", "Female,"));
    assertThat(run.rows())
        .contains(
            "\"Male, Lung\",50,55,1999,2000,,,,100",
            "\"Male, Lung\",50,55,2000,2001,,,2,100",
            "\"Male, Lung\",50,55,2001,2002,,,0,100",
            "\"Female, Colon\",50,55,2000,2001,,,0,100",
            "\"Female, Colon\",85,,2001,2002,,,1,100");
  }

  @Test
  void casesArePooledOverWhatThePopulationLacks() {
    String cases = folder.file("cases.csv", LISTING);
    assertThat(tabulate(cases, population("", "")).rows()).contains("Lung,50,55,2000,2001,,,2,100");
    assertThat(tabulate(cases, population("", ""), "--by=sex").refusal())
        .contains("the population is not given by it");
  }

  @Test
  void thePopulationIsPooledOverWhatTheCasesLack() {
    String cases = folder.file("cases.csv", "birth,diagnosis\n1950-03-01,2000-06-01\n");
    assertThat(tabulate(cases, population("sex,", "M,", "F,")).rows())
        .contains("all,50,55,2000,2001,,,1,200");
  }

  @Test
  void refusesAPopulationWhoseLabelsMatchNoCases() {
    assertThat(
            tabulate(folder.file("cases.csv", LISTING), population("sex,", "1,", "2,")).refusal())
        .contains("none of its labels");
  }

  @Test
  void aListingByAgeIsJoinedToItsPopulationToo() {
    String cases =
        folder.file("cases.csv", "id,age,year\n1,51,2000\n2,53.9,2000\n3,,2000\n4,87,2001\n");
    Run run = tabulate(cases, population("", ""));
    assertThat(run.rows())
        .contains(
            "all,50,55,2000,2001,,,2,100",
            "all,50,55,2001,2002,,,0,100",
            "all,85,,2001,2002,,,1,100");
    assertThat(run.err()).contains("Used: 3 rows with 3 cases", "1 row with 1 case: age unknown");
  }

  @Test
  void countsUnderAnUnknownNameAreNotTakenForOneCaseARow() {
    assertThat(folder.read("age,year,sick\n50,2000,17\n").refusal()).contains("--column cases=");
  }

  @Test
  void aPartialDateIsTheMiddleOfWhatIsKnownAndNeverBreaksTheOrder() {
    Run run =
        folder.read(
            "birth,diagnosis\n1950,2000-06-30\n1960-03,2000-03-15\n2000,2000-02-01\n1999-09-01,1999\n");
    assertThat(run.rows())
        .containsExactly(
            "all,0,1,1999,2000,1999,2000,1,",
            "all,0,1,2000,2001,2000,2001,1,",
            "all,40,41,2000,2001,1960,1961,1,",
            "all,49,50,2000,2001,1950,1951,1,");
    assertThat(run.err()).contains("Some dates are partial");
  }

  @Test
  void dayAndMonthAreToldApartByAnyRowOrElseByTheUser() {
    String doubtful = "birth,diagnosis\n03/04/1950,01/04/2000\n";
    assertThat(folder.read(doubtful, "--skip-invalid").refusal())
        .contains("line 2, column 1", "--dates day-first");
    assertThat(folder.read(doubtful, "--dates=month-first").rows())
        .containsExactly("all,49,50,2000,2001,1950,1951,1,");
    assertThat(folder.read(doubtful + "25/12/1960,01/01/2000\n").rows()).hasSize(2);
    assertThat(folder.read(doubtful + "25/12/1960,12/25/2000\n").refusal())
        .contains("the other way round");
  }

  @Test
  void yearsOfTwoDigitsNeedTheLatestYear() {
    String file = "birth,diagnosis\n01-Mar-12,01-Jun-10\n";
    assertThat(folder.read(file).refusal()).contains("--short-years-until");
    assertThat(folder.read(file, "--short-years-until=2020").rows())
        .containsExactly("all,98,99,2010,2011,1912,1913,1,");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      secret,1951-02-30,1990-01-01,2000-01-01,1 | column 2 ('birth'): the value is a day that no calendar has
      secret,1951-02-03,1940-01-01,2000-01-01,1 | column 3 ('entry'): the birth is after
      secret,1951-02-03,1990-01-01,1980-01-01,1 | column 4 ('exit'): the exit is before the entry
      secret,1951-02-03,1990-01-01,2000-01-01,2 | column 5 ('event'): the value is not 1 or 0
      secret,,,,                                | column 2 ('birth'): the value is missing
      secret,NA,NA,NA,NA                        | column 2 ('birth'): the value is missing
      """)
  void namesABadRowWithoutQuotingIt(String row, String message) {
    String good = "1,1950-01-01,1990-01-01,2000-01-01,0\n";
    assertThat(
            folder
                .read("id,birth,entry,exit,event\n" + good + row.replace("secret", "secret7"))
                .refusal())
        .contains("line 3, " + message)
        .doesNotContain("secret", "1951");
  }

  @ParameterizedTest
  @CsvSource({"2001-12-20,2001", "2001-05-20,2000", "2091-12-20,2000"})
  void theLastYearIsCompleteIfItsCasesReachDecember(String lastCase, int year) {
    String file =
        "birth,diagnosis\n"
            + "1950-01-01,2000-12-11\n".repeat(120)
            + "1950-01-01,2001-02-02\n".repeat(10)
            + "1950-01-01,"
            + lastCase;
    assertThat(folder.read(file).err()).contains("complete through " + year + ".");
  }
}
