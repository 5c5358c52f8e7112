package org.pelate.report;

/**
 * A ratio or an odds ratio on its own scale, where 1 is no effect.
 *
 * @param name that of its term
 * @param estimate its estimate
 * @param interval its confidence interval
 * @param pValue the two-sided p-value for 1
 */
public record Ratio(String name, double estimate, Interval interval, double pValue) {}
