package org.pelate.internal.likelihood;

import java.util.Arrays;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Gram;

/**
 * One cell's block of the dual problem: the multipliers t = (gamma, lambda, nu) of its constraints sum(p) = 1,
 * sum(p u) = 0 and a constraint on sum(p y), with the Newton system at t. Since p = q D for q = a / D^2, the Hessian
 * G = sum(q x x') of x = (1, u, y) also gives the gradient, as G t.
 */
final class CellDual {
  /** Beyond this, the terms of G t cancel so much that the gradient is summed directly. */
  private static final double CANCELLING = 1e3;

  private final CellRows rows;
  private final Gram gram;
  private final Cholesky factor;
  private final double[] multipliers;
  private final double[] trial;
  private final double[] means;
  private final double[] direction;
  private final double[] regression;
  private final double[] spreads;
  /** The position of y in x, which is also the number of the other multipliers. */
  private int last;
  private double totalBase;
  private double gain;
  private double residualVariance;
  private double adjustedMean;

  CellDual(CellRows rows) {
    this.rows = rows;
    int size = rows.constraints() + 2;
    gram = new Gram(size - 1, rows.capacity());
    factor = new Cholesky(size);
    multipliers = new double[size];
    trial = new double[size];
    means = new double[size];
    direction = new double[size];
    regression = new double[size];
    spreads = new double[size];
  }

  /** Starts at p = a with the given constraints, and returns the cross-products under b. */
  Gram start(int[] active, int activeCount) {
    rows.activate(active, activeCount);
    last = activeCount + 1;
    Arrays.fill(multipliers, 0);
    multipliers[0] = 1;
    rows.baseProducts(gram);
    totalBase = gram.get(0, 0);
    for (int j = 0; j <= last; j++) {
      spreads[j] = Math.sqrt(gram.get(j, j) / totalBase);
    }
    return gram;
  }

  void copyFrom(CellDual other) {
    last = other.last;
    totalBase = other.totalBase;
    for (int j = 0; j <= last; j++) {
      multipliers[j] = other.multipliers[j];
      spreads[j] = other.spreads[j];
      System.arraycopy(other.gram.lower()[j], 0, gram.lower()[j], 0, j + 1);
    }
  }

  /** Solves the Newton system for gamma and lambda at fixed nu. Returns false if it is singular. */
  boolean linearise() {
    boolean cancelling = magnitude() * gram.get(0, 0) > CANCELLING * totalBase;
    if (last == 2 && !cancelling) {
      return lineariseOneConstraint(gram.lower()[0][0], gram.lower()[1], gram.lower()[2]);
    }
    if (factor.factor(gram.lower(), last, 0) < last) {
      return false;
    }
    if (cancelling) {
      rows.totals(multipliers, means);
    } else {
      for (int j = 0; j <= last; j++) {
        means[j] = 0;
        for (int k = 0; k <= last; k++) {
          means[j] += gram.get(j, k) * multipliers[k];
        }
      }
    }
    means[0] -= totalBase;
    double[] withOutcome = gram.lower()[last];
    for (int j = 0; j < last; j++) {
      direction[j] = means[j];
      regression[j] = withOutcome[j];
    }
    factor.solve(direction);
    factor.solve(regression);
    double gainSum = 0;
    double varianceSum = withOutcome[last];
    double meanSum = means[last];
    for (int j = 0; j < last; j++) {
      gainSum += means[j] * direction[j];
      varianceSum -= withOutcome[j] * regression[j];
      meanSum -= means[j] * regression[j];
    }
    gain = gainSum / totalBase;
    residualVariance = varianceSum / totalBase;
    adjustedMean = meanSum / totalBase;
    return gain >= 0;
  }

  /** The same, written out for the usual case; in a small sample the loops above take a tenth of a replicate. */
  private boolean lineariseOneConstraint(double total, double[] ofU, double[] ofY) {
    means[0] = total * multipliers[0] + ofU[0] * multipliers[1] + ofY[0] * multipliers[2] - totalBase;
    means[1] = ofU[0] * multipliers[0] + ofU[1] * multipliers[1] + ofY[1] * multipliers[2];
    means[2] = ofY[0] * multipliers[0] + ofY[1] * multipliers[1] + ofY[2] * multipliers[2];
    double inverse = 1 / (total * ofU[1] - ofU[0] * ofU[0]);
    direction[0] = (ofU[1] * means[0] - ofU[0] * means[1]) * inverse;
    direction[1] = (total * means[1] - ofU[0] * means[0]) * inverse;
    regression[0] = (ofU[1] * ofY[0] - ofU[0] * ofY[1]) * inverse;
    regression[1] = (total * ofY[1] - ofU[0] * ofY[0]) * inverse;
    gain = (means[0] * direction[0] + means[1] * direction[1]) / totalBase;
    residualVariance = (ofY[2] - ofY[0] * regression[0] - ofY[1] * regression[1]) / totalBase;
    adjustedMean = (means[2] - means[0] * regression[0] - means[1] * regression[1]) / totalBase;
    return inverse > 0 && Double.isFinite(inverse) && gain >= 0;
  }

  /** Evaluates a share of the Newton step in which nu changes by the given amount; see {@link CellRows#products}. */
  double tryStep(double share, double nuChange, double floor) {
    for (int j = 0; j < last; j++) {
      trial[j] = multipliers[j] + share * (direction[j] - nuChange * regression[j]);
    }
    trial[last] = multipliers[last] + share * nuChange;
    return rows.products(multipliers, trial, floor, gram);
  }

  void acceptStep() {
    System.arraycopy(trial, 0, multipliers, 0, last + 1);
  }

  /** The squared Newton decrement at fixed nu: twice what the step would gain. */
  double gain() {
    return gain;
  }

  /** V: the residual sum of squares of y on (1, u) under the weights q. */
  double residualVariance() {
    return residualVariance;
  }

  /** The mean square of y under a. */
  double outcomeSquare() {
    return spreads[last] * spreads[last];
  }

  /** sum(p y) after the Newton step at fixed nu, with an error of the order of the gain. */
  double adjustedMean() {
    return adjustedMean;
  }

  /** The largest error in sum(p) = 1 or sum(p u) = 0, relative to the column's size. */
  double violation() {
    double largest = 0;
    for (int j = 0; j < last; j++) {
      largest = Math.max(largest, Math.abs(means[j]) / (spreads[j] * totalBase));
    }
    return largest;
  }

  /** The typical size of the terms of D, which grows without bound at the edge of the hull. */
  double magnitude() {
    double sum = 0;
    for (int j = 0; j <= last; j++) {
      sum += Math.abs(multipliers[j]) * spreads[j];
    }
    return sum;
  }

  /** The arm's share of the rise in the dual objective since {@code from}: sum(a log D) - gamma. */
  double riseSince(CellDual from) {
    return rows.logRatio(from.multipliers, multipliers) / totalBase - (multipliers[0] - from.multipliers[0]);
  }

  double[] multipliers() {
    return multipliers;
  }

  /**
   * The coefficients of y on (1, u) under the weights q. At a solution the intercept is sum(p y), since the residuals
   * are orthogonal to D and q D = p.
   */
  double[] regression() {
    return regression;
  }

  double totalBase() {
    return totalBase;
  }

  /** Multiplies, in place, by the inverse Hessian in gamma and lambda. */
  double[] solve(double[] vector) {
    factor.factor(gram.lower(), last, 0);
    factor.solve(vector);
    return vector;
  }

  /** The roots of the inverse Hessian in gamma and lambda; see {@link Cholesky#inverseRoot}. */
  double[][] inverseRoot() {
    factor.factor(gram.lower(), last, 0);
    return factor.inverseRoot();
  }
}
