package org.pelate.internal.numeric;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.primes.Primes;

/**
 * The distribution of the largest |z| among correlated deviates. With z = L (radius x direction), the largest is the
 * radius times m(direction), and the radius has a known law. So only directions are sampled, on Richtmyer's lattice,
 * which needs no seed.
 */
public final class LargestDeviate {
  private static final int BINS = 1000;
  private static final long WORK = 200_000_000;

  private final Student student;
  private final int count;
  private final int rank;
  /** For each narrow range of m: the share of the directions in it, and their mean m. */
  private final double[] shares = new double[BINS + 1];
  private final double[] reaches = new double[BINS + 1];

  /** {@code root} has a row of length 1 for each deviate; their inner products are the correlations. */
  public LargestDeviate(double[][] root, Student student, int mostDirections) {
    this.student = student;
    count = root.length;
    rank = root[0].length;
    int points = (int) Math.max(4000, Math.min(mostDirections, WORK / ((long) count * rank)));
    double[] steps = new double[rank + rank % 2];
    for (int k = 0, prime = 2; k < steps.length; k++, prime = Primes.nextPrime(prime + 1)) {
      steps[k] = Math.sqrt(prime);
    }
    double[][] directions = new double[steps.length][Vectors.TILE];
    for (int done = 0; done < points; done += Vectors.TILE) {
      int n = Math.min(Vectors.TILE, points - done);
      for (int k = 0; k < steps.length; k += 2) {
        Cancellation.check();
        normalPairs(done + 1, n, steps[k], steps[k + 1], directions[k], directions[k + 1]);
      }
      tally(root, directions, n, points);
    }
  }

  /** Box and Muller's, at n points of the lattice. The angle grows by a constant, so each is a turn of the last. */
  private static void normalPairs(int first, int n, double ofRadius, double ofAngle, double[] x, double[] y) {
    double cos = StrictMath.cos(2 * Math.PI * fraction(first * ofAngle));
    double sin = StrictMath.sin(2 * Math.PI * fraction(first * ofAngle));
    double cosOfStep = StrictMath.cos(2 * Math.PI * fraction(ofAngle));
    double sinOfStep = StrictMath.sin(2 * Math.PI * fraction(ofAngle));
    for (int i = 0; i < n; i++) {
      double radius = Math.sqrt(-2 * StrictMath.log(fraction((first + i) * ofRadius)));
      x[i] = radius * cos;
      y[i] = radius * sin;
      double turned = cos * cosOfStep - sin * sinOfStep;
      sin = sin * cosOfStep + cos * sinOfStep;
      cos = turned;
    }
  }

  /** Puts n directions into their bins. A triangular root ends many rows in zeros, which are passed over. */
  private void tally(double[][] root, double[][] directions, int n, int points) {
    double[] largest = new double[n];
    double[] deviates = new double[n];
    double[] coefficients = new double[rank + 1];
    for (double[] row : root) {
      Cancellation.check();
      int used = rank;
      while (used > 1 && row[used - 1] == 0) {
        used--;
      }
      System.arraycopy(row, 0, coefficients, 1, used);
      Vectors.linear(directions, 0, used, coefficients, n, deviates);
      for (int i = 0; i < n; i++) {
        largest[i] = Math.max(largest[i], Math.abs(deviates[i]));
      }
    }
    double[] squares = new double[n];
    for (int k = 0; k < rank; k++) {
      Vectors.addProduct(directions[k], directions[k], n, squares);
    }
    for (int i = 0; i < n; i++) {
      double reach = Math.min(1, largest[i] / Math.sqrt(squares[i]));
      shares[(int) (reach * BINS)] += 1.0 / points;
      reaches[(int) (reach * BINS)] += reach / points;
    }
  }

  /** P(largest above z), which lies between one deviate's tail and Bonferroni's bound. */
  public double tail(double z) {
    double tail = 0;
    for (int bin = 0; bin <= BINS; bin++) {
      if (shares[bin] > 0) {
        double radius = z * shares[bin] / reaches[bin];
        tail += shares[bin] * student.squaresTail(radius * radius, rank);
      }
    }
    double single = student.twoSidedTail(z);
    return Math.min(Math.max(tail, single), Math.min(1, count * single));
  }

  public double criticalValue(double level) {
    double bonferroni = student.criticalValue(1 - (1 - level) / count);
    return new BrentSolver(1e-10).solve(200, z -> tail(z) - (1 - level), 0, 1.01 * bonferroni);
  }

  private static double fraction(double value) {
    return value - Math.floor(value);
  }
}
