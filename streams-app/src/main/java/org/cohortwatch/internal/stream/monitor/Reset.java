package org.cohortwatch.internal.stream.monitor;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.support.Failure;

/** Deletes all that a monitor has derived, so that its next start rebuilds it from the inputs. */
public final class Reset {

  private static final Duration PAUSE = Duration.ofMillis(200);

  private final Connection connection;

  public Reset(Connection connection) {
    this.connection = connection;
  }

  /**
   * Returns the topics that would go. The outputs are among them: a rebuild numbers its segments
   * and alerts from 1 again, and old records under those ids would be taken for new ones.
   */
  public List<String> topics() {
    StateTopics state = new StateTopics(connection);
    state.requireKnownFormat();
    List<String> outputs = Topic.OUTPUTS.stream().map(connection::name).toList();
    Set<String> existing = connection.topics().names();
    if (existing.stream().noneMatch(state::includes)) {
      // The outputs are then another application's, which may be running.
      return List.of();
    }
    return existing.stream()
        .filter(topic -> outputs.contains(topic) || state.includes(topic))
        .sorted()
        .toList();
  }

  /**
   * Deletes the offsets and then the topics, and returns the topics. If it is cut short between the
   * two, the inputs are only read again, which changes no count.
   *
   * @throws Failure if an instance is running
   */
  public List<String> run() {
    List<String> topics = topics();
    deleteGroup();
    connection.await(connection.admin().deleteTopics(topics).all(), "delete the topics");
    return topics;
  }

  /** Kafka refuses while the group has members, and a killed one is a member for a while yet. */
  private void deleteGroup() {
    String group = connection.config().instance().applicationId();
    long deadline = System.nanoTime() + connection.config().cluster().connectTimeout().toNanos();
    while (true) {
      try {
        connection.await(
            connection.admin().deleteConsumerGroups(List.of(group)).all(),
            "delete the group " + group);
        return;
      } catch (Failure failure) {
        if (failure.getCause() instanceof GroupIdNotFoundException) {
          return;
        }
        if (!(failure.getCause() instanceof GroupNotEmptyException)) {
          throw failure;
        }
        if (System.nanoTime() - deadline > 0) {
          throw new Failure(
              "an instance of " + group + " is running; stop them all first", failure);
        }
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
  }
}
