package org.pelate.internal.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Units;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.job.Workers;
import org.pelate.internal.numeric.Average;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Options;
import org.pelate.spec.Sampling;

/**
 * The delete-one jackknife: over the strata, (1 - f) (n - 1) / n times the sum of squares of the n estimates without
 * one unit. Each deletion starts as a one-step shift of the means, to which the link is applied, and an exact refit
 * then replaces it; see {@link Deletions} for which are refitted. A refit that fails keeps its one-step value, and is
 * counted.
 */
record Jackknife(Spread.Covariance covariance, Replicates refits) {
  /** One of more copies than this moves a mean too little for a refit to improve on its one-step value. */
  private static final int MOST_EXACT_COPIES = 100_000;
  /** By default, refits times rows stay below this, which is about a second of one core; but some are always made. */
  private static final int ROW_REFITS = 8_000_000;
  private static final int FEWEST_REFITS = 24;
  /** If so few leave a term's variance with a relative standard error above this, more are made after all. */
  private static final double LARGEST_ERROR = 0.008;

  static Jackknife run(Estimator estimator, UnitInfluence influence, Workers workers) {
    Options options = estimator.models().options();
    Layout layout = estimator.models().sample().layout();
    Units units = influence.units();
    int present = units.present();
    int affordable = options.chosen().contains("exactJackknifeLimit") ? Integer.MAX_VALUE
        : Math.max(FEWEST_REFITS, ROW_REFITS / layout.rowCount());
    boolean exact = present <= options.exactJackknifeLimit()
        && (units.designed() || units.size(0) <= Math.max(present, MOST_EXACT_COPIES));
    if (exact && present <= affordable) {
      return run(influence, Deletions.all(present), new double[present], Double.POSITIVE_INFINITY, workers);
    }
    double[] leverage = layout.unitTotals(estimator.leverage());
    for (int unit = 0; unit < present; unit++) {
      leverage[unit] /= units.copies(unit);
    }
    Deletions few = Deletions.sample(influence, leverage, affordable);
    boolean bounded = exact || few.units().length >= affordable;
    Jackknife quick = run(influence, few, leverage, bounded ? LARGEST_ERROR : Double.POSITIVE_INFINITY, workers);
    return quick != null ? quick : run(influence,
        exact ? Deletions.all(present) : Deletions.sample(influence, leverage, Integer.MAX_VALUE), leverage,
        Double.POSITIVE_INFINITY, workers);
  }

  /** Null if the sampled refits show that their correction has too large an error. */
  private static Jackknife run(UnitInfluence influence, Deletions chosen, double[] leverage, double largestError,
      Workers workers) {
    Estimator estimator = influence.estimator();
    Units units = influence.units();
    Deletions deletions = chosen.and(IntStream.range(units.present(), units.entries()).boxed().toList())
        .where(entry -> weight(units, entry) > 0);
    int[] deleted = deletions.units();
    Replicates refits = refit(estimator, deleted.length, (k, counts) -> delete(units, deleted[k], counts), workers);
    // A sample of the most fragile units may well fail more often than units at large, so count against all of them.
    if (2 * (refits.size() - refits.usable()) > units.entries()) {
      throw refits.tooFewUsable("jackknife refits");
    }
    // Where a refit fails, the mean without the unit is often on the edge of the link's domain.
    BitSet failed = new BitSet(units.entries());
    for (int k = 0; k < refits.size(); k++) {
      failed.set(deleted[k], !refits.usable(k));
    }
    Spread spread = Spread.of(estimator, units.entries(), (sums, entry, shifts) -> {
      oneStep(influence, entry, leverage, shifts);
      sums.add(weight(units, entry), shifts, !failed.get(entry));
    });
    Cells cells = estimator.allCells();
    double[] shifts = new double[cells.count()];
    Average[] corrections = new Average[cells.termCount()];
    Arrays.setAll(corrections, term -> new Average());
    int sampled = 0;
    for (int k = 0; k < refits.size(); k++) {
      if (refits.usable(k)) {
        double weight = deletions.weights()[k] * weight(units, deleted[k]);
        double[] before = spread.termSquares();
        oneStep(influence, deleted[k], leverage, shifts);
        spread.add(-weight, shifts, true);
        refits.shifts(k, estimator, shifts);
        spread.add(weight, shifts, true);
        double[] after = spread.termSquares();
        // A unit that was sure to be refitted adds no error.
        for (int term = 0; deletions.weights()[k] > 1 && term < after.length; term++) {
          corrections[term].add(1, after[term] - before[term]);
        }
        sampled += deletions.weights()[k] > 1 ? 1 : 0;
      }
    }
    for (int term = 0; term < corrections.length; term++) {
      if (sampled * corrections[term].standardError() > largestError * Math.abs(spread.termSquares()[term])) {
        return null;
      }
    }
    return new Jackknife(spread.times(1), refits);
  }

  /** By a design's own replicate weights: with refits, or else with their one-step values. */
  static Jackknife replicated(UnitInfluence influence, boolean refitted, Workers workers) {
    Estimator estimator = influence.estimator();
    double[][] multipliers = influence.units().multipliers();
    Sampling sampling = influence.units().sampling();
    Replicates refits = refit(estimator, refitted ? multipliers.length : 0,
        (task, counts) -> System.arraycopy(multipliers[task], 0, counts, 0, counts.length), workers);
    if (2 * refits.usable() < refits.size()) {
      throw refits.tooFewUsable("replicates of the design");
    }
    Spread spread = new Spread(estimator);
    Spread centre = new Spread(estimator);
    double[] shifts = new double[estimator.allCells().count()];
    for (int k = 0; k < multipliers.length; k++) {
      double[] counts = multipliers[k];
      boolean usable = refitted && refits.usable(k);
      if (usable) {
        refits.shifts(k, estimator, shifts);
      } else {
        // The influence values add up to 0, so the 1 of (multiplier - 1) drops out.
        Arrays.setAll(shifts, cell -> Vectors.dot(counts, influence.byCell()[cell], counts.length));
      }
      spread.add(sampling.scales().get(k), shifts, usable);
      centre.add(sampling.aroundEstimate() || sampling.scales().get(k) == 0 ? 0 : 1, shifts, usable);
    }
    return new Jackknife(spread.about(centre, 1), refits);
  }

  private static double weight(Units units, int entry) {
    return units.copies(entry) * units.undrawn(units.stratum(entry)) / units.inflation(units.stratum(entry));
  }

  /** Deleting a unit with hat value h takes its influence value, times about 1 + h, from a mean. */
  private static void oneStep(UnitInfluence influence, int entry, double[] leverage, double[] shifts) {
    Units units = influence.units();
    double hat = entry < leverage.length ? Math.min(1, leverage[entry]) : 0;
    influence.onMeans(entry, (-1 - hat) * (units.designed() ? units.inflation(units.stratum(entry)) : 1), shifts);
  }

  /** Without a design the other units need not make up for it, since no estimate depends on the weights' scale. */
  private static void delete(Units units, int entry, double[] counts) {
    int stratum = units.stratum(entry);
    if (units.designed()) {
      Arrays.setAll(counts, unit -> units.stratum(unit) == stratum ? units.inflation(stratum) : 1);
    } else {
      Arrays.fill(counts, 1);
    }
    if (entry < counts.length) {
      counts[entry] = 1 - 1 / units.copies(entry);
    }
  }

  private static Replicates refit(Estimator estimator, int count, BiConsumer<Integer, double[]> fill, Workers workers) {
    Replicates refits = Replicates.ofSize(estimator.allCells(), count);
    Convergence convergence = estimator.models().convergence().forJackknife();
    if (count > 0) {
      workers.run(count, () -> {
        Refitter refitter = new Refitter(List.of(estimator), convergence, false, false);
        return task -> {
          fill.accept(task, refitter.counts());
          refitter.refit(task, refits);
        };
      });
    }
    return refits;
  }
}
