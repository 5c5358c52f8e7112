package org.pelate.report;

/**
 * The mean outcome that the target population would have under one arm's treatment.
 *
 * @param estimate its estimate
 * @param standardError its standard error
 * @param interval from the likelihood ratio scaled by that standard error, or Wald's for a method without one
 */
public record ArmMean(double estimate, double standardError, Interval interval) {}
