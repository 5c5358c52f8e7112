package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pelate.error.Limits;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.analysis.Footprint;
import org.pelate.internal.job.Heap;
import org.pelate.report.Notice;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** Each fault gets its own code, and a message that names it. */
class BadInputTest {
  private final TestData rows = TestData.draw(80, Family.BINOMIAL, 1);

  @Test
  void data() {
    double[] y = {1, 2, 3};
    int[] t = {0, 1, 1};
    fails(Code.DATA, () -> Data.builder(y, new int[2]), "`treatment` has 2", "3");
    fails(Code.DATA, () -> Data.builder(y, new int[] {0, 1, 2}), "`treatment` is 2 in row 3");
    fails(Code.DATA, () -> Data.builder(new double[] {1, Double.NaN, 3}, t), "NaN in row 2");
    fails(Code.DATA, () -> Data.builder(y, t).covariate("%s", new double[] {1, 2, 1 / 0.0}), "`%s` is Infinity");
    fails(Code.DATA, () -> Data.builder(y, t).covariate("a", y).covariate("a", y), "two covariates named `a`");
    fails(Code.DATA, () -> Data.builder(y, t).weights(new double[] {1, -1, 1}), "`weights` is -1.0");
    fails(Code.DATA, () -> Data.builder(y, t).propensity(new double[] {0.5, 0.5, 1.5}), "`propensity` is 1.5");
    fails(Code.DATA, () -> Pelate.estimate(Data.builder(y, t).propensity(new double[] {0.5, 0.5, 1}).build(),
        Options.builder().build()), "`propensity` is 1.0 in row 3");
    fails(Code.DATA, () -> Data.builder(y, t).clusters(new int[4]), "`cluster` has 4");
    fails(Code.ARGUMENT, () -> Data.builder(null, t), "`outcome` is null");
    fails(Code.ARGUMENT, () -> Pelate.estimate(null, Options.builder().build()), "`data` is null");
  }

  @Test
  void options() {
    fails(Code.ARGUMENT, () -> Options.builder().level(95), "`level` is 95");
    fails(Code.ARGUMENT, () -> Options.builder().replicates(0), "`replicates` is 0");
    fails(Code.ARGUMENT, () -> Options.builder().trim(0.9, 0.1), "`trim` is 0.9 to 0.1");
    fails(Code.ARGUMENT, () -> Options.builder().tolerance(Double.NaN), "`tolerance` is NaN");
    fails(Code.LIMIT, () -> Options.builder().replicates(Limits.REPLICATES + 1), "10,000,000");
    fails(Code.ARGUMENT, () -> rows.fit(Options.builder().addOutcomeModel("z")), "no covariate `z`");
    Options.Builder bootstrap = Options.builder().inference(Inference.BOOTSTRAP);
    fails(Code.ARGUMENT, () -> rows.fit(bootstrap.replicates(18)), "at least 19");
    fails(Code.ARGUMENT, () -> rows.fit(bootstrap.resamples(new int[20][79])), "Resample 1", "80 rows");
  }

  @Test
  void combinations() {
    refused(sandwich(Method.AIPW2).calibrate("a"), "`calibrate`", "Method.AIPW2");
    refused(sandwich(Method.AIPW1).addOutcomeModel("a").addOutcomeModel("b"), "Several outcome models");
    refused(sandwich(Method.MCP).addPropensityModel("a").addPropensityModel("b"), "Several propensity models");
    refused(sandwich(Method.PEL).addOutcomeModel("a"), "An outcome model", "Method.PEL");
    refused(sandwich(Method.MR).estimand(Estimand.ATT), "Estimand.ATT", "Method.MR");
    refused(sandwich(Method.MCP).resamples(new int[20][80]), "`resamples`", "Inference.SANDWICH");
    refused(sandwich(Method.PEL).inference(Inference.PLUGIN), "Inference.PLUGIN", "Method.PEL");
    refused(Options.builder().inference(Inference.PLUGIN).effect(Effect.RATIO), "Inference.PLUGIN", "Effect.RATIO");
    rows.propensity = DoubleStream.generate(() -> 0.5).limit(80).toArray();
    refused(sandwich(Method.MCP).link(Link.PROBIT), "Link.PROBIT", "`propensity`");
    refused(sandwich(Method.MCP).addPropensityModel("a"), "`propensity`", "a propensity model");
  }

  @Test
  void arms() {
    fails(Code.ARMS, () -> rows.take().fit(Options.builder()), "treated arm has 0 rows");
    fails(Code.ARMS, () -> rows.where(i -> rows.treatment[i] == 1).fit(Options.builder()), "control arm has 0 rows");
    fails(Code.ARMS, () -> rows.where(i -> i < 7).fit(Options.builder()), "4 columns", "rows");
    fails(Code.ARMS, () -> rows.fit(Options.builder().trim(0.99, 1)), "after trimming");
    rows.clusters = rows.treatment;
    fails(Code.ARMS, () -> rows.fit(Options.builder()), "1 cluster");
  }

  @Test
  void outcome() {
    Arrays.setAll(rows.y, i -> 1 + 2 * rows.x.get("a")[i]);
    fails(Code.OUTCOME, () -> rows.fit(Options.builder()), "exactly");
    fails(Code.OUTCOME, () -> rows.fit(sandwich(Method.AIPW2)), "exactly");
    fails(Code.OUTCOME, () -> rows.fit(Options.builder().family(Family.BINOMIAL)), "Family.BINOMIAL", "0 to 1");
    fails(Code.OUTCOME, () -> rows.fit(Options.builder().family(Family.POISSON)), "Family.POISSON", "0 or more");
    fails(Code.OUTCOME, () -> rows.fit(Options.builder().effect(Effect.ODDS_RATIO)), "Effect.ODDS_RATIO");
    Arrays.setAll(rows.y, i -> rows.treatment[i] * (i % 2));
    fails(Code.OUTCOME, () -> rows.fit(Options.builder().effect(Effect.RATIO)), "control arm", "Effect.RATIO");
    assertTrue(kinds(rows.fit(Options.builder().family(Family.BINOMIAL))).contains(Notice.Kind.CONSTANT_ARM));
    Arrays.fill(rows.y, 0.1);
    fails(Code.OUTCOME, () -> rows.fit(Options.builder()), "constant");
  }

  @Test
  void separation() {
    double[] a = rows.x.get("a");
    rows.x.put("sum", IntStream.range(0, 80).mapToDouble(i -> 9 * a[i] + rows.treatment[i]).toArray());
    fails(Code.SEPARATION, () -> rows.fit(Options.builder()), "propensity model", "together");
    rows.x.put("sum", IntStream.range(0, 80).mapToDouble(i -> a[i] + 9 * rows.treatment[i]).toArray());
    fails(Code.SEPARATION, () -> rows.fit(Options.builder()), "propensity model", "`sum`");
    rows.x.put("sum", IntStream.range(0, 80).mapToDouble(i -> a[i] + 9 * rows.y[i]).toArray());
    fails(Code.SEPARATION, () -> rows.fit(Options.builder().family(Family.BINOMIAL)), "treated arm", "`sum`");
  }

  @Test
  void calibrationAndConvergence() {
    fails(Code.CONVERGENCE, () -> rows.fit(Options.builder().maxIterations(1)), "propensity model");
    rows.withControlOnlyLevel(4);
    fails(Code.CALIBRATION, () -> rows.fit(Options.builder().calibrate("a", "rare")), "treated arm", "mean of `rare`.");
  }

  @Test
  void memory() {
    fails(Code.MEMORY, () -> new Footprint(Limits.ROWS, 1000, 1000, 2, 2, 1, 0, 0, 0, 0, false).require(),
        "needs about", "-Xmx");
    long rowsThatFit = Heap.usable() / 8 / 1500;
    assertTrue(new Footprint(rowsThatFit, 1000, 10, 2, 2, 1, 0, 0, 0, 0, true).require()
        > new Footprint(rowsThatFit, 1000, 10, 2, 2, 1, 0, 0, 0, 0, false).require());
    fails(Code.LIMIT, () -> new Footprint(10, 2001, 2001, 2, 2, 1, 0, 0, 0, 0, false).require(), "2,000", "2,001");
  }

  @Test
  void warnings() {
    TestData large = TestData.draw(400, Family.GAUSSIAN, 2);
    assertEquals(List.of(), large.fit(Options.builder()).notices());
    large.y[17] = 1e3;
    Notice outlier = large.fit(sandwich(Method.IPW2)).notices().get(0);
    assertEquals(Notice.Kind.INFLUENCE, outlier.kind());
    assertEquals(List.of(17), outlier.rows());
    large.clusters = IntStream.range(0, 400).map(i -> i % 8).toArray();
    assertTrue(kinds(large.fit(Options.builder())).contains(Notice.Kind.FEW_CLUSTERS));

    Result oneArm = rows.withControlOnlyLevel(4).fit(Options.builder());
    assertTrue(oneArm.toString().contains("Warning: Constant or collinear in the treated arm only: `rare`."));
    assertTrue(kinds(oneArm).contains(Notice.Kind.OVERLAP));
  }

  @Test
  void smallArmIsNotPoorOverlap() {
    TestData all = TestData.draw(20_000, Family.GAUSSIAN, 3);
    Result result = all.where(i -> all.treatment[i] == 0 || i < 200).fit(sandwich(Method.MCP));
    assertTrue(result.diagnostics().control().lowestScore() < 0.005);
    assertFalse(kinds(result).contains(Notice.Kind.OVERLAP));
  }

  @Test
  void intervalHeldInByTheHullIsFlagged() {
    // The effect varies a lot and the noise is tiny, so reweighting can move the estimate far less than sampling does.
    Arrays.setAll(rows.y, i -> rows.treatment[i] * rows.x.get("a")[i] + 1e-2 * Math.sin(i));
    assertTrue(kinds(rows.fit(Options.builder())).contains(Notice.Kind.INTERVAL_AT_EDGE));
  }

  private void refused(Options.Builder options, String... fragments) {
    fails(Code.UNSUPPORTED, () -> rows.fit(options), fragments);
  }

  private static List<Notice.Kind> kinds(Result result) {
    return result.notices().stream().map(Notice::kind).toList();
  }
}
