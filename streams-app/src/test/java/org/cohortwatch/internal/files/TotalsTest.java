package org.cohortwatch.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortwatch.internal.files.Folder.tabulate;

import org.cohortwatch.internal.files.Folder.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TotalsTest extends InEmptyFolder {

  private static final String HEADER = "sex,site,age,year,cases,population\n";
  private static final String DETAILS =
      """
      Male,Lung,0-4,2000,1,100
      Male,Lung,5-9,2000,2,200
      Male,Lung,0-4,2001,3,100
      Male,Lung,5-9,2001,4,200
      Female,Lung,0-4,2000,5,110
      Male,Colon,0-4,2000,6,100
      Female,Colon,0-4,2000,7,110
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Both sexes,Lung,0-4,2000,6,210",
        "Male,All sites,0-4,2000,7,100",
        "Male,Lung,All ages,2000,3,300",
        "Male,Lung,0-9,2000,3,300",
        "Male,Lung,0+,2000,3,300",
        "Male,Lung,0-4,2000-2001,4,200",
        "Male,Lung,0-4,,4,200",
        "Male,Lung,0-4,Total,4,200",
        "Total,,,,28,920",
        "Male and female,Total,0-4,2000,19,210"
      })
  void leavesOutATotalHoweverItIsMarked(String total) {
    Run run = folder.read(HEADER + total + "\n" + DETAILS);
    assertThat(run.rows()).isEqualTo(folder.read(HEADER + DETAILS).rows());
    assertThat(run.err()).containsPattern("Left out: 1 row with \\d+ cases: totals");
  }

  @Test
  void keepsATotalThatHasNoDetails() {
    Run run =
        folder.read(HEADER + "Both sexes,Lung,0-4,2000,6,210\nFemale,Breast,0-4,2000,1,110\n");
    assertThat(run.rows()).hasSize(2);
  }

  @Test
  void keepsAcuteLymphoblasticLeukaemia() {
    assertThat(folder.read(HEADER + "M,ALL,0-4,2000,6,99\nM,AML,0-4,2000,1,99\n").rows())
        .hasSize(2);
  }

  @Test
  void tellsABlankTotalFromABlankLabelByItsSize() {
    String sexes = HEADER + "M,Lung,0-4,2000,6,90\nF,Lung,0-4,2000,4,90\n";
    assertThat(folder.read(sexes + ",Lung,0-4,2000,10,180\n").rows()).hasSize(2);
    assertThat(folder.read(sexes + ",Lung,0-4,2000,1,\n").rows())
        .contains("\"sex not stated, Lung\",0,5,2000,2001,,,1,");
  }

  @Test
  void aLabelThatIsWrittenOnceHoldsForTheRowsBelowIt() {
    assertThat(folder.read("year,age,cases,py\n2000,0,1,9\n,1,2,9\n2001,0,3,9\n,1,4,9\n").rows())
        .containsExactly(
            "all,0,1,2000,2001,,,1,9",
            "all,0,1,2001,2002,,,3,9",
            "all,1,2,2000,2001,,,2,9",
            "all,1,2,2001,2002,,,4,9");
  }

  @Test
  void refusesRowsWithoutAnAgeThatAreNoTotals() {
    assertThat(folder.read("sex,age,year,cases\nM,60,2000,5\nM,61,2000,5\nF,,2000,7\n").refusal())
        .contains("line 4", "no totals");
  }

  @Test
  void aLabelThatMayMeanSomethingElseIsATotalOnlyIfTheOthersAddUpToIt() {
    String table = "cause,age,year,deaths\nA,60,2000,60\nB,60,2000,30\nTotal cancers,60,2000,";
    Run unproven = folder.read(table + "500");
    assertThat(unproven.rows()).hasSize(3);
    assertThat(unproven.err())
        .contains("Warning: 'Total cancers' is kept", "--label 'Total cancers=Total'");
    assertThat(folder.read(table + "500", "--label=Total cancers=Total").rows()).hasSize(2);
    Run proven = folder.read(table + "90");
    assertThat(proven.rows()).hasSize(2);
    assertThat(proven.err()).contains("totals ('Total cancers')");
  }

  @Test
  void aLabelThatMayHoldAllTheOthersIsNotPooledWithThem() {
    String table = "cause,age,year,deaths\nA,60,2000,60\nB,60,2000,30\nTotal cancers,60,2000,";
    assertThat(folder.read(table + "500", "--by=none").refusal())
        .contains("--label 'Total cancers=Total'");
    assertThat(folder.read(table + "500", "--by=none", "--label=Total cancers=Cancers").rows())
        .containsExactly("all,60,61,2000,2001,,,590,");
    Run small = folder.read(table + "40", "--by=none");
    assertThat(small.rows()).containsExactly("all,60,61,2000,2001,,,130,");
    assertThat(small.err()).contains("'Total cancers' is pooled with");
    assertThat(
            folder.read(HEADER + "M,ALL,0-4,2000,6,99\nM,AML,0-4,2000,1,99\n", "--by=sex").rows())
        .containsExactly("M,0,5,2000,2001,,,7,99");
  }

  @ParameterizedTest
  @CsvSource({"sex,sex", "'',column 1"})
  void aBlankALittleAboveTheSumOfTheOthersMustBeDeclared(String header, String name) {
    String table = header + ",age,year,cases\nM,60,2000,60\nF,60,2000,40\n,60,2000,110\n";
    assertThat(folder.read(table).refusal()).contains("--label '" + name + ":=Total'");
    assertThat(folder.read(table, "--label=" + name + ":=Total").rows())
        .containsExactly("F,60,61,2000,2001,,,40,", "M,60,61,2000,2001,,,60,");
    assertThat(folder.read(table, "--label=" + name + ":=not stated").rows())
        .contains("not stated,60,61,2000,2001,,,110,");
  }

  @Test
  void aBlankThatIsBelowTheOthersInSomeCellIsNoTotal() {
    Run run =
        folder.read("stage,age,year,cases\nI,60,2000,60\nI,61,2000,40\n,60,2000,20\n,61,2000,90\n");
    assertThat(run.rows()).contains("stage not stated,60,61,2000,2001,,,20,");
    assertThat(run.err()).contains("'blank stage' is kept");
  }

  @Test
  void refusesAWideGroupThatItsPartsDoNotAddUpTo() {
    assertThat(folder.read("A,P,D\n85+,2000,40\n85-89,2000,0\n90+,2000,0\n").refusal())
        .contains("line 2", "do not add up");
  }

  @Test
  void aCodeForTheSumOfTheOthersIsNotPooledWithThem() {
    StringBuilder table = new StringBuilder("sex,age,year,cases,py\n");
    for (int age = 50; age < 54; age++) {
      table.append("0,%d,2000,3,300\n1,%<d,2000,1,100\n2,%<d,2000,2,200\n".formatted(age));
    }
    Run run = folder.read(table.toString(), "--by=none");
    assertThat(run.rows()).hasSize(4).allMatch(row -> row.endsWith(",3,300"));
    assertThat(run.err()).contains("the others add up to it: 'sex 0'");
  }

  @Test
  void theAccountNamesEachLabelAndColumnThatIsLeftOut() {
    String table =
        "sex,age,year,cases,Lower CI,row\nM,0-4,2000,1,0.5,1\nM,Not stated,2000,1,0.5,2\nM,All ages,2000,2,0.5,3\nF,0-4,2000,1,0.5,4\n";
    assertThat(folder.read(table, "--where=sex=M").err())
        .contains(
            "age unknown ('Not stated')",
            "totals ('All ages')",
            "--where ('F')",
            "Columns not used: 'Lower CI', 'row'.");
  }

  @Test
  void countsARepeatedRowOnceAndRefusesOneThatDiffers() {
    Run repeated = folder.read("A,P,D,Y\n50,2000,3,9\n50,2000,3,9\n");
    assertThat(repeated.rows()).containsExactly("all,50,51,2000,2001,,,3,9");
    assertThat(repeated.err()).contains("1 row with 3 cases: exact repeats");
    assertThat(folder.read("A,P,D,Y\n50,2000,3,9\n50,2000,4,9\n").refusal())
        .contains("line 3", "line 2");
  }

  @Test
  void refusesGroupsThatOverlap() {
    assertThat(folder.read("A,P,D,Y\n0-9,2000,3,9\n5-14,2000,4,9\n").refusal())
        .contains("overlaps");
  }

  @Test
  void refusesTwoFilesOfTheSameCells() {
    String one = folder.file("one.csv", "A,P,D,Y\n50,2000,3,9\n");
    assertThat(tabulate(one, folder.file("two.csv", "A,P,D,Y\n50-54,2000,3,9\n")).refusal())
        .contains("both give cases");
    assertThat(tabulate(one, one).refusal()).contains("named twice");
    assertThat(tabulate(one, folder.file("next.csv", "A,P,D,Y\n50,2001,3,9\n")).rows()).hasSize(2);
  }

  @Test
  void keepsThePopulationOfAnOpenGroupWhoseCasesAreFiner() {
    String table = "A,P,D,Y\n85+,2000,9,500\n85-89,2000,5,\n90+,2000,4,\n";
    assertThat(folder.read(table).rows()).containsExactly("all,85,,2000,2001,,,9,500");
  }

  @Test
  void poolingAddsThePopulationOfTheSexesButNotOfTheSites() {
    assertThat(folder.read(HEADER + DETAILS, "--by=sex").rows())
        .contains("Male,0,5,2000,2001,,,7,100");
    assertThat(folder.read(HEADER + DETAILS, "--by=site").rows())
        .contains("Lung,0,5,2000,2001,,,6,210");
    assertThat(folder.read(HEADER + DETAILS, "--by=none").rows())
        .contains("all,0,5,2000,2001,,,19,210");
  }

  @Test
  void poolingAddsEqualPopulationsOfTheSexesAndDifferentOnesOfTheStages() {
    String cells = ",age,year,cases,py\nI,50,2000,1,100\nII,50,2000,2,";
    assertThat(folder.read("sex" + cells + "100\n", "--by=none").rows())
        .containsExactly("all,50,51,2000,2001,,,3,200");
    assertThat(folder.read("stage" + cells + "40\n", "--by=none").rows())
        .containsExactly("all,50,51,2000,2001,,,3,140");
  }

  @Test
  void aPoolWithASuppressedCountIsUnknown() {
    Run run = folder.read(HEADER + "M,Lung,50,2000,*,9\nM,Colon,50,2000,20,9\n", "--by=sex");
    assertThat(run.rows()).containsExactly("M,50,51,2000,2001,,,,9");
    assertThat(run.err()).contains("20 cases are pooled with a suppressed count");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      50,2002,980,9000,                   | 2002
      50,2002 (provisional),980,9000,     | 2001
      50,2002,980,9000,preliminary figure | 2001
      50,2002,300,9000,                   | 2001
      50,2002,300,2700,                   | 2002
      50,2002,,9000,                      | 2001
      50,2002,980,,                       | 2001
      """)
  void aPartYearIsKeptButNotComplete(String last, int year) {
    Run run =
        folder.read("age,year,cases,py,note\n50,2000,1000,9000,\n50,2001,1000,9000,\n" + last);
    assertThat(run.rows()).hasSize(3);
    assertThat(run.err()).contains("complete through " + year + ".");
  }

  @Test
  void monthsAreAddedUpAndAYearThatLacksSomeIsNotComplete() {
    Run run =
        folder.read(
            "year,month,age,deaths,population\n2000,1,50,1,90\n2000,2,50,2,90\n2001,1,50,4,95\n");
    assertThat(run.rows())
        .containsExactly("all,50,51,2000,2001,,,3,90", "all,50,51,2001,2002,,,4,95");
    assertThat(run.err()).contains("complete through 2000.");
  }
}
