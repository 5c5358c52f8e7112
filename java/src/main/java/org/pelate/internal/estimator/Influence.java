package org.pelate.internal.estimator;

import java.util.Arrays;
import java.util.function.Function;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Vectors;

/**
 * The derivative of sum(p y) in each row's log weight. These are the influence values of the stacked estimating
 * equations: their Jacobian is block triangular, so the chain rule is run backwards from the mean to each working
 * model, in O(n p) once the model's information is factored.
 */
final class Influence {
  private final CellEstimator estimator;
  private final CellEstimator.Linearisation terms;
  private final Function<Tile, double[]> outcome;
  private final Sample sample;
  /** The mean's derivative in each auxiliary's target mean. */
  private final double[] targetSlopes;
  private final double[] weights;
  private final double[] own;
  private final double[] target;
  private final double[] scratch;

  private Influence(CellEstimator estimator, Function<Tile, double[]> outcome, CellEstimator.Linearisation terms) {
    this.estimator = estimator;
    this.outcome = outcome;
    this.terms = terms;
    sample = estimator.sample;
    weights = sample.newScratch();
    own = sample.newScratch();
    target = sample.newScratch();
    scratch = sample.newScratch();
    double bent = 0;
    for (int index : estimator.tiles) {
      Tile tile = sample.tile(index);
      throughBase(tile);
      overDenominator(tile, scratch);
      bent += Vectors.sum(scratch, tile.size());
    }
    targetSlopes = terms.slopes().clone();
    Vectors.addScaled(terms.multipliers(), bent, targetSlopes.length, targetSlopes);
    Arrays.setAll(targetSlopes, k -> estimator.hasMeanZero(k) ? 0 : targetSlopes[k]);
  }

  /** Adds those of the cell's mean, on the engine's scale for the outcome. */
  static void addOfMean(CellEstimator estimator, TileVector influence) {
    new Influence(estimator, estimator::outcome, estimator.linearise()).addTo(influence);
  }

  /** Adds those of sum(p g), at fixed g. */
  static void add(CellEstimator estimator, TileVector g, TileVector influence) {
    new Influence(estimator, tile -> g.get(tile.index()), estimator.linearise(g)).addTo(influence);
  }

  private void addTo(TileVector influence) {
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      throughBase(tile);
      throughTarget(tile);
      Vectors.addScaled(own, 1, tile.size(), influence.reserve(tile));
      Vectors.addScaled(target, 1, tile.size(), influence.get(index));
    }
    estimator.population.addInfluence(estimator.arm, this::inBase, this::inTarget, influence);
    if (estimator.seen != null) {
      estimator.seen.addInfluenceAsDivisor(estimator.tiles, this::inBase, influence);
    }
    for (int k = 0; k < targetSlopes.length; k++) {
      int auxiliary = k;
      estimator.auxiliaries.get(k).addInfluence((tile, out) -> auxiliaryAdjoint(auxiliary, tile, out), influence);
    }
  }

  private void inBase(Tile tile, double[] out) {
    throughBase(tile);
    System.arraycopy(own, 0, out, 0, tile.size());
  }

  private void inTarget(Tile tile, double[] out) {
    throughTarget(tile);
    System.arraycopy(target, 0, out, 0, tile.size());
  }

  /** Rows of other subgroups are outside the cell's target population. */
  private double[] targetWeights(Tile tile) {
    boolean inGroup = Arrays.binarySearch(estimator.groupTiles, tile.index()) >= 0;
    return inGroup ? estimator.population.targetWeights(tile) : Vectors.indicator(false);
  }

  private void auxiliaryAdjoint(int auxiliary, Tile tile, double[] out) {
    int n = tile.size();
    Vectors.affine(targetWeights(tile), targetSlopes[auxiliary] / estimator.targetTotal(), 0, n, out);
    if (estimator.owns(tile)) {
      throughBase(tile);
      overDenominator(tile, scratch);
      Vectors.addScaled(weights, -terms.slopes()[auxiliary], n, out);
      Vectors.addScaled(scratch, -terms.multipliers()[auxiliary], n, out);
    }
  }

  /** Sets {@code own} to the derivative in the log base weights, p e; and {@code weights} to p. */
  private void throughBase(Tile tile) {
    int n = tile.size();
    if (!estimator.owns(tile)) {
      Arrays.fill(own, 0, n, 0);
      return;
    }
    Vectors.affine(outcome.apply(tile), 1, -terms.level(), n, own);
    for (int k = 0; k < terms.slopes().length; k++) {
      estimator.centred(k, tile, scratch);
      Vectors.addScaled(scratch, -terms.slopes()[k], n, own);
    }
    estimator.weights(tile, weights);
    Vectors.multiply(own, weights, n, own);
  }

  /** Writes p e / D, after {@link #throughBase}. */
  private void overDenominator(Tile tile, double[] out) {
    double[] base = estimator.base.get(tile.index());
    for (int i = 0; i < tile.size(); i++) {
      out[i] = own[i] * weights[i] * terms.totalBase() / base[i];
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
    Vectors.multiply(target, targetWeights(tile), n, target);
  }
}
