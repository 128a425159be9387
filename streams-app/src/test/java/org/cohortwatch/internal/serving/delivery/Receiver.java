package org.cohortwatch.internal.serving.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;

/** An HTTP server on loopback that keeps its requests, and answers as it is told. */
final class Receiver implements AutoCloseable {

  static final int NO_ANSWER = 0;

  record Request(String path, Headers headers, String body, int status, long nanos) {
    String id() {
      return headers.getFirst("Idempotency-Key");
    }
  }

  final List<Request> requests = new CopyOnWriteArrayList<>();
  volatile ToIntFunction<String> statusOfBody = body -> 204;
  volatile String retryAfter = "";
  private final HttpServer server;

  Receiver() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
    server.createContext("/", this::receive);
    server.start();
  }

  String url(String path) {
    return "http://localhost:" + server.getAddress().getPort() + path;
  }

  void answer(int status) {
    statusOfBody = body -> status;
  }

  List<Request> accepted() {
    return requests.stream().filter(request -> request.status / 100 == 2).toList();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void receive(HttpExchange exchange) throws IOException {
    String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    int status = statusOfBody.applyAsInt(body);
    String path = exchange.getRequestURI().getPath();
    requests.add(new Request(path, exchange.getRequestHeaders(), body, status, System.nanoTime()));
    if (!retryAfter.isEmpty()) {
      exchange.getResponseHeaders().add("Retry-After", retryAfter);
    }
    if (status != NO_ANSWER) {
      exchange.sendResponseHeaders(status, -1);
      exchange.close();
    }
  }
}
