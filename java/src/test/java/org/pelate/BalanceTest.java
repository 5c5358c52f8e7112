package org.pelate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.draw;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.Test;
import org.pelate.error.PelateException.Code;
import org.pelate.report.Notice;
import org.pelate.spec.Family;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** Tilts to a target's means, and the warning of covariates that weights leave unbalanced. */
class BalanceTest {
  private static Optional<String> message(Result result, Notice.Kind kind) {
    return result.notices().stream().filter(notice -> notice.kind() == kind).map(Notice::message).findFirst();
  }

  @Test
  void weightsToAMeanAreExponentialInIt() {
    TestData rows = draw(400, Family.GAUSSIAN, 1);
    double[] a = rows.x.get("a");
    Result result = rows.fit(sandwich(Method.IPW2).addPropensityModel().targetMeans(Map.of("a", 0.9)));
    double lambda = new BrentSolver(1e-12).solve(100,
        slope -> Arrays.stream(a).map(x -> (x - 0.9) * Math.exp(slope * x)).sum(), 0, 5);
    double[] totals = new double[2];
    IntStream.range(0, 400).forEach(i -> totals[rows.treatment[i]] += Math.exp(lambda * a[i]));
    assertArrayEquals(IntStream.range(0, 400).mapToDouble(i -> Math.exp(lambda * a[i]) / totals[rows.treatment[i]])
        .toArray(), result.weights(), 1e-10);
  }

  @Test
  void shareOfOneLeavesTheOtherRowsOut() {
    TestData rows = draw(400, Family.GAUSSIAN, 1);
    Result result = rows.fit(sandwich(Method.MCP).targetMeans(Map.of("a", 0.3, "c", 1.0)));
    Result alone = rows.where(i -> rows.x.get("c")[i] == 1).fit(sandwich(Method.MCP).targetMeans(Map.of("a", 0.3)));
    assertEquals(alone.estimate(), result.estimate(), 1e-9);
    assertEquals(alone.standardError(), result.standardError(), 1e-9);
    assertTrue(message(result, Notice.Kind.OUTSIDE_TARGET).orElseThrow().contains("`c`"));
  }

  @Test
  void meansThatNoWeightsCanMeetAreNamed() {
    TestData rows = draw(400, Family.GAUSSIAN, 1);
    fails(Code.CALIBRATION, () -> rows.fit(sandwich(Method.IPW2).targetMeans(Map.of("c", 40.0))), "`c`", "percentage");
    rows.x.put("not c", Arrays.stream(rows.x.get("c")).map(c -> 1 - c).toArray());
    fails(Code.CALIBRATION, () -> rows.fit(sandwich(Method.IPW2).targetMeans(Map.of("c", 0.5, "not c", 0.49))),
        "`c` and `not c` at once");
  }

  @Test
  void imbalanceIsWarnedOfUntilItIsCalibratedAway() {
    TestData rows = draw(2000, Family.GAUSSIAN, 1);
    Options.Builder options = sandwich(Method.MCP).addPropensityModel("b").addOutcomeModel("b");
    String warning = message(rows.fit(options), Notice.Kind.IMBALANCE).orElseThrow();
    assertTrue(warning.contains("`a` still differs") && warning.contains("`calibrate`"), warning);
    assertEquals(Optional.empty(), message(rows.fit(options.calibrate("a")), Notice.Kind.IMBALANCE));
  }

  /** In arms of 15 a difference of 0.25 is the rule, and in clusters so it is in large ones. */
  @Test
  void imbalanceWithinChanceIsNot() {
    int warned = 0;
    for (int seed = 0; seed < 100; seed++) {
      TestData rows = draw(30, Family.GAUSSIAN, seed);
      Arrays.setAll(rows.treatment, i -> i % 2);
      TestData copies = rows.take(IntStream.range(0, 600).map(i -> i / 20).toArray());
      copies.clusters = IntStream.range(0, 600).map(i -> i / 20).toArray();
      for (TestData each : List.of(rows, copies)) {
        Result result = each.fit(sandwich(Method.IPW2).addPropensityModel());
        warned += message(result, Notice.Kind.IMBALANCE).isPresent() ? 1 : 0;
      }
    }
    assertTrue(warned <= 10, warned + " of 200");
  }
}
