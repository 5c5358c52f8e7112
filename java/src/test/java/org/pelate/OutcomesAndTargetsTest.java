package org.pelate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pelate.error.PelateException.Code;
import org.pelate.report.Quotient;
import org.pelate.spec.Estimand;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** Several outcomes, their ratio, and other populations. */
class OutcomesAndTargetsTest {
  private static final int N = 400;

  private static TestData rows() {
    return TestData.draw(N, Family.GAUSSIAN, 1);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void eachOutcomeIsAsIfItWereAlone(Method method) {
    TestData rows = rows().withSecondOutcome(1);
    Result both = rows.fit(Options.builder().method(method));
    rows.y = rows.second;
    rows.second = null;
    Result alone = rows.fit(Options.builder().method(method).family(Family.BINOMIAL));
    assertEquals(List.of("outcome", "second"), both.points());
    assertEquals(alone.interval().lower(), both.terms().get(1).interval().lower(), 1e-6);
    assertArrayEquals(alone.weights(), both.weights(1), 1e-8);
    assertTrue(both.covariance()[0][1] > 0);
  }

  @Test
  void fiellersLimitsAreWhereTheTestTurns() {
    Result result = TestData.draw(8 * N, Family.GAUSSIAN, 1).withSecondOutcome(1).fit(sandwich(Method.MCP));
    Quotient quotient = result.quotient(0, 1, 0.95);
    double[][] v = result.covariance();
    for (double q : new double[] {quotient.interval().lower(), quotient.interval().upper()}) {
      double gap = result.terms().get(0).estimate() - q * result.terms().get(1).estimate();
      assertEquals(1.959964, Math.abs(gap) / Math.sqrt(v[0][0] - 2 * q * v[0][1] + q * q * v[1][1]), 1e-5);
    }
  }

  @Test
  void weakBottomTermLeavesTwoRays() {
    TestData rows = TestData.draw(4 * N, Family.GAUSSIAN, 1);
    rows.second = new Random(4).ints(4 * N, 0, 2).asDoubleStream().toArray();
    Quotient quotient = rows.fit(sandwich(Method.MCP)).quotient(0, 1, 0.95);
    assertEquals(Double.POSITIVE_INFINITY, quotient.interval().length());
    assertTrue(quotient.contains(quotient.estimate()) && quotient.contains(1e6) && quotient.contains(-1e6));
    assertFalse(quotient.contains(0));
  }

  @ParameterizedTest
  @EnumSource(names = "MR", mode = EnumSource.Mode.EXCLUDE)
  void theStudysOwnRowsAsTheTargetGiveTheAte(Method method) {
    TestData twice = rows().take(IntStream.range(0, 2 * N).map(i -> i % N).toArray());
    twice.studyRows = N;
    assertEquals(rows().fit(sandwich(method)).estimate(), twice.fit(sandwich(method)).estimate(), 1e-7);
  }

  @Test
  void eachArmMeetsTheTargetsMeans() {
    TestData rows = rows();
    double[] weights = rows.fit(Options.builder().targetMeans(Map.of("a", 0.3, "c", 0.7))).weights();
    for (int arm = 0; arm < 2; arm++) {
      int own = arm;
      assertEquals(0.7, IntStream.range(0, N).filter(i -> rows.treatment[i] == own)
          .mapToDouble(i -> weights[i] * rows.x.get("c")[i]).sum(), 1e-7);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"JACKKNIFE", "BOOTSTRAP"})
  void refitsAgreeWithTheSandwichOnAnyThreads(Inference inference) {
    TestData rows = rows().withSecondOutcome(1).withTarget();
    Result result = rows.fit(Options.builder().inference(inference).threads(1));
    assertEquals(result.toJson(), rows.fit(Options.builder().inference(inference).threads(3)).toJson());
    assertEquals(result.terms(), Result.fromJson(result.toJson()).terms());
    assertEquals(1, Math.sqrt(result.covariance()[0][0] / rows.fit(sandwich(Method.MCP)).covariance()[0][0]), 0.1);
  }

  @Test
  void refusals() {
    fails(Code.UNSUPPORTED, () -> rows().withTarget().fit(Options.builder().estimand(Estimand.ATT)), "ATT", "`target`");
    fails(Code.CALIBRATION, () -> rows().fit(Options.builder().targetMeans(Map.of("a", 3.0, "b", 0.0))), "`a`");
    fails(Code.UNSUPPORTED, () -> rows().fit(Options.builder().selection("a")), "`selection`");
    fails(Code.UNSUPPORTED, () -> rows().withSecondOutcome(1).withExposure(1).fit(Options.builder()), "Several");
  }
}
