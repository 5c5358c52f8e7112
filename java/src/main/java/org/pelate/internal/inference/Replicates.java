package org.pelate.internal.inference;

import java.util.Map;
import java.util.TreeMap;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.check.Names;
import org.pelate.internal.check.Require;
import org.pelate.internal.data.Arm;
import org.pelate.internal.estimator.Estimator;

/**
 * The results of refits, one element each; NaN where a refit failed. It is part of the stored formats.
 *
 * @param status {@link #OK}, or the failure's code
 */
public record Replicates(double[] estimate, double[] treated, double[] control, double[] statistic, String[] status) {
  public static final String OK = "ok";

  public Replicates {
    int count = status.length;
    Require.intact(estimate.length == count && treated.length == count && control.length == count
        && statistic.length == count, "replicates");
  }

  static Replicates ofSize(int count) {
    return new Replicates(new double[count], new double[count], new double[count], new double[count],
        new String[count]);
  }

  public int size() {
    return status.length;
  }

  boolean usable(int index) {
    return OK.equals(status[index]);
  }

  int usable() {
    int usable = 0;
    for (int index = 0; index < size(); index++) {
      usable += usable(index) ? 1 : 0;
    }
    return usable;
  }

  public Map<String, Integer> failures() {
    Map<String, Integer> counts = new TreeMap<>();
    for (int index = 0; index < size(); index++) {
      if (!usable(index)) {
        counts.put(status[index], counts.getOrDefault(status[index], 0) + 1);
      }
    }
    return counts;
  }

  PelateException tooFewUsable(String what) {
    return new PelateException(Code.REPLICATES, "Only " + usable() + " of " + size() + " " + what
        + " are usable, which is too few; the others failed, by cause: " + failures()
        + ". Use simpler models, or inference \"sandwich\".");
  }

  void succeed(int index, Estimator estimator, double ratio) {
    set(index, estimator.effect(), estimator.mean(Arm.TREATED), estimator.mean(Arm.CONTROL), ratio, OK);
  }

  /** Records why a refit has no estimate. Cancellation is no property of the refit, and goes on up. */
  void fail(int index, PelateException cause) {
    if (cause.code() == Code.CANCELLED) {
      throw cause;
    }
    set(index, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Names.of(cause.code()).intern());
  }

  private void set(int index, double effect, double treatedMean, double controlMean, double ratio, String cause) {
    estimate[index] = effect;
    treated[index] = treatedMean;
    control[index] = controlMean;
    statistic[index] = ratio;
    status[index] = cause;
  }
}
