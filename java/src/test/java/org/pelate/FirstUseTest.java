package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.report.Notice;
import org.pelate.report.Ratio;
import org.pelate.report.Term;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Learner;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Shares;

/** What a Java user meets first: the flat entry points, ratios, notices and messages. */
class FirstUseTest {
  private final TestData rows = TestData.draw(300, Family.BINOMIAL, 1);

  @Test
  void aMatrixGivesTheDefaultAnalysis() {
    List<double[]> columns = List.copyOf(rows.x.values());
    double[] flat = columns.stream().flatMapToDouble(Arrays::stream).toArray();
    double[][] byRow = new double[300][];
    Arrays.setAll(byRow, row -> columns.stream().mapToDouble(column -> column[row]).toArray());
    List<Term> expected = rows.fit(Options.builder()).terms();
    assertEquals(expected, Pelate.estimate(rows.y, rows.treatment, flat).terms());
    assertEquals(expected, Pelate.estimate(rows.y, rows.treatment, byRow).terms());

    fails(Code.ARGUMENT, () -> Pelate.estimate(rows.y, rows.treatment, new double[301]), "multiple of the 300 rows");
    fails(Code.ARGUMENT, () -> Pelate.estimate(rows.y, rows.treatment, new double[3][300]), "each of the 300 rows");
    byRow[7][1] = Double.NaN;
    fails(Code.DATA, () -> Pelate.estimate(rows.y, rows.treatment, byRow), "`x2` is NaN in row 8");
    byRow[7] = new double[2];
    fails(Code.DATA, () -> Pelate.estimate(rows.y, rows.treatment, byRow), "`covariates[7]` must have 3");
  }

  @Test
  void aBuilderDropsModels() {
    Options both = Options.builder().addOutcomeModel("a").addOutcomeModel("b").addPropensityModel("c").build();
    Options fewer = both.toBuilder().removeOutcomeModel(0).removePropensityModel(0).build();
    assertEquals(List.of(List.of("b")), fewer.outcomeModels());
    assertEquals(List.of(), fewer.propensityModels());
    assertEquals(2, both.outcomeModels().size());
    fails(Code.ARGUMENT, () -> both.toBuilder().removeOutcomeModel(2), "from 0 to 1");
    fails(Code.ARGUMENT, () -> fewer.toBuilder().removePropensityModel(0), "there is none");
  }

  @Test
  void ratiosComeOnTheirOwnScale() {
    Result result = rows.fit(Options.builder().family(Family.BINOMIAL).effect(Effect.RATIO));
    Ratio ratio = result.ratio();
    assertEquals(result.treatedMean().estimate() / result.controlMean().estimate(), ratio.estimate(), 1e-12);
    assertEquals(0.05, result.test(Math.log(ratio.interval().upper())).pValue(), 1e-5);
    assertEquals(result.test(0).pValue(), ratio.pValue());
    assertTrue(result.toString().contains(String.format(Locale.ROOT, "%.5g", ratio.estimate())), result.toString());
    fails(Code.UNSUPPORTED, () -> rows.fit(Options.builder()).ratio(), "Effect.RATIO");
  }

  @Test
  void optionsWithoutEffectAreNoted() {
    assertEquals(List.of("folds() has no effect without Learner.BOOSTING.",
        "replicates() has no effect without Inference.BOOTSTRAP."),
        unused(Options.builder().replicates(1000).folds(3)));
    assertEquals(List.of(), unused(Options.builder().inference(Inference.BOOTSTRAP).replicates(50).seed(1)));
    assertEquals(List.of(),
        unused(Options.builder().learner(Learner.BOOSTING).seed(1).folds(3).exactJackknifeLimit(9)));
    assertEquals(4, unused(sandwich(Method.IPW2).seed(1).exactJackknifeLimit(9).dropout("a").family(Family.BINOMIAL))
        .size());
  }

  @Test
  void messagesUseJavasSpellingsButNotForTheUsersNames() {
    fails(Code.ARGUMENT, () -> Options.builder().maxIterations(0), "`maxIterations` is 0");
    fails(Code.CONVERGENCE, () -> rows.fit(Options.builder().maxIterations(1)), "raise maxIterations");
    fails(Code.UNSUPPORTED, () -> rows.fit(sandwich(Method.IPW2).shares(Shares.EQUAL)), "`shares`", "Method.IPW2");
    rows.x.put("max_iterations", Arrays.stream(rows.treatment).asDoubleStream().toArray());
    fails(Code.SEPARATION, () -> rows.fit(Options.builder()), "`max_iterations` predicts");
  }

  @Test
  void anExceptionShowsTheCallersFrames() {
    PelateException failure = assertThrows(PelateException.class, () -> rows.take(0, 1).fit(Options.builder()));
    List<String> classes = Arrays.stream(failure.getStackTrace()).map(StackTraceElement::getClassName).toList();
    assertTrue(classes.get(0).startsWith("org.pelate.internal.analysis"), classes.get(0));
    assertTrue(classes.contains(getClass().getName()), classes.toString());
  }

  private List<String> unused(Options.Builder options) {
    return rows.fit(options).notices().stream().filter(notice -> notice.kind() == Notice.Kind.UNUSED_OPTION)
        .map(Notice::message).toList();
  }
}
