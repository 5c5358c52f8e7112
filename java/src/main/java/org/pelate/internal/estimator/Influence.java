package org.pelate.internal.estimator;

import java.util.Arrays;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Vectors;

/**
 * The derivative of an arm's mean in each row's log weight. These are the influence values of the stacked estimating
 * equations: their Jacobian is block triangular, so the chain rule is run backwards from the mean to each working
 * model, in O(n p) once the model's information is factored.
 */
final class Influence {
  private final ArmEstimator estimator;
  private final ArmEstimator.Linearisation terms;
  private final Sample sample;
  /** The mean's derivative in each auxiliary's target mean. */
  private final double[] targetSlopes;
  private final double[] weights;
  private final double[] ownArm;
  private final double[] target;
  private final double[] scratch;

  private Influence(ArmEstimator estimator) {
    this.estimator = estimator;
    terms = estimator.linearise();
    sample = estimator.sample;
    weights = sample.newScratch();
    ownArm = sample.newScratch();
    target = sample.newScratch();
    scratch = sample.newScratch();
    double bent = 0;
    for (int index = estimator.fromTile; index < estimator.toTile; index++) {
      Tile tile = sample.tile(index);
      throughBase(tile);
      overDenominator(tile, scratch);
      bent += Vectors.sum(scratch, tile.size());
    }
    targetSlopes = terms.slopes().clone();
    Vectors.addScaled(terms.multipliers(), bent, targetSlopes.length, targetSlopes);
  }

  /** The influence values, on the engine's scale for the outcome. */
  static TileVector of(ArmEstimator estimator) {
    return new Influence(estimator).values();
  }

  private TileVector values() {
    TileVector influence = new TileVector(sample.layout());
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      throughBase(tile);
      throughTarget(tile);
      Vectors.addScaled(ownArm, 1, tile.size(), influence.reserve(tile));
      Vectors.addScaled(target, 1, tile.size(), influence.get(index));
    }
    if (estimator.scores != null) {
      estimator.scores.addInfluence(this::scoreAdjoint, influence);
    }
    for (int k = 0; k < targetSlopes.length; k++) {
      int auxiliary = k;
      estimator.auxiliaries.get(k).addInfluence((tile, out) -> auxiliaryAdjoint(auxiliary, tile, out), influence);
    }
    return influence;
  }

  private void scoreAdjoint(Tile tile, double[] out) {
    throughBase(tile);
    throughTarget(tile);
    double[] scores = estimator.scores.values(tile);
    for (int i = 0; i < tile.size(); i++) {
      out[i] = ownArm[i] * estimator.population.baseSlope(tile.arm(), scores[i])
          + target[i] * estimator.population.targetSlope(scores[i]);
    }
  }

  private void auxiliaryAdjoint(int auxiliary, Tile tile, double[] out) {
    int n = tile.size();
    Vectors.affine(estimator.targetWeights(tile), targetSlopes[auxiliary] / estimator.targetTotal(), 0, n, out);
    if (tile.arm() == estimator.arm) {
      throughBase(tile);
      overDenominator(tile, scratch);
      Vectors.addScaled(weights, -terms.slopes()[auxiliary], n, out);
      Vectors.addScaled(scratch, -terms.multipliers()[auxiliary], n, out);
    }
  }

  /** Sets {@code ownArm} to the derivative in the log base weights, p e; and {@code weights} to p. */
  private void throughBase(Tile tile) {
    int n = tile.size();
    if (tile.arm() != estimator.arm) {
      Arrays.fill(ownArm, 0, n, 0);
      return;
    }
    Vectors.affine(tile.outcome(), 1, -terms.level(), n, ownArm);
    for (int k = 0; k < terms.slopes().length; k++) {
      estimator.centred(k, tile, scratch);
      Vectors.addScaled(scratch, -terms.slopes()[k], n, ownArm);
    }
    estimator.weights(tile, weights);
    Vectors.multiply(ownArm, weights, n, ownArm);
  }

  /** Writes p e / D, after {@link #throughBase}. */
  private void overDenominator(Tile tile, double[] out) {
    double[] base = estimator.base.get(tile.index());
    for (int i = 0; i < tile.size(); i++) {
      out[i] = ownArm[i] * weights[i] * terms.totalBase() / base[i];
    }
  }

  /** Sets {@code target} to the derivative in the log target weights. */
  private void throughTarget(Tile tile) {
    int n = tile.size();
    Arrays.fill(target, 0, n, -terms.excess() / estimator.targetTotal());
    for (int k = 0; k < targetSlopes.length; k++) {
      estimator.centred(k, tile, scratch);
      Vectors.addScaled(scratch, targetSlopes[k] / estimator.targetTotal(), n, target);
    }
    Vectors.multiply(target, estimator.targetWeights(tile), n, target);
  }
}
