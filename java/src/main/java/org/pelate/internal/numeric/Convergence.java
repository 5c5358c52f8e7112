package org.pelate.internal.numeric;

import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;

/**
 * When the solvers stop.
 *
 * @param tolerance the root-mean-square error allowed in a linear predictor or a log weight
 * @param maxIterations the steps after which a solver gives up
 */
public record Convergence(double tolerance, int maxIterations) {
  /** A deletion moves the estimate by about 1 / n, which a loose tolerance would drown. */
  public Convergence forJackknife() {
    return new Convergence(Math.min(tolerance, 1e-8), maxIterations);
  }

  /** Bootstrap replicates differ by a standard error, so they can do with one digit less. */
  public Convergence forBootstrap() {
    return new Convergence(10 * tolerance, maxIterations);
  }

  /** Whether a solver found no solution, as opposed to an error in its input or a cancelled job. */
  public static boolean foundNoSolution(PelateException failure) {
    return failure.code() == Code.CALIBRATION || failure.code() == Code.CONVERGENCE;
  }
}
