package org.cohortwatch.internal.base.embedded;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import javax.management.JMException;
import javax.management.ObjectName;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;

/**
 * Has the controller fence a crashed broker before that broker starts again.
 *
 * <p>Otherwise the new broker leads its partitions under the old registration, with its listeners
 * still closed, until that registration expires. If it tries to end a transaction meanwhile, Kafka
 * 4.4 takes the then leaderless partitions for deleted ones and skips their markers. The
 * transaction stays open in them for ever, and no store can be restored past it.
 */
final class CrashRecovery {

  private static final String FENCED_BROKERS =
      "kafka.controller:type=KafkaController,name=FencedBrokerCount";

  /** A broker that crashed before it registered is never fenced. */
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private static final Duration PAUSE = Duration.ofMillis(20);

  private CrashRecovery() {}

  static boolean isNeeded(Path folder) {
    return !Files.exists(folder.resolve(".kafka_cleanshutdown"));
  }

  /** Runs the controller alone, on the broker's settings and the controller's own listener. */
  static void run(Map<String, String> broker, String listener) throws JMException {
    Map<String, String> settings = new HashMap<>(broker);
    settings.put("process.roles", "controller");
    settings.put("listeners", listener);
    settings.remove("advertised.listeners");
    settings.put("broker.session.timeout.ms", "400");
    settings.put("broker.heartbeat.interval.ms", "100");
    KafkaRaftServer controller = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
    try {
      controller.startup();
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (!isFenced() && System.nanoTime() - deadline < 0) {
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    } finally {
      controller.shutdown();
      controller.awaitShutdown();
    }
  }

  private static boolean isFenced() throws JMException {
    Object count =
        ManagementFactory.getPlatformMBeanServer()
            .getAttribute(new ObjectName(FENCED_BROKERS), "Value");
    return ((Number) count).intValue() > 0;
  }
}
