package org.pelate.summaries;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.pelate.TestData.draw;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.pelate.Result;
import org.pelate.TestData;
import org.pelate.report.Term;
import org.pelate.spec.Check;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Quantity;

/** Every summary's standard errors, of its terms and of its arms, against those of its own bootstrap. */
class BootstrapAgreementTest {
  private static final int N = 1200;
  /** A bootstrap's standard error has a relative error of 1 / root(2 B), which is 3.2% here. */
  private static final int REPLICATES = 500;
  private static final double SMOOTH = 0.13;
  /** Both errors of a quantile rest on the few rows near it, so only their average ratio is as precise. */
  private static final double ROUGH = 0.45;

  private static TestData numbers() {
    return draw(N, Family.GAUSSIAN, 5);
  }

  private static Arguments named(String name, TestData rows, Options.Builder options) {
    return Arguments.of(Named.of(name, rows), options.check(Check.NEVER).build());
  }

  private static Options.Builder of(Quantity quantity) {
    return Options.builder().quantity(quantity);
  }

  static Stream<Arguments> smoothSummaries() {
    return Stream.of(
        named("means", numbers().withSecondOutcome(1), Options.builder()),
        named("risks at horizons", numbers().withTimes(2, Measure.RISK, 4, 9), Options.builder().dropout("b")),
        named("restricted means", numbers().withTimes(2, Measure.RMST, 9), Options.builder()),
        named("rates", draw(N, Family.POISSON, 5).withExposure(1), Options.builder().effect(Effect.RATIO)),
        named("curves", numbers().withTimes(2, Measure.RISK), of(Quantity.curves(Measure.RISK, 4, 9)).dropout("b")),
        named("survival curves", numbers().withTimes(2, Measure.RISK), of(Quantity.curves(Measure.SURVIVAL, 4, 9))),
        named("hazard ratios", numbers().withArms(3, 1).withTimes(2, Measure.RISK), of(Quantity.hazardRatio())),
        named("a projection", numbers().withProjection(), Options.builder()),
        named("a tilted dose", numbers().withDose(1), Options.builder()),
        named("a dose by densities", numbers().withDose(1), Options.builder().method(Method.IPW2)),
        named("a target's rows", numbers().withTarget(), Options.builder()),
        named("a target's means", numbers(), Options.builder().targetMeans(Map.of("a", 0.4, "c", 0.7))));
  }

  static Stream<Arguments> quantiles() {
    TestData times = numbers().withTimes(2, Measure.RISK);
    Arrays.setAll(times.y, i -> times.y[i] - (double) i / N);
    return Stream.of(
        named("of numbers", numbers(), of(Quantity.quantiles(0.2, 0.35, 0.5, 0.65, 0.8))),
        named("of times", times, of(Quantity.quantiles(0.1, 0.2, 0.3, 0.4, 0.5))));
  }

  @ParameterizedTest
  @MethodSource("smoothSummaries")
  void smoothSummariesAgree(TestData rows, Options options) {
    for (double logRatio : logRatios(rows, options)) {
      assertEquals(0, logRatio, SMOOTH);
    }
  }

  @ParameterizedTest
  @MethodSource("quantiles")
  void quantilesAgree(TestData rows, Options options) {
    double[] logRatios = logRatios(rows, options);
    assertEquals(0, Arrays.stream(logRatios).average().orElseThrow(), SMOOTH);
    for (double logRatio : logRatios) {
      assertEquals(0, logRatio, ROUGH);
    }
  }

  /** Of the sandwich's and the jackknife's errors over the bootstrap's. A hazard ratio's reference arm has none. */
  private static double[] logRatios(TestData rows, Options options) {
    double[] resampled = errors(rows.fit(options.toBuilder().inference(Inference.BOOTSTRAP).replicates(REPLICATES)));
    return Stream.of(Inference.SANDWICH, Inference.JACKKNIFE).flatMapToDouble(inference -> {
      double[] own = errors(rows.fit(options.toBuilder().inference(inference)));
      return IntStream.range(0, own.length).filter(k -> resampled[k] > 0 || own[k] > 0)
          .mapToDouble(k -> Math.log(own[k] / resampled[k]));
    }).toArray();
  }

  private static double[] errors(Result result) {
    return DoubleStream.concat(result.terms().stream().mapToDouble(Term::standardError),
        result.means().stream().mapToDouble(cell -> cell.mean().standardError())).toArray();
  }
}
