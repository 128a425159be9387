package org.cohortwatch.internal.base.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.cohortwatch.internal.base.config.HttpListener;
import org.cohortwatch.internal.base.config.Secret;
import org.cohortwatch.wire.SchemaRegistry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddedRegistryTest {

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String HEADERS = "Host: localhost\r\nContent-Type: application/json";
  private static final Schema FIRST =
      SchemaBuilder.record("R").fields().requiredInt("a").endRecord();
  private static final Schema OPTIONAL_ADDED =
      SchemaBuilder.record("R").fields().requiredInt("a").optionalInt("b").endRecord();
  private static final Schema REQUIRED_ADDED =
      SchemaBuilder.record("R").fields().requiredInt("a").requiredInt("c").endRecord();

  private record Reply(int status, JsonNode body) {}

  private final Map<String, String> settings = SharedCluster.settings();
  private final String url = settings.get("schema.registry.url");
  private final String subject = settings.get("topic.prefix") + "value";
  private final SchemaRegistry client = SchemaRegistry.connect(Map.of("schema.registry.url", url));

  @Test
  void aSchemaHasOneIdAndOneGuidUnderEverySubject() throws IOException {
    JsonNode first = post("/subjects/" + subject + "/versions", FIRST).body();
    assertThat(client.register(subject + "2", FIRST)).isEqualTo(first.get("id").intValue());
    assertThat(client.schema(UUID.fromString(first.get("guid").asText()))).isEqualTo(FIRST);
    assertThat(post("/subjects/" + subject + "/versions", FIRST).body()).isEqualTo(first);
    assertThat(get("/subjects/" + subject + "/versions").body()).hasToString("[1]");
  }

  @Test
  void takesOnlyVersionsThatCanReadTheLatest() throws IOException {
    client.register(subject, FIRST);
    client.register(subject, OPTIONAL_ADDED);
    String check = "/compatibility/subjects/" + subject + "/versions/latest";
    assertThat(post(check, FIRST).body().get("is_compatible").asBoolean()).isTrue();
    assertThat(post(check, REQUIRED_ADDED).body().get("is_compatible").asBoolean()).isFalse();
    assertThat(post("/subjects/" + subject + "/versions", REQUIRED_ADDED).status()).isEqualTo(409);
    JsonNode latest = get("/subjects/" + subject + "/versions/latest").body();
    assertThat(latest.get("version").intValue()).isEqualTo(2);
    assertThat(latest.get("schema").asText()).isEqualTo(OPTIONAL_ADDED.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET /schemas/ids/999999         |                | 404 | 40403
          GET /schemas/ids/x              |                | 404 | 40403
          GET /subjects/none/versions     |                | 404 | 40401
          GET /subjects/@/versions/9      |                | 404 | 40402
          GET /subjects/@/versions/0      |                | 422 | 42202
          GET /associations/resources/-/t |                | 404 | 404
          DELETE /subjects/@              |                | 404 | 404
          POST /subjects/@/versions       | {              | 422 | 42201
          POST /subjects/@/versions       |                | 422 | 42201
          POST /subjects/@/versions       | {"schema":"[" } | 422 | 42201
          """)
  void refusesWithConfluentsErrorCodes(String request, String body, int status, int code)
      throws IOException {
    client.register(subject, FIRST);
    Reply reply = send(url, request.replace("@", subject), HEADERS, body == null ? "" : body);
    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.body().get("error_code").intValue()).isEqualTo(code);
  }

  @Test
  void aWebPageCanNeitherReadNorWrite() throws IOException {
    assertThat(send(url, "GET /subjects", "Host: page.example", "").status()).isEqualTo(403);
    String form = "Host: localhost\r\nContent-Type: text/plain";
    assertThat(send(url, "POST /subjects/s/versions", form, body(FIRST)).status()).isEqualTo(415);
  }

  @Test
  void aTokenIsAskedOfEveryRequest() throws IOException {
    int id = client.register(subject, FIRST);
    HttpListener listener = new HttpListener("127.0.0.1", 0, new Secret("s3cret"), Set.of());
    Map<String, Object> kafka = Map.of("bootstrap.servers", settings.get("bootstrap.servers"));
    try (EmbeddedRegistry guarded = EmbeddedRegistry.start(listener, kafka)) {
      assertThat(send(guarded.url(), "GET /subjects", HEADERS, "").status()).isEqualTo(401);
      Map<String, String> access =
          Map.of(
              "schema.registry.url", guarded.url(), "schema.registry.bearer.auth.token", "s3cret");
      assertThat(SchemaRegistry.connect(access).schema(id)).isEqualTo(FIRST);
    }
  }

  @Test
  void noIdIsGivenOutAfterAWriteThatMayHaveArrived() {
    int[] writes = {0};
    Subjects subjects =
        new Subjects(
            List.of(),
            version -> {
              if (writes[0]++ == 0) {
                throw new IllegalStateException("timed out");
              }
            });
    assertThatThrownBy(() -> subjects.register("a", FIRST)).hasMessage("timed out");
    assertThatThrownBy(() -> subjects.register("b", OPTIONAL_ADDED))
        .hasMessageContaining("restart");
  }

  private Reply get(String path) throws IOException {
    return send(url, "GET " + path, HEADERS, "");
  }

  private Reply post(String path, Schema schema) throws IOException {
    return send(url, "POST " + path, HEADERS, body(schema));
  }

  private static String body(Schema schema) {
    return JSON.createObjectNode().put("schema", schema.toString()).toString();
  }

  /** By hand, since the JDK's client does not let the Host header be chosen. */
  private static Reply send(String url, String request, String headers, String body)
      throws IOException {
    try (Socket socket = new Socket(URI.create(url).getHost(), URI.create(url).getPort())) {
      String head = request + " HTTP/1.0\r\n" + headers + "\r\nContent-Length: " + body.length();
      socket.getOutputStream().write((head + "\r\n\r\n" + body).getBytes(UTF_8));
      String[] reply =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      return new Reply(Integer.parseInt(reply[0].split(" ", 3)[1]), JSON.readTree(reply[1]));
    }
  }
}
