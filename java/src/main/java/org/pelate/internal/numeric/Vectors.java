package org.pelate.internal.numeric;

import java.util.Arrays;

/**
 * Loops over one tile of rows. HotSpot vectorises a loop only when it is element-wise and all its arrays share one
 * index, and never reorders a sum; so several sums run at a time to hide their latency.
 *
 * <p>"The matrix" below is an intercept followed by {@code count} columns that start at {@code x[first]}.
 */
public final class Vectors {
  /** Rows in a tile: six columns of a resample then fit the first-level cache. */
  public static final int TILE = 1024;

  private static final double[] ONES = filled(1);
  private static final double[] ZEROS = filled(0);

  private Vectors() {}

  /** A shared tile of ones or of zeros, which must not be written to. */
  public static double[] indicator(boolean on) {
    return on ? ONES : ZEROS;
  }

  /** Column j of the matrix; ones for the intercept and for the padding after the last column. */
  public static double[] column(double[][] x, int first, int count, int j) {
    return j == 0 || j > count ? ONES : x[first + j - 1];
  }

  /** Sets out to the matrix times beta. */
  public static void linear(double[][] x, int first, int count, double[] beta, int n, double[] out) {
    int j = count & 3;
    switch (j) {
      case 0 -> Arrays.fill(out, 0, n, beta[0]);
      case 1 -> affine(x[first], beta[1], beta[0], n, out);
      case 2 -> affine2(x[first], x[first + 1], beta, n, out);
      default -> affine3(x[first], x[first + 1], x[first + 2], beta, n, out);
    }
    for (; j < count; j += 4) {
      addFour(x, first + j, beta, j + 1, n, out);
    }
  }

  /** Adds the transposed matrix times v to out. */
  public static void addProducts(double[] v, double[][] x, int first, int count, int n, double[] out) {
    int j = 0;
    for (; j + 1 < count; j += 4) {
      addFourProducts(v, x, first, count, j, n, out);
    }
    if (j <= count) {
      double[] a = column(x, first, count, j);
      double[] b = column(x, first, count, j + 1);
      double sumA = 0;
      double sumB = 0;
      for (int i = 0; i < n; i++) {
        sumA += v[i] * a[i];
        sumB += v[i] * b[i];
      }
      addFirst(count + 1 - j, out, j, sumA, sumB, 0, 0);
    }
  }

  /** The same for columns j to j + 3 alone. Unless j is 0, n may exceed a tile. */
  public static void addFourProducts(double[] v, double[][] x, int first, int count, int j, int n, double[] out) {
    double[] a = column(x, first, count, j);
    double[] b = column(x, first, count, Math.min(count, j + 1));
    double[] c = column(x, first, count, Math.min(count, j + 2));
    double[] d = column(x, first, count, Math.min(count, j + 3));
    double sumA = 0;
    double sumB = 0;
    double sumC = 0;
    double sumD = 0;
    for (int i = 0; i < n; i++) {
      sumA += v[i] * a[i];
      sumB += v[i] * b[i];
      sumC += v[i] * c[i];
      sumD += v[i] * d[i];
    }
    addFirst(count + 1 - j, out, j, sumA, sumB, sumC, sumD);
  }

  /** Adds at most {@code wanted} of four sums to out, from position j on. */
  static void addFirst(int wanted, double[] out, int j, double a, double b, double c, double d) {
    if (wanted > 0) {
      out[j] += a;
    }
    if (wanted > 1) {
      out[j + 1] += b;
    }
    if (wanted > 2) {
      out[j + 2] += c;
    }
    if (wanted > 3) {
      out[j + 3] += d;
    }
  }

  public static double dot(double[] a, double[] b, int n) {
    double even = (n & 1) == 0 ? 0 : a[n - 1] * b[n - 1];
    double odd = 0;
    for (int i = 1; i < n; i += 2) {
      even += a[i - 1] * b[i - 1];
      odd += a[i] * b[i];
    }
    return even + odd;
  }

  public static double sum(double[] a, int n) {
    return dot(a, ONES, n);
  }

  /** Sets out to slope a + intercept. */
  public static void affine(double[] a, double slope, double intercept, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      out[i] = intercept + slope * a[i];
    }
  }

  /** Adds factor a to out. */
  public static void addScaled(double[] a, double factor, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      out[i] += factor * a[i];
    }
  }

  public static void multiply(double[] a, double[] b, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      out[i] = a[i] * b[i];
    }
  }

  public static void divide(double[] a, double[] b, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      out[i] = a[i] / b[i];
    }
  }

  /** Adds the element-wise product of a and b to out. */
  public static void addProduct(double[] a, double[] b, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      out[i] += a[i] * b[i];
    }
  }

  /** Moves each element into [-bound, bound]. */
  public static void clamp(double[] a, double bound, int n) {
    for (int i = 0; i < n; i++) {
      a[i] = Math.max(-bound, Math.min(bound, a[i]));
    }
  }

  /** Two columns at a time, which share the reading of the index. */
  public static void gather(double[] a, double[] b, int[] index, int n, double[] outA, double[] outB) {
    for (int i = 0; i < n; i++) {
      int from = index[i];
      outA[i] = a[from];
      outB[i] = b[from];
    }
  }

  private static void affine2(double[] a, double[] b, double[] beta, int n, double[] out) {
    double intercept = beta[0];
    double slopeA = beta[1];
    double slopeB = beta[2];
    for (int i = 0; i < n; i++) {
      out[i] = intercept + slopeA * a[i] + slopeB * b[i];
    }
  }

  private static void affine3(double[] a, double[] b, double[] c, double[] beta, int n, double[] out) {
    double intercept = beta[0];
    double slopeA = beta[1];
    double slopeB = beta[2];
    double slopeC = beta[3];
    for (int i = 0; i < n; i++) {
      out[i] = intercept + slopeA * a[i] + slopeB * b[i] + slopeC * c[i];
    }
  }

  private static void addFour(double[][] x, int column, double[] beta, int j, int n, double[] out) {
    double[] a = x[column];
    double[] b = x[column + 1];
    double[] c = x[column + 2];
    double[] d = x[column + 3];
    double slopeA = beta[j];
    double slopeB = beta[j + 1];
    double slopeC = beta[j + 2];
    double slopeD = beta[j + 3];
    for (int i = 0; i < n; i++) {
      out[i] += slopeA * a[i] + slopeB * b[i] + slopeC * c[i] + slopeD * d[i];
    }
  }

  private static double[] filled(double value) {
    double[] tile = new double[TILE];
    Arrays.fill(tile, value);
    return tile;
  }
}
