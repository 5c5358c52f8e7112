package org.pelate.internal.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.model.Population;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;

/**
 * How one cell's mean is formed. Every estimator combines base weights with auxiliary values f, whose means over the
 * subgroup's target population it knows; subclasses say how, and describe their first-order behaviour to
 * {@link Influence}.
 */
abstract class CellEstimator {
  final Sample sample;
  final int cell;
  final int arm;
  final int set;
  final Population population;
  /** The chance of being seen, which divides the base weights; null if it is 1. */
  final Predictor seen;
  final List<Predictor> auxiliaries;
  final TileVector base;
  /** The cell's own tiles, and those of its whole subgroup. */
  final int[] tiles;
  final int[] groupTiles;
  final double origin;
  final double unit;
  private final double[] targetTotals;
  private final double[][] auxiliaryValues;
  /** What stands for the outcome; null if nothing does. */
  private TileVector replacement;
  private double mean;
  private boolean relaxed;

  CellEstimator(WorkingModels models, int cell, Population.Scores scores, List<Predictor> auxiliaries) {
    sample = models.sample();
    this.cell = cell;
    arm = models.cells().arm(cell);
    set = models.cells().set(cell);
    seen = models.seen(arm, set);
    this.auxiliaries = auxiliaries;
    population = new Population(sample, scores);
    relaxed = models.absences().has(cell);
    base = new TileVector(sample.layout());
    tiles = sample.layout().cellTiles(cell);
    groupTiles = sample.layout().allTiles(models.cells().group(cell));
    origin = sample.table().scale(set).origin(arm);
    unit = sample.table().scale(set).unit();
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

  /** Finds the weights and the mean, from the models as they are now fitted. */
  final void estimate() {
    Arrays.fill(targetTotals, 0);
    // Covariates whose means are known have been centred on those.
    targetTotals[0] = population.isKnownByMeans() ? 1 : 0;
    for (int index : groupTiles) {
      Tile tile = sample.tile(index);
      for (int k = 0; k < auxiliaryValues.length; k++) {
        auxiliaryValues[k] = auxiliaries.get(k).values(tile);
      }
      Vectors.addProducts(population.targetWeights(tile), auxiliaryValues, 0, auxiliaryValues.length, tile.size(),
          targetTotals);
      if (owns(tile)) {
        population.baseWeights(tile, base.reserve(tile));
        if (seen != null) {
          Vectors.divide(base.get(index), seen.values(tile), tile.size(), base.get(index));
        }
      }
    }
    replaceOutcome(null);
  }

  /** Gives up the constraints of a cell without an estimate, so that it still has weights to describe. */
  final void relax() {
    relaxed = true;
    replaceOutcome(null);
  }

  final boolean isRelaxed() {
    return relaxed;
  }

  /** Null gives the outcome itself back. */
  final void replaceOutcome(TileVector values) {
    replacement = values;
    mean = combine();
  }

  final double[] outcome(Tile tile) {
    return replacement == null ? tile.outcome(set) : replacement.get(tile.index());
  }

  /** In the outcome's own units. */
  final double mean() {
    return mean;
  }

  /** Forms the mean once the base weights and the target means are in place. */
  abstract double combine();

  /** Writes the final weights p of one of the cell's tiles. */
  abstract void weights(Tile tile, double[] out);

  /** Writes how much of the cell's solution rests on each row of one of its tiles, from 0 to 1. */
  abstract void leverage(Tile tile, double[] out);

  abstract Linearisation linearise();

  /** The same for sum(p g), with g in the place of y. */
  abstract Linearisation linearise(TileVector g);

  /** Kish's effective size of some weights a of the whole sample, 1 / sum(a^2), over every copy of a counted row. */
  final double effectiveSize(IntFunction<double[]> ofTile) {
    double total = 0;
    double squares = 0;
    double[] ofCopy = sample.newScratch();
    for (int index : tiles) {
      int n = sample.layout().size(index);
      double[] weights = ofTile.apply(index);
      Vectors.divide(weights, sample.layout().copies(index), n, ofCopy);
      total += Vectors.sum(weights, n);
      squares += Vectors.dot(weights, ofCopy, n);
    }
    return total * total / squares;
  }

  final boolean owns(Tile tile) {
    return tile.index() >= tiles[0] && tile.index() <= tiles[tiles.length - 1];
  }

  final String describe() {
    return sample.layout().cells().describe(cell);
  }

  final double targetTotal() {
    return targetTotals[0];
  }

  final double targetMean(int auxiliary) {
    return hasMeanZero(auxiliary) ? 0 : targetTotals[auxiliary + 1] / targetTotals[0];
  }

  final boolean hasMeanZero(int auxiliary) {
    return auxiliaries.get(auxiliary) instanceof Predictor.OfMeanZero;
  }

  /** Writes an auxiliary's values less their target mean. */
  final void centred(int auxiliary, Tile tile, double[] out) {
    Vectors.affine(auxiliaries.get(auxiliary).values(tile), 1, -targetMean(auxiliary), tile.size(), out);
  }
}
