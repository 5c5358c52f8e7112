package org.pelate.internal.job;

import java.util.concurrent.atomic.AtomicLong;

/** The share of a job that is done: written by its workers, read by whoever waits. */
public final class Progress {
  private final AtomicLong done = new AtomicLong();
  private volatile long total;

  /** Declares how many steps the job has. */
  public void expect(long steps) {
    total = steps;
  }

  public void advance(long steps) {
    done.addAndGet(steps);
  }

  public double fraction() {
    long steps = total;
    return steps == 0 ? 0 : Math.min(1, (double) done.get() / (double) steps);
  }
}
