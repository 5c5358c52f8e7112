package org.pelate.bridge;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.guard.Require;
import org.pelate.internal.inference.BasisBands;
import org.pelate.internal.inference.Estimates;
import org.pelate.internal.inference.Fieller;
import org.pelate.internal.inference.Intervals;
import org.pelate.internal.inference.Pivot;
import org.pelate.internal.job.Progress;
import org.pelate.report.EffectTest;
import org.pelate.report.Interval;
import org.pelate.report.JointTest;
import org.pelate.report.Quotient;
import org.pelate.report.Term;
import org.pelate.spec.Contrast;

/** Intervals and tests for a fit that R holds. */
final class IntervalCalls {
  private IntervalCalls() {}

  static Message interval(Message request) {
    Estimates estimates = EstimateKeys.read(request);
    Intervals intervals = new Intervals(estimates);
    double level = request.number("level");
    List<Interval> terms = new ArrayList<>();
    List<Interval> means = new ArrayList<>();
    for (int term = 0; term < estimates.cells().termCount(); term++) {
      terms.add(intervals.term(term).interval(level));
    }
    for (int cell = 0; cell < estimates.cells().count(); cell++) {
      means.add(intervals.mean(cell, level).interval());
    }
    return putLimits(putLimits(new Message(), "", terms), "means.", means);
  }

  /** Tests each {@code theta} for the {@code term} beside it. */
  static Message profile(Message request, Progress progress) {
    Intervals intervals = new Intervals(EstimateKeys.read(request));
    double[] thetas = request.numbers("theta");
    int[] terms = request.integers("term");
    List<EffectTest> tests = new ArrayList<>();
    progress.expect(thetas.length);
    Pivot pivot = null;
    for (int k = 0; k < thetas.length; k++) {
      pivot = k > 0 && terms[k] == terms[k - 1] ? pivot : intervals.term(terms[k] - 1);
      tests.add(pivot.test(thetas[k]));
      progress.advance(1);
    }
    return ofTests(tests);
  }

  static Message contrast(Message request) {
    Estimates estimates = EstimateKeys.read(request);
    return ofTerms(new Intervals(estimates).estimate(contrasts(request, estimates.cells()), request.number("level"),
        request.integer("simultaneous", 0) == 1));
  }

  /** The curves over a basis, at the {@code point.*}. */
  static Message basisCurve(Message request) {
    return ofTerms(new BasisBands(EstimateKeys.read(request)).read(request.string("what").equals("effect"),
        request.columns("point"), request.number("level"), request.integer("simultaneous", 0) == 1));
  }

  private static Message ofTerms(List<Term> terms) {
    return putLimits(new Message(), "", terms.stream().map(Term::interval).toList())
        .putStrings("term", terms.stream().map(Term::name).toArray(String[]::new))
        .put("estimate", terms.stream().mapToDouble(Term::estimate).toArray())
        .put("std_error", terms.stream().mapToDouble(Term::standardError).toArray())
        .putIntegers("wald", terms.stream().mapToInt(term -> term.wald() ? 1 : 0).toArray())
        .put("p_value", terms.stream().mapToDouble(Term::pValue).toArray());
  }

  /** One contrast gets its own test, which agrees with its interval. Several get the joint one. */
  static Message test(Message request) {
    Estimates estimates = EstimateKeys.read(request);
    Intervals intervals = new Intervals(estimates);
    List<Contrast> contrasts = contrasts(request, estimates.cells());
    double[][] rows = intervals.coefficients(contrasts);
    double[] given = request.numbers("null");
    Require.that(given.length == 1 || given.length == rows.length, "null", given.length + " numbers",
        "one, or one for each of the " + rows.length + " contrasts");
    double[] values = new double[rows.length];
    double[] found = new double[rows.length];
    String[] names = new String[rows.length];
    for (int k = 0; k < rows.length; k++) {
      values[k] = given[k % given.length];
      found[k] = estimates.estimate(rows[k]);
      names[k] = contrasts.get(k).name();
    }
    Message reply;
    if (rows.length == 1) {
      Pivot pivot = intervals.contrast(rows[0]);
      reply = ofTests(List.of(pivot.test(values[0]))).put("df", 1).put("denominator_df", estimates.degrees())
          .putIntegers("wald", pivot.isWald() ? 1 : 0);
    } else {
      JointTest joint = intervals.jointTest(contrasts, values, request.integer("clusters", 0));
      reply = ofTests(List.of(new EffectTest(0, joint.statistic(), 1, joint.pValue()))).put("df", joint.degrees())
          .put("denominator_df", joint.denominatorDegrees());
    }
    return reply.putStrings("term", names).put("estimate", found);
  }

  /** Of two terms, or of two outcomes in each comparison. */
  static Message quotient(Message request) {
    Estimates estimates = EstimateKeys.read(request);
    double level = request.number("level");
    List<Quotient> found = request.has("top_outcome")
        ? Fieller.ofOutcomes(estimates, request.string("top_outcome"), request.string("bottom_outcome"), level)
        : List.of(Fieller.of(estimates, request.integer("top", 0) - 1, request.integer("bottom", 0) - 1, level));
    Message reply = new Message().putStrings("term", found.stream().map(Quotient::name).toArray(String[]::new))
        .put("estimate", found.stream().mapToDouble(Quotient::estimate).toArray())
        .put("std_error", found.stream().mapToDouble(Quotient::standardError).toArray())
        .put("p_value", found.stream().mapToDouble(Quotient::pValue).toArray());
    putLimits(reply, "", found.stream().map(Quotient::interval).toList());
    return putLimits(reply, "excluded_", found.stream().map(Quotient::excluded).toList());
  }

  static Message putLimits(Message reply, String prefix, List<Interval> intervals) {
    double[][] limits = new double[2][intervals.size()];
    for (int k = 0; k < intervals.size(); k++) {
      limits[0][k] = intervals.get(k).lower();
      limits[1][k] = intervals.get(k).upper();
    }
    return reply.put(prefix + "lower", limits[0]).put(prefix + "upper", limits[1]);
  }

  private static Message ofTests(List<EffectTest> tests) {
    double[][] columns = new double[3][tests.size()];
    for (int k = 0; k < tests.size(); k++) {
      columns[0][k] = tests.get(k).statistic();
      columns[1][k] = tests.get(k).scale();
      columns[2][k] = tests.get(k).pValue();
    }
    return new Message().put("statistic", columns[0]).put("scale", columns[1]).put("p_value", columns[2]);
  }

  private static List<Contrast> contrasts(Message request, Cells cells) {
    if (!request.has("contrast_names")) {
      return switch (request.string("contrasts")) {
        case "pairwise" -> cells.pairwise();
        case "groups" -> cells.betweenGroups();
        case "slopes" -> cells.slopes();
        default -> cells.terms();
      };
    }
    String[] names = request.strings("contrast_names");
    double[][] rows = request.columns("contrast");
    List<Contrast> contrasts = new ArrayList<>();
    for (int k = 0; k < names.length; k++) {
      contrasts.add(Contrast.of(names[k], rows[k]));
    }
    return contrasts;
  }
}
