package org.cohortwatch.harness.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cohortwatch.internal.testing.Wait;
import org.jspecify.annotations.Nullable;

/** A JVM that can be started, stopped, paused and killed, any number of times. */
public final class Child {

  /** Runs its arguments, and kills them when our end of standard input closes, however we died. */
  private static final List<String> LEASH =
      List.of("sh", "-c", "exec 3<&0; (cat <&3; kill -9 $$) >/dev/null 2>&1 & exec \"$@\"", "sh");

  private final String name;
  private final List<String> command;
  private final Map<String, String> environment;
  private final Path log;
  private volatile @Nullable Process process;

  Child(String name, List<String> command, Map<String, String> environment, Path log) {
    this.environment = environment;
    this.name = name;
    this.command = command;
    this.log = log;
  }

  public void start() {
    start(command);
  }

  /** Starts through a program that ends by becoming the command after its own arguments. */
  public void startUnder(List<String> wrapper) {
    start(Stream.concat(wrapper.stream(), command.stream()).toList());
  }

  /** Starts another build of the same program, given its launcher. */
  public void startWith(String launcher) {
    List<String> changed = new ArrayList<>(command);
    changed.set(0, launcher);
    start(changed);
  }

  private void start(List<String> words) {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(LEASH.stream(), words.stream()).toList())
            .redirectErrorStream(true)
            .redirectOutput(Redirect.appendTo(log.toFile()));
    // The caller's own settings could point at a real cluster.
    builder.environment().keySet().removeIf(variable -> variable.startsWith("COHORTWATCH_"));
    builder.environment().putAll(environment);
    builder.environment().put("COHORTWATCH_LIBRARY_LOG", System.getProperty("rig.log", "WARN"));
    process = launch(builder);
  }

  public boolean isAlive() {
    Process last = process;
    return last != null && last.isAlive();
  }

  public long pid() {
    return started().pid();
  }

  /** Sends SIGKILL, and waits for the end. */
  public void kill() {
    if (process != null) {
      started().destroyForcibly().onExit().join();
    }
  }

  /** Sends SIGTERM, and waits for the end. */
  public void stop() {
    // Process.destroy would also close the pipe that the leash holds on to.
    started().toHandle().destroy();
    Wait.until(name + " has stopped", () -> !isAlive());
  }

  /** Freezes the process, as a long collection or a suspended virtual machine would. */
  public void pause() {
    signal("STOP");
  }

  public void resume() {
    signal("CONT");
  }

  public Duration cpuTime() {
    return started().info().totalCpuDuration().orElseThrow();
  }

  /** Returns the memory that the process really holds, in bytes. */
  public long residentBytes() {
    Process ps = launch(new ProcessBuilder("ps", "-o", "rss=", "-p", Long.toString(pid())));
    try {
      return 1024 * Long.parseLong(new String(ps.getInputStream().readAllBytes(), UTF_8).strip());
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  /** Returns all that the process has printed, over all its starts. */
  public String log() {
    try {
      return Files.exists(log) ? new String(Files.readAllBytes(log), UTF_8) : "";
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  @Override
  public String toString() {
    return name;
  }

  private Process started() {
    return Objects.requireNonNull(process, name + " has not been started");
  }

  private void signal(String signal) {
    Process kill = launch(new ProcessBuilder("sh", "-c", "kill -" + signal + " " + pid()));
    if (kill.onExit().join().exitValue() != 0) {
      throw new IllegalStateException("could not send SIG" + signal + " to " + name);
    }
  }

  private static Process launch(ProcessBuilder builder) {
    try {
      return builder.start();
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
