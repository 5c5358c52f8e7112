package org.pelate.internal.numeric;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/** What statistics are referred to when their variance has these degrees of freedom: t and F, or their limits. */
public record Student(double degrees) {
  /** The t with P(|T| at most t) equal to the level. */
  public double criticalValue(double level) {
    return Double.isInfinite(degrees) ? Normal.criticalValue(level)
        : -new TDistribution(null, degrees, 1e-12).inverseCumulativeProbability((1 - level) / 2);
  }

  /** P(|T| above t), accurate far into the tail. */
  public double twoSidedTail(double t) {
    return Double.isInfinite(degrees) ? Normal.twoSidedTail(t) : squaresTail(t * t, 1);
  }

  /** The chance that a sum of {@code count} squares exceeds the value: chi-squared, or count times F. */
  public double squaresTail(double value, int count) {
    if (Double.isInfinite(value)) {
      return 0;
    }
    return Double.isInfinite(degrees) ? Gamma.regularizedGammaQ(count / 2.0, value / 2)
        : Beta.regularizedBeta(degrees / (degrees + value), degrees / 2, count / 2.0);
  }
}
