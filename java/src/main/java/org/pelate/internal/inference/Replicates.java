package org.pelate.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.likelihood.EffectScale;
import org.pelate.spec.Effect;

/**
 * The results of refits, one element each; NaN where a refit failed. It is part of the stored formats.
 *
 * @param means by cell
 * @param statistics by term: the likelihood ratio at the full sample's estimate, or NaN
 * @param status {@link #OK}, or the failure's code
 */
public record Replicates(double[][] means, double[][] statistics, String[] status) {
  public static final String OK = "ok";

  public Replicates {
    for (double[][] columns : List.of(means, statistics)) {
      for (double[] column : columns) {
        Require.intact(column.length == status.length, "replicates");
      }
    }
  }

  static Replicates ofSize(Cells cells, int count) {
    return new Replicates(new double[cells.count()][count], new double[cells.termCount()][count], new String[count]);
  }

  /** Those of the first cells alone. */
  public Replicates of(Cells first) {
    return new Replicates(Arrays.copyOf(means, first.count()), Arrays.copyOf(statistics, first.termCount()), status);
  }

  /** A term's value in each refit. */
  public double[] estimates(Cells cells, int term, Effect effect) {
    EffectScale scale = new EffectScale(effect);
    return IntStream.range(0, size()).mapToDouble(index -> cells.term(term, cell -> scale.link(means[cell][index])))
        .toArray();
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
        + Spelling.of(". Use simpler models, or inference \"sandwich\"."));
  }

  /** Writes how far each cell's mean lies from the full sample's in one refit. */
  void shifts(int index, Estimator full, double[] out) {
    for (int cell = 0; cell < out.length; cell++) {
      out[cell] = full.lacksValue(cell) ? 0 : means[cell][index] - full.mean(cell);
    }
  }

  /** The statistics are the caller's to write. */
  void succeed(int index, Estimator estimator) {
    for (int cell = 0; cell < means.length; cell++) {
      means[cell][index] = estimator.mean(cell);
    }
    status[index] = OK;
  }

  /** Records why a refit has no estimate. Cancellation is no property of the refit, and goes on up. */
  void fail(int index, PelateException cause) {
    if (cause.code() == Code.CANCELLED) {
      throw cause;
    }
    for (double[][] columns : List.of(means, statistics)) {
      for (double[] column : columns) {
        column[index] = Double.NaN;
      }
    }
    status[index] = Names.of(cause.code()).intern();
  }
}
