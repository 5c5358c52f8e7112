package org.pelate.internal.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.job.Workers;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Convergence;

/**
 * The delete-one jackknife: (G - 1) / G times the sum of squares of the G estimates without one unit. Each deletion
 * starts as a one-step shift of the means, to which the link is applied, and an exact refit then replaces it; see
 * {@link Deletions} for which are refitted. A refit that fails keeps its one-step value, and is counted.
 */
record Jackknife(Spread.Covariance covariance, Replicates refits) {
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
    // Where a refit fails, the mean without the unit is often on the edge of the link's domain.
    BitSet failed = new BitSet(units);
    for (int k = 0; k < refits.size(); k++) {
      failed.set(deletions.units()[k], !refits.usable(k));
    }
    Spread spread = new Spread(estimator);
    double[] shifts = new double[estimator.cells().count()];
    for (int unit = 0; unit < units; unit++) {
      oneStep(influence, unit, leverage[unit], shifts);
      spread.add(1, shifts, !failed.get(unit));
    }
    for (int k = 0; k < refits.size(); k++) {
      if (refits.usable(k)) {
        int unit = deletions.units()[k];
        oneStep(influence, unit, leverage[unit], shifts);
        spread.add(-deletions.weights()[k], shifts, true);
        refits.shifts(k, estimator, shifts);
        spread.add(deletions.weights()[k], shifts, true);
      }
    }
    return new Jackknife(spread.times((units - 1.0) / units), refits);
  }

  /** Deleting a unit with hat value h takes its influence value, times about 1 + h, from a mean. */
  private static void oneStep(UnitInfluence influence, int unit, double hat, double[] shifts) {
    influence.onMeans(unit, -1 - Math.min(1, hat), shifts);
  }

  private static Replicates refit(Estimator estimator, int[] units, Workers workers) {
    Replicates refits = Replicates.ofSize(estimator.cells(), units.length);
    Convergence convergence = estimator.models().convergence().forJackknife();
    if (units.length > 0) {
      workers.run(units.length, () -> {
        Refitter refitter = new Refitter(List.of(estimator), convergence, false, false);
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
