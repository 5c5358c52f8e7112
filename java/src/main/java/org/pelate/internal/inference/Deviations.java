package org.pelate.internal.inference;

/** Weighted sums of squares about the mean, for values of the effect and both means that are already near 0. */
final class Deviations {
  private final double[] sums = new double[3];
  private final double[] squares = new double[3];
  private double total;

  /** A negative weight takes back what was added before. */
  void add(double weight, double effect, double treated, double control) {
    total += weight;
    add(0, weight, effect);
    add(1, weight, treated);
    add(2, weight, control);
  }

  Variances sumsOfSquares(double factor) {
    return new Variances(factor * centred(0), factor * centred(1), factor * centred(2));
  }

  private void add(int which, double weight, double value) {
    sums[which] += weight * value;
    squares[which] += weight * value * value;
  }

  private double centred(int which) {
    return Math.max(0, squares[which] - sums[which] / total * sums[which]);
  }
}
