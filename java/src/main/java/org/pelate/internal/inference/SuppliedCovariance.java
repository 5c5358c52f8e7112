package org.pelate.internal.inference;

import java.util.Arrays;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.numeric.Vectors;

/** The covariance that the caller's own design gives for the totals of the cells' influence values. */
final class SuppliedCovariance {
  /** Some designs' formulas are differences, which may miss symmetry or 0 by this share of the largest variance. */
  private static final double ROUNDING = 1e-8;

  private SuppliedCovariance() {}

  static Spread.Covariance of(UnitInfluence influence) {
    Estimator estimator = influence.estimator();
    Cells cells = estimator.allCells();
    double[][] ofMeans = influence.units().sampling().totalsCovariance().orElseThrow().apply(influence.cellsByRow());
    double largest = check(ofMeans, cells.count());
    double[][] linked = new double[cells.count()][cells.count()];
    double[] variances = new double[cells.count()];
    for (int j = 0; j < linked.length; j++) {
      for (int k = 0; k < linked.length; k++) {
        linked[j][k] = estimator.linkSlope(j) * estimator.linkSlope(k) * (ofMeans[j][k] + ofMeans[k][j]) / 2;
      }
      variances[j] = nonNegative(ofMeans[j][j], largest, cells, j);
    }
    // A term is its cell less the reference: first in the rows, then in the columns.
    for (int term = 0; term < cells.comparisonCount(); term++) {
      int cell = cells.cellOf(term);
      Vectors.addScaled(linked[cells.referenceOf(cell)], -1, linked.length, linked[cell]);
      for (double[] row : linked) {
        row[cell] -= row[cells.referenceOf(cell)];
      }
    }
    for (int cell = 0; cell < linked.length; cell++) {
      double slope = estimator.linkSlope(cell);
      linked[cell][cell] = nonNegative(linked[cell][cell], largest * slope * slope, cells, cell);
    }
    return new Spread.Covariance(linked, variances);
  }

  /** Returns the largest variance. */
  private static double check(double[][] covariance, int count) {
    boolean valid = covariance != null && covariance.length == count;
    double largest = 0;
    for (int j = 0; valid && j < count; j++) {
      valid = covariance[j] != null && covariance[j].length == count
          && Arrays.stream(covariance[j]).allMatch(Double::isFinite);
      largest = valid ? Math.max(largest, Math.abs(covariance[j][j])) : largest;
    }
    if (!valid) {
      throw new PelateException(Code.DATA, "The design's covariance must be a finite matrix with " + count + " rows "
          + "and columns, one for each cell. Check that the design gives a variance for a total of these rows.");
    }
    return largest;
  }

  private static double nonNegative(double variance, double largest, Cells cells, int cell) {
    if (variance < -ROUNDING * largest) {
      throw new PelateException(Code.DATA, "The design gives a negative variance for the " + cells.describe(cell)
          + ", as a formula with joint probabilities can. Use another of its variance formulas, or replicate weights.");
    }
    return Math.max(0, variance);
  }
}
