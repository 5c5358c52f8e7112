package org.pelate.internal.job;

import org.pelate.error.PelateException;
import org.pelate.internal.guard.Names;

/** Refuses jobs that the Java heap cannot hold. */
public final class Heap {
  private static final double MEGABYTE = 1 << 20;
  /** The garbage collector needs some of the heap free. */
  private static final double USABLE_SHARE = 0.9;

  private Heap() {}

  /** The bytes that one job may use. */
  public static long usable() {
    return (long) (USABLE_SHARE * (double) Runtime.getRuntime().maxMemory());
  }

  public static void require(long bytes) {
    if (bytes > usable()) {
      throw tooSmall(Names.format("This job needs about %,.0f MB", (double) bytes / MEGABYTE),
          bytes + bytes / 4);
    }
  }

  static PelateException tooSmall(String problem, long advisedBytes) {
    long gigabytes = (advisedBytes >> 30) + 1;
    return new PelateException(PelateException.Code.MEMORY, Names.format(
        "%s, and the Java heap is %,.0f MB. Start Java with -Xmx%dg; in R, run options(java.parameters = \"-Xmx%dg\") "
            + "first thing in a new session.",
        problem, (double) Runtime.getRuntime().maxMemory() / MEGABYTE, gigabytes, gigabytes));
  }
}
