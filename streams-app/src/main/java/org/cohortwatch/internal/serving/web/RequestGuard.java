package org.cohortwatch.internal.serving.web;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.javalin.http.MethodNotAllowedResponse;
import io.javalin.http.UnauthorizedResponse;
import java.util.Map;
import java.util.Set;
import org.cohortwatch.internal.base.config.HttpListener;

/** Runs before every route: sets the security headers, and checks host, token and method. */
final class RequestGuard implements Handler {

  static final String LIVE = "/health/live";
  static final String READY = "/health/ready";

  /** Probes come without a token, under names that the platform chooses. These hold no data. */
  private static final Set<String> OPEN = Set.of(LIVE, READY);

  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
              "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
                  + " connect-src 'self'; base-uri 'none'; form-action 'none';"
                  + " frame-ancestors 'none'; require-trusted-types-for 'script'",
          "X-Content-Type-Options", "nosniff",
          "Cross-Origin-Resource-Policy", "same-origin",
          "Referrer-Policy", "no-referrer",
          "Cache-Control", "no-store");

  private final HttpListener listener;
  private final WriteAccess writeAccess;

  RequestGuard(HttpListener listener, WriteAccess writeAccess) {
    this.writeAccess = writeAccess;
    this.listener = listener;
  }

  @Override
  public void handle(Context request) {
    HEADERS.forEach(request::header);
    if (!OPEN.contains(request.path())) {
      admit(request);
    }
    HandlerType method = request.method();
    boolean writable = request.path().equals(ReviewRoute.PATH);
    if (writable && method.equals(HandlerType.POST)) {
      writeAccess.admit(request);
    } else if (!method.equals(HandlerType.GET) && !method.equals(HandlerType.HEAD)) {
      request.header("Allow", writable ? "GET, HEAD, POST" : "GET, HEAD");
      throw new MethodNotAllowedResponse("the only way to write is POST " + ReviewRoute.PATH);
    }
  }

  private void admit(Context request) {
    if (!listener.allowsHost(request.header("Host"))) {
      throw new ForbiddenResponse("this host name is not in http.allowed.hosts");
    }
    if (!listener.allowsAuthorization(request.header("Authorization"))) {
      request.header("WWW-Authenticate", "Basic realm=\"Cohortwatch\", charset=\"UTF-8\"");
      throw new UnauthorizedResponse("give http.token as a bearer token, or as the password");
    }
  }
}
