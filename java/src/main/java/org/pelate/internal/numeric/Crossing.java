package org.pelate.internal.numeric;

import org.pelate.error.PelateException;
import org.pelate.internal.guard.Spelling;

/**
 * Finds where an increasing function crosses 0, by Newton steps kept inside a bracket. Library root finders do not
 * serve, because these functions jump to infinity at the edge of a convex hull.
 */
public abstract class Crossing {
  private static final int MAX_STEPS = 300;
  private static final double BRACKET_TOLERANCE = 1e-11;

  /** The derivative at the point last evaluated, set by {@link #valueAt}. */
  protected double slope;

  private boolean jumped;

  /** The function's value, which may be infinite; NaN ends the search at x. */
  protected abstract double valueAt(double x);

  /** Whether the search ended at a jump over 0 and not at a root. */
  public final boolean jumped() {
    return jumped;
  }

  /**
   * The crossing between 0 and {@code limit}, which may be infinite. The search ends when a Newton step is shorter
   * than {@code stepTolerance} at a value smaller than {@code valueTolerance}.
   */
  public final double find(double start, double limit, double stepTolerance, double valueTolerance) {
    double below = 0;
    double above = limit;
    double x = start;
    double lastStep = Double.POSITIVE_INFINITY;
    double stepBeforeLast = lastStep;
    jumped = false;
    for (int step = 0; step < MAX_STEPS; step++) {
      double value = valueAt(x);
      if (value == 0 || Double.isNaN(value)) {
        return x;
      }
      if (value < 0) {
        below = x;
      } else {
        above = x;
      }
      double next = x - value / slope;
      boolean inside = next >= below && next <= above && Double.isFinite(next);
      if (inside && Math.abs(next - x) <= stepTolerance && Math.abs(value) <= valueTolerance) {
        return next;
      }
      if (above - below <= BRACKET_TOLERANCE * Math.max(below, 1e-3)) {
        jumped = true;
        return below;
      }
      if (Double.isInfinite(above)) {
        next = inside ? Math.min(next, 4 * x) : 2 * x;
      } else if (!inside || next == x || Math.abs(next - x) > stepBeforeLast / 2) {
        next = (below + above) / 2;
      }
      stepBeforeLast = lastStep;
      lastStep = Math.abs(next - x);
      x = next;
    }
    throw new PelateException(PelateException.Code.CONVERGENCE,
        Spelling.of("The search along the likelihood ratio did not converge. Use a Wald method such as \"aipw2\"."));
  }
}
