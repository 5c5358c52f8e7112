package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.draw;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.WilsonScoreInterval;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelate.report.ArmMean;
import org.pelate.report.CellMean;
import org.pelate.report.CurvePoint;
import org.pelate.report.Interval;
import org.pelate.spec.Family;
import org.pelate.spec.Horizons;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** The limits of an arm with few events, and those near the end of an outcome's range. */
class LimitsTest {
  private static final double Z = 1.959963984540054;
  private static final int N = 200;

  /** The arms alternate, and the first few of the treated have an event. */
  private static TestData withTreatedEvents(int events) {
    TestData rows = draw(N, Family.BINOMIAL, 1);
    Arrays.setAll(rows.treatment, i -> i % 2);
    Arrays.setAll(rows.y, i -> i % 2 == 0 ? rows.y[i] : i < 2 * events ? 1 : 0);
    return rows;
  }

  private static Options.Builder unweighted(Method method) {
    return sandwich(method).addPropensityModel();
  }

  private static void assertHoldsWaldAndWilson(int events, double error, Interval found) {
    ConfidenceInterval wilson = new WilsonScoreInterval().createInterval(N / 2, events, 0.95);
    double risk = 2.0 * events / N;
    assertEquals(Math.max(0, Math.min(wilson.getLowerBound(), risk - Z * error)), found.lower(), 1e-8);
    assertEquals(Math.min(1, Math.max(wilson.getUpperBound(), risk + Z * error)), found.upper(), 1e-8);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 9, 91, 100})
  void fewEventsGiveTheUnionOfWaldAndWilson(int events) {
    Result result = withTreatedEvents(events).fit(unweighted(Method.IPW2));
    ArmMean risk = Result.fromJson(result.toJson()).treatedMean();
    assertHoldsWaldAndWilson(events, risk.standardError(), risk.interval());
  }

  @Test
  void tenEventsKeepWaldAndAnyEventKeepsTheLikelihood() {
    ArmMean ofTen = withTreatedEvents(10).fit(unweighted(Method.IPW2)).treatedMean();
    assertEquals(0.1 + Z * 0.03, ofTen.interval().upper(), 1e-9);
    assertTrue(withTreatedEvents(1).fit(unweighted(Method.PEL)).treatedMean().interval().lower() > 0);
    assertHoldsWaldAndWilson(0, 0, withTreatedEvents(0).fit(unweighted(Method.PEL)).treatedMean().interval());
  }

  @Test
  void curveHasTheSameLimitsBeforeItsTenthEvent() {
    TestData rows = withTreatedEvents(0);
    rows.status = IntStream.range(0, N).map(i -> 1).toArray();
    Arrays.setAll(rows.y, i -> 1 + i / 2);
    Curves curves = rows.fit(unweighted(Method.IPW2)).curves().orElseThrow();
    List<CurvePoint> points = curves.means(new double[] {0, 0.5, 1, 9, 95, 100}, 0.95, false).subList(0, 6);
    assertEquals(new Interval(0, 0), points.get(0).interval());
    for (CurvePoint point : points.subList(1, 6)) {
      assertHoldsWaldAndWilson(point.events(), point.standardError(), point.interval());
    }
  }

  @Test
  void rateWithoutEventsHasTheScoreLimit() {
    TestData rows = withTreatedEvents(0);
    rows.exposure = DoubleStream.generate(() -> 2.5).limit(N).toArray();
    Interval limits = rows.fit(unweighted(Method.PEL)).treatedMean().interval();
    assertEquals(0, limits.lower());
    assertEquals(Z * Z / 250, limits.upper(), 1e-10);
  }

  @ParameterizedTest
  @EnumSource(names = {"IPW1", "IPW2", "AIPW2", "MCP"})
  void noLimitLeavesItsRange(Method method) {
    for (int seed = 0; seed < 10; seed++) {
      TestData rows = draw(60, Family.GAUSSIAN, seed).withTimes(seed, Measure.RMST, 2.5);
      assertWithin(2.5, rows.fit(Options.builder().method(method).level(0.9999).addPropensityModel("a")));
      rows.horizons = Horizons.of(Measure.SURVIVAL, 2.5);
      assertWithin(1, rows.fit(Options.builder().method(method).level(0.9999).addPropensityModel("a")));
    }
  }

  private static void assertWithin(double highest, Result result) {
    for (CellMean cell : result.means()) {
      Interval limits = cell.mean().interval();
      assertTrue(limits.lower() >= 0 && limits.upper() <= highest && limits.length() > 0, cell.toString());
    }
    assertTrue(result.interval().lower() >= -highest && result.interval().upper() <= highest);
  }
}
