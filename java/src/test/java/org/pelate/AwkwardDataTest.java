package org.pelate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.report.ArmMean;
import org.pelate.report.EffectTest;
import org.pelate.report.Interval;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** On awkward data every analysis ends in a sound result or in an error that blames the data. */
class AwkwardDataTest {
  private static final int DATA_SETS = 3000;
  private static final Set<Code> BLAMES_THE_DATA =
      Set.of(Code.ARMS, Code.OUTCOME, Code.SEPARATION, Code.CALIBRATION, Code.REPLICATES, Code.CONVERGENCE);

  @Test
  void resultOrNamedError() {
    int results = 0;
    List<String> unconverged = new ArrayList<>();
    for (int seed = 0; seed < DATA_SETS; seed++) {
      Random random = new Random(RandomStream.derive(1, seed));
      Family family = pick(random, Family.values());
      TestData rows = awkward(random, family);
      Options.Builder options = options(random, family, rows);
      try {
        checkSound(rows, rows.fit(options), "seed " + seed);
        results++;
      } catch (PelateException failure) {
        assertTrue(BLAMES_THE_DATA.contains(failure.code()), "seed " + seed + ": " + failure.getMessage());
        if (failure.code() == Code.CONVERGENCE) {
          unconverged.add("seed " + seed + ": " + failure.getMessage());
        }
      }
    }
    assertTrue(results > DATA_SETS / 2, results + " results");
    assertTrue(unconverged.size() <= DATA_SETS / 200, String.join("\n", unconverged));
  }

  private static TestData awkward(Random random, Family family) {
    int n = 5 + (int) Math.pow(300, Math.sqrt(random.nextDouble()));
    TestData rows = TestData.draw(n, family, random.nextLong());
    for (double[] column : rows.x.values()) {
      int kind = random.nextInt(8);
      double scale = Math.pow(10, random.nextInt(19) - 9);
      for (int i = 0; i < n; i++) {
        column[i] = scale * switch (kind) {
          case 0 -> Math.rint(column[i]);
          case 1 -> column[i] / random.nextGaussian();
          case 2 -> random.nextDouble() < 2.0 / n ? 1 : 0;
          case 3 -> rows.treatment[i] + 0.3 * random.nextGaussian();
          case 4 -> column[i] + 1e6;
          default -> column[i];
        };
      }
    }
    int kind = random.nextInt(5);
    double scale = family == Family.GAUSSIAN ? Math.pow(10, random.nextInt(19) - 9) : 1;
    for (int i = 0; i < n; i++) {
      double tail = family == Family.BINOMIAL ? 1 : 1 / random.nextDouble();
      rows.y[i] *= scale * (kind == 0 ? tail : kind == 1 && random.nextDouble() < 0.8 ? 0 : 1);
    }
    return rows;
  }

  private static Options.Builder options(Random random, Family family, TestData rows) {
    Method method = pick(random, Method.values());
    Inference inference = pick(random, Inference.values());
    Options.Builder options = Options.builder().family(family).inference(inference).replicates(39).threads(1);
    if (inference == Inference.PLUGIN) {
      return options;
    }
    int n = rows.y.length;
    rows.weights = random.nextInt(4) == 0 ? random.doubles(n).map(u -> Math.exp(6 * u)).toArray() : null;
    rows.clusters = random.nextInt(5) == 0 ? random.ints(n, 0, n / 2).toArray() : null;
    if (Methods.hasLikelihood(method) && random.nextInt(4) == 0) {
      options.calibrate("a");
    }
    return options.method(method).link(pick(random, Link.values())).exactJackknifeLimit(100)
        .estimand(method == Method.MR ? Estimand.ATE : pick(random, Estimand.values()))
        .effect(pick(random, Arrays.copyOf(Effect.values(), family == Family.BINOMIAL ? 3 : 2)));
  }

  private static void checkSound(TestData rows, Result result, String label) {
    Interval interval = result.interval();
    assertTrue(Double.isFinite(result.estimate()) && result.standardError() > 0, label);
    assertTrue(Double.isFinite(interval.length()) && interval.contains(result.estimate()), label + " " + interval);
    for (ArmMean mean : List.of(result.treatedMean(), result.controlMean())) {
      assertTrue(mean.interval().contains(mean.estimate()), label + " " + mean);
    }
    EffectTest test = result.test(0);
    assertTrue(test.statistic() >= 0 && test.pValue() >= 0 && test.pValue() <= 1, label + " " + test);
    double margin = Math.min(Math.abs(interval.lower()), Math.abs(interval.upper())) / result.standardError();
    if (margin > 1e-4 && (result.inference() != Inference.BOOTSTRAP || Methods.hasLikelihood(result.method()))) {
      assertEquals(interval.contains(0), test.pValue() > 0.05 + 1e-12, label + " " + test + interval);
    }
    double[] weights = result.weights();
    double[] totals = new double[2];
    for (int i = 0; i < weights.length; i++) {
      assertTrue(weights[i] > 0, label);
      totals[rows.treatment[i]] += weights[i];
    }
    if (result.method() != Method.IPW1 && result.method() != Method.AIPW1) {
      assertArrayEquals(new double[] {1, 1}, totals, 1e-6, label);
    }
    assertTrue(result.diagnostics().constraintError() <= 1e-6, label);
  }

  private static <T> T pick(Random random, T[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
