package org.cohortwatch.internal.base.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.cohortwatch.internal.base.support.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {

  @TempDir private Path parent;

  @Test
  void isInUseUntilClosed() {
    Path path = parent.resolve("new/data");
    try (DataFolder first = DataFolder.open(path)) {
      assertThatThrownBy(() -> DataFolder.open(first.resolve("../data")))
          .isInstanceOf(Failure.class)
          .hasMessageContaining("is in use");
    }
    try (DataFolder second = DataFolder.open(path)) {
      assertThat(second.resolve("format")).hasContent("cohortwatch data folder, format 2");
    }
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void onlyItsOwnerMayReadANewFolder() throws IOException {
    try (DataFolder folder = DataFolder.open(parent.resolve("data"))) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.path())))
          .isEqualTo("rwx------");
    }
  }

  @Test
  void aNewerFormatIsRefusedUntouched() throws IOException {
    String newer = "cohortwatch data folder, format " + (DataFolder.FORMAT + 1) + "\n";
    Path format = Files.writeString(parent.resolve("format"), newer);
    assertThatThrownBy(() -> DataFolder.open(parent))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("use a newer release");
    assertThat(parent.toFile().list()).containsExactly("format");
    assertThat(format).hasContent(newer);
  }

  @Test
  void anOlderFormatIsRaisedSoThatItsReleaseKeepsOff() throws IOException {
    Path format =
        Files.writeString(parent.resolve("format"), "cohortwatch data folder, format 1\n");
    DataFolder.open(parent).close();
    assertThat(format).hasContent("cohortwatch data folder, format 2");
  }

  @Test
  void anotherProgramsFolderIsRefusedUntouched() throws IOException {
    Files.createDirectory(parent.resolve("kafka"));
    assertThatThrownBy(() -> DataFolder.open(parent))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("not Cohortwatch's");
    assertThat(parent.toFile().list()).containsExactly("kafka");
  }

  @Test
  void aFileIsNoFolder() throws IOException {
    Path file = Files.createFile(parent.resolve("data"));
    assertThatThrownBy(() -> DataFolder.open(file))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("is a file");
  }
}
