package org.cohortwatch.internal.commands.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cohortwatch.internal.commands.fit.Shell.number;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {

  private static final String HEADER =
      "stratum,age_from,age_to,period_from,period_to,cases,person_years\n";

  private Shell shell;

  @BeforeEach
  void start(@TempDir Path folder) {
    shell = new Shell(folder);
  }

  /** Ages 40-49 in 2000-2005, at 1 in 100 below 45 and 3 in 100 from then on. */
  private static String step(String stratum) {
    StringBuilder rows = new StringBuilder();
    for (int age = 40; age < 50; age++) {
      for (int year = 2000; year < 2006; year++) {
        rows.append(
            "%s,%s,%s,%s,%s,%s,5000\n"
                .formatted(stratum, age, age + 1, year, year + 1, age < 45 ? 50 : 150));
      }
    }
    return rows.toString();
  }

  @Test
  void aStepInAgeIsTwoSegmentsAndOneChangePoint() throws IOException {
    shell.give(HEADER + step("men") + "men,50,,2000,2001,7,100\n");

    assertThat(shell.fit("")).isZero();

    assertThat(shell.out).startsWith("men: cases 6,000, cells 60, segments 2, penalty ");
    assertThat(shell.err).contains("men: Cases in open age groups or without person-years");
    assertThat(shell.column("segments.csv", "rate")).containsExactly("0.03", "0.01");
    assertThat(Files.readAllLines(shell.result("cells.csv")))
        .hasSize(62)
        .contains("men,40,41,2000,2001,,,50,5000,2,0.01", "men,50,,2000,2001,,,7,100,,");
    assertThat(shell.rows("change-points.csv"))
        .singleElement()
        .satisfies(
            point ->
                assertThat(point)
                    .containsAllEntriesOf(
                        Map.of("axis", "age", "at", "45", "rate_before", "0.01", "stability", "")));
    assertThat(shell.column("path.csv", "chosen")).hasSize(50).containsOnlyOnce("true");
    assertThat(shell.result("report.html")).content().contains("men");
  }

  @ParameterizedTest
  @CsvSource({
    "--model ridge",
    "--model ridge --criterion cv --folds 3 --plane age-period",
    "--model age-cohort",
    "--model interaction",
    "--model interaction --criterion cv --folds 3 --plane age-period",
    "--overdispersion none --min-step 1.2",
    "--model mle --plane age",
    "--search chained --lq 0.5 --criterion bic --sample-size 9000",
    "--plane period-cohort --axis-weight period=2 --criterion aic",
    "--coarsen age=5 --plane age-period",
    "'--coarsen age=42,45 --plane age --criterion cv'"
  })
  void everyModelKeepsTheTotalAndFindsTheStep(String options) throws IOException {
    shell.give(HEADER + step("all"));

    assertThat(shell.fit(options)).as(shell.err).isZero();

    List<Map<String, String>> cells = shell.rows("cells.csv");
    assertThat(cells.stream().mapToDouble(row -> 5000 * number(row, "rate")).sum())
        .isCloseTo(6000, within(1e-4));
    assertThat(number(cells.get(0), "rate")).isCloseTo(0.01, within(0.001));
    assertThat(number(cells.get(59), "rate")).isCloseTo(0.03, within(0.001));
    assertThat(shell.column("effects.csv", "term")).contains("mean");
    assertThat(shell.column("fits.csv", "converged")).containsExactly("true");
  }

  @Test
  void anInteractionIsWrittenAsRatiosAndItsCellsAsRates() throws IOException {
    StringBuilder rows = new StringBuilder(HEADER);
    for (int age = 40; age < 60; age++) {
      for (int year = 2000; year < 2020; year++) {
        int ratio = age >= 45 && age < 50 && year >= 2005 && year < 2010 ? 2 : 1;
        rows.append(
            "all,%s,%s,%s,%s,%s,5000\n".formatted(age, age + 1, year, year + 1, 3 * age * ratio));
      }
    }
    shell.give(rows);

    assertThat(shell.fit("--model interaction --plane age-period")).as(shell.err).isZero();

    Map<String, String> patch = shell.rows("segments.csv").get(1);
    assertThat(shell.column("segments.csv", "cells")).containsExactly("375", "25");
    assertThat(patch).containsEntry("age_from", "45").containsEntry("person_years", "125000");
    assertThat(number(patch, "ratio")).isCloseTo(2, within(1e-4));
    assertThat(number(patch, "ratio_lower")).isBetween(1.9, 2.0);
    assertThat(shell.rows("cells.csv"))
        .allSatisfy(
            row ->
                assertThat(5000 * number(row, "rate"))
                    .isCloseTo(number(row, "cases"), within(0.01)));
    assertThat(shell.column("change-points.csv", "rank")).containsExactly("1");
  }

  @Test
  void aStratumThatCannotBeFittedIsReportedAndTheOthersGoOn() throws IOException {
    shell.give(HEADER + "empty,40,41,2000,2001,,5000\n" + step("=1+1") + step("women"));

    assertThat(shell.fit("--threads 3")).isZero();

    assertThat(shell.err)
        .contains("empty cannot be fitted: no row has both a count and person-years")
        .contains("Strata fitted: 2 of 3.");
    assertThat(shell.column("fits.csv", "fitted")).containsExactly("true", "false", "true");
    assertThat(shell.column("segments.csv", "stratum").get(0))
        .endsWith("=1+1")
        .doesNotStartWith("=");
  }

  @Test
  void aRunThatFitsNothingLeavesTheEarlierResults() throws IOException {
    shell.give(HEADER + step("all"));
    shell.fit("");
    String earlier = Files.readString(shell.result("cells.csv"));
    shell.give("age_from,age_to,cases,person_years\n0,10,1,100\n");

    assertThat(shell.fit("")).isEqualTo(2);

    assertThat(shell.err).contains("needs the cohort").contains("try --plane age");
    assertThat(shell.result("cells.csv")).hasContent(earlier);
    assertThat(shell.result("")).isDirectoryNotContaining("glob:**.draft");
  }

  @Test
  void aGridPastTheLimitIsRefusedWithTheOptionThatCoarsensIt() throws IOException {
    StringBuilder rows = new StringBuilder(HEADER);
    for (int i = 0; i < 480; i++) {
      double time = i / 8.0;
      rows.append(
          "all,%s,%s,%s,%s,1,9\n".formatted(time, time + 0.125, 1950 + time, 1950.125 + time));
    }
    shell.give(rows);

    assertThat(shell.fit("--plane age-period")).isEqualTo(2);
    assertThat(shell.err).contains("230,400 cells, and the limit is 200,000").contains("--coarsen");
    assertThat(shell.fit("--plane age-period --coarsen age=5 --coarsen period=5")).isZero();
  }

  @Test
  void theBootstrapIsTheSameOnAnyNumberOfThreadsAndLeavesNoStaleFiles() throws IOException {
    shell.give(HEADER + step("men") + step("women"));
    shell.fit("--bootstrap 10 --threads 1");
    String alone = Files.readString(shell.result("bootstrap.csv"));

    shell.fit("--bootstrap 10 --threads 4");

    assertThat(shell.result("bootstrap.csv")).hasContent(alone);
    assertThat(shell.err).containsOnlyOnce("thin the counts");
    assertThat(shell.column("change-points.csv", "stability")).containsExactly("1", "1");
    assertThat(shell.rows("borders.csv"))
        .filteredOn(side -> side.get("in_fit").equals("true"))
        .hasSize(10)
        .allMatch(side -> side.get("at").equals("45") && side.get("share").equals("1"));
    assertThat(shell.rows("survival.csv"))
        .isNotEmpty()
        .allMatch(row -> number(row, "lower") <= number(row, "survival"));
    shell.fit("");
    assertThat(shell.result("bootstrap.csv")).doesNotExist();
  }

  @Test
  void followUpIsResampledByPersonAndCanCountFromDiagnosis() throws IOException {
    StringBuilder rows = new StringBuilder("id,diagnosis,exit,event\n");
    for (int id = 0; id < 400; id++) {
      double diagnosis = 2000.25 + id % 8;
      double survived = -Math.log((id + 0.5) / 400) / (id % 8 < 4 ? 0.8 : 0.2);
      rows.append(
          "p%s,%s,%s,%s\n"
              .formatted(id, diagnosis, diagnosis + Math.min(5, survived), survived < 5 ? 1 : 0));
    }
    shell.give(rows);

    assertThat(shell.fit("--column birth=diagnosis --since diagnosis --bootstrap 5"))
        .as(shell.err)
        .isZero();

    assertThat(shell.err).contains("drawn by person");
    Map<String, String> point = shell.rows("change-points.csv").get(0);
    assertThat(point).containsEntry("axis", "cohort").containsEntry("at", "2004");
    assertThat(number(point, "rate_before")).isCloseTo(0.8, within(0.05));
    Map<String, String> flat = shell.rows("path.csv").get(49);
    assertThat(number(flat, "bic") - 2 * number(flat, "nll"))
        .isCloseTo(Math.log(400), within(1e-6));
    assertThat(shell.result("report.html")).content().doesNotContain("p399");
  }

  @Test
  void rowsThatShareAnIdAreOnePerson() throws IOException {
    StringBuilder rows = new StringBuilder("id,birth,entry,exit,event\n");
    for (int id = 0; id < 20; id++) {
      rows.append(id + ",1950.5,2000.1,2001.2,0\n" + id + ",1950.5,2003.1,2004.2,1\n");
    }
    shell.give(rows);

    shell.fit("--penalties 1000");

    Map<String, String> flat = shell.rows("path.csv").get(0);
    assertThat(number(flat, "bic") - 2 * number(flat, "nll")).isCloseTo(Math.log(20), within(1e-6));
  }

  @Test
  void warningsReachTheTerminalAndTheSummary() throws IOException {
    shell.give(HEADER + step("all"));

    shell.fit("--penalties 5000:9000:2 --folds 5");

    assertThat(shell.err)
        .contains("all: The best penalty is the lowest of 5000:9000:2")
        .contains("--folds has no effect");
    assertThat(shell.column("fits.csv", "message").get(0)).contains("lowest");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--penalties 1:2 | --penalties: '1:2' is neither a penalty nor FROM:TO:COUNT",
        "--penalties 0 | --penalties: a penalty must lie between",
        "--lq 1 | --lq: the exponent must lie in [0, 1), not 1.0",
        "--folds 1 | --folds: there can be 2 to 100 folds",
        "--sample-size NaN | --sample-size: a sample size must be 1 or more",
        "--axis-weight period=2 | --axis-weight: 'period' is not a scale of the age-cohort plane",
        "--axis-weight age=0 | --axis-weight: a weight must lie between",
        "--coarsen age=five | --coarsen: 'five' is neither a width nor a list of cuts",
        "--coarsen age=9,3 | --coarsen: cuts must be finite and rising",
        "--bootstrap 0 | --bootstrap: a bootstrap has 1 to",
        "--bootstrap 9 --model ridge | --bootstrap needs --model segmented",
        "--min-step 0.1 | --min-step: the smallest step is a ratio of 1 or more",
        "--model interaction --plane age | --model interaction needs two time scales",
        "--threads 0 | --threads must lie between",
        "--plane lexis | --plane"
      })
  void aBadOptionIsRefusedInOneLineBeforeAnyFileIsRead(String options, String message) {
    assertThat(shell.fit(options)).isEqualTo(2);

    assertThat(shell.err).contains(message).hasLineCount(1);
  }
}
