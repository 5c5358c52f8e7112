package org.pelate.internal.estimator;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;

/**
 * IPW and AIPW: sum(b (y - m)) / divisor + target mean of m, with m = 0 for IPW. The divisor is sum(b) for Hajek's form
 * and the target's total weight for Horvitz and Thompson's.
 */
final class WeightedMean extends CellEstimator {
  private final boolean normalised;
  /** The sums of b, b y and b m. */
  private final double[] totals = new double[3];
  private final double[][] columns;
  private double divisor;
  private double residualMean;

  /** {@code predictions} holds one outcome model, or none. */
  WeightedMean(WorkingModels models, int cell, List<Predictor> predictions, boolean normalised) {
    super(models, cell, models.weighting(), predictions);
    this.normalised = normalised;
    columns = new double[1 + predictions.size()][];
  }

  @Override
  double combine() {
    Arrays.fill(totals, 0);
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      columns[0] = outcome(tile);
      if (augmented()) {
        columns[1] = auxiliaries.get(0).values(tile);
      }
      Vectors.addProducts(base.get(index), columns, 0, columns.length, tile.size(), totals);
    }
    divisor = normalised ? totals[0] : targetTotal();
    residualMean = (totals[1] - totals[2] - offset() * totals[0]) / divisor;
    return origin + unit * (residualMean + prediction());
  }

  @Override
  void weights(Tile tile, double[] out) {
    Vectors.affine(base.get(tile.index()), 1 / divisor, 0, tile.size(), out);
  }

  @Override
  void leverage(Tile tile, double[] out) {
    weights(tile, out);
  }

  @Override
  Linearisation linearise() {
    double[] slopes = new double[auxiliaries.size()];
    Arrays.fill(slopes, 1);
    double level = prediction() + (normalised ? residualMean : 0);
    return new Linearisation(level, slopes, new double[slopes.length], totals[0], normalised ? 0 : residualMean);
  }

  @Override
  Linearisation linearise(TileVector g) {
    double total = 0;
    for (int index : tiles) {
      total += Vectors.dot(base.get(index), g.get(index), sample.tile(index).size());
    }
    double[] zeros = new double[auxiliaries.size()];
    double level = total / divisor;
    return new Linearisation(normalised ? level : 0, zeros, zeros, totals[0], normalised ? 0 : level);
  }

  private boolean augmented() {
    return columns.length > 1;
  }

  /** The target mean of what is subtracted from y. */
  private double prediction() {
    return augmented() ? targetMean(0) : offset();
  }

  /** Where the user's y = 0 lies on the engine's scale. It matters to unnormalised IPW alone. */
  private double offset() {
    return normalised || augmented() ? 0 : -origin / unit;
  }
}
