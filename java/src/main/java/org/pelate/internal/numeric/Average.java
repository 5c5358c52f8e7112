package org.pelate.internal.numeric;

/** The weighted mean of a series of values, and how many standard errors that lies from 0. */
public final class Average {
  private double total;
  private double sum;
  private double squares;
  private double cross;
  private double squaredWeights;

  public void add(double weight, double value) {
    total += weight;
    sum += weight * value;
    squaredWeights += weight * weight;
    cross += weight * weight * value;
    squares += weight * weight * value * value;
  }

  public double mean() {
    return sum / total;
  }

  public double standardError() {
    return Math.sqrt(Math.max(0, squares - 2 * mean() * cross + mean() * mean() * squaredWeights)) / total;
  }

  public double z() {
    return sum == 0 ? 0 : mean() / standardError();
  }
}
