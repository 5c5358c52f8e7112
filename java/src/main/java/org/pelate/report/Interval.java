package org.pelate.report;

/**
 * A confidence interval.
 *
 * @param lower the lower limit
 * @param upper the upper limit
 */
public record Interval(double lower, double upper) {
  /** Returns whether the value lies between the limits. */
  public boolean contains(double value) {
    return lower <= value && value <= upper;
  }

  /** Returns the distance between the limits. */
  public double length() {
    return upper - lower;
  }
}
