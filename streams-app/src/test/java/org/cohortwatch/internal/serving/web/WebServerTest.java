package org.cohortwatch.internal.serving.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.Map;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.internal.serving.web.Health.Check;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server before it follows any topic. */
class WebServerTest {

  private static final String TOKEN = "a-token-that-is-long-enough";
  private static final String[] BEARER = {"Authorization", "Bearer " + TOKEN};
  private static final Site SITE =
      new Site(
          Config.of(
              Map.of("http.port", "0", "http.token", TOKEN, "http.allowed.hosts", "watch.test")));

  @AfterAll
  static void stop() {
    SITE.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/", "/page/app.js", "/page/d3.min.js", "/api", "/api/strata", "/metrics"})
  void needsTheTokenAsBearerOrAsPassword(String path) throws Exception {
    String basic = Base64.getEncoder().encodeToString(("anyone:" + TOKEN).getBytes(UTF_8));

    HttpResponse<String> refused = SITE.send("GET", path);

    assertThat(refused.statusCode()).isEqualTo(401);
    assertThat(refused.headers().firstValue("WWW-Authenticate").orElse("")).startsWith("Basic");
    assertThat(SITE.status(path, "Authorization", "Bearer wrong")).isEqualTo(401);
    assertThat(SITE.status(path, BEARER)).isEqualTo(200);
    assertThat(SITE.status(path, "Authorization", "Basic " + basic)).isEqualTo(200);
  }

  @Test
  void answersOnlyUnderItsOwnNames() throws IOException {
    assertThat(askUnder("localhost", "/api/strata")).startsWith("HTTP/1.1 200");
    assertThat(askUnder("watch.test:443", "/api/strata")).startsWith("HTTP/1.1 200");
    assertThat(askUnder("other.test", "/api/strata"))
        .startsWith("HTTP/1.1 403")
        .contains("http.allowed.hosts");
    assertThat(askUnder("other.test", "/health/live")).startsWith("HTTP/1.1 200");
  }

  /** The JDK's client will not set the Host header. */
  private static String askUnder(String host, String path) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), SITE.server.port())) {
      String request =
          String.join(
              "\r\n",
              "GET " + path + " HTTP/1.1",
              "Host: " + host,
              String.join(": ", BEARER),
              "Connection: close",
              "\r\n");
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void sendsThePageWithAPolicyThatAllowsNothingInline() throws Exception {
    HttpResponse<String> page = SITE.send("GET", "/", BEARER);

    assertThat(page.headers().firstValue("Content-Security-Policy").orElse(""))
        .contains("default-src 'none'", "script-src 'self'", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
    assertThat(page.headers().firstValue("X-Content-Type-Options")).hasValue("nosniff");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/nothing", "/api/nothing", "/page/Assets.class", "/page/none.js"})
  void saysInJsonThatThereIsNoSuchThing(String path) throws Exception {
    HttpResponse<String> answer = SITE.send("GET", path, BEARER);

    assertThat(answer.statusCode()).isEqualTo(404);
    assertThat(answer.body()).startsWith("{\"error\":");
  }

  @Test
  void takesNoWriteButAReview() throws Exception {
    assertThat(SITE.send("DELETE", "/api/reviews", BEARER).statusCode()).isEqualTo(405);
    assertThat(SITE.send("POST", "/api/strata", BEARER).statusCode()).isEqualTo(405);
  }

  @Test
  void exposesTheRegistrysMetrics() throws Exception {
    SITE.metrics.counter("cohortwatch.tested").increment();

    assertThat(SITE.send("GET", "/metrics", BEARER).body()).contains("cohortwatch_tested_total 1");
  }

  @Test
  void livenessFollowsTheMonitorAndNeedsNoToken() throws Exception {
    try (Site site = new Site(Config.of(Map.of("http.port", "0", "http.token", TOKEN)))) {
      assertThat(site.status("/health/live")).isEqualTo(200);
      assertThat(site.status("/health/ready")).as("before the topics are read").isEqualTo(503);

      site.live = Check.down("the topology has died");

      assertThat(site.status("/health/live")).isEqualTo(503);
      assertThat(site.send("HEAD", "/health/live").statusCode()).isEqualTo(503);
      assertThat(site.json("/health/ready").get("reason").asText()).contains("has died");
    }
  }

  @Test
  void aPortInUseIsOneClearLine() {
    Config taken = Config.of(Map.of("http.port", String.valueOf(SITE.server.port())));

    assertThatThrownBy(() -> new Site(taken))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("port " + SITE.server.port() + " is in use", "--port");
  }
}
