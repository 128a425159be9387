package org.cohortwatch.internal.commands.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cohortwatch.internal.commands.fit.Shell.number;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateCommandTest {

  private Shell shell;

  @BeforeEach
  void start(@TempDir Path folder) {
    shell = new Shell(folder);
  }

  @Test
  void theAgeCohortModelRecoversARegistrysCohortEffect() throws IOException {
    shell.simulate("--years 2000:2010 --ages 60:75 --cohorts 1935:1940 --ratio 2");

    shell.fit("--model age-cohort");

    assertThat(cohortEffect("1936.5") / cohortEffect("1941.5")).isCloseTo(2, within(0.15));
  }

  @ParameterizedTest
  @ValueSource(strings = {"smooth", "blocks", "steps", "weibull"})
  void peopleAndTheTableOfOneSeedHaveTheSameTotals(String design) throws IOException {
    Map<String, String> table = totals("--design " + design + " --size 200");
    Map<String, String> people = totals("--design " + design + " --size 200 --as people");

    assertThat(people.get("cases")).isEqualTo(table.get("cases"));
    assertThat(number(people, "person_years"))
        .isCloseTo(number(table, "person_years"), within(1e-3));
  }

  @Test
  void peopleGoToStandardOutputAndFollowTheSeed() {
    shell.run("--as people --size 3", "simulate");
    String first = shell.out;

    assertThat(first).startsWith("id,birth,entry,exit,event\n1,").hasLineCount(4);
    shell.run("--as people --size 3", "simulate");
    assertThat(shell.out).isEqualTo(first);
    shell.run("--as people --size 3 --seed 2", "simulate");
    assertThat(shell.out).isNotEqualTo(first);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--years 2000 | --years: '2000' is not FROM:TO in whole years",
        "--ages 50:200 | --ages: the ages must rise within 0:120",
        "--ratio 2 | --ratio and --onset need --cohorts",
        "--cohorts 1950:1955 --ratio -1 | the ratio must lie between 0 and 100",
        "--design smooth --cohorts 1950:1955 | --cohorts needs --design registry",
        "--size 0 | --size must be 1 or more"
      })
  void aBadOptionIsRefusedBeforeAnythingIsWritten(String options, String message) {
    assertThat(shell.simulate(options)).isEqualTo(2);

    assertThat(shell.err).contains(message).hasLineCount(1);
    assertThat(shell.input()).doesNotExist();
  }

  private Map<String, String> totals(String options) throws IOException {
    assertThat(shell.simulate(options)).isZero();
    assertThat(shell.fit("--plane age --model mle")).as(shell.err).isZero();
    return shell.rows("fits.csv").get(0);
  }

  private double cohortEffect(String from) throws IOException {
    return shell.rows("effects.csv").stream()
        .filter(row -> row.get("cohort_from").equals(from))
        .mapToDouble(row -> number(row, "value"))
        .findFirst()
        .orElseThrow();
  }
}
