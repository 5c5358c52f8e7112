package org.pelate.internal.numeric;

/**
 * X'v for an intercept and some columns, as {@link Vectors#addProducts} gives it, but with vector instructions. HotSpot
 * will not reorder a sum, so the order is written out: entry i + LANES of a running array is entry i plus row i's
 * product, and the last LANES entries then hold partial sums.
 */
public final class Products {
  private static final int LANES = 32;
  /** Below this many rows, adding up the lanes costs more than they save. */
  private static final int LEAST_ROWS = 8 * LANES;

  private final double[] even;
  private final double[] odd;

  /** For tiles of at most this many rows. */
  public Products(int rows) {
    even = new double[rows + LANES];
    odd = new double[rows + LANES];
  }

  /** Adds the transposed matrix times v to out. */
  public void add(double[] v, double[][] x, int first, int count, int n, double[] out) {
    if (n < LEAST_ROWS) {
      Vectors.addProducts(v, x, first, count, n, out);
      return;
    }
    for (int j = 0; j <= count; j += 2) {
      run(v, Vectors.column(x, first, count, j), Vectors.column(x, first, count, j + 1), n, even, odd);
      Vectors.addFirst(count + 1 - j, out, j, total(even, n), total(odd, n), 0, 0);
    }
  }

  private static void run(double[] v, double[] a, double[] b, int n, double[] sumsA, double[] sumsB) {
    for (int i = 0; i < n; i++) {
      // Every load comes before the stores, or HotSpot must fear that they overlap.
      double nextA = sumsA[i] + v[i] * a[i];
      double nextB = sumsB[i] + v[i] * b[i];
      sumsA[i + LANES] = nextA;
      sumsB[i + LANES] = nextB;
    }
  }

  private static double total(double[] sums, int n) {
    double total = 0;
    for (int i = n; i < n + LANES; i += 4) {
      total += (sums[i] + sums[i + 1]) + (sums[i + 2] + sums[i + 3]);
    }
    return total;
  }
}
