package org.pelate.report;

/**
 * Wald's test that several contrasts are all 0.
 *
 * @param statistic Wald's W, which is chi-squared. If the covariance has d degrees of freedom, it is
 *     W (d - q + 1) / (d q), which is F
 * @param degrees the number of independent contrasts, q
 * @param denominatorDegrees d - q + 1; infinite if the covariance is taken as known
 * @param pValue the p-value
 */
public record JointTest(double statistic, int degrees, double denominatorDegrees, double pValue) {}
