package org.cohortwatch.internal.base.kafka;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Utils;
import org.cohortwatch.internal.base.config.ClusterConfig;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.base.support.Failure;

/** Turns the ways in which Kafka can be out of reach into one line each. */
final class Reachability {

  private static final int PROBE_MILLIS = 1000;

  private Reachability() {}

  static void check(Connection connection) {
    ClusterConfig cluster = connection.config().cluster();
    // Kafka's clients take a refused connection for a passing fault. On loopback it is an answer.
    if (cluster.embedded() && refuses(cluster.bootstrapServers())) {
      throw new Failure(
          "nothing is listening at "
              + cluster.bootstrapServers()
              + "; start `cohortwatch serve`, or give --bootstrap-servers and --schema-registry");
    }
    int millis = (int) Math.min(Integer.MAX_VALUE, cluster.connectTimeout().toMillis());
    DescribeClusterOptions options = new DescribeClusterOptions().timeoutMs(millis);
    await(connection.admin().describeCluster(options).clusterId(), cluster, "connect");
  }

  static <T> T await(Future<T> call, ClusterConfig cluster, String action) {
    try {
      return call.get();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new Failure("interrupted while waiting for Kafka", interrupted);
    } catch (ExecutionException failed) {
      Throwable cause = failed.getCause() == null ? failed : failed.getCause();
      String kafka = "Kafka at " + cluster.bootstrapServers();
      if (cause instanceof TimeoutException) {
        throw new Failure(
            kafka + " does not answer; check the address and kafka.security.protocol", cause);
      }
      String what = cause instanceof AuthenticationException ? "log in" : action;
      throw new Failure(kafka + ": could not " + what + ": " + cause.getMessage(), cause);
    }
  }

  /** JAAS text from a config provider is first parsed here, and Kafka's complaint quotes it. */
  static BadInput unusableSettings(ClusterConfig cluster, KafkaException problem) {
    List<String> causes = new ArrayList<>();
    for (Throwable cause = problem.getCause(); cause != null; cause = cause.getCause()) {
      for (StackTraceElement frame : cause.getStackTrace()) {
        if (frame.getClassName().endsWith(".JaasConfig")) {
          return new BadInput("kafka.sasl.jaas.config is not valid JAAS text");
        }
      }
      if (cause.getMessage() != null && !String.join(": ", causes).contains(cause.getMessage())) {
        causes.add(cause.getMessage());
      }
    }
    String reason = causes.isEmpty() ? problem.getMessage() : String.join(": ", causes);
    return new BadInput(
        "the settings for Kafka at " + cluster.bootstrapServers() + " cannot be used: " + reason);
  }

  private static boolean refuses(String server) {
    try (Socket socket = new Socket()) {
      socket.connect(
          new InetSocketAddress(Utils.getHost(server), Utils.getPort(server)), PROBE_MILLIS);
      return false;
    } catch (IOException problem) {
      return problem instanceof ConnectException;
    }
  }
}
