package org.cohortwatch.internal.base.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.base.support.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {

  private static final String OUTSIDE =
      "bootstrap.servers=127.0.0.1:1\nschema.registry.url=http://127.0.0.1:2\n";

  @TempDir private Path folder;

  @Test
  void theDefaultsAreTheEmbeddedServersOnLoopback() {
    Config config = Config.of(Map.of());
    assertThat(config.cluster().embedded()).isTrue();
    assertThat(config.cluster().bootstrapServers()).isEqualTo("127.0.0.1:9092");
    assertThat(config.cluster().registryUrl()).isEqualTo("http://127.0.0.1:8081");
    assertThat(config.http().isLoopback()).isTrue();
    assertThat(config.instance().applicationId()).isEqualTo("cohortwatch");
  }

  @Test
  void valuesGetTheirTypes() throws IOException {
    Config config =
        load(
            """
            \uFEFF# A comment does not continue \\
            topic.prefix = dk.
            state.memory: 2GB
            refit.interval=500ms
            fit.plane=Age-Period
            fit.ages=15:65
            alerts.excluded.years=1918, \\
                2020-2022
            """);
    assertThat(config.instance().applicationId()).isEqualTo("dk.cohortwatch");
    assertThat(config.instance().stateMemoryBytes()).isEqualTo(2L << 30);
    assertThat(config.refit().interval()).isEqualTo(Duration.ofMillis(500));
    assertThat(config.fit().plane()).isEqualTo(Plane.AGE_PERIOD);
    assertThat(config.fit().ages()).isEqualTo(new Span(15, 65));
    assertThat(config.alerts().excludedYears()).containsExactly(1918, 2020, 2021, 2022);
  }

  @Test
  void optionsBeatTheEnvironmentWhichBeatsTheFile() throws IOException {
    Config config =
        Config.load(
            file("http.port=1\nmask.below=1\ntopic.partitions=1\nstream.threads=9"),
            Map.of(
                "COHORTWATCH_HTTP_PORT", "2",
                "COHORTWATCH_MASK_BELOW", "2",
                "COHORTWATCH_STREAM_THREADS", "",
                "COHORTWATCH_KAFKA_CLIENT_RACK", "north"),
            Map.of("http.port", 3));
    assertThat(config.http().port()).isEqualTo(3);
    assertThat(config.maskBelow()).isEqualTo(2);
    assertThat(config.topics().partitions()).isEqualTo(1);
    assertThat(config.instance().streamThreads()).isEqualTo(1);
    assertThat(config.cluster().kafka()).isEqualTo(Map.of("client.rack", "north"));
  }

  @Test
  void aMistypedVariableIsRefusedButThoseOfOtherSoftwareAreNot() {
    Map<String, String> others =
        Map.of(
            "COHORTWATCH_JAVA_OPTS", "-Xmx1g",
            "COHORTWATCH_PORT", "tcp://127.0.0.1:8080",
            "COHORTWATCH_PORT_8080_TCP_ADDR", "127.0.0.1",
            "COHORTWATCH_HTTP_SERVICE_HOST", "127.0.0.1",
            "HTTP_PORT", "1");
    assertThat(Config.load(null, others, Map.of())).isEqualTo(Config.of(Map.of()));
    assertThatThrownBy(() -> Config.load(null, Map.of("COHORTWATCH_HTP_PORT", "1"), Map.of()))
        .hasMessage("COHORTWATCH_HTP_PORT: htp.port is not a setting; did you mean http.port?");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          http.port=s3cret                       | http.port must be a whole number from 0 to 65535
          http.port=65536                        | http.port must be a whole number
          refit.interval=5                       | refit.interval must be a duration such as
          refit.interval=0s                      | refit.interval must be longer than zero
          alerts.min.ratio=NaN                   | alerts.min.ratio must be a number from 1 to 100
          alerts.excluded.years=2021-2020        | running forwards
          alerts.known.changes=0:5 from 2001;s3cret | bad entry, number 2: it must read like
          alerts.known.changes=65:50 from 1988   | number 1: its ages must be FROM:TO
          fit.ages=65:15                         | FROM below TO
          fit.criterion=cv                       | one of ebic, bic, aic
          maturity.enabled=yes                   | one of true, false
          topic.prefix=a/b                       | topic.prefix must be up to 100 letters
          mask.below=3                           | mask.below is already set at
          refit.intervall=5s                     | did you mean refit.interval?
          sasl.mechanism=PLAIN                   | put kafka. before it
          s3cret                                 | this is not a known key with a value
          bootstrap.servers=127.0.0.1:1          | needs schema.registry.url as well
          schema.registry.url=http://127.0.0.1:1 | needs bootstrap.servers as well
          webhook.url=http://a:s3cret@127.0.0.1  | without a user or password
          webhook.token=s3cret                   | needs webhook.url as well
          http.host=0.0.0.0                      | set http.token, or else
          embedded.registry.host=0.0.0.0         | set http.token, or else
          http.host=127.0.0.1:80                 | without a scheme or port
          kafka.sasl.jaas.confg=s3cret           | Kafka has no sasl.jaas.confg
          kafka.sasl.jaas.config=Login s3cret;   | must read: LOGIN_MODULE required
          streams.admin.sasl.jaas.config=s3cret  | must read: LOGIN_MODULE required
          kafka.linger.ms=s3cret                 | is not what Kafka expects
          kafka.security.protocol=SSL            | the embedded broker is plain text
          kafka.isolation.level=read_uncommitted | exact counting depends on it
          streams.processing.guarantee=x         | exact counting depends on it
          streams.producer.acks=1                | exact counting depends on it
          streams.processing.exception.handler=x | exact counting depends on it
          streams.topic.retention.ms=1000        | exact counting depends on it
          topic.config.cleanup.policy=delete     | exact counting depends on it
          streams.group.protocol=streams         | the classic one
          streams.num.stream.threads=2           | use stream.threads
          schema.registry.ssl.truststor=x        | Kafka has no ssl.truststor
          data.dir=C:\\users                      | a backslash must be written twice
          """)
  void aBadLineIsRefusedWithItsPlaceAndCauseButNotItsValue(String line, String cause) {
    assertThatThrownBy(() -> load("mask.below=2\n\n" + line))
        .isInstanceOf(BadInput.class)
        .hasMessageStartingWith(folder.resolve("site.properties") + ", line 3: ")
        .hasMessageContaining(cause)
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void anEmptyTopicSettingIsKeptSoThatItCanBeLeftOut() throws IOException {
    Config config = load("topic.config.segment.bytes=\ntopic.config.delete.retention.ms=1000");
    assertThat(config.topics().settings())
        .isEqualTo(Map.of("segment.bytes", "", "delete.retention.ms", "1000"));
  }

  @Test
  void aStandardPopulationIsReadWithTheSettings() throws IOException {
    Path standard =
        Files.writeString(folder.resolve("standard.csv"), "age,weight\n0-49,3\n50+,1\n");
    Map<String, String> settings = Map.of("trends.standard.file", standard.toString());
    assertThat(Config.of(settings).trends().custom()).isNotNull();

    Files.writeString(standard, "age,weight\n0-49,many\n");
    assertThatThrownBy(() -> Config.of(settings))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("standard.csv, line 2");
  }

  @Test
  void aMissingFileIsBadInput() {
    assertThatThrownBy(() -> Config.load(folder.resolve("none"), Map.of(), Map.of()))
        .isInstanceOf(BadInput.class)
        .hasMessageEndingWith("none: there is no such configuration file");
  }

  @Test
  void printingShowsNoSecret() throws IOException {
    Config config =
        load(
            OUTSIDE
                + """
                http.token=s3cret
                http.review.token=s3cret2
                webhook.url=http://127.0.0.1:3/s3cret
                webhook.token=s3cret
                schema.registry.basic.auth.user.info=ann:s3cret
                schema.registry.ssl.keystore.password=s3cret
                kafka.sasl.jaas.config=Login required password="s3cret";
                streams.consumer.ssl.key.password=s3cret
                serde.config.token=s3cret
                """);
    assertThat(config.toString()).contains("127.0.0.1:1").doesNotContain("s3cret");
  }

  @Test
  void theTokenGoesToTheEmbeddedRegistryButNeverToAnOutsideOne() throws IOException {
    String exposed = "http.token=s3cret\nembedded.registry.host=0.0.0.0\n";
    assertThat(load(exposed).cluster().registry()).containsValue("s3cret");
    assertThat(load(exposed + OUTSIDE).cluster().registry()).isEmpty();
  }

  @Test
  void theTokenThatReadsCannotAlsoWrite() {
    assertThatThrownBy(() -> load("http.token=s3cret\nhttp.review.token=s3cret"))
        .hasMessageEndingWith(
            "line 2: http.review.token must differ from http.token, which only reads");
  }

  @Test
  void listeningBeyondLoopbackWithoutATokenTakesTheOptOut() throws IOException {
    HttpListener http = load("http.host=0.0.0.0\nhttp.allow.unauthenticated=true").http();
    assertThat(http.allowsAuthorization(null)).isTrue();
  }

  private Config load(String text) throws IOException {
    return Config.load(file(text), Map.of(), Map.of());
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("site.properties"), text);
  }
}
