package org.pelate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.fails;

import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelate.error.Limits;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.analysis.Preparation;
import org.pelate.internal.boost.Booster;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.estimator.Methods.Trait;
import org.pelate.internal.job.Heap;
import org.pelate.internal.learning.OutsideLearner;
import org.pelate.report.Term;
import org.pelate.spec.Boosting;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Job;
import org.pelate.spec.Learner;
import org.pelate.spec.Link;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** Boosted trees inside an analysis. */
class LearnerTest {
  private static Options.Builder boosted(Method method) {
    return Options.builder().method(method).learner(Learner.BOOSTING).seed(1);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void learnedValuesActAsSuppliedOnes(Method method) {
    for (Family family : Family.values()) {
      TestData rows = TestData.draw(500, family, 1);
      Result learned = rows.fit(boosted(method).family(family));
      rows.propensity = learned.scores();
      if (Methods.has(method, Trait.OUTCOME_MODEL)) {
        rows.predictions = new double[][] {learned.predictions(0), learned.predictions(1)};
      }
      Result supplied = rows.fit(Options.builder().method(method).family(family));
      assertEquals(supplied.estimate(), learned.estimate(), 1e-8);
      assertEquals(supplied.interval().lower(), learned.interval().lower(), 1e-6);
      assertEquals(rows.predictions == null ? 1 : 2, learned.learnedModels().size());
    }
  }

  @Test
  void armsSubgroupsWeightsAndClustersGiveTheSameBitsOnAnyThreads() {
    TestData rows = TestData.draw(900, Family.BINOMIAL, 2).withArms(3, 1).withSubgroups(1);
    rows.weights = new Random(1).doubles(900, 0.5, 2).toArray();
    rows.clusters = new Random(2).ints(900, 0, 90).toArray();
    Options.Builder options = boosted(Method.MCP).family(Family.BINOMIAL).effect(Effect.RATIO).estimand(Estimand.ATO);
    String json = rows.fit(options.threads(1)).toJson();
    assertEquals(json, rows.fit(options.threads(3)).toJson());
    assertEquals(2, Result.fromJson(json).learnedModels().size());
    assertNotEquals(json, rows.fit(options.seed(2)).toJson());
  }

  @Test
  void foldsKeepClustersWholeAndArmsEven() {
    TestData rows = TestData.draw(500, Family.GAUSSIAN, 3);
    int[] folds =
        Preparation.crossFitting(rows.data(), boosted(Method.MCP).build(), OutsideLearner.NONE)
        .folds().get(0);
    int[] treated = new int[5];
    IntStream.range(0, 500).forEach(row -> treated[folds[row]] += rows.treatment[row]);
    assertTrue(IntStream.of(treated).max().orElseThrow() - IntStream.of(treated).min().orElseThrow() <= 1);
    rows.clusters = IntStream.range(0, 500).map(row -> row % 40).toArray();
    int[] clustered =
        Preparation.crossFitting(rows.data(), boosted(Method.MCP).build(), OutsideLearner.NONE)
        .folds().get(0);
    IntStream.range(40, 500).forEach(row -> assertEquals(clustered[row % 40], clustered[row]));
  }

  @Test
  void eitherModelMayStayARegression() {
    TestData rows = TestData.draw(500, Family.GAUSSIAN, 4);
    Result plain = rows.fit(Options.builder());
    assertArrayEquals(plain.scores(),
        rows.fit(Options.builder().learners(Learner.GLM, Learner.BOOSTING)).scores());
    assertArrayEquals(plain.predictions(0),
        rows.fit(Options.builder().learners(Learner.BOOSTING, Learner.GLM)).predictions(0));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void armsThatTheTreesTellApartAreRefused(long seed) {
    TestData rows = TestData.draw(400, Family.GAUSSIAN, seed);
    rows.treatment = Arrays.stream(rows.x.get("a")).mapToInt(a -> Math.abs(a) > 1 ? 1 : 0).toArray();
    rows.x.put("a", Arrays.stream(rows.x.get("a")).map(a -> Math.floor(4 * a)).toArray());
    fails(Code.SEPARATION, () -> rows.fit(boosted(Method.MCP)), "`a`");
  }

  @Test
  void reportsProgressAndStopsWhenCancelled() {
    Job<Result> job = Pelate.start(TestData.draw(5000, Family.GAUSSIAN, 6).data(),
        boosted(Method.MCP).boosting(new Boosting(1_000_000, 3, 0.1, 0.5, 10, 1_000_000)).build());
    while (job.progress() == 0) {
      assertFalse(job.await(Duration.ofMillis(5)));
    }
    job.cancel();
    fails(Code.CANCELLED, job::result);
  }

  @Test
  void ownFoldsAreUsedAndKeepClustersWhole() {
    TestData rows = TestData.draw(300, Family.GAUSSIAN, 8);
    int[] dealt = Preparation.crossFitting(rows.data(), boosted(Method.MCP).build(), OutsideLearner.NONE)
        .folds().get(0);
    int[] labels = IntStream.range(0, 300).map(row -> 7 * (row % 3)).toArray();
    Options own = boosted(Method.MCP).foldOfRow(labels).build();
    assertArrayEquals(IntStream.range(0, 300).map(row -> row % 3).toArray(),
        Preparation.crossFitting(rows.data(), own, OutsideLearner.NONE).folds().get(0));
    fails(Code.UNSUPPORTED, () -> rows.fit(own.toBuilder().repeats(3)), "`repeats`");
    rows.clusters = IntStream.range(0, 300).map(row -> row / 10).toArray();
    fails(Code.ARGUMENT, () -> rows.fit(boosted(Method.MCP).foldOfRow(dealt)), "one cluster");
  }

  @Test
  void repeatsGiveTheSameBitsOnAnyThreadsAndIntervalsThatAgreeWithTests() {
    TestData rows = TestData.draw(400, Family.BINOMIAL, 9).withArms(3, 1);
    Options.Builder options = boosted(Method.MCP).family(Family.BINOMIAL).effect(Effect.RATIO).repeats(4);
    Result result = rows.fit(options.threads(1));
    assertEquals(result.toJson(), rows.fit(options.threads(3)).toJson());
    Term term = result.terms().get(1);
    assertEquals(0.05, result.profile(result.termContrasts().get(1), term.interval().upper()).get(0).pValue(), 1e-5);
    assertEquals(1, term.interval().length() / (2 * 1.96 * term.standardError()), 0.05);
  }

  @Test
  void onlyTreesTakeMissingCovariates() {
    // Being missing is the only confounder. Ignored, it would take the effect of 1 to about 2.2.
    Random random = new Random(10);
    double[] gappy = random.doubles(600).map(value -> value < 0.5 ? Double.NaN : value).toArray();
    int[] treatment = Arrays.stream(gappy)
        .mapToInt(value -> random.nextDouble() < (Double.isNaN(value) ? 0.7 : 0.3) ? 1 : 0).toArray();
    double[] outcome = IntStream.range(0, gappy.length)
        .mapToDouble(row -> treatment[row] + (Double.isNaN(gappy[row]) ? 3 : 0) + random.nextGaussian()).toArray();
    Data data = Data.builder(outcome, treatment).incompleteCovariate("gappy", gappy).build();
    assertEquals(1, Pelate.estimate(data, boosted(Method.MCP).build()).estimate(), 0.25);
    fails(Code.DATA, () -> Pelate.estimate(data, Options.builder().build()), "`gappy` has missing values");
  }

  @Test
  void refusals() {
    TestData rows = TestData.draw(60, Family.GAUSSIAN, 7);
    fails(Code.ARGUMENT, () -> rows.fit(boosted(Method.MCP).folds(61)), "at most the 60 rows");
    fails(Code.UNSUPPORTED, () -> rows.fit(boosted(Method.MCP).inference(Inference.PLUGIN)), "BOOSTING");
    fails(Code.UNSUPPORTED, () -> rows.fit(boosted(Method.MCP).link(Link.PROBIT)), "BOOSTING");
    fails(Code.MEMORY, () -> Heap.require(Booster.bytes(Limits.ROWS, 1000, 4, 5, Boosting.DEFAULTS, 2)), "-Xmx");
  }
}
