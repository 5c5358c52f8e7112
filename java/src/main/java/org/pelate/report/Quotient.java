package org.pelate.report;

/**
 * One term divided by another, with Fieller's confidence set: the values q at which the test of top - q bottom = 0 does
 * not reject. Where the bottom term is not clearly different from 0, the set is unbounded.
 *
 * @param name as in "ATE, outcome = cost / ATE, outcome = qaly"
 * @param estimate its estimate
 * @param standardError by the delta method, which means little where the set is unbounded
 * @param interval the least interval that holds the set; its limits may be infinite
 * @param excluded if the set is two rays, the values between them; otherwise its limits are NaN
 * @param pValue the two-sided p-value for 0
 */
public record Quotient(String name, double estimate, double standardError, Interval interval, Interval excluded,
    double pValue) {
  /** Returns whether a value is in the confidence set. */
  public boolean contains(double value) {
    return interval.contains(value) && !(excluded.lower() < value && value < excluded.upper());
  }
}
