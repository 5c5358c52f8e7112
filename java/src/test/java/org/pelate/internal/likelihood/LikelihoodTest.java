package org.pelate.internal.likelihood;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Effect;

/** The solver against closed forms: with two distinct values, the constraint alone fixes the weights. */
class LikelihoodTest {
  private static final Convergence USUAL = new Convergence(1e-8, 200);

  @Test
  void tellsConvergenceFromTheHullAndFromFailure() {
    ArmLikelihood arm = arm(USUAL, new double[] {-1, 3, 3});
    assertEquals(Solution.CONVERGED, arm.calibrate(true));
    double[] weights = new double[3];
    arm.weights(0, 3, weights);
    assertArrayEquals(new double[] {0.75, 0.125, 0.125}, weights, 1e-14);
    assertEquals(0, arm.constraintError(), 1e-14);

    assertEquals(Solution.FAILED, arm(new Convergence(1e-8, 2), new double[] {-1, 3, 3}).calibrate(true));
    for (double[] u : List.of(new double[] {1, 2, 3}, new double[] {0, 2, 3}, new double[] {2, 2, 2})) {
      assertEquals(Solution.OUTSIDE_HULL, arm(USUAL, u).calibrate(true));
    }
    // Each column alone can be met, but their sum is positive in every row.
    assertEquals(Solution.OUTSIDE_HULL,
        arm(USUAL, new double[] {-1, 2, 1, 3}, new double[] {2, -1, 1, -2}).calibrate(true));
  }

  @Test
  void dropsRedundantConstraints() {
    ArmLikelihood arm = arm(USUAL, new double[] {0, 0, 0}, new double[] {-1, 3, 3}, new double[] {2, -6, -6});
    assertEquals(Solution.CONVERGED, arm.calibrate(true));
    assertEquals(0.125 + 2 * 0.125, arm.mean(), 1e-14);
  }

  @ParameterizedTest
  @EnumSource(Effect.class)
  void binaryOutcomesGiveTheBinomialDeviance(Effect effect) {
    RatioProfile profile = RatioProfile.of(binary(0.6), binary(0.15), effect, USUAL);
    EffectScale scale = new EffectScale(effect);
    assertEquals(4 * divergence(0.6, 0.999), profile.mean(true).at(0.399), 1e-9);
    assertEquals(Double.POSITIVE_INFINITY, profile.mean(true).at(0.4));
    double estimate = scale.link(0.6) - scale.link(0.15);
    for (double theta : effect == Effect.DIFFERENCE ? new double[] {-0.9, 0, 0.5, 0.97} : new double[] {-4, 0, 1, 6}) {
      double least = Double.POSITIVE_INFINITY;
      for (int step = 1; step < 1_000_000; step++) {
        double control = step / 1e6;
        double treated = scale.inverse(scale.link(control) + theta);
        if (treated > 0 && treated < 1) {
          least = Math.min(least, 4 * (divergence(0.6, treated) + divergence(0.15, control)));
        }
      }
      assertEquals(least, profile.at(theta - estimate), 1e-6);
      double slope = profile.slope();
      assertEquals((profile.at(theta - estimate + 1e-5) - profile.at(theta - estimate - 1e-5)) / 2e-5, slope,
          1e-3 * Math.abs(slope));
    }
  }

  private static double divergence(double share, double mean) {
    return share * Math.log(share / mean) + (1 - share) * Math.log((1 - share) / (1 - mean));
  }

  private static ArmData binary(double share) {
    return new ArmData(new double[] {share, 1 - share}, new double[0][], new double[] {1, 0}, 0, 1);
  }

  /** Equal base weights, and the outcomes 0, 1, 2 and so on. */
  private static ArmLikelihood arm(Convergence convergence, double[]... constraints) {
    int n = constraints[0].length;
    ArmRows rows = new ArmRows(1, constraints.length, n);
    rows.setTile(0, n, Vectors.indicator(true), IntStream.range(0, n).asDoubleStream().toArray());
    for (int k = 0; k < constraints.length; k++) {
      rows.setConstraint(0, k, constraints[k]);
    }
    return new ArmLikelihood(rows, 0, 1, convergence);
  }
}
