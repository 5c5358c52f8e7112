package org.pelate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pelate.report.Replicate;
import org.pelate.report.Term;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** The short cuts that large or wide data take must give what the plain way gives. */
class LargeDataTest {
  static Stream<Arguments> large() {
    TestData crowded = withDummies(TestData.draw(70_000, Family.GAUSSIAN, 1), 3).withControlOnlyLevel(5);
    return Stream.of(Arguments.of(crowded, Options.builder().estimand(Estimand.ATO).link(Link.PROBIT)),
        Arguments.of(TestData.draw(40_000, Family.BINOMIAL, 2).withArms(3, 2).withSubgroups(2).withMissing(2),
            Options.builder().family(Family.BINOMIAL).effect(Effect.RATIO)),
        Arguments.of(withDummies(TestData.draw(4000, Family.BINOMIAL, 9), 50), Options.builder()
            .family(Family.BINOMIAL).inference(Inference.BOOTSTRAP).replicates(20)),
        Arguments.of(TestData.draw(40_000, Family.GAUSSIAN, 3).withTimes(3, Measure.RISK, 4, 8),
            Options.builder().dropout("b")),
        Arguments.of(TestData.draw(40_000, Family.GAUSSIAN, 10).withArms(3, 10).withTimes(10, Measure.RMST, 4),
            Options.builder().estimand(Estimand.ATO)));
  }

  @ParameterizedTest
  @MethodSource("large")
  void aSingleFitHasTheSameBitsOnAnyThreads(TestData rows, Options.Builder options) {
    String alone = rows.fit(options.threads(1)).toJson();
    for (int threads : new int[] {2, 7}) {
      assertTrue(alone.equals(rows.fit(options.threads(threads)).toJson()), threads + " threads");
    }
  }

  static Stream<Arguments> small() {
    return Stream.of(Arguments.of(withDummies(TestData.draw(500, Family.GAUSSIAN, 4), 4), sandwich(Method.MCP)),
        Arguments.of(TestData.draw(500, Family.GAUSSIAN, 11).withArms(3, 11), sandwich(Method.MCP)),
        Arguments.of(TestData.draw(500, Family.GAUSSIAN, 12).withTimes(12, Measure.RISK, 4), sandwich(Method.MCP)),
        Arguments.of(TestData.draw(500, Family.GAUSSIAN, 13).withTimes(13, Measure.RISK, 4, 8),
            sandwich(Method.MCP).dropout("a", "b")));
  }

  /** Copies of a small sample are cut into bands, and must have its estimates and its influence values. */
  @ParameterizedTest
  @MethodSource("small")
  void bandsAddUpToTheWhole(TestData rows, Options.Builder options) {
    List<Term> small = rows.fit(options).terms();
    List<Term> large = rows.take(IntStream.range(0, 72_000).map(row -> row % 500).toArray()).fit(options).terms();
    for (int term = 0; term < small.size(); term++) {
      assertEquals(small.get(term).estimate(), large.get(term).estimate(), 1e-9);
      assertEquals(small.get(term).standardError(), 12 * large.get(term).standardError(), 1e-9);
    }
  }

  /** With a number added to each dummy, the columns are read whole, and they span the same space. */
  @ParameterizedTest
  @EnumSource(Family.class)
  void dummiesGiveWhatFullColumnsGive(Family family) {
    TestData rows = withDummies(TestData.draw(3000, family, 5), 6);
    Options.Builder options = Options.builder().family(family).inference(Inference.BOOTSTRAP).replicates(30);
    Result sparse = rows.fit(options);
    double[] a = rows.x.get("a");
    rows.x.forEach((name, column) -> Arrays.setAll(column, i -> column[i] + (name.startsWith("d") ? a[i] : 0)));
    Result whole = rows.fit(options);
    assertArrayEquals(whole.influence(), sparse.influence(), 1e-11);
    for (int b = 0; b < 30; b++) {
      assertEquals(whole.replicates().get(b).estimate(), sparse.replicates().get(b).estimate(), 1e-9);
    }
  }

  /** These replicates solve least squares by steps and screen for absent levels; a fit of their rows does neither. */
  @Test
  void wideReplicatesEqualFitsOfTheirRows() {
    TestData rows = withDummies(TestData.draw(4000, Family.GAUSSIAN, 6), 30);
    double[] rare = new double[4000];
    IntStream.range(3000, 4000).filter(i -> rows.treatment[i] == 1).limit(1).forEach(i -> rare[i] = 1);
    IntStream.range(3000, 4000).filter(i -> rows.treatment[i] == 0).limit(20).forEach(i -> rare[i] = 1);
    rows.x.put("rare", rare);
    Random random = new Random(6);
    int[][] resamples = Stream.generate(() -> random.ints(4000, 0, 4000).toArray()).limit(20).toArray(int[][]::new);
    Options.Builder options = sandwich(Method.MCP).addPropensityModel("a", "b");
    double[] expected = Arrays.stream(resamples).mapToDouble(index -> rows.take(index).fit(options).estimate())
        .toArray();
    Result result = rows.fit(options.inference(Inference.BOOTSTRAP).resamples(resamples));
    assertArrayEquals(expected, result.replicates().stream().mapToDouble(Replicate::estimate).toArray(), 1e-7);
  }

  @Test
  void theDefaultJackknifeOfManyRowsMakesFewRefits() {
    TestData rows = TestData.draw(40_000, Family.GAUSSIAN, 7);
    rows.clusters = IntStream.range(0, 40_000).map(row -> row % 400).toArray();
    Result quick = rows.fit(Options.builder());
    Result exact = rows.fit(Options.builder().exactJackknifeLimit(1000));
    assertEquals(200, quick.diagnostics().refits());
    assertEquals(400, exact.diagnostics().refits());
    assertEquals(1, quick.standardError() / exact.standardError(), 0.01);
  }

  @Test
  void butAllOfThemWhereTheFewDisagree() {
    TestData rows = TestData.draw(300_000, Family.GAUSSIAN, 8);
    rows.clusters = IntStream.range(0, 300_000).map(row -> row % 36).toArray();
    Random random = new Random(8);
    double[][] ofCluster = Stream.generate(() -> random.doubles(36).toArray()).limit(3).toArray(double[][]::new);
    Arrays.setAll(rows.y, row -> rows.y[row] + 5 * ofCluster[0][row % 36] * rows.treatment[row]);
    rows.x.put("b", Arrays.stream(rows.clusters).mapToDouble(cluster -> ofCluster[1][cluster]).toArray());
    Arrays.setAll(rows.treatment, row -> ofCluster[2][row % 36] < 0.5 ? 1 : 0);
    assertEquals(36, rows.fit(Options.builder()).diagnostics().refits());
  }

  private static TestData withDummies(TestData rows, int count) {
    Random random = new Random(count);
    for (int k = 0; k < count; k++) {
      double share = k % 2 == 0 ? 0.1 : 0.8;
      rows.x.put("d" + k, random.doubles(rows.y.length).map(u -> u < share ? 5 : -2).toArray());
    }
    return rows;
  }
}
