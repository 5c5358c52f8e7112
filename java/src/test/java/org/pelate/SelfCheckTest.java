package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pelate.report.ModelCheck;
import org.pelate.spec.Check;
import org.pelate.spec.Data;
import org.pelate.spec.Inference;
import org.pelate.spec.Options;

/** The comparison of regressions with learned models. */
class SelfCheckTest {
  /** Treatment and outcome both turn on the size of x, which a line cannot see. The effect is 0. */
  private static Data bent(int rows) {
    Random random = new Random(1);
    double[] x = IntStream.range(0, rows).mapToDouble(row -> random.nextGaussian()).toArray();
    int[] treatment = Arrays.stream(x)
        .mapToInt(value -> Math.abs(value) + random.nextGaussian() > 0.8 ? 1 : 0).toArray();
    double[] y = Arrays.stream(x).map(value -> 2 * Math.abs(value) + random.nextGaussian()).toArray();
    return Data.builder(y, treatment).covariate("x", x).build();
  }

  @Test
  void warnsOfMissedCurveAndChangesNoNumber() {
    Result result = Pelate.estimate(bent(800), Options.builder().threads(1).build());
    assertEquals(ModelCheck.Verdict.DIFFERS, result.check().verdict());
    assertEquals(0, result.check().terms().get(0).learned(), 0.2);
    assertTrue(result.toString().contains("The outcome model misses a curve in `x`."), result.toString());
    assertEquals(result.check(), Result.fromJson(result.toJson()).check());
    assertEquals(result.check(), Pelate.estimate(bent(800), Options.builder().threads(3).seed(5).build()).check());
    Result unchecked = Pelate.estimate(bent(800), Options.builder().check(Check.NEVER).build());
    assertEquals(ModelCheck.NOT_ASKED, unchecked.check());
    assertEquals(unchecked.interval(), result.interval());
  }

  @Test
  void comparesSampleOfManyRows() {
    Options options = Options.builder().inference(Inference.SANDWICH).check(Check.ALWAYS).build();
    ModelCheck check = Pelate.estimate(bent(30_000), options).check();
    assertEquals(List.of(10_000, ModelCheck.Verdict.DIFFERS), List.of(check.rows(), check.verdict()));
  }

  @Test
  void saysWhyItCannotRun() {
    ModelCheck check = Pelate.estimate(bent(40), Options.builder().build()).check();
    assertEquals(ModelCheck.Verdict.NOT_POSSIBLE, check.verdict());
    assertEquals(List.of("there are too few rows"), check.remarks());
  }
}
