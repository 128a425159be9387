package org.cohortwatch.internal.base.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.cohortwatch.estimator.lexis.Span;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KnownChangeSettingTest {

  @Test
  void anEntryWithoutStrataIsForAll() {
    String entries = "50:65 from 1988 in England / Breast, in situ*;  0:14.5 from 2001;";
    assertThat(Config.of(Map.of("alerts.known.changes", entries)).alerts().knownChanges())
        .containsExactly(
            new KnownChangeSetting(new Span(50, 65), 1988, "England / Breast, in situ*"),
            new KnownChangeSetting(new Span(0, 14.5), 2001, "*"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          *              | lung                 | true
          lung           | lung                 | true
          lung           | lung, women          | false
          lung           | Lung                 | false
          lung*          | lung                 | true
          *women         | lung, women          | true
          *women         | women, lung          | false
          UK*Breast*     | UK / Breast / women  | true
          UK*Breast*     | UK / Lung / women    | false
          ab*ba          | aba                  | false
          C50.9 (women)* | C50.9 (women), urban | true
          C50.9*         | C5019                | false
          """)
  void onlyTheStarIsSpecial(String strata, String stratum, boolean applies) {
    assertThat(new KnownChangeSetting(new Span(50, 65), 1988, strata).appliesTo(stratum))
        .isEqualTo(applies);
  }
}
