package org.pelate.internal.numeric;

import org.pelate.error.PelateException;

/** A job is cancelled by interrupting its threads; every loop over tiles or replicates looks here. */
public final class Cancellation {
  private Cancellation() {}

  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw exception();
    }
  }

  public static PelateException exception() {
    return new PelateException(PelateException.Code.CANCELLED, "The job was cancelled.");
  }
}
