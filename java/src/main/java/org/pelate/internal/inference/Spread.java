package org.pelate.internal.inference;

import org.pelate.internal.data.Cells;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Effect;

/**
 * Weighted sums of squares and products about the mean, of shifts in the cells' means that are already near 0. The
 * products are in the coordinates of {@link Estimates#covariance()}.
 */
final class Spread {
  /** So many units make a part for one thread; the parts are added up in order. */
  private static final int PART = 1 << 16;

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
  record Covariance(double[][] coordinates, double[] means) {
    /** Takes away what rounding has left of a coordinate's variance. */
    void clear(int cell) {
      for (int other = 0; other < means.length; other++) {
        coordinates[cell][other] = 0;
        coordinates[other][cell] = 0;
      }
    }
  }

  Spread(Estimator estimator) {
    this.estimator = estimator;
    cells = estimator.allCells();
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

  /** Adds one unit to the sums, with room for its shifts. */
  interface Adder {
    void add(Spread sums, int entry, double[] shifts);
  }

  /** The sums over many units. */
  static Spread of(Estimator estimator, int entries, Adder adder) {
    Spread[] parts = new Spread[entries / PART + 1];
    estimator.models().sample().workers().each(parts.length, part -> {
      Cancellation.check();
      Spread sums = new Spread(estimator);
      double[] shifts = new double[estimator.allCells().count()];
      for (int entry = part * PART; entry < Math.min(entries, (part + 1) * PART); entry++) {
        adder.add(sums, entry, shifts);
      }
      parts[part] = sums;
    });
    for (int part = 1; part < parts.length; part++) {
      parts[0].add(parts[part]);
    }
    return parts[0];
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
      coordinates[cell] = linked && slopes[cell] != 0 && estimator.scale().admits(mean, 0)
          ? estimator.scale().link(mean) - linkedMeans[cell] : slopes[cell] * shifts[cell];
      meanSums[cell] += weight * shifts[cell];
      meanSquares[cell] += weight * shifts[cell] * shifts[cell];
    }
    for (int term = 0; term < cells.comparisonCount(); term++) {
      int cell = cells.cellOf(term);
      coordinates[cell] -= coordinates[cells.referenceOf(cell)];
    }
    for (int cell = 0; cell < shifts.length; cell++) {
      sums[cell] += weight * coordinates[cell];
      Vectors.addScaled(coordinates, weight * coordinates[cell], cell + 1, products[cell]);
    }
  }

  /** Each term's sum of squares about 0. */
  double[] termSquares() {
    double[] squares = new double[cells.termCount()];
    for (int term = 0; term < squares.length; term++) {
      squares[term] = products[cells.cellOf(term)][cells.cellOf(term)];
    }
    return squares;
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

  private void add(Spread other) {
    total += other.total;
    Vectors.addScaled(other.sums, 1, sums.length, sums);
    Vectors.addScaled(other.meanSums, 1, sums.length, meanSums);
    Vectors.addScaled(other.meanSquares, 1, sums.length, meanSquares);
    for (int cell = 0; cell < sums.length; cell++) {
      Vectors.addScaled(other.products[cell], 1, cell + 1, products[cell]);
    }
  }
}
