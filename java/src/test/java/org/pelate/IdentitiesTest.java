package org.pelate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelate.report.EffectTest;
import org.pelate.report.Interval;
import org.pelate.report.Notice;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** Properties that hold exactly, on generated data. */
class IdentitiesTest {
  private static final double CHI_SQUARED_95 = 3.841458820694124;

  static IntStream seeds() {
    return IntStream.range(0, 5);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void pelIsHajekAndMcpWithoutCovariatesIsPel(int seed) {
    TestData rows = TestData.draw(150, Family.GAUSSIAN, seed);
    Result pel = rows.fit(sandwich(Method.PEL));
    Result hajek = rows.fit(sandwich(Method.IPW2));
    assertEquals(hajek.estimate(), pel.estimate(), 1e-12);
    assertEquals(hajek.standardError(), pel.standardError(), 1e-12);
    assertAlike(pel, rows.fit(sandwich(Method.MCP).addOutcomeModel()), 1, 1e-10);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void withoutCovariatesItIsTheDifferenceInMeans(Method method) {
    TestData rows = TestData.draw(90, Family.GAUSSIAN, 1);
    rows.x.clear();
    double[] treated = rows.where(i -> rows.treatment[i] == 1).y;
    double[] control = rows.where(i -> rows.treatment[i] == 0).y;
    Result result = rows.fit(sandwich(method));
    assertEquals(StatUtils.mean(treated) - StatUtils.mean(control), result.estimate(), 1e-9);
    assertEquals(Math.sqrt(StatUtils.populationVariance(treated) / treated.length
        + StatUtils.populationVariance(control) / control.length), result.standardError(), 1e-9);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void statisticIsZeroAtTheEstimateAndTheCutOffAtTheLimits(int seed) {
    TestData rows = TestData.draw(120, Family.BINOMIAL, seed);
    for (Method method : List.of(Method.PEL, Method.MCP, Method.MR)) {
      for (Effect effect : Effect.values()) {
        Result result = rows.fit(sandwich(method).family(Family.BINOMIAL).effect(effect));
        assertEquals(0, result.test(result.estimate()).statistic());
        for (EffectTest test : result.profile(result.interval().lower(), result.interval().upper())) {
          assertEquals(CHI_SQUARED_95, test.statistic() / test.scale(), 1e-7);
          assertEquals(0.05, test.pValue(), 1e-8);
        }
        // Near the estimate the scaled statistic is Wald's.
        EffectTest near = result.test(result.estimate() + 0.01 * result.standardError());
        assertEquals(1e-4, near.statistic() / near.scale(), 1e-6);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noEffectIsOneHypothesisOnEveryScale(int seed) {
    TestData rows = TestData.draw(200, Family.BINOMIAL, seed);
    double difference = rows.fit(sandwich(Method.MCP).family(Family.BINOMIAL)).test(0).statistic();
    for (Effect effect : List.of(Effect.RATIO, Effect.ODDS_RATIO)) {
      Result result = rows.fit(sandwich(Method.MCP).family(Family.BINOMIAL).effect(effect));
      assertEquals(difference, result.test(0).statistic(), 1e-7);
    }
  }

  @ParameterizedTest
  @EnumSource(Estimand.class)
  void weightsArePositiveAndBalanceCalibratedCovariates(Estimand estimand) {
    TestData rows = TestData.draw(2500, Family.POISSON, 3);
    Result result = rows.fit(sandwich(Method.MCP).family(Family.POISSON).estimand(estimand).calibrate("a", "b"));
    double[] p = result.weights();
    double[] scores = result.scores();
    assertTrue(Arrays.stream(p).allMatch(weight -> weight > 0));
    double[] target = IntStream.range(0, p.length).mapToDouble(i -> switch (estimand) {
      case ATE -> 1;
      case ATT -> rows.treatment[i];
      case ATC -> 1 - rows.treatment[i];
      case ATO -> scores[i] * (1 - scores[i]);
    }).toArray();
    for (int arm = 0; arm < 2; arm++) {
      int which = arm;
      double[] own = IntStream.range(0, p.length).mapToDouble(i -> rows.treatment[i] == which ? p[i] : 0).toArray();
      assertEquals(1, StatUtils.sum(own), 1e-12);
      double[] predictions = arm == 1 ? result.treatedPredictions() : result.controlPredictions();
      for (double[] column : List.of(rows.x.get("a"), rows.x.get("b"), predictions.length > 0 ? predictions : scores)) {
        assertEquals(new Mean().evaluate(column, target), new Mean().evaluate(column, own), 1e-12);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Inference.class)
  void swappingTheArmsNegatesTheEffect(Inference inference) {
    TestData rows = TestData.draw(140, Family.GAUSSIAN, 7);
    TestData swapped = rows.where(i -> true);
    Arrays.setAll(swapped.treatment, i -> 1 - rows.treatment[i]);
    Options.Builder options = Options.builder().inference(inference).replicates(99);
    assertAlike(rows.fit(options), swapped.fit(options), -1, 1e-6);
    if (inference != Inference.PLUGIN) {
      assertAlike(rows.fit(options.estimand(Estimand.ATC)), swapped.fit(options.estimand(Estimand.ATT)), -1, 1e-6);
    }
  }

  @Test
  void binaryIntervalsStayInRange() {
    for (int seed = 0; seed < 30; seed++) {
      TestData rows = TestData.draw(24, Family.BINOMIAL, seed);
      Arrays.setAll(rows.y, i -> i < 2 ? 1 - rows.treatment[i] : rows.treatment[i]);
      Interval interval = rows.fit(sandwich(Method.PEL).addPropensityModel("a").level(0.9999)).interval();
      assertTrue(interval.lower() > -1 && interval.upper() < 1, interval.toString());
    }
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void wholeNumberWeightsAreRepeatedRowsAndTheirScaleIsIrrelevant(Method method) {
    TestData rows = TestData.draw(100, Family.GAUSSIAN, 2).withControlOnlyLevel(6);
    int[] counts = new Random(1).ints(100, 0, 4).toArray();
    TestData repeated = rows.take(IntStream.range(0, 100).flatMap(i -> IntStream.range(0, counts[i]).map(k -> i))
        .toArray());
    Options.Builder options = sandwich(method).addPropensityModel("a", "b");
    rows.weights = Arrays.stream(counts).asDoubleStream().toArray();
    Result weighted = rows.fit(options);
    assertEquals(repeated.fit(options).estimate(), weighted.estimate(), 1e-9);
    rows.weights = Arrays.stream(counts).mapToDouble(count -> count * 1e-7).toArray();
    assertAlike(weighted, rows.fit(options), 1, 1e-9);
  }

  @Test
  void orderAndRepetitionOfModelsChangeNothing() {
    TestData rows = TestData.draw(300, Family.GAUSSIAN, 4);
    assertAlike(
        rows.fit(sandwich(Method.MR).addPropensityModel("a").addPropensityModel("b", "c").addOutcomeModel("a", "c")
            .addOutcomeModel("b")),
        rows.fit(sandwich(Method.MR).addPropensityModel("c", "b").addPropensityModel("a").addPropensityModel("b", "c")
            .addOutcomeModel("b").addOutcomeModel("c", "a").addOutcomeModel("a", "c")), 1, 1e-8);
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 1500})
  void unitsOffsetsOrderAndContrastsChangeNothing(int n) {
    TestData rows = TestData.draw(n, Family.GAUSSIAN, 9).withControlOnlyLevel(3);
    TestData other = rows.take(IntStream.range(0, n).map(i -> n - 1 - i).toArray());
    double[] a = other.x.remove("a");
    double[] rare = other.x.get("rare");
    other.x.put("a", Arrays.stream(a).map(value -> value + 1e6).toArray());
    other.x.put("b", Arrays.stream(other.x.get("b")).map(value -> value * 1e-9).toArray());
    other.x.put("rare", IntStream.range(0, n).mapToDouble(i -> 1e9 * (a[i] - rare[i])).toArray());
    other.x.put("twice", Arrays.stream(a).map(value -> 2 * value).toArray());
    other.x.put("constant", DoubleStream.generate(() -> 0.1).limit(n).toArray());
    other.y = Arrays.stream(other.y).map(value -> 1e9 * value + 1e12).toArray();
    Result changed = other.fit(Options.builder());
    assertAlike(rows.fit(Options.builder()), changed, 1e9, 1e-5);
    assertEquals(List.of("twice", "constant"), changed.diagnostics().droppedColumns());
  }

  @Test
  void trimmingIsRefittingOnTheRowsThatRemain() {
    TestData rows = TestData.draw(300, Family.GAUSSIAN, 6);
    double[] scores = rows.fit(sandwich(Method.PEL)).scores();
    TestData kept = rows.where(i -> scores[i] >= 0.3 && scores[i] <= 0.7);
    Result trimmed = rows.fit(Options.builder().trim(0.3, 0.7));
    assertAlike(kept.fit(Options.builder()), trimmed, 1, 1e-10);
    assertEquals(300 - kept.y.length, trimmed.diagnostics().trimmedRows().size());
    assertEquals(Notice.Kind.TRIMMED, trimmed.notices().get(0).kind());
  }

  /** Asserts that the second result is the first times the factor, to a share of a standard error. */
  private static void assertAlike(Result first, Result second, double factor, double share) {
    double tolerance = share * first.standardError();
    double[] limits = {second.interval().lower() / factor, second.interval().upper() / factor};
    Arrays.sort(limits);
    assertArrayEquals(
        new double[] {first.estimate(), first.standardError(), first.interval().lower(), first.interval().upper()},
        new double[] {second.estimate() / factor, second.standardError() / Math.abs(factor), limits[0], limits[1]},
        tolerance);
  }
}
