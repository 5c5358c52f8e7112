package org.pelate.internal.inference;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Arm;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.job.Workers;
import org.pelate.internal.model.WorkingModels;

/**
 * The delete-one jackknife: (G - 1) / G times the sum of squares of the G estimates without one unit. Each deletion
 * starts as a one-step value, which an exact refit then replaces; see {@link Deletions} for which are refitted. A refit
 * that fails keeps its one-step value, and is counted.
 */
record Jackknife(Variances variances, Replicates refits) {
  static Jackknife run(Estimator estimator, UnitInfluence influence, Workers workers) {
    WorkingModels models = estimator.models();
    int units = influence.units();
    boolean exact = units <= models.options().exactJackknifeLimit();
    double[] leverage = exact ? new double[units] : models.sample().layout().unitTotals(estimator.leverage());
    Deletions deletions = exact ? Deletions.all(units) : Deletions.sample(influence, leverage);
    Replicates refits = refit(estimator, deletions.units(), workers);
    // A sample of the most fragile units may well fail more often than units at large, so count against all of them.
    if (2 * (refits.size() - refits.usable()) > units) {
      throw refits.tooFewUsable("jackknife refits");
    }
    Deviations deviations = new Deviations();
    for (int unit = 0; unit < units; unit++) {
      addOneStep(deviations, 1, influence, unit, leverage[unit]);
    }
    double effect = estimator.effect();
    for (int k = 0; k < refits.size(); k++) {
      if (refits.usable(k)) {
        int unit = deletions.units()[k];
        double weight = deletions.weights()[k];
        addOneStep(deviations, -weight, influence, unit, leverage[unit]);
        deviations.add(weight, effect - refits.estimate()[k], estimator.mean(Arm.TREATED) - refits.treated()[k],
            estimator.mean(Arm.CONTROL) - refits.control()[k]);
      }
    }
    return new Jackknife(deviations.sumsOfSquares((units - 1.0) / units), refits);
  }

  /** Deleting a unit with hat value h moves an estimate by its influence value times about 1 + h. */
  private static void addOneStep(Deviations deviations, double weight, UnitInfluence influence, int unit, double hat) {
    double inflation = 1 + Math.min(1, hat);
    deviations.add(weight, inflation * influence.effect(unit), inflation * influence.treated()[unit],
        inflation * influence.control()[unit]);
  }

  private static Replicates refit(Estimator estimator, int[] units, Workers workers) {
    Replicates refits = Replicates.ofSize(units.length);
    if (units.length > 0) {
      workers.run(units.length, () -> {
        Refitter refitter = new Refitter(List.of(estimator), estimator.models().convergence(), false, false);
        Arrays.fill(refitter.counts(), 1);
        return task -> {
          refitter.counts()[units[task]] = 0;
          refitter.refit(task, refits);
          refitter.counts()[units[task]] = 1;
        };
      });
    }
    return refits;
  }
}
