package org.cohortwatch.internal.files.labels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberParserTest {

  private static NumberParser unaided() {
    return new NumberParser(null, Optional::empty);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      12        | 12
      12,5      | 12.5
      0,123     | 0.123
      1234.567  | 1234.567
      .5        | 0.5
      1,234,567 | 1234567
      12,34,567 | 1234567
      1.234,5   | 1234.5
      1 234,567 | 1234.567
      1’234     | 1234
      1.234E+03 | 1234
      １２      | 12
      12*       | 12
      12 (Unreliable) | 12
      Suppressed | NaN
      N/A       | NaN
      <10       | NaN
      ..        | NaN
      """)
  void readsWhatHasOneReading(String text, double value) {
    assertThat(Double.valueOf(unaided().amount(text))).isEqualTo(Double.valueOf(value));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,234", "1.234", "999,999"})
  void callsThreeDigitsAfterOneSignAmbiguous(String text) {
    assertThatThrownBy(() -> unaided().amount(text))
        .isInstanceOfSatisfying(
            BadValue.class, problem -> assertThat(problem.isAmbiguous()).isTrue());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1,2,3", "12 5", "0x10", "1d", "5%", "Infinity", "1e999", "#DIV/0!", "-1"})
  void refusesWhatIsNoAmount(String text) {
    assertThatThrownBy(() -> unaided().amount(text)).isInstanceOf(BadValue.class);
  }

  @Test
  void aFileHasOneDecimalMark() {
    NumberParser numbers = unaided();
    numbers.amount("12.5");
    assertThat(numbers.amount("1,234")).isEqualTo(1234);
    assertThatThrownBy(() -> numbers.amount("12,5")).hasMessageContaining("decimal point");
  }

  @Property(seed = "1", tries = 300)
  void readsBackWhatAnyLocaleWrites(
      @ForAll @LongRange(max = 999_999_999_999_999L) long digits,
      @ForAll @IntRange(max = 9) int decimals,
      @ForAll boolean comma,
      @ForAll boolean grouped) {
    BigDecimal value = BigDecimal.valueOf(digits, decimals);
    String text =
        String.format(
            comma ? Locale.GERMANY : Locale.US, (grouped ? "%,." : "%.") + decimals + "f", value);
    NumberParser numbers =
        new NumberParser(comma ? DecimalMark.COMMA : DecimalMark.POINT, Optional::empty);
    assertThat(numbers.amount(text)).isEqualTo(Double.parseDouble(value.toString()));
  }
}
