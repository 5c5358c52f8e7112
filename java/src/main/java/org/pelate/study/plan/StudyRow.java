package org.pelate.study.plan;

/**
 * How one procedure did in one setting, over the samples in which it gave an interval.
 *
 * @param setting the cell
 * @param procedure the interval
 * @param relativeBiasPercent 100 times the bias over the true effect; NaN if that is 0
 * @param meanSquaredError of the estimate
 * @param coverage the share of intervals that contain the true effect
 * @param length their mean length
 * @param rejection the share that leave out 0
 * @param failed the samples in which it gave none
 */
public record StudyRow(Setting setting, Procedure procedure, Average relativeBiasPercent, Average meanSquaredError,
    Average coverage, Average length, Average rejection, int failed) {
  /**
   * A mean over samples.
   *
   * @param value the mean
   * @param standardError its Monte Carlo standard error
   */
  public record Average(double value, double standardError) {}
}
