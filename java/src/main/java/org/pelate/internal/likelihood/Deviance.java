package org.pelate.internal.likelihood;

import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.numeric.Convergence;

/** The statistic for a linear combination of cells' means, or for one mean. It is convex. */
final class Deviance implements Statistic {
  private final CellLikelihood[] cells;
  private final double[] coefficients;
  private final double[] shares;
  /** The coefficients, but 0 for a cell whose mean cannot move. */
  private final double[] free;
  private final CellDual[] duals;
  private final DualSolver solver;
  private final double rows;
  private final double unit;
  private double slope;

  /** {@code rows} is the n of the paper. The cells have one unit. */
  Deviance(double rows, Convergence convergence, CellLikelihood[] cells, double[] coefficients, double[] shares) {
    this.rows = rows;
    this.cells = cells;
    this.coefficients = coefficients;
    this.shares = shares;
    unit = cells[0].unit();
    free = new double[cells.length];
    duals = new CellDual[cells.length];
    for (int i = 0; i < cells.length; i++) {
      duals[i] = new CellDual(cells[i].rows());
    }
    solver = new DualSolver(convergence, duals, free, shares);
  }

  @Override
  public double at(double shift) {
    slope = 0;
    if (Double.isInfinite(curvature())) {
      // Rounding apart, the constraints allow the estimate alone.
      return Math.abs(shift) <= 1e-9 * unit ? 0 : Double.POSITIVE_INFINITY;
    }
    double target = shift / unit;
    if (!(Math.abs(target) < 1e100)) {
      return Double.POSITIVE_INFINITY;
    }
    for (int i = 0; i < cells.length; i++) {
      duals[i].copyFrom(cells[i].dual());
      free[i] = cells[i].pinned() ? 0 : coefficients[i];
      target += free[i] * cells[i].scaledMean();
    }
    Solution solution = solver.solve(target);
    if (solution == Solution.OUTSIDE_HULL) {
      return Double.POSITIVE_INFINITY;
    }
    if (solution == Solution.FAILED) {
      throw new PelateException(Code.CONVERGENCE, "The likelihood ratio could not be computed at a distance of "
          + shift + " from the estimate. "
          + Spelling.of("Raise max_iterations, or use a Wald method such as \"aipw2\"."));
    }
    double rise = solver.remainingRise() - solver.nu() * target;
    for (int i = 0; i < cells.length; i++) {
      rise += shares[i] * (duals[i].riseSince(cells[i].dual()) - cells[i].dual().gain() / 2);
    }
    slope = -rows * solver.refinedNu() / unit;
    // A cell of share 1 has weight 1/2 in the paper's likelihood, which cancels the 2 of -2r.
    return shift == 0 ? 0 : Math.max(0, rows * rise);
  }

  @Override
  public double slope() {
    return slope;
  }

  @Override
  public double secondDerivative() {
    return rows / (solver.variance() * unit * unit);
  }

  @Override
  public double curvature() {
    double variance = 0;
    for (int i = 0; i < cells.length; i++) {
      variance += coefficients[i] * coefficients[i] / shares[i] * cells[i].variance();
    }
    return rows / (2 * variance);
  }
}
