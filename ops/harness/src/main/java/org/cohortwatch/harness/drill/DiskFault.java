package org.cohortwatch.harness.drill;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.cohortwatch.harness.rig.Child;
import org.cohortwatch.harness.rig.Instance;
import org.cohortwatch.internal.testing.Wait;

/** A full disk under a monitor's state. It needs Linux, and the right to make a user namespace. */
final class DiskFault {

  static final Fault FULL_DISK = Fault.restart("the disk under state is full", DiskFault::strike);

  private static final String MOUNT = "mount -t tmpfs -o size=400m none \"$0\" && exec \"$@\"";
  private static final String NO_SPACE = "No space left";
  private static final int CASES_IN_A_BURST = 10_000;
  private static final int MOST_BURSTS = 100;

  private DiskFault() {}

  /** The monitor runs alone, with its state on a small file system that only it sees. */
  private static void strike(Site site) throws IOException {
    List<Instance> all = site.running();
    all.forEach(instance -> instance.process().stop());
    Instance victim = all.get(0);
    Child process = victim.process();
    Path state = victim.folder().resolve("state");
    process.startUnder(List.of("unshare", "-rm", "sh", "-c", MOUNT, state.toString()));
    victim.awaitReady();
    site.load().awaitWork();

    int logged = process.log().length();
    fill(Path.of("/proc/" + process.pid() + "/root" + state, "ballast"));
    // RocksDB writes only when a buffer is full.
    for (int burst = 0; !process.log().substring(logged).contains(NO_SPACE); burst++) {
      Fault.require(burst < MOST_BURSTS, "the monitor has not met the full disk");
      site.load().people().add(CASES_IN_A_BURST);
      Wait.pause(site.connection().config().refit().interval());
    }
    Wait.until(
        process + " has given up",
        () -> !process.isAlive() || process.log().substring(logged).contains("topology stops"));

    // It comes back on its old folder, which is now out of date.
    process.kill();
    all.forEach(instance -> instance.process().start());
  }

  private static void fill(Path file) throws IOException {
    byte[] page = new byte[4096];
    try (OutputStream out = Files.newOutputStream(file)) {
      while (true) {
        out.write(page);
      }
    } catch (IOException problem) {
      if (!String.valueOf(problem.getMessage()).contains(NO_SPACE)) {
        throw problem;
      }
    }
  }
}
