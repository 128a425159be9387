package org.cohortwatch.internal.base.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortwatch.internal.base.support.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeliveryReaderTest {

  private final Map<String, String> settings =
      new HashMap<>(
          Map.of(
              "webhook.url", "http://127.0.0.1:1/s3cret",
              "webhook.secret", "whsec_" + "s3cret".repeat(6),
              "slack.url", "http://127.0.0.1:2/s3cret",
              "teams.url", "http://127.0.0.1:3/?sig=s3cret",
              "email.to", "duty@registry.example, head+alerts@registry.example",
              "email.from", "monitor@registry.example",
              "email.smtp.host", "mail.example",
              "email.smtp.user", "monitor",
              "email.smtp.password", "a s3cret phrase"));

  @Test
  void mailIsEncryptedUnlessToldOtherwise() {
    assertThat(Config.of(settings).digests().email())
        .isEqualTo(
            new Config.Email(
                List.of("duty@registry.example", "head+alerts@registry.example"),
                "monitor@registry.example",
                "mail.example",
                587,
                "starttls",
                "monitor",
                new Secret("a s3cret phrase")));
  }

  @Test
  void aPasswordMayGoInPlainTextToThisMachine() {
    settings.putAll(Map.of("email.smtp.host", "localhost", "email.smtp.security", "none"));
    assertThat(Config.of(settings).digests().email().security()).isEqualTo("none");
  }

  @Test
  void printingShowsNoSecret() {
    assertThat(Config.of(settings).toString()).doesNotContain("s3cret");
  }

  @ParameterizedTest
  @CsvSource({"23, false", "24, true", "64, true", "65, false"})
  void aSigningSecretHas24To64Bytes(int bytes, boolean accepted) {
    String secret = "whsec_" + Base64.getEncoder().encodeToString(new byte[bytes]);
    settings.put("webhook.secret", secret);
    if (accepted) {
      assertThat(Config.of(settings).webhook().secret()).isEqualTo(new Secret(secret));
    } else {
      assertThatThrownBy(() -> Config.of(settings)).hasMessageContaining("24 to 64 bytes");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          webhook.secret      | s3cret                   | webhook.secret must be whsec_ and then
          webhook.secret      | whsec_s3cret!            | webhook.secret must be whsec_ and then
          webhook.url         | ''                       | webhook.secret needs webhook.url
          email.to            | a@b.example; c@b.example | email.to must be a list of plain addresses
          email.to            | ''                       | email.from needs email.to
          email.from          | Monitor <a@b.example>    | email.from must be a plain address
          email.smtp.host     | ''                       | email.to needs email.smtp.host
          email.smtp.user     | ''                       | email.smtp.password needs email.smtp.user
          email.smtp.security | none                     | cross the network in plain text
          """)
  void aBadSettingIsRefusedWithItsCause(String key, String value, String cause) {
    settings.put(key, value);
    assertThatThrownBy(() -> Config.of(settings))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("s3cret");
  }
}
