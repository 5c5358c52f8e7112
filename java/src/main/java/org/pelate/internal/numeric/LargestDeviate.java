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
    double[] direction = new double[steps.length];
    for (int point = 1; point <= points; point++) {
      Cancellation.check();
      for (int k = 0; k < steps.length; k += 2) {
        double radius = Math.sqrt(-2 * StrictMath.log(fraction(point * steps[k])));
        direction[k] = radius * StrictMath.cos(2 * Math.PI * fraction(point * steps[k + 1]));
        direction[k + 1] = radius * StrictMath.sin(2 * Math.PI * fraction(point * steps[k + 1]));
      }
      double reach = 0;
      for (double[] row : root) {
        reach = Math.max(reach, Math.abs(Vectors.dot(row, direction, rank)));
      }
      reach = Math.min(1, reach / Math.sqrt(Vectors.dot(direction, direction, rank)));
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
