package org.pelate.internal.inference;

import org.pelate.report.Interval;

/**
 * The values that a cell can have, and how few events it rests on. It is part of the stored formats.
 *
 * @param rarer the people with an event or those without one, whichever are fewer; infinite if it counts no events
 * @param effectiveSize Kish's, of the cell's weights; for a rate, times the mean time at risk
 */
public record Support(double lowest, double highest, double rarer, double effectiveSize) {
  public static final Support ANY = between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  private static final int ENOUGH_EVENTS = 10;
  private static final double ROUNDING = 1e-10;

  /** A range alone. */
  public static Support between(double lowest, double highest) {
    return new Support(lowest, highest, Double.POSITIVE_INFINITY, 1);
  }

  /** The range of one such value less another. */
  Support ofDifference() {
    return between(lowest - highest, highest - lowest);
  }

  /** But for rounding. */
  public boolean holds(double value) {
    return !(value < lowest - ROUNDING || value > highest * (1 + ROUNDING));
  }

  Interval cut(Interval limits) {
    return new Interval(inside(limits.lower()), inside(limits.upper()));
  }

  boolean hasFewEvents() {
    return rarer < ENOUGH_EVENTS;
  }

  /**
   * The least interval that holds both Wald's and the score interval at the effective size. Wald's has no length before
   * the first event, and on a logit or log scale it soars after one event of little weight.
   */
  Interval withFewEvents(double value, double standardError, double z) {
    Interval score = score(inside(value), z * z / effectiveSize);
    return cut(new Interval(Math.min(value - z * standardError, score.lower()),
        Math.max(value + z * standardError, score.upper())));
  }

  /**
   * The m at which (value - m)^2 = k V(m). For a value from 0 to the highest, V(m) = m (highest - m), which is Wilson's
   * (1927) interval. For a count, V(m) = m.
   */
  private Interval score(double value, double k) {
    boolean isBounded = Double.isFinite(highest);
    double square = isBounded ? 1 + k : 1;
    double centre = value + k * (isBounded ? highest : 1) / 2;
    double reach = Math.sqrt(Math.max(0, centre * centre - square * value * value));
    return new Interval((centre - reach) / square, (centre + reach) / square);
  }

  double inside(double value) {
    return Math.max(lowest, Math.min(highest, value));
  }
}
