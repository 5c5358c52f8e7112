package org.pelate.report;

/**
 * A test of one value of the effect. It rejects exactly the values that the interval leaves out.
 *
 * @param theta the value tested, on the scale of the estimate
 * @param statistic the unscaled -2 log likelihood ratio, infinite outside the convex hull; or the squared z of Wald
 * @param scale what the statistic is divided by to be chi-squared on one degree of freedom, or F under the jackknife
 *     of clusters; NaN if the bootstrap calibrates it
 * @param pValue the two-sided p-value
 */
public record EffectTest(double theta, double statistic, double scale, double pValue) {}
