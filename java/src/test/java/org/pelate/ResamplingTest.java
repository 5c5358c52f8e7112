package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Sample;
import org.pelate.report.Notice;
import org.pelate.report.Replicate;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** The jackknife and the bootstrap against separate fits of the same subsets. */
class ResamplingTest {
  @ParameterizedTest
  @EnumSource(Method.class)
  void jackknifeIsRefittingWithoutEachRow(Method method) {
    TestData rows = TestData.draw(70, Family.POISSON, 1);
    Options.Builder options = sandwich(method).family(Family.POISSON).effect(Effect.RATIO).link(Link.PROBIT);
    double[] deleted = IntStream.range(0, 70)
        .mapToDouble(j -> rows.where(i -> i != j).fit(options).estimate()).toArray();
    double expected = Math.sqrt(69 * StatUtils.populationVariance(deleted));
    assertEquals(expected, rows.fit(options.inference(Inference.JACKKNIFE)).standardError(), 1e-6 * expected);
  }

  @Test
  void jackknifeDeletesWholeClusters() {
    TestData rows = TestData.draw(150, Family.GAUSSIAN, 2);
    rows.clusters = IntStream.range(0, 150).map(i -> i % 25).toArray();
    rows.weights = new Random(2).doubles(150, 1, 3).toArray();
    double[] deleted = IntStream.range(0, 25)
        .mapToDouble(g -> rows.where(i -> i % 25 != g).fit(sandwich(Method.MCP)).estimate()).toArray();
    assertEquals(Math.sqrt(24 * StatUtils.populationVariance(deleted)),
        rows.fit(Options.builder()).standardError(), 1e-7);
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void largeSampleJackknifeIsCloseToTheExactOne(Family family) {
    TestData rows = TestData.draw(1300, family, 3).withControlOnlyLevel(2);
    Random random = new Random(3);
    for (int k = 0; k < 12; k++) {
      rows.x.put("level" + k, random.doubles(1300).map(u -> u < 0.01 ? 1 : 0).toArray());
    }
    rows.weights = random.doubles(1300).map(u -> Math.pow(u, -0.4)).toArray();
    Result sampled = rows.fit(Options.builder().family(family));
    Result exact = rows.fit(Options.builder().family(family).exactJackknifeLimit(1300));
    assertTrue(sampled.diagnostics().refits() <= 400);
    assertEquals(1300, exact.diagnostics().refits());
    assertEquals(1, sampled.standardError() / exact.standardError(), 0.02);
  }

  @Test
  void jackknifeRefitsNothingWhereNoRowMatters() {
    assertEquals(0, TestData.draw(50_000, Family.GAUSSIAN, 4).fit(Options.builder()).diagnostics().refits());
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void replicatesAreFitsOfTheirResamples(Family family) {
    // The treated arm has one row of the rare level, which a third of the resamples lose.
    TestData rows = TestData.draw(250, family, 5).withControlOnlyLevel(20);
    int lone = IntStream.range(0, 250).filter(i -> rows.treatment[i] == 1 && rows.y[i] > 0).findFirst().orElseThrow();
    rows.x.get("rare")[lone] = 1;
    Random random = new Random(6);
    int[][] resamples = Stream.generate(() -> random.ints(250, 0, 250).toArray()).limit(20).toArray(int[][]::new);
    Result full = rows.fit(Options.builder().family(family).inference(Inference.BOOTSTRAP).resamples(resamples));
    for (int b = 0; b < resamples.length; b++) {
      Result refit = rows.take(resamples[b]).fit(sandwich(Method.MCP).family(family));
      Replicate replicate = full.replicates().get(b);
      assertEquals(refit.estimate(), replicate.estimate(), 1e-4 * full.standardError());
      assertEquals(refit.test(full.estimate()).statistic(), replicate.statistic(), 1e-3);
    }
  }

  @Test
  void bootstrapCutOffTestAndStandardErrorFollowFromTheReplicates() {
    Result result = TestData.draw(120, Family.GAUSSIAN, 7).fit(bootstrap(199));
    double[] statistics = result.replicates().stream().mapToDouble(Replicate::statistic).sorted().toArray();
    assertEquals(statistics[189], result.test(result.interval().upper()).statistic(), 1e-7);
    assertEquals(statistics[179], result.test(result.interval(0.9).lower()).statistic(), 1e-7);
    assertEquals(11.0 / 200, result.test(result.interval().upper() - 1e-6).pValue());
    assertEquals(10.0 / 200, result.test(result.interval().upper() + 1e-6).pValue());
    double[] estimates = result.replicates().stream().mapToDouble(Replicate::estimate).toArray();
    assertEquals(Math.sqrt(StatUtils.populationVariance(estimates)), result.standardError(), 1e-12);
    fails(Code.ARGUMENT, () -> result.interval(0.999), "`replicates` is 199", "at least 999");
  }

  @Test
  void clusterBootstrapOfDuplicatesIsTheBootstrapOfRows() {
    TestData rows = TestData.draw(100, Family.GAUSSIAN, 8);
    TestData doubled = rows.take(IntStream.range(0, 200).map(i -> i / 2).toArray());
    doubled.clusters = IntStream.range(0, 200).map(i -> -(i / 2)).toArray();
    assertEquals(rows.fit(bootstrap(99)).interval().upper(), doubled.fit(bootstrap(99)).interval().upper(), 1e-6);
  }

  @Test
  void failedReplicatesAreCountedWithTheirCause() {
    TestData rows = TestData.draw(80, Family.GAUSSIAN, 9).withControlOnlyLevel(3);
    rows.x.get("rare")[IntStream.range(0, 80).filter(i -> rows.treatment[i] == 1).findFirst().orElseThrow()] = 1;
    Result result = rows.fit(bootstrap(200).method(Method.PEL).addPropensityModel("a").calibrate("rare"));
    long failed = result.replicates().stream().filter(r -> r.status().equals("calibration")).count();
    assertTrue(failed > 40 && failed < 110, "a row is missing from 37% of resamples, but " + failed + " failed");
    assertEquals(Map.of("calibration", (int) failed), result.diagnostics().failures());
    assertTrue(result.notices().stream().anyMatch(notice -> notice.kind() == Notice.Kind.FAILED_REPLICATES));
  }

  @ParameterizedTest
  @EnumSource(names = {"JACKKNIFE", "BOOTSTRAP"})
  void anyNumberOfThreadsGivesTheSameBits(Inference inference) {
    TestData rows = TestData.draw(2300, Family.BINOMIAL, 10).withControlOnlyLevel(2);
    Options.Builder options = bootstrap(100).inference(inference).family(Family.BINOMIAL).effect(Effect.ODDS_RATIO);
    String one = rows.fit(options.threads(1)).toJson();
    assertEquals(one, rows.fit(options.threads(2)).toJson());
    assertEquals(one, rows.fit(options.threads(7)).toJson());
  }

  @Test
  void tablesTooLargeToPackGiveTheSameReplicates() {
    TestData rows = TestData.draw((int) (Sample.MOST_PACKED_VALUES / 8) + 1, Family.GAUSSIAN, 11);
    // The second and third models span nothing new, but their designs take the table past the limit.
    Result packed = rows.fit(bootstrap(3).level(0.5).addOutcomeModel("a", "b", "c"));
    Result unpacked = rows.fit(bootstrap(3).level(0.5).addOutcomeModel("a", "b", "c").addOutcomeModel("b", "c", "a")
        .addOutcomeModel("c", "a", "b"));
    for (int b = 0; b < 3; b++) {
      assertEquals(packed.replicates().get(b).estimate(), unpacked.replicates().get(b).estimate(), 1e-10);
    }
  }

  private static Options.Builder bootstrap(int replicates) {
    return Options.builder().inference(Inference.BOOTSTRAP).replicates(replicates).seed(42);
  }
}
