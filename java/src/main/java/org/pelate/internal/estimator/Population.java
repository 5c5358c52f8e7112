package org.pelate.internal.estimator;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Estimand;

/**
 * What the estimand does. Its tilt h is 1 for the ATE, the chance of the target arm for the ATT and the ATC, and
 * 1 / sum(1 / chance) over the arms for the ATO. A row's base weight is h over the chance of its own arm; the target
 * weights say over which rows predictions are averaged.
 */
final class Population {
  /**
   * A row outside the target population has a base weight near 0, but the likelihood may still give it weight. The
   * solver would need more digits than a double has to do so from further down than this.
   */
  private static final double LEAST_RATIO = 1e-9;

  private final List<Predictor> scores;
  private final int target;
  private final boolean overlap;
  private final double[] scratch;

  /** {@code scores} has the chance of each arm. If it is empty, the base weights are the case weights. */
  Population(Sample sample, List<Predictor> scores) {
    this.scores = scores;
    target = sample.layout().cells().target();
    overlap = sample.layout().cells().estimand() == Estimand.ATO;
    scratch = sample.newScratch();
  }

  List<Predictor> scores() {
    return scores;
  }

  void baseWeights(Tile tile, double[] out) {
    int n = tile.size();
    if (scores.isEmpty() || tile.arm() == target) {
      System.arraycopy(tile.weight(), 0, out, 0, n);
    } else if (!overlap && target == Cells.NONE) {
      Vectors.divide(tile.weight(), chance(tile.arm(), tile), n, out);
    } else {
      Vectors.divide(overlap ? overlapTilt(tile) : chance(target, tile), chance(tile.arm(), tile), n, out);
      double[] weights = tile.weight();
      for (int i = 0; i < n; i++) {
        out[i] = weights[i] * Math.max(LEAST_RATIO, out[i]);
      }
    }
  }

  /** Valid until the next call. */
  double[] targetWeights(Tile tile) {
    if (overlap) {
      Vectors.multiply(overlapTilt(tile), tile.weight(), tile.size(), scratch);
      return scratch;
    }
    return target == Cells.NONE || tile.arm() == target ? tile.weight() : Vectors.indicator(false);
  }

  /** Whether the weights of a cell in arm {@code own} depend on the chance of an arm. */
  boolean dependsOn(int arm, int own) {
    return overlap || (own != target && (arm == own || arm == target));
  }

  /** Writes a statistic's derivative in the chance of an arm, given those in the log base and log target weights. */
  void chanceAdjoint(int arm, Tile tile, double[] inBase, double[] inTarget, double[] out) {
    double[] tilt = overlap ? overlapTilt(tile) : null;
    double[] chance = chance(arm, tile);
    double power = (arm == target ? 1 : 0) - (arm == tile.arm() ? 1 : 0);
    for (int i = 0; i < tile.size(); i++) {
      out[i] = (power * inBase[i] + (overlap ? (inBase[i] + inTarget[i]) * tilt[i] / chance[i] : 0)) / chance[i];
    }
  }

  private double[] overlapTilt(Tile tile) {
    int n = tile.size();
    Arrays.fill(scratch, 0, n, 0);
    for (int arm = 0; arm < scores.size(); arm++) {
      double[] chance = chance(arm, tile);
      for (int i = 0; i < n; i++) {
        scratch[i] += 1 / chance[i];
      }
    }
    Vectors.divide(Vectors.indicator(true), scratch, n, scratch);
    return scratch;
  }

  private double[] chance(int arm, Tile tile) {
    return scores.get(arm).values(tile);
  }
}
