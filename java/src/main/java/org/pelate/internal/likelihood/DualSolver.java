package org.pelate.internal.likelihood;

import org.pelate.internal.numeric.Convergence;

/**
 * Maximises the sum over cells of s sum(a log p), where s is a cell's share, subject to each cell's own constraints
 * and, if asked, to the sum over cells of c sum(p y) = target. It runs Newton's method on the concave dual
 *
 * <pre>sum over cells of s {sum(a log D) - gamma} - nu target,   D = gamma + lambda'u + (c / s) nu y.</pre>
 *
 * <p>The cells have only nu in common, so each solves its own block.
 */
final class DualSolver {
  /** As log(1 + x) is at least x - x^2 from -2/3 on, a step that leaves each D a third of itself always ascends. */
  private static final double LEAST_RATIO = 1.0 / 3;
  /** Multipliers this large mean weights a millionth of their base: the edge of the hull, as far as doubles tell. */
  private static final double EDGE = 1e6;
  /** With multipliers this large, running out of precision is a sign of the edge and not a failure. */
  private static final double NEAR_EDGE = 1e3;
  /** At this gain the objective is settled, even if the weight of a row with a minute base weight is not. */
  private static final double ROUNDING_GAIN = 1e-16;

  private final CellDual[] cells;
  private final double[] coefficients;
  private final double[] shares;
  private final Convergence convergence;
  private double nu;
  private double nuChange;
  private double gain;
  private double variance;
  private int iterations;

  /** For one cell's own constraints. */
  DualSolver(Convergence convergence, CellDual cell) {
    this(convergence, new CellDual[] {cell}, new double[] {1}, new double[] {1});
  }

  /** The caller may change the coefficients between solutions. */
  DualSolver(Convergence convergence, CellDual[] cells, double[] coefficients, double[] shares) {
    this.cells = cells;
    this.coefficients = coefficients;
    this.shares = shares;
    this.convergence = convergence;
  }

  /** Starts from the cells' present multipliers, with nu = 0. A NaN target leaves the outcome free. */
  Solution solve(double target) {
    boolean tilted = !Double.isNaN(target);
    double tolerance = convergence.tolerance();
    nu = 0;
    nuChange = 0;
    double magnitude = 0;
    for (iterations = 1; iterations <= convergence.maxIterations(); iterations++) {
      double linearTerm = tilted ? nu * target : 0;
      magnitude = 0;
      for (int i = 0; i < cells.length; i++) {
        linearTerm += shares[i] * cells[i].multipliers()[0];
        magnitude = Math.max(magnitude, cells[i].magnitude());
      }
      // Weights that met the constraints would make sum(p D) equal the linear term; but every p and D is positive.
      if (linearTerm <= 0 || magnitude > EDGE) {
        return Solution.OUTSIDE_HULL;
      }
      double violation = linearise(tilted, target);
      if (Double.isNaN(violation)) {
        // At the start, a singular Hessian means that some combination of the u is a non-zero constant.
        if (iterations == 1 && !tilted) {
          return Solution.OUTSIDE_HULL;
        }
        break;
      }
      // The step that is not taken is allowed for, which leaves an error of the order of the gain in the log weights.
      if ((gain <= tolerance && violation * violation <= tolerance) || (tilted && gain <= ROUNDING_GAIN)) {
        return Solution.CONVERGED;
      }
      if (!step()) {
        break;
      }
    }
    return magnitude > NEAR_EDGE ? Solution.OUTSIDE_HULL : Solution.FAILED;
  }

  /** Takes one more step after a solution with the outcome free, which squares the error in the constraints. */
  boolean refine() {
    return step() && !Double.isNaN(linearise(false, Double.NaN));
  }

  /** What the step that was not taken would add to the objective. */
  double remainingRise() {
    return gain / 2;
  }

  double nu() {
    return nu;
  }

  /** The multiplier after the step that was not taken: minus the objective's derivative in the target. */
  double refinedNu() {
    return nu + nuChange;
  }

  /** The reciprocal of the objective's second derivative in the target. */
  double variance() {
    return variance;
  }

  int iterations() {
    return iterations;
  }

  /** Finds the Newton step. Returns the largest relative error in a constraint, or NaN if there is no step. */
  private double linearise(boolean tilted, double target) {
    double miss = -target;
    double outcomeSquare = 0;
    double violation = 0;
    gain = 0;
    variance = 0;
    for (int i = 0; i < cells.length; i++) {
      if (!cells[i].linearise()) {
        return Double.NaN;
      }
      double square = coefficients[i] * coefficients[i];
      gain += shares[i] * cells[i].gain();
      variance += square / shares[i] * cells[i].residualVariance();
      miss += coefficients[i] * cells[i].adjustedMean();
      outcomeSquare += square * cells[i].outcomeSquare();
      violation = Math.max(violation, cells[i].violation());
    }
    if (!tilted) {
      return violation;
    }
    nuChange = miss / variance;
    gain += miss * nuChange;
    return variance > 0 ? Math.max(violation, Math.abs(miss) / Math.sqrt(outcomeSquare)) : Double.NaN;
  }

  private boolean step() {
    double length = 1;
    for (int attempt = 0; attempt < 8; attempt++) {
      double smallest = LEAST_RATIO;
      for (int i = 0; i < cells.length; i++) {
        smallest = Math.min(smallest, cells[i].tryStep(length, coefficients[i] / shares[i] * nuChange, LEAST_RATIO));
      }
      if (smallest == LEAST_RATIO) {
        for (CellDual cell : cells) {
          cell.acceptStep();
        }
        nu += length * nuChange;
        return true;
      }
      // Each D is linear in the length, so this one just clears the floor.
      length *= 0.99 * (1 - LEAST_RATIO) / (1 - smallest);
    }
    return false;
  }
}
