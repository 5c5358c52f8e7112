package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.estimator.Methods.Trait;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.report.CellMean;
import org.pelate.report.Interval;
import org.pelate.report.Notice;
import org.pelate.report.Term;
import org.pelate.spec.Check;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** On awkward data every analysis ends in a sound result or in an error that blames the data. */
class AwkwardDataTest {
  private static final int DATA_SETS = 3000;
  private static final Set<Code> BLAMES_THE_DATA =
      Set.of(Code.ARMS, Code.OUTCOME, Code.SEPARATION, Code.CALIBRATION, Code.REPLICATES, Code.CONVERGENCE);

  @Test
  void resultOrNamedError() {
    int results = 0;
    List<String> unconverged = new ArrayList<>();
    for (int seed = 0; seed < DATA_SETS; seed++) {
      Random random = new Random(RandomStream.derive(1, seed));
      Family family = pick(random, Family.values());
      TestData rows = awkward(random, family);
      Options.Builder options = options(random, family, rows);
      try {
        checkSound(rows, rows.fit(options), "seed " + seed);
        results++;
      } catch (PelateException failure) {
        assertTrue(BLAMES_THE_DATA.contains(failure.code()), "seed " + seed + ": " + failure.getMessage());
        if (failure.code() == Code.CONVERGENCE) {
          unconverged.add("seed " + seed + ": " + failure.getMessage());
        }
      }
    }
    assertTrue(results > DATA_SETS / 2, results + " results");
    assertTrue(unconverged.size() <= DATA_SETS / 200, String.join("\n", unconverged));
  }

  private static TestData awkward(Random random, Family family) {
    int n = 5 + (int) Math.pow(300, Math.sqrt(random.nextDouble()));
    TestData rows = TestData.draw(n, family, random.nextLong());
    for (double[] column : rows.x.values()) {
      int kind = random.nextInt(8);
      double scale = Math.pow(10, random.nextInt(19) - 9);
      for (int i = 0; i < n; i++) {
        column[i] = scale * switch (kind) {
          case 0 -> Math.rint(column[i]);
          case 1 -> column[i] / random.nextGaussian();
          case 2 -> random.nextDouble() < 2.0 / n ? 1 : 0;
          case 3 -> rows.treatment[i] + 0.3 * random.nextGaussian();
          case 4 -> column[i] + 1e6;
          default -> column[i];
        };
      }
    }
    int kind = random.nextInt(5);
    double scale = family == Family.GAUSSIAN ? Math.pow(10, random.nextInt(19) - 9) : 1;
    for (int i = 0; i < n; i++) {
      double tail = family == Family.BINOMIAL ? 1 : 1 / random.nextDouble();
      rows.y[i] *= scale * (kind == 0 ? tail : kind == 1 && random.nextDouble() < 0.8 ? 0 : 1);
    }
    return rows;
  }

  private static Options.Builder options(Random random, Family family, TestData rows) {
    Method method = pick(random, Method.values());
    Inference inference = pick(random, Inference.values());
    Options.Builder options = Options.builder().family(family).inference(inference).replicates(39).threads(1)
        .check(rows.y.length % 4 == 0 ? Check.AUTO : Check.NEVER);
    if (inference == Inference.PLUGIN) {
      return options;
    }
    int n = rows.y.length;
    rows.weights = random.nextInt(4) == 0 ? random.doubles(n).map(u -> Math.exp(6 * u)).toArray() : null;
    rows.clusters = random.nextInt(5) == 0 ? random.ints(n, 0, n / 2).toArray() : null;
    if (Methods.has(method, Trait.LIKELIHOOD) && random.nextInt(4) == 0) {
      options.calibrate("a");
    }
    Estimand estimand = method == Method.MR ? Estimand.ATE : pick(random, Estimand.values());
    options.method(method).link(pick(random, Link.values())).exactJackknifeLimit(100).estimand(estimand)
        .effect(pick(random, Arrays.copyOf(Effect.values(), family == Family.BINOMIAL ? 3 : 2)));
    if (n > 40 && random.nextInt(3) == 0) {
      rows.withSubgroups(random.nextLong());
    }
    if (n > 40 && random.nextInt(3) == 0) {
      rows.withArms(3 + random.nextInt(2), random.nextLong());
      options.link(Link.LOGIT);
      if (estimand == Estimand.ATT || estimand == Estimand.ATC) {
        options.estimand(Estimand.ATT).treated("1");
      }
    }
    int unseen = random.nextInt(8);
    if (unseen == 0) {
      rows.withMissing(random.nextLong());
    } else if (unseen < 3 && family != Family.POISSON) {
      rows.withTimes(random.nextLong(), family == Family.GAUSSIAN ? Measure.RMST : Measure.RISK, 3, 7);
      return unseen == 1 ? options : options.dropout("a", "b");
    }
    return options;
  }

  private static void checkSound(TestData rows, Result result, String label) {
    boolean agrees = result.inference() != Inference.BOOTSTRAP || Methods.has(result.method(), Trait.LIKELIHOOD);
    List<Term> terms = new ArrayList<>(result.terms());
    if (result.means().stream().map(CellMean::subgroup).distinct().count() > 1) {
      terms.addAll(result.contrasts(result.subgroupContrasts(), 0.95));
    }
    for (Term term : terms) {
      if (Double.isNaN(term.estimate()) && warns(result, Notice.Kind.NOT_ESTIMABLE)) {
        continue;
      }
      if ((rows.status != null || rows.subgroups != null) && !(term.standardError() > 0)) {
        // One horizon or subgroup may have no events, and a warning must say so.
        assertTrue(warns(result, Notice.Kind.CONSTANT_ARM), label);
        continue;
      }
      Interval interval = term.interval();
      assertTrue(Double.isFinite(term.estimate()) && term.standardError() > 0, label);
      assertTrue(Double.isFinite(interval.length()), label + " " + term);
      // An augmented or unnormalised estimate can leave the outcome's range, which its limits never do.
      assertTrue(interval.contains(term.estimate()) || warns(result, Notice.Kind.RANGE), label + " " + term);
      assertTrue(term.pValue() >= 0 && term.pValue() <= 1, label + " " + term);
      double margin = Math.min(Math.abs(interval.lower()), Math.abs(interval.upper())) / term.standardError();
      if (margin > 1e-4 && agrees) {
        assertEquals(interval.contains(0), term.pValue() > 0.05 + 1e-12, label + " " + term);
      }
    }
    for (CellMean cell : result.means()) {
      Notice.Kind excuse = Double.isNaN(cell.mean().estimate()) ? Notice.Kind.NOT_ESTIMABLE : Notice.Kind.RANGE;
      assertTrue(cell.mean().interval().contains(cell.mean().estimate()) || warns(result, excuse), label + " " + cell);
    }
    checkWeights(rows, result, label);
  }

  private static void checkWeights(TestData rows, Result result, String label) {
    double[] weights = result.weights();
    boolean hasGaps = warns(result, Notice.Kind.NOT_ESTIMABLE);
    double[] totals = new double[rows.arms * (rows.subgroups == null ? 1 : 2)];
    for (int i = 0; i < weights.length; i++) {
      boolean unseen = Double.isNaN(rows.y[i]) || (rows.status != null && rows.status[i] == 0 && rows.y[i] < 7);
      assertTrue(unseen ? weights[i] == 0 : weights[i] > 0 || (hasGaps && weights[i] == 0), label);
      totals[rows.treatment[i] + (rows.subgroups == null ? 0 : rows.arms * rows.subgroups[i])] += weights[i];
    }
    boolean isNormalised = !Set.of(Method.IPW1, Method.AIPW1).contains(result.method());
    for (double total : totals) {
      assertTrue(!isNormalised || Math.abs(total - 1) < 1e-6 || (hasGaps && total == 0), label);
    }
    assertTrue(result.diagnostics().constraintError() <= 1e-6, label);
  }

  private static <T> T pick(Random random, T[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static boolean warns(Result result, Notice.Kind kind) {
    return result.notices().stream().anyMatch(notice -> notice.kind() == kind);
  }
}
