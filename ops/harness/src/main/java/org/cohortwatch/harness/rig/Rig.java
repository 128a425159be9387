package org.cohortwatch.harness.rig;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/**
 * A temporary folder and the processes that work in it. Both go when it closes, or the JVM ends.
 */
public final class Rig implements AutoCloseable {

  public static final String LOOPBACK = "127.0.0.1";

  /** Below the ports of outgoing connections, one of which could take that of a stopped server. */
  private static final int FIRST_PORT = 24_000;

  private static final int PORTS = 8000;

  private final Path folder;
  private final List<Child> children = new CopyOnWriteArrayList<>();
  private int lastPort = ThreadLocalRandom.current().nextInt(PORTS);

  public Rig() throws IOException {
    folder = Files.createTempDirectory("cohortwatch-rig");
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  public Path resolve(String name) {
    return folder.resolve(name);
  }

  /** Describes a Java process on our own classpath, which is not started yet. */
  public Child child(String name, List<String> jvmOptions, Class<?> main, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(tidy(jvmOptions));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return add(new Child(name, command, Map.of(), resolve(name + ".log")));
  }

  /** Describes a run of the project's launcher, as users start it, that can load our classes. */
  Child launched(String name, List<String> jvmOptions, String... arguments) {
    List<String> command = new ArrayList<>(List.of(System.getProperty("rig.launcher")));
    command.addAll(List.of(arguments));
    Map<String, String> environment =
        Map.of(
            "JAVA_HOME", System.getProperty("java.home"),
            "COHORTWATCH_JAVA_OPTS", String.join(" ", tidy(jvmOptions)),
            "COHORTWATCH_CLASSPATH", System.getProperty("rig.classes"));
    return add(new Child(name, command, environment, resolve(name + ".log")));
  }

  /** A killed JVM would leave its unpacked native libraries in the system's temporary folder. */
  private List<String> tidy(List<String> jvmOptions) {
    return Stream.concat(
            Stream.of("-Djava.io.tmpdir=" + folder, "-XX:-UsePerfData"), jvmOptions.stream())
        .toList();
  }

  private Child add(Child child) {
    children.add(child);
    return child;
  }

  public int freePort() {
    for (int tries = 0; ; tries++) {
      int port = FIRST_PORT + ++lastPort % PORTS;
      try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (IOException taken) {
        if (tries == PORTS) {
          throw new UncheckedIOException(taken);
        }
      }
    }
  }

  /** Shows the end of every log, since they are about to be deleted. */
  public void showLogs() {
    for (Child child : children) {
      List<String> lines = child.log().lines().toList();
      System.err.println("--- " + child + (child.isAlive() ? "" : " (not running)"));
      lines.subList(Math.max(0, lines.size() - 40), lines.size()).forEach(System.err::println);
    }
  }

  @Override
  public synchronized void close() {
    children.forEach(Child::kill);
    try {
      Utils.delete(folder.toFile());
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
