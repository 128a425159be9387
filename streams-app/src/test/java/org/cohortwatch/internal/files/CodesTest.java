package org.cohortwatch.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortwatch.internal.files.Folder.tabulate;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortwatch.internal.files.Folder.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Numbers that may be codes, and what users declare about them. */
class CodesTest extends InEmptyFolder {

  private static String table(String header, String ages) {
    return Stream.of(ages.split(" "))
        .map(age -> age + ",2000,4,900\n")
        .collect(Collectors.joining("", header + ",year,cases,py\n", ""));
  }

  @ParameterizedTest
  @CsvSource({"age,1 2", "age,1 2 3 4 5 6 7 8 9", "age_group,0 1 2 3", "age_group,5 6 7 8"})
  void refusesAgesThatMayBeTheNumbersOfGroups(String header, String ages) {
    assertThat(folder.read(table(header, ages)).refusal()).contains("numbered from 1");
    assertThat(folder.read(table(header, ages), "--width=age=1").rows())
        .hasSameSizeAs(ages.split(" "));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Age (years),year,cases\n1,2000,1\n2,2000,1\n",
        "age,year,cases\n(years),,number\n1,2000,1\n2,2000,1\n",
        "age,year,cases\n1 year,2000,1\n2 years,2000,1\n",
        "Cases by single year of age\nage,2000,2001\n1,1,0\n2,1,0\n",
        "Children aged 1-2\nage,year,cases\n1,2000,1\n2,2000,1\n",
        "Children of 1 to 2 years\nage_group,year,cases\n1,2000,1\n2,2000,1\n",
        "age,year,cohort,cases\n1,2000,1999,1\n2,2000,1998,1\n",
        "id,age,date_of_diagnosis\n7,1.4,2000-03-01\n8,2.9,2000-12-20\n"
      })
  void readsAgesFromOneAsYearsWhereTheFileShowsThatTheyAre(String file) {
    assertThat(folder.read(file).rows())
        .contains("all,1,2,2000,2001,,,1,", "all,2,3,2000,2001,,,1,");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "People aged 0-9\nage,year,cases\n1,2000,1\n2,2000,1\n",
        "age,year,cohort,cases\n1,2000,1998,1\n2,2000,1993,1\n"
      })
  void aTitleOrACohortThatDoesNotFitTheAgesShowsNothing(String file) {
    assertThat(folder.read(file).refusal()).contains("--width age=1");
  }

  @Test
  void ninetyNineIsUnknownAmongGroupsAndDoubtedAmongYears() {
    Run groups = folder.read(table("age", "75 80 85 99"));
    assertThat(groups.rows()).hasSize(3).startsWith("all,75,80,2000,2001,,,4,900");
    assertThat(groups.err()).contains("age unknown ('99')");
    assertThat(folder.read(table("age", "97 98 99")).rows()).hasSize(3);
    assertThat(folder.read(table("age", "83 84 85 99")).refusal()).contains("--label 99=unknown");
    assertThat(folder.read(table("age", "83 84 85 99"), "--label=99=unknown").rows()).hasSize(3);
  }

  @Test
  void aDeclaredNumberIsReplacedInTheColumnThatItSuitsAndInNoCount() {
    String table = "sex,agegroup,year,cases,py\n1,1,2000,1,900\n1,2,2000,2,900\n";
    assertThat(folder.read(table, "--label=1=0-4", "--label=2=5-9", "--label=sex:1=Male").rows())
        .containsExactly("Male,0,5,2000,2001,,,1,900", "Male,5,10,2000,2001,,,2,900");
    assertThat(folder.read(table, "--label=1=unknown").refusal())
        .contains("both 'sex' and 'agegroup'");
  }

  @Test
  void declaredWordsAreReplacedInHeadersAndCells() {
    Run run =
        folder.read(
            "vecums,year,cases\ninfants,2000,-\n",
            "--label=Vecums=age",
            "--label=infants=0",
            "--label=-=0",
            "--label=>=85=85+");
    assertThat(run.rows()).containsExactly("all,0,1,2000,2001,,,0,");
    assertThat(run.err()).contains("no file has what --label names: '>=85'");
  }

  @Test
  void aCodeBesideItsLabelIsChosenByEitherUnderTheSameName() {
    String table = "area_label,area,age,year,cases\nNorth,31,50,2000,1\nSouth,32,50,2000,2\n";
    for (String label : List.of("31", "North")) {
      assertThat(folder.read(table, "--where=area=" + label).rows())
          .containsExactly("North,50,51,2000,2001,,,1,");
    }
  }

  @Test
  void nothingThatDescribesTheReleaseEntersAName() {
    String table =
        "DATAFLOW,LAST UPDATE,taken,series,geo,age,year,cases,OBS_FLAG\nA:B(1.0),01/02/24 11:00,2024-02-03,v1,XX,50,2000,1,\nA:B(1.0),01/02/24 11:00,2024-02-03,v2,XX,51,2001,1,p\n";
    Run run = folder.read(table);
    assertThat(run.rows()).allMatch(row -> row.startsWith("XX,"));
    assertThat(run.err()).contains("complete through 2000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NA", "99999999", "9999-12-31"})
  void thoseWithoutAnExitNeedTheEndOfTheStudy(String exit) {
    String file =
        "birth,entry,exit,event\n1950-01-01,2000-01-01,"
            + exit
            + ",0\n1950-01-01,2000-01-01,2000-01-01,1\n";
    assertThat(folder.read(file).refusal())
        .contains("--study-end")
        .doesNotContain("--skip-invalid");
    assertThat(
            folder
                .read(file, "--skip-invalid", "--rejects=" + folder.path().resolve("r"))
                .refusal())
        .contains("--study-end");
    assertThat(folder.read(file, "--study-end=2000-07-01").rows())
        .singleElement()
        .asString()
        .startsWith("all,50,51,2000,2001,1950,1951,1,0.498");
  }

  @Test
  void anEventWithoutADateIsNotPutAtTheEndOfTheStudy() {
    assertThat(
            folder.read("birth,entry,exit,event\n1950,2000,,1\n", "--study-end=2001.0").refusal())
        .contains("'exit'", "is missing");
  }

  @Test
  void readingOptionsCanBeKeptInAFile() {
    String options =
        folder.file(
            "options",
            "# The yearly release\n--label On 1st year=0\n\n--stratum \"All causes\"\n--repair-ages\n");
    assertThat(folder.read("A,P,D\nOn 1st year,2000,1\n", "--options", options).rows())
        .containsExactly("All causes,0,1,2000,2001,,,1,");
    assertThat(tabulate("--options=" + folder.file("bad", "--by sex\n--out x\n")).err())
        .contains("line 2", "'--out' is not a reading option");
  }
}
