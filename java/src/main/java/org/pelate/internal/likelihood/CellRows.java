package org.pelate.internal.likelihood;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Elementary;
import org.pelate.internal.numeric.Gram;
import org.pelate.internal.numeric.Vectors;

/**
 * The rows of one cell's empirical likelihood, by tile: base weights b, constraint columns u and the outcome y. The
 * arrays are the caller's. Multipliers t give the denominators D = t'(1, u, y), and the weights p = a / D with
 * a = b / sum(b).
 */
public final class CellRows {
  private final int[] sizes;
  private final double[][] base;
  private final double[][][] given;
  private final double[][][] columns;
  private final double[] denominators;
  private final double[] previous;
  private final double[] scratch;
  private int count;

  public CellRows(int tiles, int constraints, int capacity) {
    sizes = new int[tiles];
    base = new double[tiles][];
    given = new double[tiles][constraints + 1][];
    columns = new double[tiles][constraints + 1][];
    denominators = new double[capacity];
    previous = new double[capacity];
    scratch = new double[capacity];
  }

  public void setTile(int tile, int size, double[] baseWeights, double[] outcome) {
    sizes[tile] = size;
    base[tile] = baseWeights;
    given[tile][constraints()] = outcome;
  }

  /** Sets a column whose weighted mean must be 0. */
  public void setConstraint(int tile, int constraint, double[] centred) {
    given[tile][constraint] = centred;
  }

  int constraints() {
    return given[0].length - 1;
  }

  int capacity() {
    return scratch.length;
  }

  /** From now on the columns are the first {@code activeCount} of the listed constraints, then the outcome. */
  void activate(int[] active, int activeCount) {
    count = activeCount + 1;
    for (int tile = 0; tile < sizes.length; tile++) {
      for (int k = 0; k < activeCount; k++) {
        columns[tile][k] = given[tile][active[k]];
      }
      columns[tile][activeCount] = given[tile][constraints()];
    }
  }

  /** The cross-products of (1, u, y) under the weights b. */
  void baseProducts(Gram gram) {
    gram.clear();
    for (int tile = 0; tile < sizes.length; tile++) {
      Cancellation.check();
      gram.add(base[tile], columns[tile], 0, count, sizes[tile]);
    }
  }

  /**
   * The cross-products under the weights b / D^2 at {@code to}, unless a denominator falls below {@code floor} times
   * its value at {@code from}. Returns the floor, or the smallest such ratio.
   */
  double products(double[] from, double[] to, double floor, Gram gram) {
    gram.clear();
    double smallest = floor;
    for (int tile = 0; tile < sizes.length; tile++) {
      int n = evaluate(tile, to, denominators);
      evaluate(tile, from, previous);
      smallest = smallestRatio(denominators, previous, smallest, n);
      if (smallest == floor) {
        overSquare(base[tile], denominators, n, scratch);
        gram.add(scratch, columns[tile], 0, count, n);
      }
    }
    return smallest;
  }

  /** The totals of (1, u, y) under the weights b / D. */
  void totals(double[] multipliers, double[] out) {
    Arrays.fill(out, 0);
    for (int tile = 0; tile < sizes.length; tile++) {
      weights(tile, multipliers, scratch);
      Vectors.addProducts(scratch, columns[tile], 0, count, sizes[tile], out);
    }
  }

  /** The totals of (1, u) times some values, under the weights b / D^2. */
  double[] productsWith(IntFunction<double[]> values, double[] multipliers) {
    double[] sums = new double[count];
    for (int tile = 0; tile < sizes.length; tile++) {
      int n = evaluate(tile, multipliers, denominators);
      overSquare(base[tile], denominators, n, scratch);
      Vectors.multiply(scratch, values.apply(tile), n, scratch);
      Vectors.addProducts(scratch, columns[tile], 0, count - 1, n, sums);
    }
    return sums;
  }

  /** The sum of b log(D at {@code to} / D at {@code from}). */
  double logRatio(double[] from, double[] to) {
    double sum = 0;
    for (int tile = 0; tile < sizes.length; tile++) {
      int n = evaluate(tile, to, denominators);
      evaluate(tile, from, previous);
      sum += Elementary.weightedLogRatio(base[tile], denominators, previous, n, scratch);
    }
    return sum;
  }

  /** Writes b / D. */
  void weights(int tile, double[] multipliers, double[] out) {
    Vectors.divide(base[tile], denominators, evaluate(tile, multipliers, denominators), out);
  }

  /** Writes b / D^2 times the quadratic form of (1, u) that the roots define. */
  void leverage(int tile, double[] multipliers, double[][] roots, double[] out) {
    int n = evaluate(tile, multipliers, denominators);
    Cholesky.quadraticForms(roots, columns[tile], 0, n, scratch, out);
    overSquare(base[tile], denominators, n, scratch);
    Vectors.multiply(out, scratch, n, out);
  }

  /** Whether a constraint's column takes both signs, without which its weighted mean cannot be 0. */
  public boolean straddlesZero(int constraint) {
    boolean below = false;
    boolean above = false;
    for (int tile = 0; tile < sizes.length; tile++) {
      for (int i = 0; i < sizes[tile]; i++) {
        below |= given[tile][constraint][i] < -CellLikelihood.NEGLIGIBLE;
        above |= given[tile][constraint][i] > CellLikelihood.NEGLIGIBLE;
      }
    }
    return below == above;
  }

  /** The largest size of a constraint's mean, active or not, under the weights b / D. */
  double constraintError(double[] multipliers, double totalBase) {
    double[] sums = new double[constraints() + 1];
    for (int tile = 0; tile < sizes.length; tile++) {
      weights(tile, multipliers, scratch);
      Vectors.addProducts(scratch, given[tile], 0, constraints(), sizes[tile], sums);
    }
    sums[0] -= totalBase;
    double largest = 0;
    for (double sum : sums) {
      largest = Math.max(largest, Math.abs(sum) / totalBase);
    }
    return largest;
  }

  /** A copy of the rows that outlives the sample. */
  CellData copy(double origin, double unit) {
    int rows = 0;
    for (int size : sizes) {
      rows += size;
    }
    double[] weights = new double[rows];
    double[][] joined = new double[constraints() + 1][rows];
    for (int tile = 0, at = 0; tile < sizes.length; at += sizes[tile++]) {
      System.arraycopy(base[tile], 0, weights, at, sizes[tile]);
      for (int k = 0; k < joined.length; k++) {
        System.arraycopy(given[tile][k], 0, joined[k], at, sizes[tile]);
      }
    }
    return new CellData(weights, Arrays.copyOf(joined, constraints()), joined[constraints()], origin, unit);
  }

  private int evaluate(int tile, double[] multipliers, double[] out) {
    Cancellation.check();
    Vectors.linear(columns[tile], 0, count, multipliers, sizes[tile], out);
    return sizes[tile];
  }

  private static double smallestRatio(double[] top, double[] bottom, double atMost, int n) {
    double smallest = atMost;
    for (int i = 0; i < n; i++) {
      if (top[i] < smallest * bottom[i]) {
        smallest = top[i] / bottom[i];
      }
    }
    return smallest;
  }

  private static void overSquare(double[] top, double[] bottom, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      out[i] = top[i] / (bottom[i] * bottom[i]);
    }
  }
}
