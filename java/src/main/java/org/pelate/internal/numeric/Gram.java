package org.pelate.internal.numeric;

import java.util.Arrays;

/** The weighted cross-products X'WX of an intercept and some columns, summed tile by tile into a lower triangle. */
public final class Gram {
  private final double[][] sums;
  private final double[] upperWeighted;
  private final double[] lowerWeighted;
  private final Products products;

  /** Room for the intercept and {@code columns} columns, in tiles of at most {@code rows} rows. */
  public Gram(int columns, int rows) {
    sums = new double[columns + 2][];
    for (int j = 0; j < sums.length; j++) {
      sums[j] = new double[j + 1];
    }
    upperWeighted = new double[columns > 3 ? rows : 0];
    lowerWeighted = new double[upperWeighted.length];
    products = new Products(upperWeighted.length);
  }

  /** The lower triangle, with the intercept first. Callers may change it. */
  public double[][] lower() {
    return sums;
  }

  public double get(int j, int k) {
    return j >= k ? sums[j][k] : sums[k][j];
  }

  public void clear() {
    for (double[] row : sums) {
      Arrays.fill(row, 0);
    }
  }

  public void add(Gram other) {
    for (int j = 0; j < sums.length; j++) {
      Vectors.addScaled(other.sums[j], 1, j + 1, sums[j]);
    }
  }

  /** Adds n rows of the {@code count} columns that start at {@code x[first]}. */
  public void add(double[] w, double[][] x, int first, int count, int n) {
    switch (count) {
      case 0 -> sums[0][0] += Vectors.sum(w, n);
      case 1, 2 -> addNarrow(w, x[first], x[first + count - 1], count, n);
      case 3 -> addThree(w, x[first], x[first + 1], x[first + 2], n);
      default -> {
        if (n < Products.LEAST_ROWS) {
          addShort(w, x, first, count, n);
        } else {
          addLong(w, x, first, count, n);
        }
      }
    }
  }

  private void addLong(double[] w, double[][] x, int first, int count, int n) {
    for (int j = 0; j <= count; j++) {
      Cancellation.check();
      Vectors.multiply(w, Vectors.column(x, first, count, j), n, upperWeighted);
      products.add(upperWeighted, x, first, j, n, sums[j]);
    }
  }

  private void addShort(double[] w, double[][] x, int first, int count, int n) {
    for (int j = 0; j <= count; j += 2) {
      Cancellation.check();
      Vectors.multiply(w, Vectors.column(x, first, count, j), n, upperWeighted);
      Vectors.multiply(w, Vectors.column(x, first, count, j + 1), n, lowerWeighted);
      for (int k = 0; k <= j; k += 4) {
        addBlock(x, first, count, j, k, n);
      }
    }
  }

  private void addNarrow(double[] w, double[] a, double[] b, int count, int n) {
    double total = 0;
    double sumA = 0;
    double sumB = 0;
    double sumAa = 0;
    double sumBa = 0;
    double sumBb = 0;
    for (int i = 0; i < n; i++) {
      double weightedA = w[i] * a[i];
      double weightedB = w[i] * b[i];
      total += w[i];
      sumA += weightedA;
      sumB += weightedB;
      sumAa += weightedA * a[i];
      sumBa += weightedB * a[i];
      sumBb += weightedB * b[i];
    }
    sums[0][0] += total;
    Vectors.addFirst(2, sums[1], 0, sumA, sumAa, 0, 0);
    Vectors.addFirst(count == 2 ? 3 : 0, sums[2], 0, sumB, sumBa, sumBb, 0);
  }

  private void addThree(double[] w, double[] a, double[] b, double[] c, int n) {
    double total = 0;
    double sumA = 0;
    double sumB = 0;
    double sumC = 0;
    double sumAa = 0;
    double sumBa = 0;
    double sumBb = 0;
    double sumCa = 0;
    double sumCb = 0;
    double sumCc = 0;
    for (int i = 0; i < n; i++) {
      double weightedA = w[i] * a[i];
      double weightedB = w[i] * b[i];
      double weightedC = w[i] * c[i];
      total += w[i];
      sumA += weightedA;
      sumB += weightedB;
      sumC += weightedC;
      sumAa += weightedA * a[i];
      sumBa += weightedB * a[i];
      sumBb += weightedB * b[i];
      sumCa += weightedC * a[i];
      sumCb += weightedC * b[i];
      sumCc += weightedC * c[i];
    }
    sums[0][0] += total;
    Vectors.addFirst(2, sums[1], 0, sumA, sumAa, 0, 0);
    Vectors.addFirst(3, sums[2], 0, sumB, sumBa, sumBb, 0);
    Vectors.addFirst(4, sums[3], 0, sumC, sumCa, sumCb, sumCc);
  }

  /** Rows j and j + 1 against columns k to k + 3: eight products for six loads, all held in registers. */
  private void addBlock(double[][] x, int first, int count, int j, int k, int n) {
    double[] upper = upperWeighted;
    double[] lower = lowerWeighted;
    double[] a = Vectors.column(x, first, count, k);
    double[] b = Vectors.column(x, first, count, k + 1);
    double[] c = Vectors.column(x, first, count, k + 2);
    double[] d = Vectors.column(x, first, count, k + 3);
    double upperA = 0;
    double upperB = 0;
    double upperC = 0;
    double upperD = 0;
    double lowerA = 0;
    double lowerB = 0;
    double lowerC = 0;
    double lowerD = 0;
    for (int i = 0; i < n; i++) {
      upperA += upper[i] * a[i];
      upperB += upper[i] * b[i];
      upperC += upper[i] * c[i];
      upperD += upper[i] * d[i];
      lowerA += lower[i] * a[i];
      lowerB += lower[i] * b[i];
      lowerC += lower[i] * c[i];
      lowerD += lower[i] * d[i];
    }
    Vectors.addFirst(j + 1 - k, sums[j], k, upperA, upperB, upperC, upperD);
    Vectors.addFirst(j + 2 - k, sums[j + 1], k, lowerA, lowerB, lowerC, lowerD);
  }
}
