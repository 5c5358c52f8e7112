package org.pelate.internal.likelihood;

/** A likelihood-ratio statistic S = -2r, as a function of the distance from the estimate. */
public interface Statistic {
  /** S at the estimate plus the shift; infinite where no positive weights give that value. */
  double at(double shift);

  /** The derivative of S at the shift last evaluated, if S was finite there. */
  double slope();

  /** The second derivative of S there. */
  double secondDerivative();

  /** k in S = k shift^2 near the estimate; infinite if the constraints alone fix the value. */
  double curvature();
}
