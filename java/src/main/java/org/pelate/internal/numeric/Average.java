package org.pelate.internal.numeric;

/** The weighted mean of a series of values, and how many standard errors that lies from 0. */
public final class Average {
  private double total;
  private double sum;
  private double squares;
  private double cross;
  private double squaredWeights;

  public void add(double weight, double value) {
    add(1, weight, value);
  }

  /** Adds so many copies of a value. */
  public void add(double copies, double weight, double value) {
    total += copies * weight;
    sum += copies * weight * value;
    squaredWeights += copies * weight * weight;
    cross += copies * weight * weight * value;
    squares += copies * weight * weight * value * value;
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
