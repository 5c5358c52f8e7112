package org.pelate.internal.inference;

import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.likelihood.JointLikelihood;
import org.pelate.internal.likelihood.Statistic;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Convergence;
import org.pelate.spec.Inference;

/** One thread's copy of an analysis, which it fits again and again under other case weights. */
final class Refitter {
  private final WorkingModels models;
  private final Estimator[] estimators;
  private final List<Estimator> full;
  /** For each estimator and term; null where no likelihood ratio is wanted. */
  private final Statistic[][] statistics;
  private final double[] counts;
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
    this.full = full;
    Cells cells = full.get(0).allCells();
    statistics = new Statistic[full.size()][cells.termCount()];
    for (int k = 0; k < estimators.length; k++) {
      estimators[k] = new Estimator(models, full.get(k).method());
      if (withRatio && estimators[k].hasLikelihood()) {
        JointLikelihood likelihood = estimators[k].jointLikelihood(full.get(k).shares(Inference.BOOTSTRAP));
        for (int term = 0; term < cells.termCount(); term++) {
          statistics[k][term] = likelihood.contrast(cells.coefficients(term), estimators[k].scale());
        }
      }
    }
    this.byRow = byRow;
    Layout layout = models.sample().layout();
    counts = new double[byRow ? layout.dataRows() : layout.unitCount()];
  }

  /** How often each unit or row is in the next refit; the caller fills it. */
  double[] counts() {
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
        estimator.estimate();
        for (int term = 0; term < statistics[k].length; term++) {
          double shift = statistics[k][term] == null ? Double.NaN : full.get(k).term(term) - estimator.term(term);
          results[k].statistics()[term][index] = statistics[k][term] == null ? Double.NaN
              : Double.isFinite(shift) ? statistics[k][term].at(shift) : Double.POSITIVE_INFINITY;
        }
        results[k].succeed(index, estimator);
      } catch (PelateException failure) {
        results[k].fail(index, failure);
      }
    }
  }
}
