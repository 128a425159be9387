package org.cohortwatch.internal.serving.web;

import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.config.HttpListener;
import org.cohortwatch.internal.base.embedded.Ports;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.serving.view.Assets;
import org.cohortwatch.internal.serving.view.Mask;
import org.cohortwatch.internal.stream.output.TrendRecords;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the dashboard, the API, the metrics and the health routes. */
public final class WebServer implements AutoCloseable {

  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
  private static final int MAX_THREADS = 48;
  private static final int MIN_THREADS = 4;
  private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";
  private static final Map<String, String> MEDIA_TYPES =
      Map.of(
          "html", "text/html",
          "css", "text/css",
          "js", "text/javascript",
          "json", "application/json",
          "svg", "image/svg+xml");

  private final HttpListener listener;
  private final WriteAccess writeAccess;
  private final Clock clock = Clock.systemUTC();
  private final TopicFeed feed;
  private final Map<String, Handler> routes = new HashMap<>();
  private final Javalin server;

  private WebServer(Config config, PrometheusMeterRegistry metrics, Health health) {
    listener = config.http();
    feed = new TopicFeed(health, new Mask(config.maskBelow()), clock);
    writeAccess = new WriteAccess(listener, config.reviewToken());
    routes.putAll(new ApiRoutes(feed, writeAccess).byPath());
    routes.putAll(new TrendRoutes(feed, TrendRecords.analysis(config)).byPath());
    routes.put("/", request -> asset(request, "index.html"));
    routes.put("/page/<name>", request -> asset(request, request.pathParam("name")));
    routes.put("/metrics", r -> r.contentType(PROMETHEUS_TEXT).result(metrics.scrape()));
    routes.put(RequestGuard.LIVE, request -> check(request, feed.live()));
    routes.put(RequestGuard.READY, request -> check(request, feed.ready()));
    QueuedThreadPool threads = new QueuedThreadPool(MAX_THREADS, MIN_THREADS);
    threads.setName("http");
    server =
        Javalin.create(
            javalin -> {
              javalin.startup.showJavalinBanner = false;
              javalin.startup.showOldJavalinVersionWarning = false;
              javalin.startup.startupWatcherEnabled = false;
              javalin.jetty.threadPool = threads;
              addRoutes(javalin.routes);
            });
  }

  /**
   * Listens at once, so that a port in use is found before anything slow has started. The server is
   * not ready, and has no strata, until it is told to {@link #follow}.
   *
   * @throws org.cohortwatch.internal.base.support.Failure if the port cannot be had
   */
  public static WebServer bind(Config config, PrometheusMeterRegistry metrics, Health health) {
    HttpListener listener = config.http();
    Ports.free(listener.host(), listener.port(), "--port");
    WebServer web = new WebServer(config, metrics, health);
    web.server.start(listener.host(), listener.port());
    return web;
  }

  /** Starts to read the topics, which must exist. Close this before the connection. */
  public void follow(Connection connection) {
    feed.follow(connection);
  }

  public int port() {
    return server.port();
  }

  /** Returns the dashboard's address on this machine. */
  public String url() {
    return listener.localUrl(port());
  }

  Set<String> paths() {
    return routes.keySet();
  }

  @Override
  public void close() {
    server.stop();
    feed.close();
  }

  private void addRoutes(RoutesConfig config) {
    config.before(new RequestGuard(listener, writeAccess));
    // Left to itself, Javalin answers HEAD with 200 without running the route.
    routes.forEach(config::get);
    routes.forEach(config::head);
    config.post(ReviewRoute.PATH, new ReviewRoute(feed, clock));
    config.exception(
        HttpResponseException.class,
        (refusal, request) ->
            error(request, refusal.getStatus(), String.valueOf(refusal.getMessage())));
    config.exception(
        Exception.class,
        (problem, request) -> {
          LOG.error("A request for {} failed", request.path(), problem);
          error(request, HttpStatus.INTERNAL_SERVER_ERROR.getCode(), "a fault; see the log");
        });
  }

  private static void error(Context request, int status, String message) {
    ApiRoutes.json(request.status(status), Map.of("error", message));
  }

  private static void check(Context request, Health.Check check) {
    ApiRoutes.json(
        request.status(check.up() ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE), check);
  }

  private static void asset(Context request, String name) {
    String text = Assets.find(name).orElseThrow(() -> new NotFoundResponse("no such file"));
    String type = MEDIA_TYPES.get(name.substring(name.lastIndexOf('.') + 1));
    request.contentType(type + "; charset=utf-8").result(text);
  }
}
