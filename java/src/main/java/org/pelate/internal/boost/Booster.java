package org.pelate.internal.boost;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Workers;
import org.pelate.internal.numeric.Average;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Boosting;

/**
 * Cross-fitted gradient boosting: each row is predicted by a model that learned from the other folds. A problem's
 * folds grow together, and stop on their joint held-out loss. Every fold has its own random stream and sums in its own
 * order, so the threads change no bit.
 */
public final class Booster {
  /** The trees between two looks at the held-out loss. */
  private static final int ROUND = 10;
  /** A round must lower the loss by this share to count as a gain. */
  private static final double LEAST_GAIN = 1e-4;

  private final Problem problem;
  private final Basis basis;
  private final List<Bins> variants;
  private final Fold[] folds;
  private final double[][] margins;
  private double[] gains;
  private double leastLoss = Double.POSITIVE_INFINITY;
  private int bestTrees;

  /**
   * A problem's result.
   *
   * @param margins by output, or level of the varied factor, and by row; each from the model that did not see the row
   * @param heldOutFit 1 less the held-out loss over that of a constant
   * @param gains each feature's part in the fall of the loss
   */
  public record Fit(double[][] margins, int trees, double heldOutFit, double[] gains) {}

  private Booster(Problem problem, int foldCount) {
    this.problem = problem;
    basis = problem.start() ? new Basis(problem.bins(), problem.varied(), row -> true) : null;
    variants = problem.variants();
    folds = new Fold[foldCount];
    margins = new double[variants.isEmpty() ? problem.outputs() : variants.size()][problem.target().length];
  }

  /** The bytes that problems of this many outputs in all need, beyond their features. */
  public static long bytes(long rows, long features, long outputs, long folds, Boosting settings, long threads) {
    long histograms = 32L * settings.depth() * Bins.MOST * features;
    long start = 8L * Start.MOST_COLUMNS * Math.min(rows, Start.MOST_ROWS);
    return rows * (5 * features + outputs * (12 * folds + 32) + 16 * threads) + threads * (histograms + start);
  }

  /** Fits all the problems at once, on the same folds. {@code foldOfRow} counts from 0; every fold needs weight. */
  public static List<Fit> fit(List<Problem> problems, int[] foldOfRow, int foldCount, Boosting settings, long seed,
      Workers workers) {
    List<Booster> all = new ArrayList<>();
    for (Problem problem : problems) {
      all.add(new Booster(problem, foldCount));
    }
    eachFold(all, workers, (booster, fold) -> {
      RandomStream random = new RandomStream(RandomStream.derive(seed, booster.problem.outputs()), fold);
      booster.folds[fold] = new Fold(booster.problem, booster.variants, settings, foldOfRow, fold, random);
      booster.folds[fold].start(booster.basis);
    });
    List<Booster> growing = new ArrayList<>(all);
    for (int trees = 0; !growing.isEmpty();) {
      int grown = trees;
      growing.removeIf(booster -> !booster.goesOn(grown, settings));
      int round = Math.min(ROUND, settings.maxTrees() - trees);
      eachFold(growing, workers, (booster, fold) -> booster.folds[fold].grow(round));
      trees += round;
      // How many trees it will take is not known, so the bar nears its end ever more slowly.
      workers.progress().reach(0.9 * trees / (trees + 150));
    }
    List<Fit> fits = new ArrayList<>();
    for (Booster booster : all) {
      double heldOutFit = 1 - booster.leastLoss / booster.constantLoss();
      fits.add(new Fit(booster.margins, booster.bestTrees, heldOutFit, booster.gains));
    }
    return fits;
  }

  private static void eachFold(List<Booster> boosters, Workers workers, BiConsumer<Booster, Integer> action) {
    int count = boosters.isEmpty() ? 0 : boosters.get(0).folds.length;
    new Workers(workers.threads(), new Progress())
        .run(boosters.size() * count, () -> task -> action.accept(boosters.get(task / count), task % count));
  }

  /** Keeps the present margins if they are the best so far, and says whether to grow more trees. */
  private boolean goesOn(int trees, Boosting settings) {
    double loss = 0;
    for (Fold fold : folds) {
      loss += fold.heldOutLoss();
    }
    if (loss < (1 - LEAST_GAIN) * leastLoss) {
      leastLoss = loss;
      bestTrees = trees;
      gains = new double[problem.bins().features().size()];
      for (Fold fold : folds) {
        fold.copyHeldOut(margins);
        Vectors.addScaled(fold.gains(), 1, gains.length, gains);
      }
    }
    if (gains == null) {
      throw new PelateException(Code.CONVERGENCE, "The boosted trees have no finite loss. Look for extreme values.");
    }
    return trees < settings.maxTrees() && trees - bestTrees < settings.patience();
  }

  private double constantLoss() {
    double loss = Double.MIN_NORMAL;
    for (int output = 0; output < problem.outputs(); output++) {
      Average mean = new Average();
      for (int row = 0; row < problem.target().length; row++) {
        mean.add(problem.weights()[row], problem.observed(row, output));
      }
      for (int row = 0; row < problem.target().length; row++) {
        double weight = problem.weights()[row];
        loss += weight == 0 ? 0 : weight * problem.loss().of(problem.observed(row, output), mean.mean());
      }
    }
    return loss;
  }
}
