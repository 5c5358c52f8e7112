package org.pelate.spec;

import java.time.Duration;
import org.pelate.error.PelateException;

/**
 * A computation that runs in the background. All methods are safe to call from any thread. Only the library implements
 * this interface.
 *
 * @param <T> what it computes
 */
public interface Job<T> {
  /** Returns the share of replicates or samples that are done, from 0 to 1. */
  double progress();

  /** Waits at most the given time and returns whether the job has ended. Interrupting the wait cancels the job. */
  boolean await(Duration timeout);

  /** Asks the job to stop, which it does within a fraction of a second. A job that has ended is unaffected. */
  void cancel();

  /**
   * Waits for the job and returns what it computed.
   *
   * @throws PelateException if it failed or was cancelled
   */
  T result();
}
