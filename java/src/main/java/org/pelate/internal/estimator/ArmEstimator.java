package org.pelate.internal.estimator;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Arm;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;

/**
 * How one arm's mean is formed. Every estimator combines base weights with auxiliary values f, whose means over the
 * target population it knows; subclasses say how, and describe their first-order behaviour to {@link Influence}.
 */
abstract class ArmEstimator {
  final Sample sample;
  final Arm arm;
  final Population population;
  /** The scores behind the base weights; null if those are the case weights. */
  final Predictor scores;
  final List<Predictor> auxiliaries;
  final TileVector base;
  final int fromTile;
  final int toTile;
  final double origin;
  final double unit;
  final double[] scratch;
  private final double[] targetTotals;
  private final double[][] auxiliaryValues;

  ArmEstimator(WorkingModels models, Arm arm, Predictor scores, List<Predictor> auxiliaries) {
    sample = models.sample();
    this.arm = arm;
    this.scores = scores;
    this.auxiliaries = auxiliaries;
    population = new Population(models.options().estimand());
    base = new TileVector(sample.layout());
    fromTile = sample.layout().firstTile(arm);
    toTile = sample.layout().endTile(arm);
    origin = sample.table().scale().origin(arm);
    unit = sample.table().scale().unit();
    scratch = sample.newScratch();
    targetTotals = new double[auxiliaries.size() + 1];
    auxiliaryValues = new double[auxiliaries.size()][];
  }

  /**
   * With weights p and residuals e = y - level - slopes'(f - target means), the scaled mean moves by
   *
   * <pre>sum(p e dlog b) - sum{(p slopes + p e multipliers / D)'(df - d target means)}
   *   - excess dlog(target total).</pre>
   *
   * <p>Here p / D = p^2 sum(b) / b, and {@code totalBase} is sum(b).
   */
  record Linearisation(double level, double[] slopes, double[] multipliers, double totalBase, double excess) {}

  /** The mean in the outcome's own units, from the models as they are now fitted. */
  final double estimate(boolean precise) {
    Arrays.fill(targetTotals, 0);
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      for (int k = 0; k < auxiliaryValues.length; k++) {
        auxiliaryValues[k] = auxiliaries.get(k).values(tile);
      }
      Vectors.addProducts(targetWeights(tile), auxiliaryValues, 0, auxiliaryValues.length, tile.size(), targetTotals);
      if (tile.arm() == arm && scores == null) {
        System.arraycopy(tile.weight(), 0, base.reserve(tile), 0, tile.size());
      } else if (tile.arm() == arm) {
        population.baseWeights(tile, scores.values(tile), base.reserve(tile));
      }
    }
    return combine(precise);
  }

  /** Forms the mean once the base weights and the target means are in place. */
  abstract double combine(boolean precise);

  /** Writes the final weights p of one of the arm's tiles. */
  abstract void weights(Tile tile, double[] out);

  /** Writes how much of the arm's solution rests on each row of one of its tiles, from 0 to 1. */
  abstract void leverage(Tile tile, double[] out);

  abstract Linearisation linearise();

  /** Valid until the next call. */
  final double[] targetWeights(Tile tile) {
    return population.targetWeights(tile, scores == null ? null : scores.values(tile), scratch);
  }

  final double targetTotal() {
    return targetTotals[0];
  }

  final double targetMean(int auxiliary) {
    return targetTotals[auxiliary + 1] / targetTotals[0];
  }

  /** Writes an auxiliary's values less their target mean. */
  final void centred(int auxiliary, Tile tile, double[] out) {
    Vectors.affine(auxiliaries.get(auxiliary).values(tile), 1, -targetMean(auxiliary), tile.size(), out);
  }
}
