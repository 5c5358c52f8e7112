package org.pelate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pelate.error.PelateException.Code;
import org.pelate.report.FollowUp;
import org.pelate.report.Notice;
import org.pelate.report.Term;
import org.pelate.spec.Contrast;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Horizons;
import org.pelate.spec.Inference;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** Missing outcomes and times to an event. */
class FollowUpTest {
  private static TestData times(int n, Measure measure, double... horizons) {
    return TestData.draw(n, Family.GAUSSIAN, 1).withTimes(2, measure, horizons);
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void withoutCensoringTheResultsAreThoseOfThePlainOutcome(Method method) {
    TestData rows = times(200, Measure.RMST, 9);
    Arrays.fill(rows.status, 1);
    Result timed = rows.fit(Options.builder().method(method).dropout("a"));
    rows.status = null;
    Arrays.setAll(rows.y, i -> Math.min(9, rows.y[i]));
    assertEquals(rows.fit(Options.builder().method(method)).interval(), timed.interval());
    assertEquals(rows.fit(Options.builder().method(method).dropout("a")).interval(), timed.interval());
  }

  @Test
  void eachHorizonIsAsIfItWereAlone() {
    Result both = times(300, Measure.RISK, 4, 9).fit(Options.builder().dropout("b"));
    Result alone = times(300, Measure.RISK, 4).fit(Options.builder().dropout("b"));
    assertEquals(alone.interval().lower(), both.terms().get(0).interval().lower(), 1e-6);
    assertArrayEquals(alone.weights(), both.weights(0), 1e-8);
    assertEquals("ATE, horizon = 9", both.terms().get(1).name());
    Term across = both.contrasts(List.of(Contrast.of("later", -1, 1, 1, -1)), 0.95).get(0);
    assertTrue(across.wald() && !both.terms().get(0).wald());
    assertEquals(2 * 1.959964 * across.standardError(), across.interval().length(), 1e-6);
    assertEquals(both.terms(), Result.fromJson(both.toJson()).terms());
  }

  @Test
  void replicatesFitTheModelOfBeingSeenAgain() {
    int[][] resamples = Stream.iterate(0, b -> b + 1).limit(20).map(b -> new Random(b).ints(300, 0, 300).toArray())
        .toArray(int[][]::new);
    for (int kind = 0; kind < 3; kind++) {
      TestData rows = kind == 0 ? TestData.draw(300, Family.GAUSSIAN, 1).withMissing(5) : times(300, Measure.RISK, 9);
      Options plain = (kind == 1 ? Options.builder() : Options.builder().dropout("a", "b")).build();
      Options.Builder bootstrap = plain.toBuilder().inference(Inference.BOOTSTRAP).resamples(resamples);
      Result result = rows.fit(bootstrap.threads(1));
      assertEquals(result.toJson(), rows.fit(bootstrap.threads(3)).toJson());
      for (int b = 0; b < resamples.length; b++) {
        assertEquals(rows.take(resamples[b]).fit(plain.toBuilder().inference(Inference.SANDWICH)).estimate(),
            result.replicates().get(b).estimate(), 1e-3 * result.standardError());
      }
    }
  }

  @Test
  void largeSampleJackknifeIsCloseToTheExactOne() {
    TestData rows = times(1500, Measure.RISK, 3, 8, 15);
    double[][] exact = rows.fit(Options.builder().dropout("b").exactJackknifeLimit(1500)).covariance();
    double[][] sampled = rows.fit(Options.builder().dropout("b")).covariance();
    IntStream.range(0, 3).forEach(term -> assertEquals(1, Math.sqrt(sampled[term][term] / exact[term][term]), 0.005));
  }

  @Test
  void countsAddUpAndALateHorizonIsFlagged() {
    TestData rows = times(600, Measure.SURVIVAL, 9);
    FollowUp treated = rows.fit(Options.builder()).means().get(0).followUp();
    assertEquals(rows.where(i -> rows.treatment[i] == 1 && rows.status[i] > 0 && rows.y[i] <= 9).y.length,
        treated.events());
    assertEquals(IntStream.of(rows.treatment).sum(), treated.events() + treated.lost() + treated.remaining());
    IntStream.range(0, 600).filter(i -> rows.y[i] > 5 && i % 60 > 1).forEach(i -> {
      rows.y[i] = 5;
      rows.status[i] = 0;
    });
    assertTrue(rows.fit(sandwich(Method.IPW2)).notices().stream().anyMatch(n -> n.kind() == Notice.Kind.FOLLOW_UP));
  }

  @Test
  void refusals() {
    fails(Code.OUTCOME, () -> times(200, Measure.RISK, 500).fit(Options.builder()), "follow-up ends at", "`horizon`");
    fails(Code.OUTCOME, () -> times(200, Measure.RISK, 0.2, 0.5).fit(Options.builder()), "at time 0.5");
    fails(Code.ARGUMENT, () -> Horizons.of(Measure.RISK, 5, 2), "ascending");
    fails(Code.DATA, () -> Data.builder(new double[] {1, -1}, new int[2]).events(new int[2]), "negative");
    fails(Code.DATA, () -> Data.builder(new double[2], new int[2]).missing(new boolean[3]), "3 values");
    fails(Code.UNSUPPORTED, () -> times(200, Measure.RMST, 5).fit(Options.builder().effect(Effect.ODDS_RATIO)), "RMST");
    fails(Code.UNSUPPORTED, () -> times(200, Measure.RISK, 5).fit(Options.builder().inference(Inference.PLUGIN)));
  }
}
