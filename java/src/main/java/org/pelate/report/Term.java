package org.pelate.report;

/**
 * An estimated contrast of cells. Ratios are on the log scale.
 *
 * @param name as in "ATE", "b vs a" or "ATE, sex = female"
 * @param estimate its estimate
 * @param standardError its standard error
 * @param interval its confidence interval
 * @param pValue the two-sided p-value for 0, which agrees with the interval
 * @param wald whether both are Wald's: the method has no likelihood, or the contrast spans horizons, which share rows
 */
public record Term(String name, double estimate, double standardError, Interval interval, double pValue,
    boolean wald) {}
