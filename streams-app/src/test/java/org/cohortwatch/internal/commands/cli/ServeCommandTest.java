package org.cohortwatch.internal.commands.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cohortwatch.internal.base.embedded.DataFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ServeCommandTest {

  private static final List<String> PORTS = List.of("--port", "--kafka-port", "--registry-port");

  private final StringWriter said = new StringWriter();
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"--port", "--kafka-port", "--registry-port"})
  void aPortInUseIsOneLineThatNamesItsOptionAndTheFolderIsLetGo(String option) throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(serve(option, taken.getLocalPort())).isEqualTo(1);

      assertThat(said.toString().lines())
          .singleElement()
          .asString()
          .contains(option, "" + taken.getLocalPort());
    }
    DataFolder.open(folder).close();
  }

  @Test
  void aDataFolderInUseIsOneLine() {
    try (DataFolder unused = DataFolder.open(folder)) {
      assertThat(serve("--port", 0)).isEqualTo(1);
    }

    assertThat(said.toString().lines()).singleElement().asString().contains("is in use");
  }

  @Test
  void aPortThatIsNoPortIsBadUsage() {
    assertThat(serve("--port", 70_000)).isEqualTo(2);

    assertThat(said.toString().lines()).singleElement().asString().contains("65535");
  }

  private int serve(String option, int port) {
    List<String> args = new ArrayList<>(List.of("serve", "--data-dir=" + folder));
    PORTS.forEach(each -> args.add(each + "=" + (each.equals(option) ? port : 0)));
    return Main.run(new PrintWriter(said), new PrintWriter(said), args.toArray(String[]::new));
  }
}
