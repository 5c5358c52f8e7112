package org.pelate.internal.inference;

import org.pelate.internal.data.Cells;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Effect;

/**
 * Weighted sums of squares and products about the mean, of shifts in the cells' means that are already near 0. The
 * products are in the coordinates of {@link Curve#covariance()}.
 */
final class Spread {
  private final Estimator estimator;
  private final Cells cells;
  private final double[] linkedMeans;
  private final double[] slopes;
  private final double[] coordinates;
  private final double[] sums;
  private final double[][] products;
  private final double[] meanSums;
  private final double[] meanSquares;
  private double total;

  /** The covariance of the coordinates, and the variances of the means. */
  record Covariance(double[][] coordinates, double[] means) {}

  Spread(Estimator estimator) {
    this.estimator = estimator;
    cells = estimator.cells();
    int count = cells.count();
    linkedMeans = new double[count];
    slopes = new double[count];
    for (int cell = 0; cell < count; cell++) {
      linkedMeans[cell] = estimator.scale().link(estimator.mean(cell));
      slopes[cell] = estimator.linkSlope(cell);
    }
    coordinates = new double[count];
    sums = new double[count];
    products = new double[count][count];
    meanSums = new double[count];
    meanSquares = new double[count];
  }

  /**
   * A negative weight takes back what was added before.
   *
   * @param curved whether the link is applied to the shifted means, and not its derivative to the shifts
   */
  void add(double weight, double[] shifts, boolean curved) {
    total += weight;
    boolean linked = curved && estimator.scale().effect() != Effect.DIFFERENCE;
    for (int cell = 0; cell < shifts.length; cell++) {
      double mean = estimator.mean(cell) + shifts[cell];
      coordinates[cell] = linked && estimator.scale().admits(mean, 0)
          ? estimator.scale().link(mean) - linkedMeans[cell] : slopes[cell] * shifts[cell];
      meanSums[cell] += weight * shifts[cell];
      meanSquares[cell] += weight * shifts[cell] * shifts[cell];
    }
    for (int term = 0; term < cells.termCount(); term++) {
      int cell = cells.cellOf(term);
      coordinates[cell] -= coordinates[cells.referenceOf(cell)];
    }
    for (int cell = 0; cell < shifts.length; cell++) {
      sums[cell] += weight * coordinates[cell];
      Vectors.addScaled(coordinates, weight * coordinates[cell], cell + 1, products[cell]);
    }
  }

  /** About their own mean, times the factor. */
  Covariance times(double factor) {
    return about(this, factor);
  }

  /** About the mean of other shifts, or about 0 if there are none. */
  Covariance about(Spread centre, double factor) {
    double share = centre.total > 0 ? 1 / centre.total : 0;
    double[][] covariance = new double[sums.length][sums.length];
    double[] variances = new double[sums.length];
    for (int j = 0; j < sums.length; j++) {
      double mean = share * centre.sums[j];
      for (int k = 0; k <= j; k++) {
        double other = share * centre.sums[k];
        covariance[j][k] = factor * (products[j][k] - mean * sums[k] + (total * mean - sums[j]) * other);
        covariance[k][j] = covariance[j][k];
      }
      covariance[j][j] = Math.max(0, covariance[j][j]);
      mean = share * centre.meanSums[j];
      variances[j] = factor * Math.max(0, meanSquares[j] - mean * (2 * meanSums[j] - total * mean));
    }
    return new Covariance(covariance, variances);
  }
}
