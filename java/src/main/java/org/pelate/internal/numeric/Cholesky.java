package org.pelate.internal.numeric;

import java.util.Arrays;

/**
 * A = L D L' for a positive semi-definite matrix, pivoted so that it reveals the rank. It runs some twenty times in
 * every replicate, so it reuses its storage. Once factored, it may be read from several threads.
 */
public final class Cholesky {
  private final double[][] factor;
  private final double[] remaining;
  private final double[] inversePivot;
  private final double[] scaledRow;
  private final int[] order;
  private int size;
  private int rank;

  public Cholesky(int capacity) {
    factor = new double[capacity][capacity];
    remaining = new double[capacity];
    inversePivot = new double[capacity];
    scaledRow = new double[capacity];
    order = new int[capacity];
  }

  /** Factors the leading block of a lower triangle until no pivot exceeds the floor, and returns the rank. */
  public int factor(double[][] lower, int blockSize, double floor) {
    size = blockSize;
    for (int j = 0; j < size; j++) {
      order[j] = j;
      remaining[j] = lower[j][j];
    }
    for (rank = 0; rank < size; rank++) {
      if (size > 64) {
        Cancellation.check();
      }
      int pivot = takeLargest();
      if (!(remaining[pivot] > floor)) {
        break;
      }
      inversePivot[rank] = 1 / remaining[pivot];
      for (int k = 0; k < rank; k++) {
        scaledRow[k] = factor[pivot][k] * remaining[order[k]];
      }
      for (int position = rank + 1; position < size; position++) {
        int j = order[position];
        double[] row = factor[j];
        double entry = (j > pivot ? lower[j][pivot] : lower[pivot][j]) - Vectors.dot(row, scaledRow, rank);
        row[rank] = entry * inversePivot[rank];
        remaining[j] -= entry * row[rank];
      }
    }
    return rank;
  }

  /** Whether column j is among the independent ones. */
  public boolean keeps(int j) {
    for (int position = 0; position < rank; position++) {
      if (order[position] == j) {
        return true;
      }
    }
    return false;
  }

  /** Overwrites b with a solution of A x = b that is 0 in the dependent columns. */
  public void solve(double[] b) {
    for (int position = 1; position < rank; position++) {
      double[] row = factor[order[position]];
      double value = b[order[position]];
      for (int k = 0; k < position; k++) {
        value -= row[k] * b[order[k]];
      }
      b[order[position]] = value;
    }
    for (int position = 0; position < size; position++) {
      b[order[position]] = position < rank ? b[order[position]] * inversePivot[position] : 0;
    }
    solveTransposed(b, rank - 1);
  }

  /** A basis of the vectors that A maps to 0. */
  public double[][] nullSpace() {
    double[][] basis = new double[size - rank][size];
    for (int position = rank; position < size; position++) {
      double[] vector = basis[position - rank];
      vector[order[position]] = 1;
      for (int k = 0; k < rank; k++) {
        vector[order[k]] = -factor[order[position]][k];
      }
      solveTransposed(vector, rank - 1);
    }
    return basis;
  }

  /** A matrix with a column for each unit of rank, whose product with its own transpose is A. */
  public double[][] root() {
    double[][] root = new double[size][rank];
    for (int position = 0; position < size; position++) {
      for (int k = 0; k <= Math.min(position, rank - 1); k++) {
        root[order[position]][k] = (k == position ? 1 : factor[order[position]][k]) / Math.sqrt(inversePivot[k]);
      }
    }
    return root;
  }

  /** Vectors r with x' inverse(A) x equal to the sum of the squared products r'x. */
  public double[][] inverseRoot() {
    double[][] roots = new double[rank][size];
    for (int position = 0; position < rank; position++) {
      Cancellation.check();
      roots[position][order[position]] = Math.sqrt(inversePivot[position]);
      solveTransposed(roots[position], position);
    }
    return roots;
  }

  /** Sets out to the sum, over the given roots, of the squared product with each row of an intercept and x. */
  public static void quadraticForms(double[][] roots, double[][] x, int first, int n, double[] scratch, double[] out) {
    Arrays.fill(out, 0, n, 0);
    for (double[] root : roots) {
      Cancellation.check();
      Vectors.linear(x, first, root.length - 1, root, n, scratch);
      Vectors.addProduct(scratch, scratch, n, out);
    }
  }

  private void solveTransposed(double[] b, int lastPosition) {
    for (int position = lastPosition; position > 0; position--) {
      double[] row = factor[order[position]];
      double value = b[order[position]];
      for (int k = 0; k < position; k++) {
        b[order[k]] -= row[k] * value;
      }
    }
  }

  private int takeLargest() {
    int best = rank;
    for (int position = rank + 1; position < size; position++) {
      if (remaining[order[position]] > remaining[order[best]]) {
        best = position;
      }
    }
    int pivot = order[best];
    order[best] = order[rank];
    order[rank] = pivot;
    return pivot;
  }
}
