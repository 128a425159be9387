package org.cohortwatch.internal.base.embedded;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import org.cohortwatch.internal.base.support.Failure;

/** Tries a port before a server does, whose own failure would be a page of stack traces. */
public final class Ports {

  private Ports() {}

  /**
   * Returns the port if it is free, or a free one for port 0.
   *
   * @param option the option that chooses another, such as {@code --kafka-port}
   * @throws Failure if the port cannot be had
   */
  public static int free(String host, int port, String option) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(host, port));
      return socket.getLocalPort();
    } catch (IOException problem) {
      String cause = String.valueOf(problem.getMessage());
      throw new Failure(
          cause.contains("in use")
              ? "port " + port + " is in use; stop what uses it, or choose another with " + option
              : "cannot listen on " + host + ", port " + port + ": " + cause,
          problem);
    }
  }
}
