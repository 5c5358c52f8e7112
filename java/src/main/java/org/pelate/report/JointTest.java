package org.pelate.report;

/**
 * Wald's test that several contrasts are all 0.
 *
 * @param statistic chi-squared; or F, which is that over the degrees, if the denominator's degrees are finite
 * @param degrees the number of independent contrasts
 * @param denominatorDegrees the degrees of freedom of the covariance; infinite if it is taken as known
 * @param pValue the p-value
 */
public record JointTest(double statistic, int degrees, double denominatorDegrees, double pValue) {}
