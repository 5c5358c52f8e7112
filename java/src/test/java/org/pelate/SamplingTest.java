package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.pelate.TestData.fails;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Options;
import org.pelate.spec.Sampling;

/** Strata, replicate weights and counts. */
class SamplingTest {
  private final TestData rows = TestData.draw(240, Family.GAUSSIAN, 1);
  private final int[] strata = IntStream.range(0, 240).map(row -> row % 6).toArray();

  private Result fit(Sampling sampling, Options.Builder options) {
    return Pelate.estimate(rows.data().toBuilder().sampling(sampling).build(), options.build());
  }

  @Test
  void stratifiedJackknifeIsItsOwnReplicateWeights() {
    // Five clusters in each stratum, of which one has no row.
    double[] weights = new double[30 * 240];
    Arrays.setAll(weights, at -> at % 240 % 24 == at / 240 ? 0 : at % 6 == at / 240 % 6 ? 1.25 : 1);
    Result replicated = fit(Sampling.replicated(weights, DoubleStream.generate(() -> 0.8 * 0.7).limit(30).toArray(),
        false, 18), Options.builder());
    rows.clusters = IntStream.range(0, 240).map(row -> row % 24).toArray();
    Result stratified = fit(Sampling.stratified(strata, new int[] {5, 5, 5, 5, 5, 5},
        new double[] {0.3, 0.3, 0.3, 0.3, 0.3, 0.3}), Options.builder());
    assertEquals(replicated.standardError(), stratified.standardError(), 1e-8);
    assertEquals(replicated.interval().upper(), stratified.interval().upper(), 1e-6);
  }

  @Test
  void suppliedCovarianceOfIndependentRowsIsTheSandwich() {
    Sampling independent = Sampling.linearised(influence -> Arrays.stream(influence)
        .map(one -> Arrays.stream(influence).mapToDouble(other -> Vectors.dot(one, other, one.length)).toArray())
        .toArray(double[][]::new), Integer.MAX_VALUE);
    Result supplied = fit(independent, Options.builder());
    Result sandwich = fit(Sampling.SIMPLE, Options.builder().inference(Inference.SANDWICH));
    assertEquals(Inference.SANDWICH, supplied.inference());
    assertEquals(sandwich.interval().upper(), supplied.interval().upper(), 1e-8);
    assertEquals(sandwich.controlMean().standardError(), supplied.controlMean().standardError(), 1e-10);
    fails(Code.UNSUPPORTED, () -> fit(independent, Options.builder().inference(Inference.BOOTSTRAP)), "linearised");
    fails(Code.DATA, () -> fit(Sampling.linearised(influence -> new double[1][1], 9), Options.builder()), "2 rows");
    fails(Code.DATA, () -> fit(Sampling.linearised(influence -> new double[][] {{1, 2}, {2, 1}}, 9), Options.builder()),
        "negative variance");
  }

  @Test
  void threadsChangeNoBit() {
    Sampling stratified = Sampling.stratified(strata, new int[] {40, 40, 40, 50, 50, 90}, new double[6]);
    for (Sampling sampling : List.of(stratified, Sampling.counted(new Random(1).ints(240, 0, 900).toArray()))) {
      for (Inference inference : List.of(Inference.JACKKNIFE, Inference.BOOTSTRAP)) {
        Options.Builder options = Options.builder().inference(inference).replicates(99);
        assertEquals(fit(sampling, options.threads(1)).toJson(), fit(sampling, options.threads(3)).toJson());
      }
    }
  }

  @Test
  void largeStratifiedJackknifeIsCloseToTheExactOne() {
    double[] fractions = {0, 0, 0.5, 0, 0, 0};
    Sampling sampling = Sampling.stratified(strata, new int[] {40, 40, 40, 50, 50, 90}, fractions);
    assertEquals(1, fit(sampling, Options.builder().exactJackknifeLimit(0)).standardError()
        / fit(sampling, Options.builder()).standardError(), 0.002);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 60, 100_000})
  void binomialDrawsFollowTheirDistribution(int trials) {
    RandomStream random = new RandomStream(1, trials);
    int[] draws = IntStream.generate(() -> random.nextBinomial(trials, 0.3)).limit(40_000).toArray();
    BinomialDistribution exact = new BinomialDistribution(null, trials, 0.3);
    for (double level : new double[] {0.02, 0.3, 0.5, 0.9}) {
      int quantile = exact.inverseCumulativeProbability(level);
      double chance = exact.cumulativeProbability(quantile);
      assertEquals(chance, IntStream.of(draws).filter(draw -> draw <= quantile).count() / 4e4,
          4 * Math.sqrt(chance * (1 - chance) / 4e4));
    }
  }

  @Test
  void refusals() {
    int[] sizes = {40, 40, 40, 40, 40, 39};
    fails(Code.ARGUMENT, () -> fit(Sampling.stratified(strata, sizes, new double[6]), Options.builder()), "stratum 5");
    fails(Code.ARGUMENT, () -> fit(Sampling.counted(new int[3]), Options.builder()), "240 rows");
    Sampling census = Sampling.stratified(new int[240], new int[] {240}, new double[] {1});
    fails(Code.UNSUPPORTED, () -> fit(census, Options.builder()), "no variance");
    fails(Code.DATA, () -> Sampling.counted(new int[] {1, -1}), "negative");
    rows.clusters = IntStream.range(0, 240).map(row -> row % 25).toArray();
    fails(Code.DATA, () -> fit(Sampling.stratified(strata, sizes, new double[6]), Options.builder()), "cluster");
  }
}
