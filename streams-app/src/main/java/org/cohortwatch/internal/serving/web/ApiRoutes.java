package org.cohortwatch.internal.serving.web;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.ContentType;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.NotFoundResponse;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.cohortwatch.internal.serving.view.AlertView;
import org.cohortwatch.internal.serving.view.Assets;
import org.cohortwatch.internal.serving.view.ChangePointView;
import org.cohortwatch.internal.serving.view.Json;
import org.cohortwatch.internal.serving.view.MaskedAlertEvent;
import org.cohortwatch.internal.serving.view.MaskedNoticeEvent;
import org.cohortwatch.internal.serving.view.NoticeView;
import org.cohortwatch.internal.serving.view.SegmentView;
import org.cohortwatch.internal.serving.view.SurfaceView;
import org.cohortwatch.internal.serving.web.TopicCatalogue.Head;
import org.jspecify.annotations.Nullable;

/**
 * The routes under {@code /api}, which {@code openapi.json} describes. Names and ids go in the
 * query, since a name such as {@code ..} or {@code a//b} would not survive in a path.
 */
final class ApiRoutes {

  private record Segments(
      long fit, int throughYear, List<SegmentView> segments, List<SegmentView> excessSegments) {}

  private interface Answer {
    Object to(Context request) throws InterruptedException;
  }

  private final TopicFeed feed;
  private final WriteAccess writeAccess;
  private final TopicCatalogue catalogue;

  ApiRoutes(TopicFeed feed, WriteAccess writeAccess) {
    this.writeAccess = writeAccess;
    this.feed = feed;
    this.catalogue = feed.catalogue();
  }

  Map<String, Handler> byPath() {
    Handler description =
        request -> request.contentType(ContentType.JSON).result(Assets.text("openapi.json"));
    ActivityLog traffic = catalogue.traffic();
    return Map.ofEntries(
        Map.entry("/api", description),
        Map.entry("/api/openapi.json", description),
        route("/api/status", request -> feed.status(writeAccess.level(request))),
        route("/api/strata", request -> catalogue.summaries()),
        route("/api/fit", this::head),
        route("/api/surface", this::surface),
        route("/api/segments", this::segments),
        route("/api/change-points", this::changePoints),
        route("/api/alerts", this::alerts),
        route("/api/alert", this::alert),
        route("/api/notices", this::notices),
        route("/api/notice", this::notice),
        route("/api/inbox", request -> catalogue.inbox(optionalStratum(request))),
        // These may name a stratum that has no fit.
        route(ReviewRoute.PATH, request -> catalogue.reviews(request.queryParam("stratum"))),
        route("/api/releases", request -> traffic.releases(request.queryParam("stratum"))),
        route("/api/rejections", request -> traffic.rejections(request.queryParam("stratum"))),
        route("/api/undelivered", request -> traffic.undelivered()));
  }

  private static Map.Entry<String, Handler> route(String path, Answer answer) {
    return Map.entry(path, request -> json(request, answer.to(request)));
  }

  static void json(Context request, Object view) {
    request.contentType(ContentType.JSON).result(Json.bytes(view));
  }

  private Head head(Context request) {
    return head(request, catalogue);
  }

  static Head head(Context request, TopicCatalogue catalogue) {
    return catalogue
        .head(required(request, "stratum"))
        .orElseThrow(
            () -> new NotFoundResponse("no stratum has this name; /api/strata lists them"));
  }

  private SurfaceView surface(Context request) throws InterruptedException {
    Head head = head(request);
    String year = request.queryParam("year");
    if (year != null && !year.matches("-?\\d{1,9}")) {
      throw new BadRequestResponse("year must be a whole number");
    }
    return (year == null ? latestSurface(head) : surfaceOf(head, Integer.parseInt(year)))
        .orElseThrow(() -> new NotFoundResponse("no such surface; /api/fit lists the years"));
  }

  private Optional<SurfaceView> latestSurface(Head head) throws InterruptedException {
    List<Integer> years = head.years();
    return years.isEmpty() ? Optional.empty() : surfaceOf(head, years.get(years.size() - 1));
  }

  private Optional<SurfaceView> surfaceOf(Head head, int year) throws InterruptedException {
    return head.years().contains(year)
        ? feed.surface(head.fit().summary().stratum(), year)
        : Optional.empty();
  }

  private Segments segments(Context request) throws InterruptedException {
    SurfaceView view = surface(request);
    return new Segments(view.fit(), view.throughYear(), view.segments(), view.excessSegments());
  }

  private List<ChangePointView> changePoints(Context request) throws InterruptedException {
    Head head = head(request);
    return ChangePointView.of(
        catalogue.changePoints(head.fit().summary().stratum()),
        head.fit().summary().fit(),
        latestSurface(head).orElse(null),
        feed.mask());
  }

  private List<MaskedAlertEvent> alerts(Context request) {
    return keepOpen(request, catalogue.alerts(optionalStratum(request)), MaskedAlertEvent::open);
  }

  private List<MaskedNoticeEvent> notices(Context request) {
    return keepOpen(request, catalogue.notices(optionalStratum(request)), MaskedNoticeEvent::open);
  }

  private static <T> List<T> keepOpen(Context request, List<T> events, Predicate<T> isOpen) {
    String open = request.queryParam("open");
    if (open != null && !open.matches("true|false")) {
      throw new BadRequestResponse("open must be true or false");
    }
    return events.stream()
        .filter(event -> open == null || isOpen.test(event) == Boolean.parseBoolean(open))
        .toList();
  }

  private @Nullable String optionalStratum(Context request) {
    return request.queryParam("stratum") == null ? null : head(request).fit().summary().stratum();
  }

  private NoticeView notice(Context request) {
    return catalogue
        .notice(required(request, "id"))
        .orElseThrow(() -> new NotFoundResponse("no notice has this id; /api/notices lists them"));
  }

  private AlertView alert(Context request) {
    return catalogue
        .alert(required(request, "id"))
        .orElseThrow(() -> new NotFoundResponse("no alert has this id; /api/alerts lists them"));
  }

  private static String required(Context request, String name) {
    String value = request.queryParam(name);
    if (value == null) {
      throw new BadRequestResponse("the query needs " + name + "=...");
    }
    return value;
  }
}
