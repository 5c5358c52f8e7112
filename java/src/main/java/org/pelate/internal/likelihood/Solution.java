package org.pelate.internal.likelihood;

/** How an empirical-likelihood problem ended. */
public enum Solution {
  /** Positive weights meet the constraints. */
  CONVERGED,
  /** No positive weights meet them: the target lies outside the convex hull, or on its edge. */
  OUTSIDE_HULL,
  /** The solver ran out of iterations or of precision, and knows neither. */
  FAILED
}
