package org.cohortwatch.internal.serving.web;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.UnsupportedMediaTypeResponse;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortwatch.internal.base.config.HttpListener;
import org.cohortwatch.internal.base.config.Secret;
import org.jspecify.annotations.Nullable;

/** Decides whether a request that may read may also write a review. */
record WriteAccess(HttpListener listener, @Nullable Secret token) {

  /** A browser keeps the Authorization header for the token that reads. */
  private static final String TOKEN_HEADER = "Review-Token";

  private static final Pattern JSON =
      Pattern.compile("application/json\\s*(;.*)?", Pattern.CASE_INSENSITIVE);
  private static final HttpListener LOOPBACK_ONLY =
      new HttpListener("localhost", 0, null, Set.of());

  /** What it takes to write. */
  enum Level {
    OPEN,
    TOKEN,
    OFF
  }

  Level level(Context request) {
    if (token != null) {
      return Level.TOKEN;
    }
    return isFromThisMachine(request) ? Level.OPEN : Level.OFF;
  }

  void admit(Context request) {
    if (isFromAnotherSite(request)) {
      throw new ForbiddenResponse("a page of another site may not write reviews");
    }
    if (level(request) == Level.OFF) {
      throw new ForbiddenResponse("beyond loopback, reviews need the setting http.review.token");
    }
    if (token != null
        && !token.matches(Objects.requireNonNullElse(request.header(TOKEN_HEADER), ""))) {
      throw new ForbiddenResponse("give http.review.token in the header " + TOKEN_HEADER);
    }
    // No form can send this type, and another site's script would first have to ask for leave.
    if (!JSON.matcher(Objects.requireNonNullElse(request.contentType(), "")).matches()) {
      throw new UnsupportedMediaTypeResponse("the body must be application/json");
    }
  }

  /** A reverse proxy connects from loopback too, but passes on a public name or says what it is. */
  private boolean isFromThisMachine(Context request) {
    return listener.isLoopback()
        && LOOPBACK_ONLY.allowsHost(request.header("Host"))
        && Stream.of("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP", "Via")
            .allMatch(name -> request.header(name) == null);
  }

  /** Browsers send Sec-Fetch-Site to secure origins, and Origin to all. Programs send neither. */
  private static boolean isFromAnotherSite(Context request) {
    String site = request.header("Sec-Fetch-Site");
    if (site != null) {
      return !site.equals("same-origin");
    }
    String origin = request.header("Origin");
    return origin != null
        && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.header("Host"));
  }
}
