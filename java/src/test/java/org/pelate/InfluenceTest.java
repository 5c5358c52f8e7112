package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.pelate.Derivatives.byEstimand;
import static org.pelate.Derivatives.check;
import static org.pelate.Derivatives.weighted;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.estimator.Methods.Trait;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Family;
import org.pelate.spec.Link;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Quantity;

/** Analytic influence values against central differences in the log weights. */
class InfluenceTest {
  private static final int N = 160;

  @ParameterizedTest
  @EnumSource(Method.class)
  void everyEstimandScaleAndLink(Method method) {
    TestData rows = drawn(Family.BINOMIAL);
    for (Estimand estimand : method == Method.MR ? new Estimand[] {Estimand.ATE} : Estimand.values()) {
      for (Effect effect : Effect.values()) {
        for (Link link : Link.values()) {
          check(rows, sandwich(method).family(Family.BINOMIAL).estimand(estimand).effect(effect).link(link));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void everyFamily(Family family) {
    for (Method method : Method.values()) {
      check(drawn(family), sandwich(method).family(family));
    }
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void severalModelsAndCalibration(Family family) {
    for (Estimand estimand : Estimand.values()) {
      check(drawn(family), sandwich(Method.MCP).family(family).estimand(estimand).addPropensityModel("a", "c")
          .addOutcomeModel("a", "b").addOutcomeModel("b", "c").calibrate("c"));
    }
    check(drawn(family), sandwich(Method.MR).family(family).addPropensityModel("a").addPropensityModel("b", "c")
        .addOutcomeModel("a", "b").addOutcomeModel("a", "c"));
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void armsAndSubgroups(Method method) {
    for (int arms = 2; arms <= 4; arms++) {
      for (Family family : Family.values()) {
        TestData rows = weighted(TestData.draw(4 * N, family, 3).withArms(arms, 1).withSubgroups(1));
        for (Estimand estimand : method == Method.MR ? List.of(Estimand.ATE)
            : List.of(Estimand.ATE, Estimand.ATT, Estimand.ATO)) {
          Options.Builder options = sandwich(method).family(family).estimand(estimand)
              .effect(family == Family.BINOMIAL ? Effect.ODDS_RATIO : Effect.DIFFERENCE);
          if (Methods.has(method, Trait.LIKELIHOOD) && family == Family.POISSON) {
            options.calibrate("b");
          }
          check(rows, estimand == Estimand.ATT && arms > 2 ? options.treated("2") : options);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void missingOutcomesAndTimes(Method method) {
    for (int arms = 2; arms <= 3; arms++) {
      for (Options plain : byEstimand(method, arms)) {
        TestData rows = weighted(TestData.draw(4 * N, Family.GAUSSIAN, 3).withArms(arms, 1).withSubgroups(1));
        check(rows.withMissing(1), plain.toBuilder().dropout("a", "b"));
        for (Measure measure : Measure.values()) {
          check(rows.withTimes(2, measure, 4, 9), plain.toBuilder());
          check(rows, plain.toBuilder().dropout("a", "b").effect(Effect.RATIO));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = "MR", mode = EnumSource.Mode.EXCLUDE)
  void severalOutcomesAndAnotherPopulation(Method method) {
    TestData rows = weighted(TestData.draw(4 * N, Family.GAUSSIAN, 3).withArms(3, 1).withSecondOutcome(1));
    if (Methods.has(method, Trait.LIKELIHOOD)) {
      check(rows, sandwich(method).targetMeans(Map.of("a", 0.2, "c", 0.4)));
    }
    check(rows.withSubgroups(1), sandwich(method));
    check(rows.withTarget(), sandwich(method).selection("b", "c"));
    rows.second = null;
    check(rows.withTimes(2, Measure.RISK, 9), sandwich(method).dropout("b"));
    if (Methods.has(method, Trait.DISTRIBUTION)) {
      check(rows.withTimes(2, Measure.RISK), sandwich(method).quantity(Quantity.hazardRatio()).dropout("b"));
    }
  }

  @Test
  void suppliedValuesAreHeldFixed() {
    TestData rows = drawn(Family.GAUSSIAN);
    rows.propensity = Arrays.stream(rows.x.get("a")).map(a -> TestData.expit(0.3 * a)).toArray();
    rows.predictions = new double[][] {rows.x.get("a"), rows.x.get("b")};
    for (Method method : List.of(Method.AIPW1, Method.AIPW2, Method.MCP, Method.MR)) {
      check(rows, sandwich(method));
    }
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void levelThatOneArmCannotIdentify(Family family) {
    TestData rows = drawn(family).withControlOnlyLevel(12);
    check(rows, sandwich(Method.MCP).family(family).addPropensityModel("a", "b"));
    check(rows, sandwich(Method.AIPW2).family(family).addPropensityModel("a", "b"));
  }

  @Test
  void clusterSandwichSumsInfluenceValues() {
    TestData rows = drawn(Family.GAUSSIAN);
    rows.clusters = IntStream.range(0, N).map(i -> 7 * (i % 32)).toArray();
    Result result = rows.fit(sandwich(Method.MCP));
    double[] totals = new double[32];
    for (int i = 0; i < N; i++) {
      totals[i % 32] += result.influence()[i];
    }
    assertEquals(Math.sqrt(Arrays.stream(totals).map(t -> t * t).sum() * 32 / 31), result.standardError(), 1e-12);
  }

  private static TestData drawn(Family family) {
    return weighted(TestData.draw(N, family, 11));
  }
}
