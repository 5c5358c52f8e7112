package org.pelate.internal.storage;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @TempDir
  Path folder;

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void keepsTheModeOfAFileAndGivesANewOneTheUsualMode() throws IOException {
    Path path = folder.resolve("study.json");
    AtomicFile.write(path, new byte[] {1});
    assertEquals(Files.getPosixFilePermissions(Files.createFile(folder.resolve("other"))),
        Files.getPosixFilePermissions(path));
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-rw-r--"));
    AtomicFile.write(path, new byte[] {2});
    assertEquals("rw-rw-r--", PosixFilePermissions.toString(Files.getPosixFilePermissions(path)));
  }

  @Test
  void triesAFailedMoveAgainAndLeavesTheOldFileIfItNeverWorks() throws IOException {
    Path path = folder.resolve("study.json");
    AtomicInteger refusals = new AtomicInteger(3);
    AtomicFile.Move busy = (from, to) -> {
      if (refusals.getAndDecrement() > 0) {
        throw new AccessDeniedException(to.toString());
      }
      Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    };
    AtomicFile.write(path, new byte[] {1}, busy);
    refusals.set(100);
    assertThrows(AccessDeniedException.class, () -> AtomicFile.write(path, new byte[] {2}, busy));
    assertArrayEquals(new byte[] {1}, Files.readAllBytes(path));
    assertArrayEquals(new String[] {"study.json"}, folder.toFile().list());
  }
}
