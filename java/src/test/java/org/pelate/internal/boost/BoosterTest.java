package org.pelate.internal.boost;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pelate.TestData;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Workers;
import org.pelate.spec.Boosting;

/** The trees alone, without any treatment. */
class BoosterTest {
  private static final int LEVELS = 6;
  private static final int FOLDS = 4;

  /** A number with ties, a continuous one and a factor. */
  private static List<Feature> features(int n, Random random) {
    return List.of(new Feature("tied", DoubleBuffer.wrap(random.ints(n, 0, 9).asDoubleStream().toArray()), 0),
        new Feature("smooth", DoubleBuffer.wrap(random.doubles(n, -2, 2).toArray()), 0),
        new Feature("factor", DoubleBuffer.wrap(random.ints(n, 0, LEVELS).asDoubleStream().toArray()), LEVELS));
  }

  /** Neither smooth nor additive, and `tied` plays no part. */
  private static double signal(List<Feature> x, int row) {
    return (x.get(1).values().get(row) > 0.3 ? 1 : -1) * (x.get(2).values().get(row) % 2 == 0 ? 1 : -0.5);
  }

  private static double mean(Loss loss, double signal, int output) {
    return switch (loss) {
      case SQUARED -> signal;
      case LOGISTIC -> TestData.expit(signal);
      case POISSON -> Math.exp(signal);
      case MULTICLASS -> Math.exp(output * signal) / (1 + Math.exp(signal) + Math.exp(2 * signal));
    };
  }

  private static Problem problem(Loss loss, int n, long seed, boolean start) {
    Random random = new Random(seed);
    List<Feature> x = features(n, random);
    double[] y = new double[n];
    for (int row = 0; row < n; row++) {
      double mean = mean(loss, signal(x, row), 0);
      double u = random.nextDouble();
      y[row] = switch (loss) {
        case SQUARED -> mean + random.nextGaussian();
        case LOGISTIC -> u < mean ? 1 : 0;
        case POISSON -> Math.floor(mean + u);
        case MULTICLASS -> u < mean ? 0 : u < mean + mean(loss, signal(x, row), 1) ? 1 : 2;
      };
    }
    return new Problem(new Bins(x, n), loss, y, random.doubles(n, 0.5, 1.5).toArray(), loss == Loss.MULTICLASS ? 3 : 1,
        start, Problem.NONE);
  }

  private static Booster.Fit fit(Problem problem, Boosting settings, int threads) {
    int[] folds = IntStream.range(0, problem.target().length).map(row -> row % FOLDS).toArray();
    return Booster.fit(List.of(problem), folds, FOLDS, settings, 1, new Workers(threads, new Progress())).get(0);
  }

  @Test
  void everySplitIsTheBestOfAllThatBruteForceFinds() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      int n = 20 + random.nextInt(200);
      List<Feature> x = features(n, random);
      int[] all = IntStream.range(0, n).toArray();
      Bins.Draw draw = new Bins.Draw(all, random.doubles(n, -1, 1).toArray(), random.doubles(n, 0.2, 2).toArray());
      int depth = 1 + seed % 3;
      Bins bins = new Bins(x, n);
      Tree tree = new Tree(bins, depth, 0, n);
      tree.grow(draw, n, new double[x.size()]);
      double[] values = new double[n];
      tree.addTo(values, bins, all, 1);
      double[] expected = new double[n];
      bruteForce(x, draw, all, depth, expected);
      assertArrayEquals(expected, values, 1e-9, "seed " + seed);
    }
  }

  /** Tries every threshold of each number and every set of the factor's levels. */
  private static void bruteForce(List<Feature> x, Bins.Draw draw, int[] rows, int depth, double[] out) {
    List<IntPredicate> splits = new ArrayList<>();
    for (int at : rows) {
      x.subList(0, 2).forEach(number -> splits.add(row -> number.values().get(row) <= number.values().get(at)));
    }
    DoubleBuffer levels = x.get(2).values();
    IntStream.range(0, 1 << LEVELS).forEach(set -> splits.add(row -> (set >> (int) levels.get(row)) % 2 > 0));
    double best = -leafValue(draw, rows) * sum(draw.gradients(), rows) + 1e-12;
    List<int[]> chosen = List.of();
    for (IntPredicate split : depth > 0 ? splits : List.<IntPredicate>of()) {
      List<int[]> sides = Stream.of(split, split.negate()).map(is -> IntStream.of(rows).filter(is).toArray()).toList();
      double gain = sides.stream().mapToDouble(side -> -leafValue(draw, side) * sum(draw.gradients(), side)).sum();
      if (gain > best) {
        best = gain;
        chosen = sides;
      }
    }
    IntStream.of(rows).forEach(row -> out[row] = leafValue(draw, rows));
    chosen.forEach(side -> bruteForce(x, draw, side, depth - 1, out));
  }

  private static double leafValue(Bins.Draw draw, int[] rows) {
    return -sum(draw.gradients(), rows) / (sum(draw.curvatures(), rows) + 1);
  }

  private static double sum(double[] values, int[] rows) {
    return IntStream.of(rows).mapToDouble(row -> values[row]).sum();
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void findsAnInteractionAndNamesItsVariables(Loss loss) {
    Problem problem = problem(loss, 6000, 2, false);
    Booster.Fit fit = fit(problem, Boosting.DEFAULTS, 2);
    loss.toMeans(fit.margins(), 6000);
    double error = IntStream.range(0, 6000).mapToDouble(row -> Math.abs(fit.margins()[0][row]
        - mean(loss, signal(problem.bins().features(), row), 0))).average().orElseThrow();
    assertTrue(error < (loss == Loss.SQUARED ? 0.1 : 0.05), "mean error " + error);
    assertTrue(fit.gains()[0] < 0.25 * Math.min(fit.gains()[1], fit.gains()[2]), Arrays.toString(fit.gains()));
    assertTrue(fit.trees() > 0 && fit.heldOutFit() > 0.05);
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void rowsOwnOutcomeNeverEntersTheTreesThatPredictIt(Loss loss) {
    for (int trees : new int[] {0, 10}) {
      Boosting settings = new Boosting(trees, 3, 0.1, 0.5, 10, 30);
      Problem problem = problem(loss, 1000, 3, trees == 0);
      Booster.Fit before = fit(problem, settings, 1);
      for (int row = 0; row < 100; row += FOLDS) {
        problem.target()[row] = problem.target()[row] > 0 ? 0 : 1;
      }
      Booster.Fit after = fit(problem, settings, 1);
      assertEquals(List.of(trees, trees), List.of(before.trees(), after.trees()));
      IntPredicate same = row -> before.margins()[0][row] == after.margins()[0][row];
      assertArrayEquals(IntStream.range(0, 1000).filter(row -> row % FOLDS == 0).toArray(),
          IntStream.range(0, 1000).filter(same).toArray());
    }
  }

  @Test
  void startAloneRecoversLinesAtEveryLevelOfTheVariedFactor() {
    List<Feature> x = features(2000, new Random(6));
    DoubleBuffer slope = x.get(1).values();
    double[] y = new double[2000];
    Random noise = new Random(8);
    Arrays.setAll(y, row -> slope.get(row) * (x.get(2).values().get(row) == 4 ? -1 : 1) + 0.1 * noise.nextGaussian());
    double[] weights = new Random(7).doubles(2000, 0.5, 1.5).toArray();
    double[][] margins = fit(new Problem(new Bins(x, 2000), Loss.SQUARED, y, weights, 1, true, 2),
        new Boosting(0, 3, 0.1, 0.5, 10, 30), 1).margins();
    // Every fitted value is closer to the truth than the noise of one row.
    for (int row = 0; row < 2000; row++) {
      assertEquals(slope.get(row), margins[0][row], 0.1);
      assertEquals(-slope.get(row), margins[4][row], 0.1);
    }
  }

  @Test
  void caseWeightsSetTheMean() {
    Problem problem = problem(Loss.LOGISTIC, 6000, 4, true);
    double[] weights = Arrays.stream(problem.target()).map(y -> y == 1 ? 1.5 : 0.5).toArray();
    Problem weighted = new Problem(problem.bins(), Loss.LOGISTIC, problem.target(), weights, 1, true, Problem.NONE);
    double[] margins = fit(weighted, Boosting.DEFAULTS, 2).margins()[0];
    double shift = IntStream.range(0, 6000).mapToDouble(row -> margins[row] - signal(problem.bins().features(), row))
        .average().orElseThrow();
    assertEquals(Math.log(3), shift, 0.1);
  }

  @ParameterizedTest
  @EnumSource(Loss.class)
  void threadsChangeNoBit(Loss loss) {
    Problem problem = problem(loss, 1500, 5, true);
    assertArrayEquals(fit(problem, Boosting.DEFAULTS, 1).margins(), fit(problem, Boosting.DEFAULTS, 3).margins());
  }
}
