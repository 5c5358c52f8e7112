package org.pelate.internal.job;

import java.util.concurrent.atomic.AtomicLong;

/** The share of a job that is done: written by its workers, read by whoever waits. */
public final class Progress {
  private final AtomicLong done = new AtomicLong();
  private volatile long total;
  private volatile double reached;

  /** Declares how many steps the rest of the job has. */
  public void expect(long steps) {
    total = steps;
  }

  public void advance(long steps) {
    done.addAndGet(steps);
  }

  /** For work before the counted steps, whose length is not known: says what share of the job is behind. */
  public void reach(double share) {
    reached = Math.max(reached, share);
  }

  public double fraction() {
    long steps = total;
    return reached + (1 - reached) * (steps == 0 ? 0 : Math.min(1, (double) done.get() / (double) steps));
  }
}
