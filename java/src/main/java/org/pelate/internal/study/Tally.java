package org.pelate.internal.study;

import java.util.Arrays;
import org.pelate.report.Interval;
import org.pelate.study.plan.Setting;
import org.pelate.study.plan.StudyPlan;
import org.pelate.study.plan.StudyRow;

/**
 * The layout of a chunk's sums. Each procedure has, in this order: the usable samples, the sums of the error, its
 * square and its fourth power, the intervals that cover, the sums of the length and its square, and the rejections.
 * Checkpoints store it.
 */
final class Tally {
  static final int SIZE = 8;

  private Tally() {}

  static void add(double[] sums, int procedure, double truth, double estimate, Interval interval) {
    double error = estimate - truth;
    double[] terms = {1, error, error * error, error * error * error * error, interval.contains(truth) ? 1 : 0,
        interval.length(), interval.length() * interval.length(), interval.contains(0) ? 0 : 1};
    for (int k = 0; k < SIZE; k++) {
      sums[procedure * SIZE + k] += terms[k];
    }
  }

  static StudyRow row(StudyPlan plan, Setting setting, int procedure, double[] allSums) {
    double[] sums = Arrays.copyOfRange(allSums, procedure * SIZE, (procedure + 1) * SIZE);
    double usable = sums[0];
    double truth = setting.population().theta();
    StudyRow.Average bias = average(usable, sums[1], sums[2]);
    double percent = truth == 0 ? Double.NaN : 100 / truth;
    return new StudyRow(setting, plan.procedures().get(procedure),
        new StudyRow.Average(percent * bias.value(), Math.abs(percent) * bias.standardError()),
        average(usable, sums[2], sums[3]), average(usable, sums[4], sums[4]), average(usable, sums[5], sums[6]),
        average(usable, sums[7], sums[7]), plan.samples() - (int) usable);
  }

  /** The variance has divisor count, so that a share's standard error is the binomial one. */
  private static StudyRow.Average average(double count, double sum, double squares) {
    double mean = sum / count;
    return new StudyRow.Average(mean, Math.sqrt(Math.max(0, squares / count - mean * mean) / count));
  }
}
