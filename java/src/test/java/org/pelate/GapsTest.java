package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.draw;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pelate.error.PelateException.Code;
import org.pelate.report.Notice;
import org.pelate.report.Term;
import org.pelate.spec.Check;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Horizons;
import org.pelate.spec.Inference;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Quantity;

/** One cell without an estimate never costs the others. */
class GapsTest {
  private static String reason(Result result) {
    return result.notices().stream().filter(notice -> notice.kind() == Notice.Kind.NOT_ESTIMABLE).findFirst()
        .orElseThrow().message();
  }

  @ParameterizedTest
  @EnumSource(names = {"SANDWICH", "JACKKNIFE", "BOOTSTRAP"})
  void subgroupThatCannotBeCalibratedLeavesTheOtherAsItWas(Inference inference) {
    TestData rows = draw(400, Family.GAUSSIAN, 1).withSubgroups(1);
    Options.Builder options = Options.builder().method(Method.PEL).inference(inference).replicates(99)
        .addPropensityModel("a").calibrate("b").check(Check.NEVER);
    Term before = rows.fit(options).terms().get(0);
    double[] b = rows.x.get("b");
    Arrays.setAll(b, i -> b[i] + 20 * rows.subgroups[i] * rows.treatment[i]);
    Result result = Result.fromJson(rows.fit(options).toJson());
    assertEquals(before.estimate(), result.terms().get(0).estimate(), 1e-8);
    assertEquals(before.standardError(), result.terms().get(0).standardError(), 1e-6);
    assertTrue(Double.isNaN(result.terms().get(1).estimate()));
    assertTrue(reason(result).contains("no solution in the treated arm where half = q"), reason(result));
  }

  @Test
  void subgroupThatAnArmLacksIsLeftOut() {
    TestData rows = draw(400, Family.GAUSSIAN, 1).withSubgroups(1);
    Arrays.setAll(rows.treatment, i -> rows.treatment[i] * rows.subgroups[i]);
    Result result = rows.fit(sandwich(Method.MCP));
    assertTrue(reason(result).contains("no estimate where half = p"), reason(result));
    TestData rest = rows.where(i -> rows.subgroups[i] == 1);
    rest.subgroups = null;
    assertEquals(rest.fit(sandwich(Method.MCP)).estimate(), result.estimate(), 1e-9);
    Arrays.setAll(rows.treatment, i -> rows.subgroups[i]);
    fails(Code.ARMS, () -> rows.fit(sandwich(Method.MCP)), "half = p has 0 rows");
  }

  @Test
  void subgroupWithoutEventsHasNoRatio() {
    TestData rows = draw(600, Family.BINOMIAL, 1).withSubgroups(1);
    Arrays.setAll(rows.y, i -> rows.subgroups[i] * rows.treatment[i] == 1 ? 0 : rows.y[i]);
    Result result = rows.fit(Options.builder().method(Method.IPW2).effect(Effect.RATIO));
    assertTrue(result.terms().get(0).standardError() > 0 && Double.isNaN(result.terms().get(1).estimate()));
    assertEquals(0, result.means().get(2).mean().estimate(), 1e-15);
    assertEquals(Map.of(), result.diagnostics().failures());
    assertTrue(reason(result).contains("is not defined"));
  }

  @Test
  void armWithoutEventsHasNoHazardRatio() {
    TestData rows = draw(600, Family.GAUSSIAN, 1).withArms(3, 1).withTimes(2, Measure.RISK);
    Arrays.setAll(rows.status, i -> rows.treatment[i] == 2 ? 0 : rows.status[i]);
    Options.Builder options = sandwich(Method.IPW2).addPropensityModel().quantity(Quantity.hazardRatio());
    List<Term> terms = rows.fit(options).terms();
    TestData two = rows.where(i -> rows.treatment[i] < 2);
    two.arms = 2;
    assertEquals(two.fit(options).estimate(), terms.get(0).estimate(), 1e-8);
    assertTrue(Double.isNaN(terms.get(1).estimate()));
  }

  @Test
  void horizonPastFollowUpLeavesTheEarlierOnes() {
    TestData rows = draw(400, Family.GAUSSIAN, 1).withTimes(2, Measure.RISK, 5);
    Arrays.setAll(rows.status, i -> rows.y[i] > 12 ? 0 : rows.status[i]);
    double alone = rows.fit(sandwich(Method.MCP)).estimate();
    rows.horizons = Horizons.of(Measure.RISK, 5, 500);
    Result result = rows.fit(sandwich(Method.MCP));
    assertEquals(alone, result.terms().get(0).estimate(), 1e-9);
    assertTrue(Double.isNaN(result.terms().get(1).estimate()));
    assertTrue(reason(result).contains("Nobody is still followed"));
  }

  @Test
  void quotientsOfOutcomesAreTakenWithinEachComparison() {
    Result result = draw(600, Family.GAUSSIAN, 1).withArms(3, 1).withSecondOutcome(1).fit(sandwich(Method.MCP));
    String first = result.points().get(0);
    assertEquals(List.of(result.quotient(2, 0, 0.9), result.quotient(3, 1, 0.9)),
        result.quotients("second", first, 0.9));
    fails(Code.ARGUMENT, () -> result.quotients("third", first, 0.9), "`top`", "second");
  }
}
