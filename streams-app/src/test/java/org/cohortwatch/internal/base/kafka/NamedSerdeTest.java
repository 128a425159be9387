package org.cohortwatch.internal.base.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.ConnectException;
import java.util.Map;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.cohortwatch.avro.Release;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.wire.MalformedRecordException;
import org.cohortwatch.wire.RegistryUnavailableException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class NamedSerdeTest {

  /** Has the shape of Confluent's RestClientException. */
  public static final class RestFailure extends Exception {
    private static final long serialVersionUID = 1;
    private final int status;

    RestFailure(int status) {
      this.status = status;
    }

    public int getStatus() {
      return status;
    }
  }

  /** Has the name and the shape of Confluent's. */
  public static final class SchemaRegistryOauthTokenRetrieverException extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** Does what the bytes say, failing in the ways that Confluent's deserializer does. */
  public static final class SiteSerde implements Serde<Object> {
    private String stratum;

    @Override
    public void configure(Map<String, ?> settings, boolean isKey) {
      assertThat(settings.get("specific.avro.value.type")).isEqualTo(Release.class);
      stratum = settings.get("site") + " at " + settings.get("schema.registry.url");
    }

    @Override
    public Serializer<Object> serializer() {
      return (topic, value) -> new byte[0];
    }

    @Override
    public Deserializer<Object> deserializer() {
      return (topic, bytes) ->
          switch (new String(bytes, UTF_8)) {
            case "good" -> new Release(stratum, 1996, null, null, null);
            case "other record" -> "text";
            case "refused" -> throw new SerializationException("", new ConnectException());
            case "401" -> throw new InvalidConfigurationException("Unauthorized");
            case "no token" ->
                throw new SerializationException(
                    "", new SchemaRegistryOauthTokenRetrieverException());
            case "404" -> throw new SerializationException("", new RestFailure(404));
            case "500" -> throw new SerializationException("", new RestFailure(500));
            default -> throw new SerializationException("person-7");
          };
    }
  }

  @Test
  void isConfiguredAndUsed() {
    assertThat(read(SiteSerde.class.getName(), "good").getStratum())
        .isEqualTo("north at http://127.0.0.1:8081");
  }

  @Test
  void jsonIsReadWithoutIt() {
    assertThat(read(SiteSerde.class.getName(), "{\"stratum\":\"s\",\"through_year\":1999}"))
        .isEqualTo(new Release("s", 1999, null, null, null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"other record", "404", "garbage"})
  void badDataIsMalformedAndNotQuoted(String bytes) {
    assertThatThrownBy(() -> read(SiteSerde.class.getName(), bytes))
        .isInstanceOf(MalformedRecordException.class)
        .hasMessageNotContaining("person-7");
  }

  @ParameterizedTest
  @ValueSource(strings = {"refused", "no token", "401", "500"})
  void aFailingRegistryIsNotBadData(String bytes) {
    assertThatThrownBy(() -> read(SiteSerde.class.getName(), bytes))
        .isInstanceOf(RegistryUnavailableException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"no.such.Serde", "java.lang.String"})
  void aClassThatCannotServeIsBadInput(String name) {
    assertThatThrownBy(() -> read(name, "good"))
        .isInstanceOf(BadInput.class)
        .hasMessageStartingWith("serde.class: " + name);
  }

  private static Release read(String serdeClass, String bytes) {
    Config config = Config.of(Map.of("serde.class", serdeClass, "serde.config.site", "north"));
    try (Connection connection = new Connection(config, new MemoryRegistry())) {
      return connection
          .serde(Topic.RELEASES)
          .deserializer()
          .deserialize("t", bytes.getBytes(UTF_8));
    }
  }
}
