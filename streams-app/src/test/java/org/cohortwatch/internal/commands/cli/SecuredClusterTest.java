package org.cohortwatch.internal.commands.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.common.config.provider.FileConfigProvider;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.embedded.SecuredCluster;
import org.cohortwatch.internal.commands.serve.Service;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every client works with TLS, SASL and just its documented rights, and tells no secret. */
@Timeout(300)
class SecuredClusterTest {

  private static final String SECRET = SecuredCluster.SECRET;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  @TempDir private static Path folder;
  private static LogWatch log;
  private static SecuredCluster cluster;

  private final StringWriter output = new StringWriter();

  @BeforeAll
  static void start() throws Exception {
    cluster = new SecuredCluster(folder);
    log = new LogWatch(SECRET);
  }

  @AfterAll
  static void stop() {
    log.close();
    cluster.close();
  }

  @AfterEach
  void noSecretWasTold() {
    assertThat(log.eventsSeen()).isPositive();
    assertThat(log.matches()).isEmpty();
    assertThat(output.toString()).doesNotContain(SECRET);
  }

  @Test
  void ingestTheTopologyTheDashboardTheWebhookTailAndResetAllGetThrough() throws Exception {
    List<String> posted = new CopyOnWriteArrayList<>();
    HttpServer receiver = receiver(posted);
    Map<String, String> settings = monitorSettings("serve");
    settings.put("http.token", SECRET);
    settings.put(
        "webhook.url", "http://127.0.0.1:" + receiver.getAddress().getPort() + "/" + SECRET);
    settings.put("webhook.token", SECRET);
    try (Service service = new Service(Config.of(settings))) {
      service.start();
      assertThat(service.awaitReady()).isTrue();
      assertThat(run(cluster.settings("ingest"), "ingest", tableWithACohortEffect().toString()))
          .as("%s", output)
          .isZero();
      await().atMost(PATIENCE).until(() -> get(service, "/api/alerts").contains("RAISED"));
      assertThat(get(service, "/api/segments?stratum=all")).contains("personYears");
      await().atMost(PATIENCE).until(() -> posted.contains("Bearer " + SECRET));
      assertThat(run(cluster.settings("tail"), "tail", "alerts", "--exit")).isZero();
      assertThat(output.toString()).contains("\"status\":\"RAISED\"");
    } finally {
      receiver.stop(0);
    }
    assertThat(run(cluster.settings("reset"), "reset", "--yes")).as("%s", output).isZero();
    assertThat(output.toString()).contains("cohortwatch-ledger-v1-changelog");
  }

  @Test
  void aMissingRightStopsTheMonitorAndIsNamed() throws InterruptedException {
    Map<String, String> settings = monitorSettings("hampered");
    settings.put("application.id", "cohortwatch.hampered");
    try (Service service = new Service(Config.of(settings))) {
      service.start();
      service.awaitEnd();

      assertThatThrownBy(service::requireAlive)
          .hasMessageContainingAll("the Kafka user lacks a right", "Transactional");
    }
  }

  @Test
  void aTopicThatTheUserMayNotReadGetsOneLine() throws IOException {
    assertThat(run(cluster.settings("tail"), "tail", "cases", "--exit")).isOne();
    assertThat(output.toString()).contains("cases", "authorization").hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          kafka.sasl.jaas.config        | @ required username="ann" password="not-#"; | 1 | could not log in
          kafka.ssl.truststore.password | not-#                                       | 2 | keys.p12
          """)
  void wrongCredentialsGetOneLine(String key, String value, int exit, String cause)
      throws Exception {
    Map<String, String> settings = cluster.settings("tail");
    settings.put(key, value.replace("@", SecuredCluster.LOGIN_MODULE).replace("#", SECRET));
    assertThat(run(settings, "tail", "alerts", "--exit")).isEqualTo(exit);
    assertThat(output.toString()).contains(cause).hasLineCount(1);
  }

  @Test
  void aLoginFromAConfigProviderIsNotQuotedWhenItIsMalformed() throws Exception {
    Path vault = Files.writeString(folder.resolve("vault"), "login=Module " + SECRET + ";");
    Map<String, String> settings = cluster.settings("tail");
    settings.put("kafka.config.providers", "file");
    settings.put("kafka.config.providers.file.class", FileConfigProvider.class.getName());
    settings.put("kafka.sasl.jaas.config", "${file:" + vault + ":login}");
    assertThat(run(settings, "tail", "alerts", "--exit")).isEqualTo(2);
    assertThat(output.toString()).contains("is not valid JAAS text").hasLineCount(1);
  }

  private static Map<String, String> monitorSettings(String user) {
    Map<String, String> settings = cluster.settings(user);
    settings.put("data.dir", folder.resolve(user).toString());
    settings.put("topic.partitions", "1");
    settings.put("refit.interval", "200ms");
    settings.put("http.port", "0");
    return settings;
  }

  private int run(Map<String, String> settings, String... arguments) throws IOException {
    Properties properties = new Properties();
    properties.putAll(settings);
    Path file = folder.resolve("site.properties");
    try (Writer writer = Files.newBufferedWriter(file)) {
      properties.store(writer, null);
    }
    List<String> all = new ArrayList<>(List.of(arguments));
    all.add("--config=" + file);
    return Main.run(new PrintWriter(output), new PrintWriter(output), all.toArray(String[]::new));
  }

  private static Path tableWithACohortEffect() throws IOException {
    StringBuilder table = new StringBuilder("A,P,D,Y\n");
    for (int age = 40; age < 55; age++) {
      for (int year = 1990; year < 2005; year++) {
        int cases = Math.abs(year - age - 1950) <= 1 ? 300 : 100;
        table.append(age + "," + year + "," + cases + ",100000\n");
      }
    }
    return Files.writeString(folder.resolve("table.csv"), table);
  }

  private static String get(Service service, String path) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(service.url() + path))
            .header("Authorization", "Bearer " + SECRET)
            .build();
    return HttpClient.newHttpClient().send(request, BodyHandlers.ofString()).body();
  }

  private static HttpServer receiver(List<String> authorizations) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          authorizations.add(exchange.getRequestHeaders().getFirst("Authorization"));
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    server.start();
    return server;
  }
}
