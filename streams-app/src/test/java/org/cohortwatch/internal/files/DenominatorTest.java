package org.cohortwatch.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortwatch.internal.files.Folder.tabulate;

import org.cohortwatch.internal.files.Folder.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenominatorTest extends InEmptyFolder {

  @ParameterizedTest
  @ValueSource(
      strings = {
        "age,year,Population ('000)\n50,2000,1.5\n",
        "Population, in thousands\nage,2000\n50,1.5\n",
        "age,year,population\n(years),,thousands\n50,2000,1.5\n",
        "age,year,unit,value\n50,2000,THS,1.5\n",
        "age,year,UNIT_MULT,value\n50,2000,3,1.5\n",
        "age,year,SCALAR_FACTOR,value\n50,2000,millions,0.0015\n"
      })
  void honoursAUnitWhereverItIsStated(String population) {
    assertThat(tabulate("--person-years", folder.file("p", population), "--by=none").rows())
        .containsExactly("all,50,51,2000,2001,,,,1500");
  }

  @Test
  void theUnitOfARateIsNotThatOfThePopulation() {
    assertThat(
            folder.read("Deaths per thousand\nage,year,deaths,population\n50,2000,3,1500\n").rows())
        .containsExactly("all,50,51,2000,2001,,,3,1500");
  }

  @Test
  void warnsOfARateThatNoDiseaseHas() {
    assertThat(folder.read("A,P,D,Y\n60,2000,300,200\n").err()).contains("no disease");
    assertThat(folder.read("A,P,D,Y\n60,2000,3,200\n100,2000,90,200\n").err())
        .doesNotContain("no disease");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sex,age,year,cases\nF,60,2000,3\n",
        "site,age,year,cases\nCervix uteri,60,2000,3\n"
      })
  void warnsOfCasesOfOneSexOverAPopulationThatMayHoldBoth(String table) {
    String cases = folder.file("cases", table);
    assertThat(tabulate(cases, folder.file("all", "age,year,pop\n60,2000,900\n")).err())
        .contains("both sexes");
    assertThat(
            tabulate(
                    cases,
                    folder.file("women", "sex,age,year,pop\nF,60,2000,900\n"),
                    "--where=sex=F")
                .err())
        .doesNotContain("both sexes");
  }

  @Test
  void theCellsThatATableLeavesOutAreZerosOnlyIfTheUserSaysSo() {
    String cases = folder.file("cases", "age,year,cases\n61,2000,3\n63,2000,1\n");
    String population =
        folder.file("p", "age,year,pop\n60-64,2000,900\n65-69,2000,800\n60-64,2001,700\n");
    assertThat(tabulate(cases, population).err()).contains("--missing zero");
    assertThat(tabulate(cases, population, "--missing", "zero").rows())
        .contains(
            "all,60,65,2000,2001,,,4,900",
            "all,65,70,2000,2001,,,0,800",
            "all,60,65,2001,2002,,,,700");
    assertThat(tabulate(cases, population, "--missing=zero", "--skip-invalid").refusal())
        .contains("would make zeros");
  }

  @Test
  void theRowsOfOtherDiseasesShowWhichYearsHaveZeros() {
    String cases = folder.file("cases", "cause,age,year,cases\nA,60-64,2000,3\nB,60-64,2001,1\n");
    String population = folder.file("p", "age,year,pop\n60-64,2001,900\n60-64,2002,800\n");
    assertThat(tabulate(cases, population, "--where=cause=A", "--missing=zero").rows())
        .contains("A,60,65,2001,2002,,,0,900", "A,60,65,2002,2003,,,,800");
  }

  @Test
  void aSuppressedCountStaysUnknownWhenMissingCellsAreZeros() {
    assertThat(folder.read("Deaths\nage,2000,2001\n60-64,,*\n65-69,1,2\n", "--missing=zero").rows())
        .startsWith("all,60,65,2000,2001,,,0,", "all,60,65,2001,2002,,,,");
  }

  @Test
  void derivesPersonYearsFromRatesUnlessThereIsAPopulation() {
    String cases =
        folder.file("cases", "age,year,cases,Rate per 100k\n60,2000,2,2.5\n60,2001,0,0.0\n");
    Run run = tabulate(cases);
    assertThat(run.rows())
        .containsExactly("all,60,61,2000,2001,,,2,80000", "all,60,61,2001,2002,,,0,80000");
    assertThat(run.err()).contains("exact to 2.0%", "nearest year");
    assertThat(tabulate(cases, folder.file("p", "age,year,pop\n60,2000,79000\n")).rows())
        .startsWith("all,60,61,2000,2001,,,2,79000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Rate", "Age-standardised rate per 100000"})
  void derivesNothingFromARateOfUnknownBaseOrAStandardisedOne(String rate) {
    assertThat(folder.read("age,year,cases," + rate + "\n60,2000,2,2.5\n").rows())
        .containsExactly("all,60,61,2000,2001,,,2,");
  }
}
