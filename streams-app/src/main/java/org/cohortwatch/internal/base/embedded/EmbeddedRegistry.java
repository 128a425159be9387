package org.cohortwatch.internal.base.embedded;

import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.NotFoundResponse;
import java.util.Map;
import org.cohortwatch.internal.base.config.HttpListener;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** A schema registry that speaks Confluent's protocol and keeps its schemas in Kafka. */
public final class EmbeddedRegistry implements AutoCloseable {

  static final String PORT_OPTION = "--registry-port";

  /** Leaves room for escaping within the megabyte that a Kafka record may have. */
  private static final int MAX_REQUEST_BYTES = 256 << 10;

  private static final int MAX_THREADS = 32;
  private static final int MIN_THREADS = 4;

  private final HttpListener listener;
  private final SchemaLog log;
  private final Javalin server;

  private EmbeddedRegistry(HttpListener listener, SchemaLog log) {
    this.listener = listener;
    this.log = log;
    RegistryRoutes routes = new RegistryRoutes(new Subjects(log.read(), log::append));
    QueuedThreadPool threads = new QueuedThreadPool(MAX_THREADS, MIN_THREADS);
    threads.setName("registry");
    this.server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              config.jetty.threadPool = threads;
              config.http.maxRequestSize = MAX_REQUEST_BYTES;
              config.routes.before(this::admit);
              routes.addTo(config.routes);
              config.routes.exception(RegistryRefusal.class, RegistryRoutes::refuse);
              config.routes.exception(
                  NotFoundResponse.class,
                  (missing, request) ->
                      RegistryRoutes.refuse(
                          new RegistryRefusal(RegistryRefusal.NO_SUCH_ROUTE, "HTTP 404 Not Found"),
                          request));
            });
  }

  /**
   * Reads the stored schemas, and only then listens, so that it never denies one that it has. There
   * must be only one such registry on a Kafka cluster.
   *
   * @param kafka the settings of its Kafka clients
   */
  public static EmbeddedRegistry start(HttpListener listener, Map<String, Object> kafka) {
    SchemaLog log = new SchemaLog(kafka);
    try {
      EmbeddedRegistry registry = new EmbeddedRegistry(listener, log);
      Ports.free(listener.host(), listener.port(), PORT_OPTION);
      registry.server.start(listener.host(), listener.port());
      return registry;
    } catch (RuntimeException problem) {
      log.close();
      throw problem;
    }
  }

  public String url() {
    return listener.localUrl(server.port());
  }

  @Override
  public void close() {
    server.stop();
    log.close();
  }

  private void admit(Context request) {
    if (!listener.allowsHost(request.header("Host"))) {
      throw new RegistryRefusal(
          RegistryRefusal.FORBIDDEN, "This host name is not in http.allowed.hosts.");
    }
    if (!listener.allowsAuthorization(request.header("Authorization"))) {
      request.header("WWW-Authenticate", "Basic realm=\"Cohortwatch\"");
      throw new RegistryRefusal(
          RegistryRefusal.UNAUTHORIZED, "Give http.token as a bearer token or a password.");
    }
    // A page of any site can make a browser post a form here, but not JSON.
    String type = String.valueOf(request.contentType());
    if (request.method().equals(HandlerType.POST)
        && !type.matches("application/([\\w.]+\\+)?(json|octet-stream)\\s*(;.*)?")) {
      throw new RegistryRefusal(
          RegistryRefusal.UNSUPPORTED_MEDIA_TYPE, "Send application/vnd.schemaregistry.v1+json.");
    }
  }
}
