package org.cohortwatch.internal.serving.web;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.ConflictResponse;
import io.javalin.http.ContentTooLargeResponse;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.regex.Pattern;
import org.cohortwatch.avro.Review;
import org.cohortwatch.avro.ReviewState;

/** Records a review. {@link RequestGuard} has already decided that the request may write. */
final class ReviewRoute implements Handler {

  static final String PATH = "/api/reviews";

  private static final int MAX_BODY_BYTES = 16 << 10;
  private static final int LONGEST_NOTE = 2_000;
  private static final int LONGEST_NAME = 100;
  private static final List<String> FIELDS = List.of("id", "sequence", "state", "note", "reviewer");
  private static final List<String> STATES =
      List.of("SEEN", "UNDER_INVESTIGATION", "CONFIRMED", "EXPLAINED");
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cs}&&[^\\t\\r\\n]]");
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final TopicFeed feed;
  private final Clock clock;

  ReviewRoute(TopicFeed feed, Clock clock) {
    this.feed = feed;
    this.clock = clock;
  }

  @Override
  public void handle(Context request) throws IOException, InterruptedException {
    JsonNode body = body(request);
    String id = text(body, "id", MAX_BODY_BYTES);
    String state = text(body, "state", LONGEST_NAME);
    String note = body.hasNonNull("note") ? text(body, "note", LONGEST_NOTE) : "";
    String reviewer = text(body, "reviewer", LONGEST_NAME).strip();
    if (!STATES.contains(state)) {
      throw new BadRequestResponse("state must be one of " + String.join(", ", STATES));
    }
    if (reviewer.lines().count() != 1) {
      throw new BadRequestResponse("reviewer must be a name, on one line");
    }
    feed.requireCaughtUp();
    Finding finding =
        feed.catalogue()
            .finding(id)
            .orElseThrow(
                () ->
                    new NotFoundResponse("no alert or notice has this id; /api/inbox lists them"));
    requireSeen(finding, body);
    Review review = finding.review(ReviewState.valueOf(state), note, reviewer, clock.instant());
    ApiRoutes.json(request.status(HttpStatus.CREATED), feed.write(review));
  }

  /** A review must not cover a material event that came while the reviewer was writing. */
  private static void requireSeen(Finding finding, JsonNode body) {
    if (!body.hasNonNull("sequence")) {
      return;
    }
    if (!body.get("sequence").isInt()) {
      throw new BadRequestResponse("sequence must be a whole number");
    }
    int seen = body.get("sequence").intValue();
    if (seen < finding.change().sequence() || seen > finding.latest().sequence()) {
      throw new ConflictResponse(
          "the finding is at event "
              + finding.latest().sequence()
              + ", not "
              + seen
              + "; look at it again");
    }
  }

  private static JsonNode body(Context request) throws IOException {
    byte[] bytes = request.bodyInputStream().readNBytes(MAX_BODY_BYTES + 1);
    if (bytes.length > MAX_BODY_BYTES) {
      throw new ContentTooLargeResponse("the body is over " + MAX_BODY_BYTES + " bytes");
    }
    JsonNode body;
    try {
      body = JSON.readTree(bytes);
    } catch (JacksonException malformed) {
      throw new BadRequestResponse("the body is not JSON: " + malformed.getOriginalMessage());
    }
    if (!body.isObject()
        || !body.properties().stream().allMatch(f -> FIELDS.contains(f.getKey()))) {
      throw new BadRequestResponse(
          "the body must be an object with no other fields than " + String.join(", ", FIELDS));
    }
    return body;
  }

  private static String text(JsonNode body, String field, int longest) {
    if (!body.path(field).isTextual()) {
      throw new BadRequestResponse("the body needs " + field + ", as a string");
    }
    String text = body.get(field).textValue();
    int length = text.codePointCount(0, text.length());
    if (length > longest) {
      throw new BadRequestResponse(
          field + " has " + length + " characters, and may have " + longest);
    }
    if (!field.equals("id") && CONTROL.matcher(text).find()) {
      throw new BadRequestResponse(field + " holds a control character");
    }
    return text;
  }
}
