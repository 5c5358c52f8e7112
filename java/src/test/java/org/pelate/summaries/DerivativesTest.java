package org.pelate.summaries;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.Derivatives.byEstimand;
import static org.pelate.Derivatives.check;
import static org.pelate.Derivatives.weighted;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pelate.TestData;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.estimator.Methods.Trait;
import org.pelate.report.Notice;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Family;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Quantity;

/** Each smooth summary's influence values against central differences. */
class DerivativesTest {
  private static final int N = 160;

  @ParameterizedTest
  @EnumSource(names = {"IPW2", "MCP", "MR"})
  void curvesHazardRatiosAndRates(Method method) {
    for (int arms = 2; arms <= 3; arms++) {
      for (Options plain : byEstimand(method, arms)) {
        TestData rows = weighted(TestData.draw(4 * N, Family.POISSON, 3).withArms(arms, 1).withSubgroups(1));
        check(rows.withExposure(1), plain.toBuilder().effect(Effect.RATIO));
        check(rows.withMissing(1), plain.toBuilder().dropout("a"));
        rows.exposure = null;
        rows.withTimes(2, Measure.RISK);
        for (Quantity quantity : List.of(Quantity.curves(Measure.SURVIVAL, 4, 9), Quantity.hazardRatio(),
            Quantity.hazardRatio(9))) {
          check(rows, plain.toBuilder().quantity(quantity));
          check(rows, plain.toBuilder().quantity(quantity).dropout("a", "b").effect(Effect.RATIO));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = "IPW1", mode = EnumSource.Mode.EXCLUDE)
  void projections(Method method) {
    TestData rows = weighted(TestData.draw(4 * N, Family.BINOMIAL, 3).withSubgroups(1).withProjection());
    for (Estimand estimand : method == Method.MR ? new Estimand[] {Estimand.ATE} : Estimand.values()) {
      check(rows, sandwich(method).family(Family.BINOMIAL).estimand(estimand));
    }
    if (Methods.has(method, Trait.LIKELIHOOD) && Methods.has(method, Trait.OUTCOME_MODEL)) {
      check(rows, sandwich(method).addOutcomeModel("a").addOutcomeModel("b", "c").calibrate("c"));
    }
    check(rows.withArms(3, 1).withMissing(1), sandwich(method).dropout("b"));
    check(rows.withTimes(2, Measure.RISK, 9), sandwich(method).dropout("b"));
    if (method != Method.MR) {
      check(rows.withTarget(), sandwich(method));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"IPW2", "PEL", "MCP"})
  void doses(Method method) {
    TestData rows = weighted(TestData.draw(2 * N, Family.GAUSSIAN, 3).withDose(1));
    check(rows, sandwich(method));
    check(rows.withMissing(1), sandwich(method).dropout("b"));
    if (method != Method.IPW2) {
      check(rows, sandwich(method).addPropensityModel("a").calibrate("b"));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"IPW2", "MCP"})
  void tiltsToMeans(Method method) {
    TestData rows = weighted(TestData.draw(2 * N, Family.GAUSSIAN, 3));
    Options options = sandwich(method).targetMeans(Map.of("a", 0.4, "c", 0.7)).build();
    check(rows, options.toBuilder());
    check(rows.withTimes(2, Measure.RISK, 9), options.toBuilder().dropout("b"));
  }

  @Test
  void doseThatNoTiltBalances() {
    TestData rows = weighted(TestData.draw(2 * N, Family.GAUSSIAN, 3).withDose(1));
    double highest = Arrays.stream(rows.dose).sorted().toArray()[2 * N - 4];
    rows.x.put("rare", Arrays.stream(rows.dose).map(dose -> dose >= highest ? 1 : 0).toArray());
    assertTrue(rows.fit(sandwich(Method.MCP)).notices().stream().anyMatch(each -> each.kind() == Notice.Kind.NO_TILT));
    check(rows, sandwich(Method.MCP));
  }

  @Test
  void hazardRatiosBesideAnArmWithoutEvents() {
    TestData rows = weighted(TestData.draw(2 * N, Family.GAUSSIAN, 3).withArms(3, 1).withTimes(2, Measure.RISK));
    Arrays.setAll(rows.status, i -> rows.treatment[i] == 2 ? 0 : rows.status[i]);
    check(rows, sandwich(Method.IPW2).quantity(Quantity.hazardRatio()));
  }
}
