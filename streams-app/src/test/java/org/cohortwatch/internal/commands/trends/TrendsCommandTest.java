package org.cohortwatch.internal.commands.trends;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cohortwatch.internal.commands.cli.Main;
import org.cohortwatch.internal.stream.topology.ToyRegistry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrendsCommandTest {

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @BeforeEach
  void writeInput() throws IOException {
    Files.writeString(folder.resolve("input.csv"), ToyRegistry.quiet("toy").csv(1999));
  }

  @Test
  void writesTheFiguresAndSumsThemUp() throws IOException {
    assertThat(trends("--reference-period", "1991", "--recent-years", "5")).isZero();

    assertThat(lines().get(0)).startsWith("stratum,measure,at,value,lower,upper,");
    assertThat(lines())
        .contains("toy,period_ratio,1991.5,1,1,1,40,60,1991,1992,,,6000,")
        .anyMatch(line -> line.startsWith("toy,net_drift,,"));
    // Segi's weights give (12 * 200 + 9 * 400) / 21.
    assertThat(out.toString())
        .contains("in 1999 (world, ages 40-59): 286 per 100,000", "Its change in 1995-1999");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"age,weight;45-49,3;50+,1", "\uFEFFAge_from,age_to,weight;45,50,.75;;50,,.25"})
  void aStandardMayComeFromAFile(String text) throws IOException {
    assertThat(trends("--standard", standard(text))).isZero();

    assertThat(out.toString()).contains("(custom, ages 45-59): 250 per 100,000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          age,people;0+,1              | the header must be
          age,weight                   | needs at least one age group
          age,weight;0-4,1;five,1      | line 3: age must be written as
          age,weight;0-4,1;0-4,2       | line 3: the ages [0, 5) are given twice
          age,weight;0-4,NaN           | line 2: weight must be a number
          age,weight;0-4,1,000         | line 2: there are 3 fields
          age,weight;0-4,1;10+,1       | must start where the ages [0, 5) end
          """)
  void aBadStandardIsRefusedWithItsPlace(String text, String message) throws IOException {
    assertThat(trends("--standard", standard(text))).isEqualTo(2);

    assertThat(err.toString()).contains("standard.csv", message);
  }

  @ParameterizedTest
  @CsvSource({
    "--standard, mars, 'must be world, europe-2013, us-2000 or a file'",
    "--recent-years, 2, must be 3 or more",
    "--reference-cohort, NaN, must be a year"
  })
  void aBadOptionIsNamed(String option, String value, String message) {
    assertThat(trends(option, value)).isEqualTo(2);

    assertThat(err.toString()).contains(option, message);
  }

  private String standard(String text) throws IOException {
    return Files.writeString(folder.resolve("standard.csv"), text.replace(';', '\n')).toString();
  }

  private int trends(String... options) {
    Stream<String> command =
        Stream.of("trends", folder.resolve("input.csv").toString(), "--out", folder.toString());
    return Main.run(
        new PrintWriter(out),
        new PrintWriter(err),
        Stream.concat(command, Stream.of(options)).toArray(String[]::new));
  }

  private List<String> lines() throws IOException {
    return Files.readAllLines(folder.resolve("trends.csv"));
  }
}
