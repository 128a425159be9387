package org.cohortwatch.internal.serving.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.Map;
import org.cohortwatch.internal.base.config.Config;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who may write a review, and what it may hold. These servers follow no topics. */
class WriteAccessTest {

  /** The answer to a review that has passed every check, and finds no Kafka. */
  private static final int ADMITTED = 503;

  private static final String REVIEW =
      "{\"id\":\"a/a1\",\"state\":\"SEEN\",\"reviewer\":\"On duty\"}";
  private static final String READS = "the-token-that-only-reads";
  private static final String WRITES = "the-token-that-also-writes";
  private static final Site SITE = new Site(Config.of(Map.of("http.port", "0")));

  @AfterAll
  static void stop() {
    SITE.close();
  }

  @Test
  void onLoopbackAProgramAndThePageItselfMayWrite() throws Exception {
    assertThat(SITE.json("/api/status").get("reviews").asText()).isEqualTo("OPEN");
    assertThat(SITE.postReview(REVIEW).statusCode()).isEqualTo(ADMITTED);
    assertThat(SITE.postReview(REVIEW, "Origin", SITE.server.url()).statusCode())
        .isEqualTo(ADMITTED);
  }

  @ParameterizedTest
  @CsvSource({
    "Origin, https://other.test, 403",
    "Origin, null, 403",
    "Origin, http://127.0.0.1:1, 403",
    "Sec-Fetch-Site, cross-site, 403",
    "Sec-Fetch-Site, same-site, 403",
    "X-Forwarded-For, 192.0.2.1, 403",
    "Content-Type, text/plain, 415",
    "Content-Type, application/x-www-form-urlencoded, 415"
  })
  void refusesOtherSitesProxiesAndForms(String header, String value, int status) throws Exception {
    assertThat(SITE.postReview(REVIEW, header, value).statusCode()).isEqualTo(status);
  }

  @Test
  void beyondLoopbackTheTokenThatReadsDoesNotWrite() throws Exception {
    Map<String, String> settings =
        Map.of("http.port", "0", "http.host", "0.0.0.0", "http.token", READS);
    try (Site site = new Site(Config.of(settings))) {
      HttpResponse<String> answer =
          site.postReview(REVIEW, "Authorization", "Bearer " + READS, "Review-Token", READS);

      assertThat(answer.statusCode()).isEqualTo(403);
      assertThat(answer.body()).contains("http.review.token");
    }
  }

  @Test
  void aReviewTokenIsNeededOnceItIsSetAndDoesNotRead() throws Exception {
    Map<String, String> settings =
        Map.of("http.port", "0", "http.token", READS, "http.review.token", WRITES);
    try (Site site = new Site(Config.of(settings))) {
      String bearer = "Bearer " + READS;

      assertThat(site.postReview(REVIEW, "Authorization", bearer).statusCode()).isEqualTo(403);
      assertThat(site.postReview(REVIEW, "Review-Token", WRITES).statusCode()).isEqualTo(401);
      assertThat(
              site.postReview(REVIEW, "Authorization", bearer, "Review-Token", WRITES).statusCode())
          .isEqualTo(ADMITTED);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                                   | must be an object
          {"id":                                               | not JSON
          {"id":"a","state":"SEEN","reviewer":"A","notes":""}  | no other fields
          {"id":"a","state":"SEEN"}                            | needs reviewer
          {"id":"a","state":"SEEN","reviewer":" "}             | must be a name
          {"id":"a","state":"SEEN","reviewer":"A\\nB"}          | on one line
          {"id":"a","state":"UNKNOWN","reviewer":"A"}          | one of SEEN
          {"id":"a","state":"SEEN","reviewer":"A","note":7}    | note, as a string
          {"id":"a","state":"SEEN","reviewer":"\\u001b"}        | control character
          """)
  void namesWhatIsWrongWithAReview(String body, String cause) throws Exception {
    HttpResponse<String> answer = SITE.postReview(body);

    assertThat(answer.statusCode()).isEqualTo(400);
    assertThat(answer.body()).contains(cause);
  }

  @Test
  void limitsTheNoteAndTheBody() throws Exception {
    String start = REVIEW.replace("}", ",\"note\":\"");

    assertThat(SITE.postReview(start + "é".repeat(2000) + "\"}").statusCode()).isEqualTo(ADMITTED);
    assertThat(SITE.postReview(start + "é".repeat(2001) + "\"}").body())
        .contains("2001 characters");
    assertThat(SITE.postReview(start + "x".repeat(17_000) + "\"}").statusCode()).isEqualTo(413);
  }
}
