package org.cohortwatch.harness.rig;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.utils.Utils;
import org.cohortwatch.internal.testing.Wait;

/**
 * A way from one port of loopback to another that can be cut in either direction. As with lost
 * packets under TCP, nobody is told: the bytes just do not arrive until the cut has healed.
 */
public final class Link implements AutoCloseable {

  /** What a cut holds back. */
  public enum Cut {
    NOTHING,
    REQUESTS,
    REPLIES,
    BOTH
  }

  private static final Duration POLL = Duration.ofMillis(20);

  private final ServerSocket entrance;
  private final int targetPort;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private volatile Cut cut = Cut.NOTHING;

  public Link(int port, int targetPort) throws IOException {
    this.entrance = new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
    this.targetPort = targetPort;
    inBackground(this::accept);
  }

  public String address() {
    return Rig.LOOPBACK + ":" + entrance.getLocalPort();
  }

  public int targetPort() {
    return targetPort;
  }

  public void cut(Cut what) {
    cut = what;
  }

  @Override
  public void close() {
    Utils.closeQuietly(entrance, "a link");
    cut = Cut.NOTHING;
    sockets.forEach(this::drop);
  }

  private void accept() {
    while (!entrance.isClosed()) {
      try {
        join(entrance.accept());
      } catch (IOException closed) {
        return;
      }
    }
  }

  private void join(Socket client) {
    try {
      Socket server = new Socket(InetAddress.getLoopbackAddress(), targetPort);
      sockets.add(client);
      sockets.add(server);
      inBackground(() -> carry(client, server, () -> cut == Cut.REQUESTS || cut == Cut.BOTH));
      inBackground(() -> carry(server, client, () -> cut == Cut.REPLIES || cut == Cut.BOTH));
    } catch (IOException serverIsAway) {
      drop(client);
    }
  }

  /** The end of a connection is held back like its bytes. */
  private void carry(Socket from, Socket to, BooleanSupplier isCut) {
    byte[] buffer = new byte[1 << 16];
    try {
      to.setTcpNoDelay(true);
      InputStream in = from.getInputStream();
      for (int length; (length = in.read(buffer)) >= 0; ) {
        awaitHealing(isCut);
        to.getOutputStream().write(buffer, 0, length);
      }
    } catch (IOException ended) {
      drop(from);
    }
    awaitHealing(isCut);
    drop(from);
    drop(to);
  }

  private static void awaitHealing(BooleanSupplier isCut) {
    while (isCut.getAsBoolean()) {
      Wait.pause(POLL);
    }
  }

  private void drop(Socket socket) {
    sockets.remove(socket);
    Utils.closeQuietly(socket, "a linked socket");
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "link");
    thread.setDaemon(true);
    thread.start();
  }
}
