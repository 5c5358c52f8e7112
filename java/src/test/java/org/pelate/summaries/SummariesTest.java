package org.pelate.summaries;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.pelate.BasisCurves;
import org.pelate.Curves;
import org.pelate.Pelate;
import org.pelate.Result;
import org.pelate.TestData;
import org.pelate.error.PelateException.Code;
import org.pelate.report.CurvePoint;
import org.pelate.report.Notice;
import org.pelate.report.Term;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Learner;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Quantity;

/** Curves over time, covariates or a dose; hazard ratios, quantiles and rates. */
class SummariesTest {
  private static final int N = 300;

  private static TestData times() {
    return TestData.draw(N, Family.GAUSSIAN, 1).withTimes(2, Measure.RISK);
  }

  private static Options.Builder of(Quantity quantity) {
    return Options.builder().quantity(quantity);
  }

  static Stream<Arguments> summaries() {
    return Stream.of(
        Arguments.of(Named.of("curves", times()), of(Quantity.curves(Measure.RISK, 4, 9)).dropout("b").build()),
        Arguments.of(Named.of("hazard ratio", times()), of(Quantity.hazardRatio()).build()),
        Arguments.of(Named.of("quantiles", TestData.draw(N, Family.GAUSSIAN, 1)),
            of(Quantity.quantiles(0.25, 0.5)).method(Method.PEL).build()),
        Arguments.of(Named.of("rates", TestData.draw(N, Family.POISSON, 1).withExposure(1)),
            Options.builder().effect(Effect.RATIO).build()),
        Arguments.of(Named.of("projection", TestData.draw(N, Family.GAUSSIAN, 1).withProjection()),
            Options.builder().build()),
        Arguments.of(Named.of("dose", TestData.draw(N, Family.GAUSSIAN, 1).withDose(1)), Options.builder().build()));
  }

  @ParameterizedTest
  @MethodSource("summaries")
  void threadsGiveTheSameBitsAndJsonKeepsThem(TestData rows, Options options) {
    for (Inference inference : List.of(Inference.JACKKNIFE, Inference.BOOTSTRAP)) {
      Options.Builder chosen = options.toBuilder().inference(inference).replicates(99);
      Result result = rows.fit(chosen.threads(1));
      assertEquals(result.toJson(), rows.fit(chosen.threads(3)).toJson());
      assertEquals(result.terms(), Result.fromJson(result.toJson()).terms());
    }
  }

  /** The knots of a calibration stay fixed in refits, so the method here is one that has none. */
  @ParameterizedTest
  @MethodSource("summaries")
  void replicatesAreFitsToTheResampledRows(TestData rows, Options options) {
    int[][] resamples = IntStream.range(0, 20).mapToObj(b -> new Random(b).ints(N, 0, N).toArray())
        .toArray(int[][]::new);
    Options plain = options.toBuilder().method(Method.IPW2).inference(Inference.SANDWICH).build();
    Result result = rows.fit(plain.toBuilder().inference(Inference.BOOTSTRAP).resamples(resamples));
    for (int b = 0; b < resamples.length; b++) {
      assertEquals(rows.take(resamples[b]).fit(plain.toBuilder()).terms().get(0).estimate(),
          result.replicates(0).get(b).estimate(), 1e-3 * result.terms().get(0).standardError());
    }
  }

  @Test
  void curvesAreMonotoneAndHoldTheTerms() {
    Result result = times().fit(of(Quantity.curves(Measure.RISK, 4, 9)));
    Curves curves = Result.fromJson(result.toJson()).curves().orElseThrow();
    List<CurvePoint> risks = curves.means(curves.times(), 0.95, false).stream()
        .filter(point -> point.name().equals("treated") && !Double.isNaN(point.estimate())).toList();
    assertEquals(0, risks.get(0).estimate());
    IntStream.range(1, risks.size()).forEach(k -> assertTrue(risks.get(k).estimate() >= risks.get(k - 1).estimate()));

    double[] times = {4, 9.5};
    List<CurvePoint> effects = curves.effects(times, 0.95, false);
    List<CurvePoint> band = curves.effects(times, 0.95, true);
    for (int k = 0; k < times.length; k++) {
      assertEquals(result.terms().get(k).estimate(), effects.get(k).estimate(), 1e-12);
      assertEquals(result.terms().get(k).standardError(), effects.get(k).standardError(), 1e-12);
      double widening = band.get(k).interval().length() / effects.get(k).interval().length();
      assertTrue(widening > 1 && widening < 2.2414 / 1.96, "It lies below Bonferroni's: " + widening);
    }
  }

  @Test
  void weightedCurvesPassThroughTheRisksAtHorizons() {
    Result atHorizons = TestData.draw(N, Family.GAUSSIAN, 1).withTimes(2, Measure.RISK, 4, 9)
        .fit(sandwich(Method.IPW2));
    Result whole = times().fit(sandwich(Method.IPW2).quantity(Quantity.curves(Measure.RISK, 4, 9)));
    for (int term = 0; term < 2; term++) {
      assertEquals(atHorizons.terms().get(term).estimate(), whole.terms().get(term).estimate(), 1e-9);
      assertEquals(atHorizons.terms().get(term).standardError(), whole.terms().get(term).standardError(), 1e-8);
    }
  }

  @Test
  void ratesOverEqualTimesAreMeans() {
    TestData rows = TestData.draw(N, Family.POISSON, 1);
    Result means = rows.fit(sandwich(Method.MCP).family(Family.POISSON));
    rows.exposure = new double[N];
    Arrays.fill(rows.exposure, 2);
    Result rates = rows.fit(sandwich(Method.MCP));
    assertEquals(means.estimate() / 2, rates.estimate(), 1e-7);
    assertEquals(means.interval().lower() / 2, rates.interval().lower(), 1e-6);
  }

  @Test
  void quantileThatIsNotReachedIsSaidToBe() {
    Result result = times().fit(of(Quantity.quantiles(0.3, 0.95)));
    assertTrue(Double.isFinite(result.terms().get(0).interval().length()));
    assertTrue(Double.isNaN(result.terms().get(1).estimate()));
    assertTrue(result.notices().stream().anyMatch(notice -> notice.kind() == Notice.Kind.NOT_REACHED));
  }

  @Test
  void curvesOverABasisAreItsCombinations() {
    String stored = TestData.draw(N, Family.GAUSSIAN, 1).withProjection().fit(Options.builder()).toJson();
    Result result = Result.fromJson(stored);
    BasisCurves curves = result.basisCurves().orElseThrow();
    double[][] points = {{0, 0}, {2, 4}};
    List<Term> effects = curves.effects(points, 0.95, false);
    List<Term> means = curves.means(points, 0.95, false);
    assertEquals(result.terms().get(0).interval().lower(), effects.get(0).interval().lower(), 1e-10);
    assertEquals(means.get(1).estimate() - means.get(3).estimate(), effects.get(1).estimate(), 1e-10);
    assertEquals(2, result.jointTest(curves.slopes()).degrees());
  }

  @Test
  void doseWithoutCovariatesIsLeastSquares() {
    double[] dose = {1, 2, 4, 7, 11, 16};
    Data data = Data.doseBuilder(new double[] {3, 1, 4, 1, 5, 9}, dose).treatmentName("mg").build();
    Result result = Pelate.estimate(data, Options.builder().build());
    assertEquals("mg", result.terms().get(0).name());
    assertEquals((227 - 41 * 23 / 6.0) / (447 - 41 * 41 / 6.0), result.estimate(), 1e-10);
    fails(Code.UNSUPPORTED, result::treatedMean, "1 arm");
    fails(Code.DATA, () -> Pelate.estimate(data.toBuilder().basis("mg", dose).basis("again", dose).build(),
        sandwich(Method.IPW2).build()), "collinear");
  }

  @Test
  void refusals() {
    TestData numbers = TestData.draw(N, Family.GAUSSIAN, 1);
    fails(Code.UNSUPPORTED, () -> times().fit(sandwich(Method.AIPW2)), "AIPW2", "whole curves", "`horizons`");
    fails(Code.UNSUPPORTED, () -> numbers.fit(of(Quantity.hazardRatio())), "a hazard ratio", "times to an event");
    fails(Code.UNSUPPORTED, () -> numbers.fit(of(Quantity.quantiles(0.5)).learner(Learner.BOOSTING)), "quantiles");
    fails(Code.ARGUMENT, () -> Quantity.quantiles(0.5, 1), "between 0 and 1");
    fails(Code.DATA, () -> numbers.data().toBuilder().exposure(new double[N]), "above 0");
  }
}
