package org.pelate.internal.likelihood;

import java.util.function.IntFunction;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Gram;
import org.pelate.internal.numeric.Vectors;

/** One cell's pseudo-empirical likelihood at its maximum: the weights p = a / (1 + lambda'u) with sum(p u) = 0. */
public final class CellLikelihood {
  /** Constraint columns are on a scale of about 1. One this small is a constant less its own mean. */
  static final double NEGLIGIBLE = 1e-7;
  /** A column is a combination of others when they leave less than this share of its mean square. */
  private static final double REDUNDANT = 1e-10;

  private final CellRows rows;
  private final double origin;
  private final double unit;
  private final CellDual dual;
  private final DualSolver solver;
  private final int[] active;
  private final double[][] correlations;
  private final Cholesky independence;
  private int activeCount;

  /** The rows hold (y - origin) / unit. */
  public CellLikelihood(CellRows rows, double origin, double unit, Convergence convergence) {
    this.rows = rows;
    this.origin = origin;
    this.unit = unit;
    dual = new CellDual(rows);
    solver = new DualSolver(convergence, dual);
    active = new int[rows.constraints()];
    correlations = new double[active.length][active.length];
    independence = new Cholesky(active.length);
  }

  /** Solves for the rows as they now stand; if {@code precise}, until the constraints hold to rounding. */
  public Solution calibrate(boolean precise) {
    for (int k = 0; k < active.length; k++) {
      active[k] = k;
    }
    dropRedundant(dual.start(active, active.length));
    if (activeCount < active.length) {
      dual.start(active, activeCount);
    }
    Solution solution = solver.solve(Double.NaN);
    if (solution == Solution.CONVERGED && precise && activeCount > 0) {
      for (int step = 0; step < 2; step++) {
        if (!solver.refine()) {
          return Solution.FAILED;
        }
      }
    }
    return solution;
  }

  /** sum(p y), in the outcome's own units. */
  public double mean() {
    return origin + unit * scaledMean();
  }

  public double scaledMean() {
    return dual.adjustedMean();
  }

  public int iterations() {
    return solver.iterations();
  }

  /** Writes the weights p of one of the cell's tiles. */
  public void weights(int tile, int size, double[] out) {
    rows.weights(tile, dual.multipliers(), out);
    Vectors.affine(out, 1 / dual.totalBase(), 0, size, out);
  }

  public double totalBase() {
    return dual.totalBase();
  }

  /** Writes the hat values of the regression on (1, u) under the weights p^2 / a. */
  public void leverage(int tile, double[] out) {
    rows.leverage(tile, dual.multipliers(), dual.inverseRoot(), out);
  }

  /** lambda, with 0 for a redundant constraint. */
  public double[] multipliers() {
    return byConstraint(dual.multipliers());
  }

  /** The slopes of y on u under the weights p^2 / a; 0 for a redundant constraint. */
  public double[] slopes() {
    return byConstraint(dual.regression());
  }

  /** The intercept and those slopes for any other values, which are given by tile. */
  public double[] regress(IntFunction<double[]> values) {
    double[] coefficients = dual.solve(rows.productsWith(values, dual.multipliers()));
    double[] regression = new double[active.length + 1];
    regression[0] = coefficients[0];
    System.arraycopy(byConstraint(coefficients), 0, regression, 1, active.length);
    return regression;
  }

  /** The largest error in sum(p) = 1 or in any sum(p u) = 0, summed afresh from the weights. */
  public double constraintError() {
    return rows.constraintError(dual.multipliers(), dual.totalBase());
  }

  public CellData data() {
    return rows.copy(origin, unit);
  }

  /** Whether the constraints alone fix the mean, as when the outcome is constant or linear in u. */
  public boolean pinned() {
    return !(dual.residualVariance() > REDUNDANT * dual.outcomeSquare());
  }

  /** V in the outcome's own units: near its least value the cell's deviance is n (mean - estimate)^2 / (2 V). */
  double variance() {
    return pinned() ? 0 : dual.residualVariance() * unit * unit;
  }

  double unit() {
    return unit;
  }

  CellRows rows() {
    return rows;
  }

  CellDual dual() {
    return dual;
  }

  private double[] byConstraint(double[] withIntercept) {
    double[] values = new double[active.length];
    for (int k = 0; k < activeCount; k++) {
      values[active[k]] = withIntercept[k + 1];
    }
    return values;
  }

  /** The products are not centred, so any weights that meet the kept constraints meet the others too. */
  private void dropRedundant(Gram products) {
    double floor = NEGLIGIBLE * NEGLIGIBLE * products.get(0, 0);
    for (int j = 0; j < active.length; j++) {
      for (int k = 0; k <= j; k++) {
        double squareJ = products.get(j + 1, j + 1);
        double squareK = products.get(k + 1, k + 1);
        boolean present = squareJ > floor && squareK > floor;
        correlations[j][k] = present ? products.get(j + 1, k + 1) / Math.sqrt(squareJ * squareK) : 0;
      }
    }
    independence.factor(correlations, active.length, REDUNDANT);
    activeCount = 0;
    for (int k = 0; k < active.length; k++) {
      if (independence.keeps(k)) {
        active[activeCount++] = k;
      }
    }
  }
}
