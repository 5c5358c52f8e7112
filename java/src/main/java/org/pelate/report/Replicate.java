package org.pelate.report;

/**
 * One bootstrap replicate.
 *
 * @param estimate the effect in the resample; NaN if it failed
 * @param statistic its -2 log likelihood ratio at the full sample's estimate; NaN if it failed or the method has none
 * @param status {@code "ok"}, or the code of the failure in lower case, such as {@code "calibration"}
 */
public record Replicate(double estimate, double statistic, String status) {}
