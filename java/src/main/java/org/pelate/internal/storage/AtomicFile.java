package org.pelate.internal.storage;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;

/** Replaces a file in one step, so that a kill at any moment leaves a whole one. */
public final class AtomicFile {
  /** The pauses double, and add up to two and a half seconds. */
  private static final int RETRIES = 8;
  private static final long FIRST_PAUSE_NANOS = 10_000_000;

  private AtomicFile() {}

  /** Puts one file in the place of another. */
  interface Move {
    void apply(Path from, Path to) throws IOException;
  }

  /** A file that is there keeps its mode and group, and a new one gets those of any new file. */
  public static void write(Path path, byte[] bytes) throws IOException {
    write(path, bytes, (from, to) -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE));
  }

  static void write(Path path, byte[] bytes, Move move) throws IOException {
    Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
    Path draft = Files.createFile(target.resolveSibling(".pelate-" + UUID.randomUUID() + ".tmp"));
    try {
      // A stream and not a channel, which the interrupt that cancels a study would close.
      try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
        copyAccess(target, draft);
        out.write(bytes);
        out.getFD().sync();
      }
      movePatiently(draft, target, move);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void copyAccess(Path from, Path to) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(to, PosixFileAttributeView.class);
    if (view == null || !Files.exists(from)) {
      return;
    }
    PosixFileAttributes access = Files.readAttributes(from, PosixFileAttributes.class);
    try {
      view.setPermissions(access.permissions());
      view.setGroup(access.group());
    } catch (FileSystemException refused) {
      // Only a group's members may give it a file, and some drives have no modes. The work is worth saving anyway.
    }
  }

  /** On Windows a move fails while a virus scanner or a backup has the file open. */
  private static void movePatiently(Path from, Path to, Move move) throws IOException {
    // A cancelled study saves once more, and its interrupt would cut every pause short.
    boolean interrupted = Thread.interrupted();
    try {
      for (int attempt = 0; attempt < RETRIES; attempt++) {
        try {
          move.apply(from, to);
          return;
        } catch (IOException busy) {
          LockSupport.parkNanos(FIRST_PAUSE_NANOS << attempt);
        }
      }
      move.apply(from, to);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
