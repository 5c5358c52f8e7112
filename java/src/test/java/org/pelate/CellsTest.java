package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pelate.error.PelateException.Code;
import org.pelate.report.Term;
import org.pelate.spec.Contrast;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** Several arms and subgroups through the public API. */
class CellsTest {
  private final TestData rows = TestData.draw(600, Family.GAUSSIAN, 1).withArms(3, 1).withSubgroups(1);

  @Test
  void withoutModelsTheTermsAreDifferencesOfCellMeans() {
    Result result = rows.fit(sandwich(Method.IPW2).addPropensityModel());
    assertEquals(List.of("1 vs 0, half = p", "2 vs 0, half = p", "1 vs 0, half = q", "2 vs 0, half = q"),
        result.terms().stream().map(Term::name).toList());
    assertEquals(mean(2, 1) - mean(0, 1), result.terms().get(3).estimate(), 1e-9);
    assertEquals(mean(1, 1), result.means().get(4).mean().estimate(), 1e-9);
    assertEquals("q", result.means().get(4).subgroup());
    assertEquals(mean(2, 0) - mean(1, 0), result.contrasts(result.pairwiseContrasts(), 0.9).get(2).estimate(), 1e-9);
    assertEquals(0, result.covariance()[0][2], 1e-12);
    assertEquals(2, result.jointTest(result.subgroupContrasts()).degrees());
  }

  @Test
  void methodsForOneTermSayWhatToUse() {
    Result result = rows.fit(Options.builder());
    fails(Code.UNSUPPORTED, result::estimate, "4 terms", "terms()");
    fails(Code.UNSUPPORTED, result::scores, "3 arms");
    fails(Code.ARGUMENT, () -> result.influence(4), "`term`");
    fails(Code.ARGUMENT, () -> result.contrasts(List.of(Contrast.of("short", 1, -1)), 0.95), "one for each cell");
    fails(Code.ARGUMENT, () -> Data.builder(rows.y, rows.treatment, List.of("a", "b", "c"), "d"), "`reference`");
    fails(Code.DATA, () -> Data.builder(rows.y, rows.treatment, List.of("a", "b"), "a"), "from 0 to 1");
  }

  @Test
  void namedArmsAreTheTwoArmsInEitherOrder() {
    TestData two = TestData.draw(200, Family.GAUSSIAN, 2);
    Data.Builder named = Data.builder(two.y, two.treatment, List.of("old", "new"), "old");
    two.x.forEach(named::covariate);
    for (Inference inference : Inference.values()) {
      Options.Builder options = Options.builder().inference(inference).replicates(39);
      Result result = Pelate.estimate(named.build(), options.build());
      assertEquals(two.fit(options).interval().lower(), result.interval().lower(), 1e-6);
      assertEquals(two.fit(options).treatedMean().estimate(), result.treatedMean().estimate(), 1e-9);
    }
  }

  @Test
  void theLargeSampleJackknifeIsCloseToTheExactOne() {
    Options.Builder options = Options.builder().effect(Effect.RATIO);
    double[][] exact = rows.fit(options).covariance();
    double[][] quick = rows.fit(options.exactJackknifeLimit(0)).covariance();
    for (int term = 0; term < exact.length; term++) {
      assertEquals(1, Math.sqrt(quick[term][term] / exact[term][term]), 0.005);
    }
  }

  @Test
  void contrastsSurviveJson() {
    Result result = rows.fit(Options.builder().effect(Effect.RATIO));
    assertEquals(result.simultaneousContrasts(result.subgroupContrasts(), 0.9),
        Result.fromJson(result.toJson()).simultaneousContrasts(result.subgroupContrasts(), 0.9));
  }

  private double mean(int arm, int group) {
    return Arrays.stream(rows.where(i -> rows.treatment[i] == arm && rows.subgroups[i] == group).y).average()
        .orElseThrow();
  }
}
