package org.pelate.internal.likelihood;

import org.pelate.internal.numeric.Convergence;

/**
 * Maximises sum(a log p) over one or two arms, subject to each arm's own constraints and, if asked, to
 * sum(p y) of the first arm less that of the second = target. It runs Newton's method on the concave dual
 *
 * <pre>sum over arms of {sum(a log D) - gamma} - nu target,   D = gamma + lambda'u +/- nu y.</pre>
 *
 * <p>The arms share only nu, so each solves its own block.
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

  private final ArmDual[] arms;
  private final Convergence convergence;
  private double nu;
  private double nuChange;
  private double gain;
  private double variance;
  private int iterations;

  DualSolver(Convergence convergence, ArmDual... arms) {
    this.arms = arms;
    this.convergence = convergence;
  }

  /** Starts from the arms' present multipliers, with nu = 0. A NaN target leaves the outcome free. */
  Solution solve(double target) {
    boolean tilted = !Double.isNaN(target);
    double tolerance = convergence.tolerance();
    nu = 0;
    nuChange = 0;
    double magnitude = 0;
    for (iterations = 1; iterations <= convergence.maxIterations(); iterations++) {
      double linearTerm = tilted ? nu * target : 0;
      magnitude = 0;
      for (ArmDual arm : arms) {
        linearTerm += arm.multipliers()[0];
        magnitude = Math.max(magnitude, arm.magnitude());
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
      if ((gain <= tolerance / 100 && violation * violation <= tolerance) || (tilted && gain <= ROUNDING_GAIN)) {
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
    for (int i = 0; i < arms.length; i++) {
      if (!arms[i].linearise()) {
        return Double.NaN;
      }
      gain += arms[i].gain();
      variance += arms[i].residualVariance();
      miss += sign(i) * arms[i].adjustedMean();
      outcomeSquare += arms[i].outcomeSquare();
      violation = Math.max(violation, arms[i].violation());
    }
    if (!tilted) {
      return violation;
    }
    nuChange = miss / variance;
    gain += miss * nuChange;
    return variance > 0 ? Math.max(violation, Math.abs(miss) / Math.sqrt(outcomeSquare)) : Double.NaN;
  }

  private boolean step() {
    double share = 1;
    for (int attempt = 0; attempt < 8; attempt++) {
      double smallest = LEAST_RATIO;
      for (int i = 0; i < arms.length; i++) {
        smallest = Math.min(smallest, arms[i].tryStep(share, sign(i) * nuChange, LEAST_RATIO));
      }
      if (smallest == LEAST_RATIO) {
        for (ArmDual arm : arms) {
          arm.acceptStep();
        }
        nu += share * nuChange;
        return true;
      }
      // Each D is linear in the share, so this one just clears the floor.
      share *= 0.99 * (1 - LEAST_RATIO) / (1 - smallest);
    }
    return false;
  }

  private static int sign(int arm) {
    return 1 - 2 * arm;
  }
}
