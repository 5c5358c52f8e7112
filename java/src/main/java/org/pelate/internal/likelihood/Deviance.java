package org.pelate.internal.likelihood;

import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.numeric.Convergence;

/** The statistic for one arm's mean, or for the first of two arms' means less the second. It is convex. */
final class Deviance implements Statistic {
  private final ArmLikelihood[] arms;
  private final ArmDual[] duals;
  private final DualSolver solver;
  private final int rows;
  private double slope;

  /** {@code rows} is the n of the paper. */
  Deviance(int rows, Convergence convergence, ArmLikelihood... arms) {
    this.rows = rows;
    this.arms = arms;
    duals = new ArmDual[arms.length];
    for (int i = 0; i < arms.length; i++) {
      duals[i] = new ArmDual(arms[i].rows());
    }
    solver = new DualSolver(convergence, duals);
  }

  @Override
  public double at(double shift) {
    slope = 0;
    if (Double.isInfinite(curvature())) {
      // Rounding apart, the constraints allow the estimate alone.
      return Math.abs(shift) <= 1e-9 * arms[0].unit() ? 0 : Double.POSITIVE_INFINITY;
    }
    double target = shift / arms[0].unit();
    if (!(Math.abs(target) < 1e100)) {
      return Double.POSITIVE_INFINITY;
    }
    for (int i = 0; i < arms.length; i++) {
      duals[i].copyFrom(arms[i].dual());
      target += i == 0 ? arms[i].scaledMean() : -arms[i].scaledMean();
    }
    Solution solution = solver.solve(target);
    if (solution == Solution.OUTSIDE_HULL) {
      return Double.POSITIVE_INFINITY;
    }
    if (solution == Solution.FAILED) {
      throw new PelateException(Code.CONVERGENCE, "The likelihood ratio could not be computed at a distance of "
          + shift + " from the estimate. Raise max_iterations, or use a Wald method such as \"aipw2\".");
    }
    double rise = solver.remainingRise() - solver.nu() * target;
    for (int i = 0; i < arms.length; i++) {
      rise += duals[i].riseSince(arms[i].dual()) - arms[i].dual().gain() / 2;
    }
    slope = -rows * solver.refinedNu() / arms[0].unit();
    // Each arm has weight 1/2 in the paper's likelihood, which cancels the 2 of -2r.
    return shift == 0 ? 0 : Math.max(0, rows * rise);
  }

  @Override
  public double slope() {
    return slope;
  }

  @Override
  public double curvature() {
    double variance = 0;
    for (ArmLikelihood arm : arms) {
      variance += arm.variance();
    }
    return rows / (2 * variance);
  }

  /** The second derivative at the shift last evaluated, if S was finite there. */
  double secondDerivative() {
    return rows / (solver.variance() * arms[0].unit() * arms[0].unit());
  }
}
