package org.cohortwatch.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortwatch.internal.files.Folder.tabulate;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrosstabTest extends InEmptyFolder {

  @ParameterizedTest
  @ValueSource(
      strings = {
        "year,TOTAL,N0_4,N5,N_unk\n2000,4,1,2,1\n",
        "Year,CasesAgeUnder5,CasesAge5To5,RateAgeUnder5,RateAge5To5,CrudeRate\n2000,1,2,0.5,0.7,0.6\n",
        "unit,age\\TIME_PERIOD\t2000\nNR,Y0-4\t1 e\nNR,Y5\t2\n",
        "Geography,Utopia\nAge group 1 2,2000\n,Persons\n0 to 4 years,1\n5 years,2\n,Years\nMedian age,4.5\n",
        "metric,age,year,val\nNumber,0-4,2000,1\nRate,0-4,2000,0.5\nNumber,5,2000,2\n"
      })
  void findsTheCountsAmongWhatOfficesPutAroundThem(String table) {
    assertThat(tabulate("--cases", folder.file("t", table), "--by=none").rows())
        .containsExactly("all,0,5,2000,2001,,,1,", "all,5,6,2000,2001,,,2,");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",,Male,,Female,\nYear,Age,Cases,Population,Cases,Population\n2000,50,1,900,2,900\n",
        "year,age,Male_deaths,Female_deaths,Male_pop,Female_pop\n2000,50,1,2,900,900\n",
        "Year,2000\nunit,age,Male,Female\nCases,50,1,2\nPopulation,50,900,900\n"
      })
  void pairsCasesWithThePopulationThatStandsBesideOrBelowThem(String table) {
    assertThat(folder.read(table).rows())
        .containsExactly("Female,50,51,2000,2001,,,2,900", "Male,50,51,2000,2001,,,1,900");
  }

  @Test
  void refusesAnUnknownHeadingAmongTheAgesUntilItIsDeclared() {
    String table = "Deaths\nYear,0-4,five to nine,10-14\n2000,1,2,3\n";
    assertThat(folder.read(table).refusal()).contains("'five to nine'", "--label");
    assertThat(folder.read(table, "--label=five to nine=5-9").rows()).hasSize(3);
  }

  @Test
  void theTitleOfEachStackedTableIsItsLabel() {
    String table = "Age,2000\n50,1\n51,2\n";
    assertThat(folder.read("Deaths\nLung\n" + table + "Colon\n" + table).rows())
        .hasSize(4)
        .contains("Colon,50,51,2000,2001,,,1,", "Lung,50,51,2000,2001,,,1,");
    assertThat(folder.read("Deaths\nMen\n" + table + "Women*\n" + table, "--where=sex=F").rows())
        .hasSize(2);
  }

  @Test
  void refusesHeadingsThatAreCentredOverTheirColumns() {
    assertThat(
            folder
                .read("Deaths\n,,Men,,,Women,\nAge,2000,2001,2002,2000,2001,2002\n50,1,2,3,4,5,6\n")
                .exit())
        .isEqualTo(2);
  }

  @Test
  void aLabelAboveTheHeaderChoosesThePopulationButDoesNotRenameALoneTable() {
    String cases = folder.file("cases", "Deaths\nSex,Male\nAge,2000\n50,1\n");
    assertThat(tabulate(cases).rows()).containsExactly("all,50,51,2000,2001,,,1,");
    assertThat(
            tabulate(
                    cases,
                    folder.file("p", "sex,age,year,pop\nMale,50,2000,900\nFemale,50,2000,800\n"))
                .rows())
        .containsExactly("Male,50,51,2000,2001,,,1,900");
  }

  @Test
  void theGroupsOfTheWhoMortalityDatabaseRunToTheNextColumnThatIsFilled() {
    String header =
        IntStream.rangeClosed(1, 26)
            .mapToObj(n -> ",Deaths" + n)
            .collect(Collectors.joining("", "Year,List,Sex,Frmat", "\n"));
    assertThat(folder.read(header + "2000,104,1,08,10,1,2,,,,3,,4" + ",".repeat(17) + "0\n").rows())
        .containsExactly(
            "sex 1,0,1,2000,2001,,,1,",
            "sex 1,1,5,2000,2001,,,2,",
            "sex 1,5,15,2000,2001,,,3,",
            "sex 1,15,,2000,2001,,,4,");
  }
}
