package org.cohortwatch.internal.serving.delivery;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.cohortwatch.internal.base.kafka.Connection;

/** A thread for each destination that is set, so that a dead receiver holds up no other. */
public final class Delivery implements AutoCloseable {

  private final List<Thread> threads = new ArrayList<>();

  private Delivery() {}

  /**
   * Starts delivering.
   *
   * @param localPageUrl where links lead if {@code page.url} is not set
   */
  public static Delivery start(Connection connection, MeterRegistry registry, String localPageUrl) {
    Clock clock = Clock.systemUTC();
    List<Destination> destinations = Destinations.of(connection.config(), localPageUrl, clock);
    Delivery delivery = new Delivery();
    for (String name : Destinations.NAMES) {
      DeliveryMeters meters = new DeliveryMeters(registry, name);
      destinations.stream()
          .filter(destination -> destination.name().equals(name))
          .forEach(it -> delivery.run(name, new DeliveryLoop(connection, it, meters, clock)));
    }
    return delivery;
  }

  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
    try {
      for (Thread thread : threads) {
        thread.join(2 * EventReader.CLOSE_TIME.toMillis());
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(String name, DeliveryLoop loop) {
    Thread thread = new Thread(loop, "cohortwatch-" + name);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }
}
