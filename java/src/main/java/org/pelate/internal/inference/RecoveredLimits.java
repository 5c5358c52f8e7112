package org.pelate.internal.inference;

import org.pelate.internal.likelihood.EffectScale;
import org.pelate.internal.summary.QuantileLimits;
import org.pelate.report.Interval;

/**
 * The limits of a contrast of quantiles, from those of its cells (Zou and Donner 2008). Each limit lies as far from the
 * estimate as the root sum of squares of what the cells' own limits on that side would each move it.
 */
record RecoveredLimits(Estimates estimates, double[] coefficients) {
  Interval at(double z) {
    EffectScale scale = new EffectScale(estimates.effect());
    double below = 0;
    double above = 0;
    for (int cell = 0; cell < coefficients.length; cell++) {
      if (coefficients[cell] != 0) {
        double value = estimates.means()[cell];
        Interval own = estimates.quantiles().get(cell).around(value, z);
        double lowest = scale.admits(own.lower(), 0) ? scale.link(own.lower()) : Double.NEGATIVE_INFINITY;
        double down = coefficients[cell] * (lowest - scale.link(value));
        double up = coefficients[cell] * (scale.link(own.upper()) - scale.link(value));
        below = StrictMath.hypot(below, Math.min(down, up));
        above = StrictMath.hypot(above, Math.max(down, up));
      }
    }
    double estimate = estimates.estimate(coefficients);
    return new Interval(estimate - below, estimate + above);
  }

  /** The least critical value whose interval holds theta. The limits move in steps, so it is found by bisection. */
  double criticalValueReaching(double theta) {
    double margin = 1e-12 * Math.max(Math.abs(theta), Math.abs(estimates.estimate(coefficients)));
    double outside = 0;
    double inside = QuantileLimits.LARGEST_DEVIATE;
    while (inside - outside > 1e-10) {
      double middle = (outside + inside) / 2;
      Interval limits = at(middle);
      if (limits.lower() - margin <= theta && theta <= limits.upper() + margin) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return outside;
  }
}
