package org.pelate.summaries;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.draw;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelate.Curves;
import org.pelate.Result;
import org.pelate.TestData;
import org.pelate.report.ArmMean;
import org.pelate.report.CellMean;
import org.pelate.report.CurvePoint;
import org.pelate.report.Interval;
import org.pelate.report.Notice;
import org.pelate.report.Term;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Quantity;

/** Quantiles and their limits, against the textbook's rules for rows of equal weight. */
class QuantileTest {
  private static final double Z = 1.959963984540054;

  private static Options.Builder unweighted(double... probabilities) {
    return sandwich(Method.IPW2).addPropensityModel().quantity(Quantity.quantiles(probabilities));
  }

  private static double[] sortedArm(TestData rows, int treatment) {
    return IntStream.range(0, rows.y.length).filter(i -> rows.treatment[i] == treatment).mapToDouble(i -> rows.y[i])
        .sorted().toArray();
  }

  private static double quantile(double[] sorted, double probability) {
    return sorted[Math.max(0, (int) Math.ceil(probability * sorted.length - 1e-9) - 1)];
  }

  private static double errorOfShare(double[] sorted, DoublePredicate counted) {
    double share = (double) Arrays.stream(sorted).filter(counted).count() / sorted.length;
    return Math.sqrt(share * (1 - share) / sorted.length);
  }

  private static TestData rounded(int n, double step) {
    TestData rows = draw(n, Family.GAUSSIAN, 2);
    Arrays.setAll(rows.y, i -> step * Math.rint(rows.y[i] / step));
    return rows;
  }

  private static boolean has(Result result, Notice.Kind kind) {
    return result.notices().stream().anyMatch(notice -> notice.kind() == kind);
  }

  @Test
  void errorsAndLimitsAreWoodruffs() {
    TestData rows = draw(400, Family.GAUSSIAN, 2);
    Arrays.setAll(rows.y, i -> 100 * rows.y[i]);
    double[] probabilities = {0.3, 0.5, 0.85};
    Result result = rows.fit(unweighted(probabilities));
    for (int cell = 0; cell < 6; cell++) {
      double[] sorted = sortedArm(rows, 1 - cell % 2);
      double p = probabilities[cell / 2];
      double s = errorOfShare(sorted, y -> y <= quantile(sorted, p));
      ArmMean found = result.means().get(cell).mean();
      assertEquals(quantile(sorted, p), found.estimate());
      assertEquals(new Interval(quantile(sorted, p - Z * s), quantile(sorted, p + Z * s)), found.interval());
      double width = quantile(sorted, p + 1.96 * s) - quantile(sorted, p - 1.96 * s);
      assertEquals(width / 3.92, found.standardError(), 1e-8);
    }
    Term term = result.terms().get(1);
    assertEquals(term.estimate() + Z * term.standardError(), term.interval().upper(), 1e-9);
    assertFalse(has(result, Notice.Kind.HEAPED) || has(result, Notice.Kind.INTERVAL_AT_EDGE));
  }

  @Test
  void calibrationOnTheShareBelowMovesItToThatOfAllRows() {
    TestData rows = draw(600, Family.GAUSSIAN, 2);
    Options.Builder options = sandwich(Method.MCP).addPropensityModel().addOutcomeModel("c");
    // With one binary covariate every prediction is a function of it, so this is post-stratification.
    Result calibrated = rows.fit(options.quantity(Quantity.quantiles(0.3, 0.7)));
    Result stratified = rows.fit(sandwich(Method.IPW2).addPropensityModel("c").quantity(Quantity.quantiles(0.3, 0.7)));
    for (int point = 0; point < 2; point++) {
      assertArrayEquals(stratified.weights(point), calibrated.weights(point), 1e-9);
    }
  }

  @Test
  void weightsAreCalibratedOnALogitOfLyingBelowTheBaseQuantile() {
    TestData rows = draw(500, Family.GAUSSIAN, 2).withSubgroups(1).withMissing(1);
    Options.Builder options = sandwich(Method.MCP).dropout("b").quantity(Quantity.quantiles(0.3, 0.7));
    double[] found = rows.fit(options).weights(1);
    List<CellMean> base = rows.fit(options.method(Method.IPW2)).means();
    Arrays.setAll(rows.y, i -> Double.isNaN(rows.y[i]) ? Double.NaN
        : rows.y[i] <= base.get(4 + 2 * rows.subgroups[i] + 1 - rows.treatment[i]).mean().estimate() ? 1 : 0);
    assertArrayEquals(rows.fit(sandwich(Method.MCP).dropout("b").family(Family.BINOMIAL)).weights(), found, 1e-8);
  }

  @ParameterizedTest
  @EnumSource(names = {"DIFFERENCE", "RATIO"})
  void atAHeapAnEffectHasTheLimitsOfZouAndDonner(Effect effect) {
    Result result = rounded(120, 1).fit(unweighted(0.5).effect(effect));
    DoubleUnaryOperator link = effect == Effect.RATIO ? Math::log : value -> value;
    double[][] arms = result.means().stream().map(CellMean::mean).map(arm -> DoubleStream
        .of(arm.interval().lower(), arm.estimate(), arm.interval().upper()).map(link).toArray())
        .toArray(double[][]::new);
    double lower = result.estimate() - Math.hypot(arms[0][1] - arms[0][0], arms[1][2] - arms[1][1]);
    double upper = result.estimate() + Math.hypot(arms[0][2] - arms[0][1], arms[1][1] - arms[1][0]);
    assertTrue(has(result, Notice.Kind.HEAPED) && lower < upper);
    assertEquals(lower, result.interval().lower(), 1e-12);
    assertEquals(upper, result.interval().upper(), 1e-12);
    for (double theta = -2; theta < 3; theta += 0.07) {
      assertEquals(result.interval().contains(theta), result.test(theta).pValue() > 0.05, "at " + theta);
    }
    assertEquals(result.interval(0.8), Result.fromJson(result.toJson()).interval(0.8));
  }

  @ParameterizedTest
  @EnumSource(names = {"SANDWICH", "JACKKNIFE", "BOOTSTRAP"})
  void quantileDeepInAHeapIsItsOwnInterval(Inference inference) {
    TestData rows = draw(400, Family.GAUSSIAN, 2);
    Arrays.setAll(rows.y, i -> i % 2 == 0 ? 0 : rows.y[i]);
    Result result = rows.fit(unweighted(0.2).inference(inference).replicates(99));
    assertEquals(new Interval(0, 0), result.interval());
    assertEquals(new Interval(0, 0), result.treatedMean().interval());
    assertEquals(1, result.test(0).pValue());
    assertTrue(has(result, Notice.Kind.HEAPED) && !has(result, Notice.Kind.INTERVAL_AT_EDGE));
  }

  /** The share at or below the largest value is 1, and has no error. That of the value before it decides. */
  @Test
  void quantileJustInsideTheLastHeapMayLieBelowIt() {
    TestData rows = rounded(200, 1);
    Arrays.setAll(rows.y, i -> Math.min(6, rows.y[i]));
    double[] sorted = sortedArm(rows, 1);
    double below = (double) Arrays.stream(sorted).filter(y -> y < 6).count() / sorted.length;
    double s = errorOfShare(sorted, y -> y < 6);
    assertEquals(new Interval(5, 6), rows.fit(unweighted(below + 1.9 * s)).treatedMean().interval());
    assertEquals(new Interval(6, 6), rows.fit(unweighted(below + 2 * s)).treatedMean().interval());
  }

  @Test
  void aFewTiesAreNoHeap() {
    assertFalse(has(rounded(2000, 0.01).fit(unweighted(0.5)), Notice.Kind.HEAPED));
    assertFalse(has(draw(16, Family.GAUSSIAN, 2).fit(unweighted(0.5)), Notice.Kind.HEAPED));
    assertTrue(has(rounded(2000, 0.1).fit(unweighted(0.5)), Notice.Kind.HEAPED));
  }

  @Test
  void limitsBeyondTheDataAreSaidToBe() {
    TestData rows = draw(100, Family.GAUSSIAN, 2);
    Result high = rows.fit(unweighted(0.97));
    assertEquals(Double.POSITIVE_INFINITY, high.treatedMean().interval().upper());
    assertTrue(high.toString().contains("end within the interval of the 0.97 quantile of the treated arm"));
    Result low = rows.fit(unweighted(0.03));
    assertEquals(sortedArm(rows, 1)[0], low.treatedMean().interval().lower());
    assertTrue(has(low, Notice.Kind.INTERVAL_AT_EDGE));
  }

  /** With competing events too, and where the quantile or its upper limit is not reached. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void limitsOfATimeAreWhereThoseOfItsCurveCross(int causes) {
    TestData rows = draw(500, Family.GAUSSIAN, 2).withTimes(2, Measure.RISK);
    Arrays.setAll(rows.status, i -> rows.y[i] > 18 ? 0 : Math.min(causes, rows.status[i]));
    Curves curves = rows.fit(unweighted(0.5).quantity(Quantity.curves(Measure.RISK))).curves().orElseThrow();
    List<CurvePoint> treated = curves.means(curves.times(), 0.95, false).subList(0, curves.times().length);
    double end = treated.get(treated.size() - 1).estimate();
    for (double p : DoubleStream.iterate(0.2, each -> each < end + 0.04, each -> each + 0.01).toArray()) {
      Interval expected = new Interval(firstTime(treated, point -> point.interval().upper() >= p),
          firstTime(treated, point -> point.interval().lower() >= p));
      Result result = rows.fit(unweighted(p));
      assertEquals(expected, result.treatedMean().interval(), "at " + p);
      assertEquals(p > end, Double.isNaN(result.treatedMean().estimate()));
    }
  }

  /** Four copies of each row are one row again when they are a cluster, so the limits must not narrow. */
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.5, 0.7, 0.86})
  void limitsOfATimeFollowTheDesign(double p) {
    TestData rows = draw(500, Family.GAUSSIAN, 2).withTimes(2, Measure.RISK);
    Arrays.setAll(rows.status, i -> rows.y[i] > 18 ? 0 : Math.min(1, rows.status[i]));
    Arrays.setAll(rows.y, i -> rows.y[i] - i % 4 / 4.0);
    Interval alone = rows.fit(unweighted(p)).treatedMean().interval();
    TestData copies = rows.take(IntStream.range(0, 2000).map(i -> i / 4).toArray());
    assertTrue(copies.fit(unweighted(p)).treatedMean().interval().lower() != alone.lower());
    copies.clusters = IntStream.range(0, 2000).map(i -> i / 4).toArray();
    assertEquals(alone, copies.fit(unweighted(p)).treatedMean().interval());
  }

  private static double firstTime(List<CurvePoint> curve, Predicate<CurvePoint> crosses) {
    return curve.stream().filter(crosses).mapToDouble(CurvePoint::time).findFirst().orElse(Double.POSITIVE_INFINITY);
  }
}
