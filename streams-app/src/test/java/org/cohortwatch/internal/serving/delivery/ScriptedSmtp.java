package org.cohortwatch.internal.serving.delivery;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Serves one SMTP session on loopback and refuses one command, which GreenMail cannot do. */
final class ScriptedSmtp implements AutoCloseable {

  /** The RCPT commands of the messages that were taken. */
  final List<String> delivered = new CopyOnWriteArrayList<>();

  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final List<String> recipients = new ArrayList<>();
  private final String refusedCommand;
  private final String refusal;
  private boolean inData;

  ScriptedSmtp(String refusedCommand, String refusal) throws IOException {
    this.refusedCommand = refusedCommand;
    this.refusal = refusal;
    new Thread(this::serve).start();
  }

  int port() {
    return server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void serve() {
    try (Socket client = server.accept()) {
      BufferedReader in =
          new BufferedReader(new InputStreamReader(client.getInputStream(), US_ASCII));
      client.getOutputStream().write("220 ready\r\n".getBytes(US_ASCII));
      for (String line = in.readLine();
          line != null && !line.equals("QUIT");
          line = in.readLine()) {
        if (!inData || line.equals(".")) {
          client.getOutputStream().write((answer(line) + "\r\n").getBytes(US_ASCII));
        }
      }
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private String answer(String command) {
    inData = command.equals("DATA");
    if (command.startsWith(refusedCommand)) {
      return refusal;
    }
    if (command.startsWith("MAIL")) {
      recipients.clear();
    } else if (command.startsWith("RCPT")) {
      recipients.add(command);
    } else if (command.equals(".")) {
      delivered.addAll(recipients);
    }
    return inData ? "354 go on" : "250 fine";
  }
}
