package org.pelate.internal.inference;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.job.Workers;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.spec.Options;

/** The bootstrap of units (the paper's section 4.3). Replicate b depends on the seed and on b alone. */
public final class Bootstrap {
  private Bootstrap() {}

  /** Replicates {@code from} (inclusive) to {@code to} of estimators that share their models, on shared resamples. */
  public static Replicates[] run(List<Estimator> estimators, int from, int to, Workers workers) {
    WorkingModels models = estimators.get(0).models();
    Options options = models.options();
    boolean supplied = options.resample(0).isPresent();
    Replicates[] results = new Replicates[estimators.size()];
    for (int k = 0; k < results.length; k++) {
      results[k] = Replicates.ofSize(estimators.get(k).allCells(), to - from);
    }
    Resampler resampler = new Resampler(models.sample().table().units());
    workers.run(to - from, () -> {
      Refitter refitter = new Refitter(estimators, models.convergence().forBootstrap(), true, supplied);
      return task -> {
        Arrays.fill(refitter.counts(), 0);
        if (supplied) {
          tally(options.resample(from + task).orElseThrow(), refitter.counts());
        } else {
          resampler.draw(new RandomStream(options.seed(), from + task), refitter.counts());
        }
        refitter.refit(task, results);
      };
    });
    return results;
  }

  /** The rank, from 1, of the cut-off among B statistics. The small margin keeps 0.95 x 20 at 19. */
  public static int cutOffRank(double level, int replicates) {
    return Math.max(1, (int) Math.ceil(level * (replicates + 1.0) - 1e-7));
  }

  /** Refuses a number of replicates whose largest statistic is still below the level's quantile. */
  public static void requireEnough(double level, int replicates) {
    Require.that(cutOffRank(level, replicates) <= replicates, Spelling.of("B"), replicates,
        "at least " + (long) Math.ceil(level / (1 - level) - 1e-7) + " for level " + level + "; 1000 is usual");
  }

  /** The covariance of the usable replicates, with divisor B. */
  static Spread.Covariance covariance(Estimator estimator, Replicates replicates) {
    int usable = replicates.usable();
    if (usable < 2 || cutOffRank(estimator.models().options().level(), usable) > usable) {
      throw replicates.tooFewUsable("bootstrap replicates");
    }
    Spread spread = new Spread(estimator);
    double[] shifts = new double[estimator.allCells().count()];
    for (int b = 0; b < replicates.size(); b++) {
      if (replicates.usable(b)) {
        replicates.shifts(b, estimator, shifts);
        spread.add(1, shifts, true);
      }
    }
    return spread.times(1.0 / usable);
  }

  /** A term's usable statistics in ascending order. An infinite one is a value, and comes last. */
  static double[] sortedStatistics(Replicates replicates, int term) {
    double[] sorted = replicates.statistics()[term].clone();
    Arrays.sort(sorted);
    return Arrays.copyOf(sorted, replicates.usable());
  }

  private static void tally(IntBuffer rows, double[] counts) {
    while (rows.hasRemaining()) {
      counts[rows.get()]++;
    }
  }
}
