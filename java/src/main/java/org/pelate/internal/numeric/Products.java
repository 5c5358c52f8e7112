package org.pelate.internal.numeric;

/**
 * X'v for an intercept and some columns, as {@link Vectors#addProducts} gives it, but with vector instructions. HotSpot
 * will not reorder a sum, so the order is written out: entry i + LANES of a running array is entry i plus row i's
 * product, and the last LANES entries then hold partial sums. The stores take the time, so row i + FOLD shares that of
 * row i. Both distances must be constants, or HotSpot cannot tell that the stores spare the loads.
 */
public final class Products {
  /** Below this many rows, adding up the lanes costs more than they save. */
  static final int LEAST_ROWS = 256;

  private static final int LANES = 32;
  private static final int FOLD = 256;

  /** The first LANES entries of each stretch of 2 FOLD are never written, so its sums start from 0. */
  private final double[] running;

  /** For at most this many rows. */
  public Products(int rows) {
    running = new double[rows + LANES];
  }

  /** Adds the transposed matrix times v to out. */
  public void add(double[] v, double[][] x, int first, int count, int n, double[] out) {
    if (n < LEAST_ROWS) {
      Vectors.addProducts(v, x, first, count, n, out);
      return;
    }
    for (int j = 0; j <= count; j++) {
      out[j] += dot(v, Vectors.column(x, first, count, j), n);
    }
  }

  private double dot(double[] a, double[] b, int n) {
    double total = 0;
    for (int start = 0; start < n; start += 2 * FOLD) {
      int end = Math.min(n, start + FOLD);
      int unpaired = Math.max(start, Math.min(end, n - FOLD));
      addPairs(a, b, start, unpaired, running);
      addSingles(a, b, unpaired, end, running);
      for (int i = end; i < end + LANES; i += 4) {
        total += (running[i] + running[i + 1]) + (running[i + 2] + running[i + 3]);
      }
    }
    return total;
  }

  private static void addPairs(double[] a, double[] b, int from, int to, double[] sums) {
    for (int i = from; i < to; i++) {
      sums[i + LANES] = sums[i] + (a[i] * b[i] + a[i + FOLD] * b[i + FOLD]);
    }
  }

  private static void addSingles(double[] a, double[] b, int from, int to, double[] sums) {
    for (int i = from; i < to; i++) {
      sums[i + LANES] = sums[i] + a[i] * b[i];
    }
  }
}
