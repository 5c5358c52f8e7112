package org.pelate.internal.estimator;

import java.util.Arrays;
import org.pelate.internal.data.Arm;
import org.pelate.internal.data.Tile;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Estimand;

/**
 * What the estimand does. With score tau, its tilt h is 1, tau, 1 - tau or tau (1 - tau). An arm's base weights are
 * h over the probability of being in that arm; the target weights say over which rows predictions are averaged.
 */
final class Population {
  /**
   * A row outside the target population has a base weight near 0, but the likelihood may still give it weight. The
   * solver would need more digits than a double has to do so from further down than this.
   */
  private static final double LEAST_RATIO = 1e-9;

  private final Estimand estimand;
  /** h = tau^scorePower (1 - tau)^complementPower. */
  private final int scorePower;
  private final int complementPower;

  Population(Estimand estimand) {
    this.estimand = estimand;
    scorePower = estimand == Estimand.ATT || estimand == Estimand.ATO ? 1 : 0;
    complementPower = estimand == Estimand.ATC || estimand == Estimand.ATO ? 1 : 0;
  }

  void baseWeights(Tile tile, double[] scores, double[] out) {
    int n = tile.size();
    Vectors.affine(scores, 2 * tile.arm().indicator() - 1, 1 - tile.arm().indicator(), n, out);
    if (estimand == Estimand.ATE) {
      Vectors.divide(tile.weight(), out, n, out);
    } else {
      tiltOver(tile.weight(), scores, n, out);
    }
  }

  /** The derivative of a log base weight in the score. */
  double baseSlope(Arm arm, double score) {
    return (scorePower - arm.indicator()) / score - (complementPower - 1 + arm.indicator()) / (1 - score);
  }

  /** The target weights, which may be written to {@code scratch}. */
  double[] targetWeights(Tile tile, double[] scores, double[] scratch) {
    if (estimand == Estimand.ATO) {
      Arrays.fill(scratch, 0, tile.size(), 1);
      tiltOver(tile.weight(), scores, tile.size(), scratch);
      return scratch;
    }
    boolean included = estimand == Estimand.ATE || (estimand == Estimand.ATT) == (tile.arm() == Arm.TREATED);
    return included ? tile.weight() : Vectors.indicator(false);
  }

  /** The derivative of a log target weight in the score. */
  double targetSlope(double score) {
    return estimand == Estimand.ATO ? 1 / score - 1 / (1 - score) : 0;
  }

  /** Replaces each divisor by the case weight times h over it. */
  private void tiltOver(double[] weights, double[] scores, int n, double[] divisors) {
    double scoreOn = scorePower;
    double scoreOff = 1 - scorePower;
    double complementOn = complementPower;
    for (int i = 0; i < n; i++) {
      double tilt = (scoreOff + scoreOn * scores[i]) * (1 - complementOn * scores[i]);
      divisors[i] = weights[i] * Math.max(LEAST_RATIO, tilt / divisors[i]);
    }
  }
}
