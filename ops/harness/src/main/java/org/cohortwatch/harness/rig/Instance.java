package org.cohortwatch.harness.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.cohortwatch.internal.testing.Wait;

/** One {@code cohortwatch serve}, with its data folder and its port. */
public record Instance(Child process, Path folder, int port) {

  /** The heap that the sizing guide names. */
  public static final String HEAP = "-Xmx1g";

  private static final int TIMEOUT_MILLIS = 20_000;

  /** Describes an instance, which is not started yet. */
  public static Instance of(
      Rig rig, String name, Map<String, String> settings, List<String> options) throws IOException {
    int port = rig.freePort();
    Properties properties = new Properties();
    properties.putAll(settings);
    properties.put("data.dir", rig.resolve(name).toString());
    properties.put("http.port", Integer.toString(port));
    Path file = rig.resolve(name + ".properties");
    try (Writer out = Files.newBufferedWriter(file)) {
      properties.store(out, null);
    }
    List<String> jvm = new ArrayList<>(List.of(HEAP));
    jvm.addAll(options);
    return new Instance(
        rig.launched(name, jvm, "serve", "--config", file.toString()), rig.resolve(name), port);
  }

  public void awaitReady() {
    Wait.until(
        process + " is ready",
        () -> {
          if (!process.isAlive()) {
            throw new IllegalStateException(process + " has ended");
          }
          // Asking often would itself slow the start.
          Wait.pause(Duration.ofMillis(200));
          return !get("/health/ready").isEmpty();
        });
  }

  public Metrics metrics() {
    return new Metrics(get("/metrics"));
  }

  /** One scrape; empty if the instance did not answer. */
  public record Metrics(String text) {

    /** Returns the values of a metric's series whose labels hold all the given texts. */
    public double[] values(String name, String... labels) {
      return text.lines()
          .filter(line -> line.startsWith(name + "{") || line.startsWith(name + " "))
          .filter(line -> Arrays.stream(labels).allMatch(line::contains))
          .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
          .toArray();
    }

    public double sum(String name, String... labels) {
      return Arrays.stream(values(name, labels)).sum();
    }
  }

  private String get(String route) {
    try {
      URLConnection connection =
          URI.create("http://" + Rig.LOOPBACK + ":" + port + route)
              .toURL()
              .openConnection(Proxy.NO_PROXY);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      try (InputStream body = connection.getInputStream()) {
        return new String(body.readAllBytes(), UTF_8);
      }
    } catch (IOException unavailable) {
      return "";
    }
  }
}
