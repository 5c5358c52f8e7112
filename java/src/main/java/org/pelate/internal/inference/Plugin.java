package org.pelate.internal.inference;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Table;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.likelihood.CellLikelihood;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Vectors;

/**
 * Theorems 3 and 4 of the paper. Its g is taken in the equivalent basis (+/-1/2, T u1, (1 - T) u0, +/-2 (y - mu)).
 * Then sigma is the residual mean square of the last component on the others under the weights a / 2, and
 * sigma Gamma' inverse(W) h is minus the same residual combination of h, so no matrix root is needed.
 *
 * @param variance V1 / n
 * @param delta the scale of -2r
 */
record Plugin(double variance, double delta) {
  static Plugin of(Estimator estimator) {
    Terms terms = new Terms(estimator);
    double[][] moments = terms.moments();
    Cholesky factor = new Cholesky(3);
    factor.factor(moments, 3, 1e-14);
    double[] slopes = Arrays.copyOf(moments[3], 3);
    factor.solve(slopes);
    double sigma = moments[3][3] - Vectors.dot(slopes, moments[3], 3);
    double spread = terms.spreadOfCombination(slopes);
    Table table = estimator.models().sample().table();
    return new Plugin(spread * table.scale(0).unit() * table.scale(0).unit()
        / table.layout().rowCount(), spread / sigma);
  }

  private static final class Terms {
    private final Estimator estimator;
    private final Sample sample;
    private final int treated;
    private final List<Predictor> scores;
    private final double[] centred;

    Terms(Estimator estimator) {
      this.estimator = estimator;
      sample = estimator.models().sample();
      treated = estimator.cells().cellOf(0);
      scores = estimator.models().scores();
      centred = sample.newScratch();
    }

    /** The lower triangle of W. */
    double[][] moments() {
      double[][] moments = new double[4][4];
      for (int index = 0; index < sample.tileCount(); index++) {
        Tile tile = sample.tile(index);
        int arm = tile.arm();
        int own = 1 + arm;
        CellLikelihood likelihood = estimator.likelihood(arm);
        estimator.centredPredictions(arm, tile, centred);
        for (int i = 0; i < tile.size(); i++) {
          double weight = 0.5 / (probability(arm, tile, i) * likelihood.totalBase());
          double half = sign(arm) / 2;
          double residual = 2 * sign(arm) * (tile.outcome(0)[i] - likelihood.scaledMean());
          moments[0][0] += weight * half * half;
          moments[own][0] += weight * centred[i] * half;
          moments[own][own] += weight * centred[i] * centred[i];
          moments[3][0] += weight * residual * half;
          moments[3][own] += weight * residual * centred[i];
          moments[3][3] += weight * residual * residual;
        }
      }
      return moments;
    }

    /** The variance over rows, with divisor n, of h's last component less the slopes times the others. */
    double spreadOfCombination(double[] slopes) {
      TileVector combination = new TileVector(sample.layout());
      scores.get(treated).addInfluence((tile, out) -> write(slopes, tile, true, out), combination);
      double[] direct = sample.newScratch();
      double sum = 0;
      double squares = 0;
      for (int index = 0; index < sample.tileCount(); index++) {
        Tile tile = sample.tile(index);
        write(slopes, tile, false, direct);
        Vectors.addScaled(combination.get(index), 1, tile.size(), direct);
        sum += Vectors.sum(direct, tile.size());
        squares += Vectors.dot(direct, direct, tile.size());
      }
      int rows = sample.layout().rowCount();
      return Math.max(0, squares - sum / rows * sum) / rows;
    }

    /**
     * Writes the terms of the combination that do not involve C; or, if {@code inScore}, the rows' terms of A, E, J and
     * G over tau (1 - tau), which the propensity model turns into the rest.
     */
    private void write(double[] slopes, Tile tile, boolean inScore, double[] out) {
      int own = tile.arm();
      double mean = estimator.likelihood(own).scaledMean();
      for (int i = 0; i < tile.size(); i++) {
        double inverse = 1 / probability(own, tile, i);
        out[i] = (tile.outcome(0)[i] - mean) * inverse * (inScore ? -inverse : sign(own));
      }
      for (int arm = 0; arm < 2; arm++) {
        estimator.centredPredictions(arm, tile, centred);
        for (int i = 0; i < tile.size(); i++) {
          double inverse = 1 / probability(arm, tile, i);
          double factor = inScore ? -sign(arm) * inverse : (arm == own ? inverse : 0) - 1;
          out[i] -= slopes[1 + arm] / 2 * factor * centred[i];
        }
      }
    }

    private double probability(int arm, Tile tile, int i) {
      double score = scores.get(treated).values(tile)[i];
      return arm == treated ? score : 1 - score;
    }

    private double sign(int arm) {
      return arm == treated ? 1 : -1;
    }
  }
}
