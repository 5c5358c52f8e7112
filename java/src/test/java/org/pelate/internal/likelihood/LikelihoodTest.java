package org.pelate.internal.likelihood;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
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
    CellLikelihood arm = arm(USUAL, new double[] {-1, 3, 3});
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
    CellLikelihood arm = arm(USUAL, new double[] {0, 0, 0}, new double[] {-1, 3, 3}, new double[] {2, -6, -6});
    assertEquals(Solution.CONVERGED, arm.calibrate(true));
    assertEquals(0.125 + 2 * 0.125, arm.mean(), 1e-14);
  }

  @ParameterizedTest
  @EnumSource(Effect.class)
  void binaryOutcomesGiveTheBinomialDeviance(Effect effect) {
    Statistic profile = joint(binary(0.6), binary(0.15)).contrast(new double[] {1, -1}, new EffectScale(effect));
    EffectScale scale = new EffectScale(effect);
    assertEquals(4 * divergence(0.6, 0.999), joint(binary(0.6), binary(0.15)).mean(0).at(0.399), 1e-9);
    assertEquals(Double.POSITIVE_INFINITY, joint(binary(0.6), binary(0.15)).mean(0).at(0.4));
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

  /** Close to the edge the Newton system runs out of digits, which must not pass for a failure. */
  @Test
  void statisticRisesToInfinityAtTheEdgeOfTheHull() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      double[] base = random.doubles(80).map(uniform -> 1 / (uniform * uniform)).toArray();
      CellData arm = new CellData(base, new double[][] {random.doubles(80, -1, 1).toArray()},
          random.doubles(80, -1, 1).toArray(), 0, 1);
      Statistic statistic = joint(arm, arm).mean(0);
      double inside = 0;
      double outside = 2;
      double last = 0;
      for (int halving = 0; halving < 22; halving++) {
        double shift = (inside + outside) / 2;
        double value = statistic.at(shift);
        assertTrue(value > last, "seed " + seed);
        if (Double.isFinite(value)) {
          inside = shift;
          last = value;
        } else {
          outside = shift;
        }
      }
      assertEquals(largestMean(arm.constraints()[0], arm.outcome()), arm.solve(USUAL).mean() + inside, 1e-3);
    }
  }

  /** The linear programme has its optimum on two rows with u of opposite signs. */
  private static double largestMean(double[] u, double[] y) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < u.length; i++) {
      for (int j = 0; j < u.length; j++) {
        if (u[i] < 0 && u[j] > 0) {
          largest = Math.max(largest, (u[j] * y[i] - u[i] * y[j]) / (u[j] - u[i]));
        }
      }
    }
    return largest;
  }

  private static double divergence(double share, double mean) {
    return share * Math.log(share / mean) + (1 - share) * Math.log((1 - share) / (1 - mean));
  }

  private static JointLikelihood joint(CellData first, CellData second) {
    return JointLikelihood.of(List.of(first, second), new double[] {1, 1},
        first.outcome().length + second.outcome().length, USUAL);
  }

  private static CellData binary(double share) {
    return new CellData(new double[] {share, 1 - share}, new double[0][], new double[] {1, 0}, 0, 1);
  }

  /** Equal base weights, and the outcomes 0, 1, 2 and so on. */
  private static CellLikelihood arm(Convergence convergence, double[]... constraints) {
    int n = constraints[0].length;
    CellRows rows = new CellRows(1, constraints.length, n);
    rows.setTile(0, n, Vectors.indicator(true), IntStream.range(0, n).asDoubleStream().toArray());
    for (int k = 0; k < constraints.length; k++) {
      rows.setConstraint(0, k, constraints[k]);
    }
    return new CellLikelihood(rows, 0, 1, convergence);
  }
}
