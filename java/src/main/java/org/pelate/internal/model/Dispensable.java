package org.pelate.internal.model;

import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Design;

/** The prediction of an outcome model that an arm with few events may do without. It is then a constant. */
interface Dispensable {
  /** With this many events for each coefficient, a failure is a fault of the model and is reported. */
  int ENOUGH_PER_COEFFICIENT = 10;

  /** {@code events} counts the rarer outcome. */
  static boolean areFew(int events, Design design) {
    return design.count() > 0 && events < ENOUGH_PER_COEFFICIENT * (design.count() + 1);
  }

  boolean hasFewEvents();

  /** Does without the covariates, until the next fit. */
  void drop();

  boolean isDropped();

  /** Runs a fit, and drops the model if too few events make that fail. */
  default void fitOrDrop(Runnable fit) {
    try {
      fit.run();
    } catch (PelateException failure) {
      if (!hasFewEvents() || (failure.code() != Code.SEPARATION && failure.code() != Code.CONVERGENCE)) {
        throw failure;
      }
      drop();
    }
  }
}
