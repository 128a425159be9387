package org.cohortwatch.internal.files.labels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DateParserTest {

  /** Returns a reader for a file that holds the given cells. */
  private static DateParser in(DateStyle style, String... cells) {
    return new DateParser(
        new NumberParser(null, Optional::empty),
        style,
        null,
        visitor -> Stream.of(cells).takeWhile(visitor).forEach(cell -> {}));
  }

  @Property(seed = "1", tries = 500)
  void readsBackTheCommonSpellings(
      @ForAll @IntRange(min = -40_000, max = 30_000) int epochDay,
      @ForAll("patterns") String pattern) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    LocalDate date = LocalDate.ofEpochDay(epochDay);
    String telling = format.format(LocalDate.of(2000, 12, 25).atTime(13, 5));
    assertThat(in(null, telling).read(format.format(date.atTime(13, 5))).asDay().date())
        .isEqualTo(date);
  }

  @Provide
  Arbitrary<String> patterns() {
    return Arbitraries.of(
        "uuuu-MM-dd",
        "uuuu/M/d",
        "uuuu.MM.dd",
        "uuuuMMdd",
        "dd/MM/uuuu",
        "M/d/uuuu",
        "d.M.uuuu",
        "dd-MM-uuuu",
        "d MMM uuuu",
        "dd-MMM-uuuu",
        "ddMMMuuuu",
        "MMMM d, uuuu",
        "d MMMM uuuu",
        "uuuu-MM-dd'T'HH:mm:ss'Z'",
        "M/d/uuuu h:mm a",
        "uuuu-MM-dd HH:mm:ss.SSS",
        "uuuu年M月d日");
  }

  @ParameterizedTest
  @CsvSource({
    "1950,1950-07-01",
    "1950-03,1950-03-15",
    "03/1950,1950-03-15",
    "03.1950,1950-03-15",
    "Mar 1950,1950-03-15",
    "195003,1950-03-15",
    "19500399,1950-03-15",
    "19509999,1950-07-01",
    "1950-00-00,1950-07-01",
    "1950-03-XX,1950-03-15",
    "UN-MAR-1950,1950-03-15"
  })
  void aPartialDateIsTheMiddleOfWhatIsKnown(String text, LocalDate date) {
    assertThat(in(null, "2000-01-02").read(text).asDay().date()).isEqualTo(date);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"1950|1950", "1950.25|1950.25", "1950,25|1950.25", "1.95025e+03|1950.25"})
  void amongDecimalYearsAWholeYearIsItsFirstDay(String text, double year) {
    assertThat(in(null, "2000", "2000.5").read(text)).isEqualTo(new Moment.Decimal(year));
  }

  @Test
  void aDecimalYearBecomesTheNearestDayOfThatYear() {
    assertThat(new Moment.Decimal(2000.5).asDay().date()).isEqualTo("2000-07-02");
    assertThat(new Moment.Decimal(2000.9999).asDay().date()).isEqualTo("2000-12-31");
  }

  @Test
  void aCountOfDaysIsADateOnlyOnTheUsersWord() {
    assertThatThrownBy(() -> in(null).read("36526")).hasMessageContaining("--dates serial");
    assertThat(in(DateStyle.SERIAL).read("36526").asDay().date()).isEqualTo("2000-01-01");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2001-02-29",
        "2001-13-01",
        "9999-12-31",
        "31 Foo 2001",
        "#DIV/0!",
        "5",
        "1-2-3-4"
      })
  void refusesWhatIsNoDate(String text) {
    assertThatThrownBy(() -> in(null).read(text))
        .isInstanceOfSatisfying(
            BadValue.class, problem -> assertThat(problem.isAmbiguous()).isFalse());
  }
}
