package org.pelate.internal.data;

import org.pelate.internal.numeric.Vectors;

/** The weighted mean and standard deviation of a column over some tiles. */
record Moments(double mean, double deviation) {
  /** Values that differ by a few units in the last place, as 0.1 + 0.2 and 0.3 do, count as equal. */
  private static final double ROUNDING = 1e-15;

  /** Differences from the first value are summed, so that a large offset costs no accuracy. */
  static Moments of(double[][] column, Layout layout, int[] tiles) {
    double[] shifted = new double[layout.capacity()];
    double shift = column[tiles[0]][0];
    double total = 0;
    double sum = 0;
    for (int tile : tiles) {
      Vectors.affine(column[tile], 1, -shift, layout.size(tile), shifted);
      total += Vectors.sum(layout.weights(tile), layout.size(tile));
      sum += Vectors.dot(layout.weights(tile), shifted, layout.size(tile));
    }
    double mean = shift + sum / total;
    double squares = 0;
    for (int tile : tiles) {
      Vectors.affine(column[tile], 1, -mean, layout.size(tile), shifted);
      Vectors.multiply(shifted, shifted, layout.size(tile), shifted);
      squares += Vectors.dot(layout.weights(tile), shifted, layout.size(tile));
    }
    return new Moments(mean, Math.sqrt(squares / total));
  }

  /** Centres and scales a whole column in place, and returns its former moments. A constant one becomes 0. */
  static Moments standardise(double[][] column, Layout layout) {
    Moments moments = of(column, layout, layout.tiles());
    for (double[] tile : column) {
      shiftAndScale(tile, moments.mean, moments.constant() ? Double.POSITIVE_INFINITY : moments.deviation);
    }
    return moments;
  }

  static void shiftAndScale(double[] values, double origin, double unit) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (values[i] - origin) / unit;
    }
  }

  boolean constant() {
    return deviation <= rounding();
  }

  /** The size of the rounding error in the column's values. */
  double rounding() {
    return ROUNDING * Math.abs(mean);
  }
}
