package org.pelate.internal.inference;

import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.internal.data.Layout;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Convergence;

/** One thread's copy of an analysis, which it fits again and again under other case weights. */
final class Refitter {
  private final WorkingModels models;
  private final Estimator[] estimators;
  private final double[] ratioAt;
  private final int[] counts;
  private final boolean byRow;

  /**
   * Copies the given estimators, which share their models.
   *
   * @param withRatio whether refits give their likelihood ratio at the full sample's estimate
   * @param byRow whether counts are for the data's rows, and not for units
   */
  Refitter(List<Estimator> full, Convergence convergence, boolean withRatio, boolean byRow) {
    models = full.get(0).models().replica(convergence);
    estimators = new Estimator[full.size()];
    ratioAt = new double[full.size()];
    for (int k = 0; k < estimators.length; k++) {
      estimators[k] = new Estimator(models, full.get(k).method());
      ratioAt[k] = withRatio && estimators[k].hasLikelihood() ? full.get(k).effect() : Double.NaN;
    }
    this.byRow = byRow;
    Layout layout = models.sample().layout();
    counts = new int[byRow ? layout.dataRows() : layout.unitCount()];
  }

  /** How often each unit or row is in the next refit; the caller fills it. */
  int[] counts() {
    return counts;
  }

  /** Writes each estimator's result, or its failure, at the index. */
  void refit(int index, Replicates... results) {
    try {
      models.sample().select(counts, byRow);
      models.fit();
    } catch (PelateException failure) {
      for (Replicates result : results) {
        result.fail(index, failure);
      }
      return;
    }
    for (int k = 0; k < estimators.length; k++) {
      Estimator estimator = estimators[k];
      try {
        estimator.estimate(false);
        double ratio = Double.isNaN(ratioAt[k]) ? Double.NaN : estimator.profile().at(ratioAt[k] - estimator.effect());
        results[k].succeed(index, estimator, ratio);
      } catch (PelateException failure) {
        results[k].fail(index, failure);
      }
    }
  }
}
