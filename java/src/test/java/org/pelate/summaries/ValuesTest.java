package org.pelate.summaries;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.draw;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pelate.Result;
import org.pelate.TestData;
import org.pelate.error.PelateException.Code;
import org.pelate.report.CellMean;
import org.pelate.report.CurvePoint;
import org.pelate.report.Notice;
import org.pelate.spec.Family;
import org.pelate.spec.Horizons;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Quantity;

/** The summaries' values, against their definitions written out plainly. */
class ValuesTest {
  private static double sum(TestData rows, IntPredicate counted, IntToDoubleFunction value) {
    return IntStream.range(0, rows.y.length).filter(counted).mapToDouble(value).sum();
  }

  private static List<Notice> notices(Result result, Notice.Kind kind) {
    return result.notices().stream().filter(notice -> notice.kind() == kind).toList();
  }

  @Test
  void rateIsEventsOverTimeAndIsCalibratedOnBoth() {
    TestData rows = draw(400, Family.POISSON, 3).withExposure(1);
    Arrays.setAll(rows.exposure, i -> rows.exposure[i] * Math.exp(0.5 * rows.x.get("a")[i]));
    Result result = rows.fit(sandwich(Method.MCP).addPropensityModel());
    double[] p = result.weights();
    IntPredicate treated = i -> rows.treatment[i] == 1;
    double events = sum(rows, treated, i -> p[i] * rows.y[i]);
    assertEquals(events / sum(rows, treated, i -> p[i] * rows.exposure[i]), result.treatedMean().estimate(), 1e-10);

    // The two Poisson regressions, as fits of plain means give them.
    double[] counts = rows.y;
    double[] times = rows.exposure;
    rows.exposure = null;
    rows.y = times;
    double[] time = rows.fit(sandwich(Method.AIPW2).family(Family.POISSON)).treatedPredictions();
    rows.y = IntStream.range(0, p.length).mapToDouble(i -> counts[i] / times[i]).toArray();
    rows.weights = times;
    double[] rate = rows.fit(sandwich(Method.AIPW2).family(Family.POISSON)).treatedPredictions();
    for (IntToDoubleFunction prediction : List.<IntToDoubleFunction>of(i -> time[i], i -> time[i] * rate[i])) {
      assertEquals(sum(rows, i -> true, prediction) / p.length,
          sum(rows, treated, i -> p[i] * prediction.applyAsDouble(i)), 1e-7);
    }
  }

  @Test
  void hazardRatiosSolveBreslowsScore() {
    TestData rows = draw(400, Family.GAUSSIAN, 3).withArms(3, 1).withTimes(2, Measure.RISK);
    Result result = rows.fit(sandwich(Method.MCP).quantity(Quantity.hazardRatio(15)));
    double[] p = result.weights();
    double[] sizes = IntStream.range(0, 3)
        .mapToDouble(arm -> sum(rows, i -> rows.treatment[i] == arm, i -> 1)).toArray();
    IntToDoubleFunction weight = i -> p[i] * sizes[rows.treatment[i]];
    List<CellMean> ratios = result.means();
    IntToDoubleFunction hazard = i -> weight.applyAsDouble(i) * ratios.get(rows.treatment[i]).mean().estimate();
    for (int arm : new int[] {1, 2}) {
      double score = sum(rows, i -> rows.status[i] == 1 && rows.y[i] <= 15, i -> weight.applyAsDouble(i)
          * ((rows.treatment[i] == arm ? 1 : 0)
              - sum(rows, j -> rows.y[j] >= rows.y[i] && rows.treatment[j] == arm, hazard)
              / sum(rows, j -> rows.y[j] >= rows.y[i], hazard)));
      assertEquals(0, score, 1e-6);
    }
    assertEquals(1, ratios.get(0).mean().estimate());
  }

  @Test
  void hazardRatioThatIsNotFiniteIsRefused() {
    TestData rows = draw(100, Family.GAUSSIAN, 3).withTimes(2, Measure.RISK);
    Options.Builder options = sandwich(Method.IPW2).quantity(Quantity.hazardRatio());
    Arrays.setAll(rows.y, i -> rows.y[i] + 1000 * rows.treatment[i]);
    fails(Code.OUTCOME, () -> rows.fit(options), "treated arm", "apart from the others'");
    Arrays.setAll(rows.status, i -> rows.treatment[i] * rows.status[i]);
    fails(Code.OUTCOME, () -> rows.fit(options), "control arm", "no event");
  }

  @ParameterizedTest
  @EnumSource(names = {"RISK", "SURVIVAL"})
  void curveIsAalenAndJohansensUnderItsWeights(Measure measure) {
    TestData rows = draw(300, Family.GAUSSIAN, 3).withTimes(2, Measure.RISK);
    Result result = rows.fit(sandwich(Method.MCP).quantity(Quantity.curves(measure)));
    double[] p = result.weights();
    double survival = 1;
    double risk = 0;
    for (int time : IntStream.rangeClosed(1, 15).toArray()) {
      IntPredicate ends = i -> rows.treatment[i] == 1 && rows.y[i] == time;
      double atRisk = sum(rows, i -> rows.treatment[i] == 1 && rows.y[i] >= time, i -> p[i]);
      risk += survival * sum(rows, ends.and(i -> rows.status[i] == 1), i -> p[i]) / atRisk;
      survival *= 1 - sum(rows, ends.and(i -> rows.status[i] > 0), i -> p[i]) / atRisk;
      CurvePoint found = result.curves().orElseThrow().means(new double[] {time}, 0.95, false).get(0);
      assertEquals(measure == Measure.RISK ? risk : survival, found.estimate(), 1e-12);
    }
    assertEquals(List.of(), notices(result, Notice.Kind.CONSTANT_ARM));
  }

  /** With fewer times than periods, each is weighted exactly as at a horizon. */
  @Test
  void censoringWeightsOfACurveAreThoseOfAHorizon() {
    TestData rows = draw(2000, Family.GAUSSIAN, 3).withTimes(2, Measure.RISK);
    Arrays.setAll(rows.status, i -> rows.y[i] < 6 && rows.x.get("a")[i] > 0.5 && i % 2 == 0 ? 0 : rows.status[i]);
    Options.Builder options = sandwich(Method.IPW2).dropout("a", "b");
    double ofCurve = rows.fit(options.quantity(Quantity.curves(Measure.RISK, 9))).treatedMean().estimate();
    rows.horizons = Horizons.of(Measure.RISK, 9);
    Result atHorizon = rows.fit(options.quantity(Quantity.DEFAULT));
    assertEquals(atHorizon.treatedMean().estimate(), ofCurve, 0.15 * atHorizon.treatedMean().standardError());
  }

  @Test
  void armWithoutEventsIsNamed() {
    TestData rows = draw(300, Family.GAUSSIAN, 3).withTimes(2, Measure.RISK);
    Arrays.setAll(rows.status, i -> rows.treatment[i] == 1 && rows.y[i] <= 5 ? 0 : rows.status[i]);
    Options.Builder options = sandwich(Method.IPW2);
    List<Notice> early =
        notices(rows.fit(options.quantity(Quantity.curves(Measure.RISK, 2, 4))), Notice.Kind.CONSTANT_ARM);
    assertTrue(early.get(0).message().contains("no event in the treated arm while"), early.toString());
    assertEquals(List.of(),
        notices(rows.fit(options.quantity(Quantity.curves(Measure.RISK, 4, 9))), Notice.Kind.CONSTANT_ARM));
  }

  @ParameterizedTest
  @EnumSource(names = {"IPW2", "MCP"})
  void projectionIsLeastSquaresOnTheCorrectedPredictions(Method method) {
    TestData rows = draw(300, Family.GAUSSIAN, 3);
    Arrays.setAll(rows.y, i -> 40 * rows.y[i]);
    Result mean = rows.fit(sandwich(method));
    double[] m = method == Method.MCP ? mean.treatedPredictions()
        : DoubleStream.generate(mean.treatedMean()::estimate).limit(300).toArray();
    double[] corrected = new double[300];
    Arrays.setAll(corrected, i -> m[i] + rows.treatment[i] * 300 * mean.weights()[i] * (rows.y[i] - m[i]));
    Result curve = rows.withProjection().fit(sandwich(method));
    double[] expected = leastSquares(corrected, List.copyOf(rows.basis.values()), i -> 1);
    for (int j = 0; j < expected.length; j++) {
      assertEquals(expected[j], curve.means().get(2 * j).mean().estimate(), 1e-7);
    }
  }

  @Test
  void tiltOfADoseMeetsItsMomentsAndItsRegressionIsAdjusted() {
    TestData rows = draw(300, Family.GAUSSIAN, 3).withDose(1);
    Result result = rows.fit(sandwich(Method.MCP).addPropensityModel("a").addOutcomeModel("b").calibrate("c"));
    double[] p = result.weights();
    List<double[]> x = rows.x.values().stream().map(ValuesTest::centred).toList();
    double[] slopes = leastSquares(rows.dose, x, i -> 1);
    double[] m = new double[300];
    Arrays.setAll(m, i -> slopes[1] * x.get(0)[i] + slopes[2] * x.get(1)[i] + slopes[3] * x.get(2)[i]);
    double[] d = centred(rows.dose);
    List<double[]> e = new ArrayList<>(x);
    e.add(centred(product(m, m)));
    List<double[]> moments = new ArrayList<>(List.of(d, centred(product(d, d))));
    e.forEach(column -> moments.addAll(List.of(column, product(d, column))));
    moments.forEach(column -> assertEquals(0, sum(rows, i -> true, i -> p[i] * column[i]), 1e-8));
    double[] logs = Arrays.stream(p).map(Math::log).toArray();
    double[] lambda = leastSquares(logs, moments, i -> 1);
    assertEquals(logs[7], lambda[0] + IntStream.range(0, moments.size())
        .mapToDouble(k -> lambda[k + 1] * moments.get(k)[7]).sum(), 1e-8);

    List<double[]> columns = new ArrayList<>(rows.basis.values());
    columns.addAll(e);
    x.forEach(column -> columns.add(product(rows.dose, column)));
    double[] expected = leastSquares(rows.y, columns, i -> p[i]);
    for (int j = 0; j < 3; j++) {
      assertEquals(expected[j], result.means().get(j).mean().estimate(), 1e-6);
    }
    // The one notice is that the sandwich is too small.
    assertEquals(List.of(Notice.Kind.INTERVAL_AT_EDGE), result.notices().stream().map(Notice::kind).toList());
  }

  @Test
  void collinearBasisIsRefused() {
    TestData rows = draw(200, Family.GAUSSIAN, 3).withSubgroups(1);
    rows.basis.put("a", rows.x.get("a"));
    rows.basis.put("half", Arrays.stream(rows.subgroups).asDoubleStream().toArray());
    fails(Code.DATA, () -> rows.fit(sandwich(Method.MCP)), "collinear where half = p");
    rows.subgroups = null;
    rows.basis.put("twice", Arrays.stream(rows.x.get("a")).map(a -> 2 * a).toArray());
    fails(Code.DATA, () -> rows.fit(sandwich(Method.MCP)), "are collinear, so");
  }

  @ParameterizedTest
  @EnumSource(names = {"IPW2", "MCP"})
  void doseThatIsFarFromNormalIsDescribed(Method method) {
    TestData rows = draw(1000, Family.GAUSSIAN, 3).withDose(1);
    double[] normal = rows.dose.clone();
    Function<IntToDoubleFunction, String> warning = dose -> {
      Arrays.setAll(rows.dose, dose);
      return notices(rows.fit(sandwich(method)), Notice.Kind.DOSE).stream().map(Notice::message).findFirst().orElse("");
    };
    assertEquals("", warning.apply(i -> normal[i]));
    assertEquals("", warning.apply(i -> i % 8 == 0 ? 10 : normal[i]));
    assertTrue(warning.apply(i -> i % 5 == 0 ? 9.5 : normal[i]).contains("20% of the rows have the value 9.5."));
    assertTrue(warning.apply(i -> i % 4 == 0 ? 0 : normal[i]).contains("25% of the rows have the value 0."));
    String skewed = warning.apply(i -> Math.exp(normal[i] - 10));
    assertTrue(skewed.matches(".*is up to [12]\\d points.*"), skewed);
    assertEquals(method == Method.IPW2, skewed.contains("assume a normal dose"));
  }

  @Test
  void riskOutsideItsRangeIsWarnedOf() {
    TestData rows = draw(1000, Family.GAUSSIAN, 3).withDose(1);
    rows.basis.remove("square");
    Random random = new Random(1);
    for (int sign : new int[] {1, -1}) {
      Arrays.setAll(rows.y, i -> random.nextDouble() < TestData.expit(sign * (2 * (rows.dose[i] - 10) - 3)) ? 1 : 0);
      Result result = rows.fit(sandwich(Method.MCP));
      double intercept = result.means().get(0).mean().estimate();
      double outside = sum(rows, i -> Math.abs(intercept + result.estimate() * rows.dose[i] - 0.5) > 0.5, i -> 0.1);
      String message = notices(result, Notice.Kind.RANGE).get(0).message();
      assertTrue(message.contains("of " + Math.round(outside) + "% of the rows"), message);
    }
    Arrays.setAll(rows.y, i -> i % 2);
    assertEquals(List.of(), notices(rows.fit(sandwich(Method.MCP)), Notice.Kind.RANGE));
  }

  private static double[] centred(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  private static double[] product(double[] first, double[] second) {
    return IntStream.range(0, first.length).mapToDouble(i -> first[i] * second[i]).toArray();
  }

  /** By Commons Math's QR decomposition, with the intercept first. */
  private static double[] leastSquares(double[] y, List<double[]> columns, IntToDoubleFunction weight) {
    double[][] x = new double[y.length][columns.size() + 1];
    double[] scaled = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      int row = i;
      double root = Math.sqrt(weight.applyAsDouble(i));
      Arrays.setAll(x[i], j -> root * (j == 0 ? 1 : columns.get(j - 1)[row]));
      scaled[i] = root * y[i];
    }
    OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
    regression.setNoIntercept(true);
    regression.newSampleData(scaled, x);
    return regression.estimateRegressionParameters();
  }
}
