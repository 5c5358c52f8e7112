package org.pelate;

import static java.lang.StrictMath.exp;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.analysis.Findings;
import org.pelate.internal.analysis.FormatOne;
import org.pelate.internal.analysis.FormatThree;
import org.pelate.internal.analysis.FormatTwo;
import org.pelate.internal.analysis.Printout;
import org.pelate.internal.data.Cells;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Require;
import org.pelate.internal.inference.Fieller;
import org.pelate.internal.inference.Intervals;
import org.pelate.internal.inference.Pivot;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.storage.Json;
import org.pelate.report.ArmMean;
import org.pelate.report.CellMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.EffectTest;
import org.pelate.report.Interval;
import org.pelate.report.JointTest;
import org.pelate.report.LearnedModel;
import org.pelate.report.ModelCheck;
import org.pelate.report.Notice;
import org.pelate.report.Quotient;
import org.pelate.report.Ratio;
import org.pelate.report.Replicate;
import org.pelate.report.Term;
import org.pelate.spec.Contrast;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Inference;
import org.pelate.spec.Method;

/**
 * Estimated effects, with their intervals, tests and diagnostics. Immutable. Ratios and odds ratios are on the log
 * scale, except in {@link #ratio()}. Read the {@link #notices()} before reporting a number.
 *
 * <p>A <em>term</em> sets one arm against the reference arm, in one subgroup. Two arms without subgroups have one term,
 * which {@link #estimate()}, {@link #interval()} and their like describe. With more terms those methods throw; use
 * {@link #terms()} and {@link #means()}.
 */
public final class Result {
  /** The version of the JSON that this release writes. It reads this and every earlier one. */
  public static final int FORMAT_VERSION = 4;

  private final Findings findings;

  Result(Findings findings) {
    this.findings = findings;
  }

  /**
   * Reads what {@link #toJson()} wrote, in this release or an earlier one.
   *
   * @throws PelateException if the text is malformed or comes from a newer release
   */
  public static Result fromJson(String json) {
    return new Result(format().read(Require.present(json, "json"), "This text"));
  }

  /**
   * The same from a stream, which it reads to the end and leaves open. It needs no more heap than the result does.
   *
   * @throws IOException if the reader does
   */
  public static Result readJson(Reader json) throws IOException {
    return new Result(format().read(Require.present(json, "json"), "This text"));
  }

  /**
   * Returns the whole result as JSON. It holds values for every row, outcomes among them, as tests need those. For many
   * rows use {@link #writeJson}.
   */
  public String toJson() {
    return format().write(findings);
  }

  /**
   * Writes the same text piece by piece, and flushes the writer but leaves it open.
   *
   * @throws IOException if the writer does
   */
  public void writeJson(Writer out) throws IOException {
    format().write(findings, Require.present(out, "out"));
  }

  /** Returns the estimated effect. */
  public double estimate() {
    return findings.estimates().estimate(cells().coefficients(onlyTerm()));
  }

  /** Returns its standard error. */
  public double standardError() {
    return Math.sqrt(covariance()[onlyTerm()][0]);
  }

  /** Returns the confidence interval at the {@link #level()}. */
  public Interval interval() {
    return findings.intervals().get(onlyTerm());
  }

  /** Returns the confidence interval at any level between 0 and 1. */
  public Interval interval(double level) {
    return intervals().term(onlyTerm()).interval(level);
  }

  /** Returns a ratio or an odds ratio on its own scale. */
  public Ratio ratio() {
    return ratios(terms()).get(onlyTerm());
  }

  /** Returns the same for any of this result's {@link #terms()} or {@link #contrasts}. */
  public List<Ratio> ratios(List<Term> terms) {
    if (effect() == Effect.DIFFERENCE) {
      throw new PelateException(Code.UNSUPPORTED, "This result is a difference. Estimate it with Effect.RATIO or "
          + "Effect.ODDS_RATIO.");
    }
    return Require.present(terms, "terms").stream().map(term -> new Ratio(term.name(), exp(term.estimate()),
        new Interval(exp(term.interval().lower()), exp(term.interval().upper())), term.pValue())).toList();
  }

  /** Tests whether the effect is theta. */
  public EffectTest test(double theta) {
    return intervals().term(onlyTerm()).test(theta);
  }

  /** Tests each value in turn, which traces the profile of the likelihood ratio. */
  public List<EffectTest> profile(double... thetas) {
    return profile(termContrasts().get(onlyTerm()), thetas);
  }

  /** Tests each value in turn for any contrast. */
  public List<EffectTest> profile(Contrast contrast, double... thetas) {
    Intervals intervals = intervals();
    Pivot pivot = intervals.contrast(intervals.coefficients(Collections.singletonList(contrast))[0]);
    return Arrays.stream(Require.present(thetas, "thetas")).mapToObj(pivot::test).toList();
  }

  /** Returns the mean outcome under treatment. */
  public ArmMean treatedMean() {
    return meanOfOnlyTerm(treatedArm());
  }

  /** Returns the mean outcome under control. */
  public ArmMean controlMean() {
    return meanOfOnlyTerm(1 - treatedArm());
  }

  /** Returns the mean, or other summary, of every cell: by point, then subgroup, then arm. */
  public List<CellMean> means() {
    return findings.means();
  }

  /** Returns the horizons, probabilities, outcomes or coefficients that the cells are for; one empty text if none. */
  public List<String> points() {
    return IntStream.range(0, cells().pointCount()).mapToObj(cells().points()::label).toList();
  }

  /** Returns the whole curves, if those were estimated. */
  public Optional<Curves> curves() {
    return Optional.ofNullable(findings.curves()).map(Curves::new);
  }

  /** Returns the curves over covariates or a dose, if the data had a basis. */
  public Optional<BasisCurves> basisCurves() {
    return Optional.of(findings.estimates()).filter(all -> all.cells().points().hasBasis()).map(BasisCurves::new);
  }

  /** Returns every term, in the order of the cells, with its interval at the {@link #level()}. */
  public List<Term> terms() {
    return contrasts(termContrasts(), level());
  }

  /** Returns the covariance matrix of the terms. */
  public double[][] covariance() {
    return findings.estimates().termCovariance();
  }

  /** Returns the terms as contrasts. */
  public List<Contrast> termContrasts() {
    return List.copyOf(cells().terms());
  }

  /** Returns the contrasts of every pair of arms, within each subgroup. */
  public List<Contrast> pairwiseContrasts() {
    return List.copyOf(cells().pairwise());
  }

  /** Returns each term of a later subgroup less the same term of the first. */
  public List<Contrast> subgroupContrasts() {
    return List.copyOf(cells().betweenGroups());
  }

  /** Estimates any contrasts, each with an interval of its own at the level. */
  public List<Term> contrasts(List<Contrast> contrasts, double level) {
    return intervals().estimate(contrasts, level, false);
  }

  /** The same, with intervals that all hold at once with that chance, and p-values adjusted to match. */
  public List<Term> simultaneousContrasts(List<Contrast> contrasts, double level) {
    return intervals().estimate(contrasts, level, true);
  }

  /**
   * Divides one term by another, by their positions from 0. With an instrument as the treatment, and the outcome and
   * the treatment taken as the two outcomes, that is the effect on compliers.
   */
  public Quotient quotient(int top, int bottom, double level) {
    return Fieller.of(findings.estimates(), top, bottom, level);
  }

  /** Divides the effect on one outcome by that on another, by their names, for each comparison and subgroup. */
  public List<Quotient> quotients(String top, String bottom, double level) {
    return Fieller.ofOutcomes(findings.estimates(), top, bottom, level);
  }

  /**
   * Tests whether the contrasts are all 0.
   *
   * @throws PelateException if they outnumber the degrees of freedom of the clusters or the design
   */
  public JointTest jointTest(List<Contrast> contrasts) {
    double[] zeros = new double[Require.present(contrasts, "contrasts").size()];
    return intervals().jointTest(contrasts, zeros, diagnostics().clusters());
  }

  /** Returns each row's final weight; 0 if it was not used. They sum to 1 in each cell, except for IPW1 and AIPW1. */
  public double[] weights() {
    return weights(cells().setCount() - 1);
  }

  /** Returns the same at one of the {@link #points()}, from 0; {@link #weights()} are those at the last. */
  public double[] weights(int point) {
    Require.position(point, cells().pointCount(), "horizon");
    return findings.rows().weights()[cells().set(point * cells().countAtPoint())].clone();
  }

  /** Returns each row's chance of being treated, of two arms, averaged over the models; NaN if it was not used. */
  public double[] scores() {
    return scores(treatedArm());
  }

  /** Returns each row's chance of being in an arm, by its position; for a dose's one arm, its expected dose. */
  public double[] scores(int arm) {
    double[][] scores = findings.rows().scores();
    if (Require.position(arm, cells().armCount(), "arm") == cells().reference() && scores.length == 1) {
      return Arrays.stream(scores[0]).map(score -> 1 - score).toArray();
    }
    return scores[scores.length == 1 ? 0 : arm].clone();
  }

  /** Returns the derivative of the estimate in the logarithm of each row's sampling weight. */
  public double[] influence() {
    return influence(onlyTerm());
  }

  /** Returns the same for a term, by its position from 0. */
  public double[] influence(int term) {
    return findings.rows().influence()[Require.position(term, cells().termCount(), "term")].clone();
  }

  /** Returns each row's predicted outcome under treatment, averaged over the models; empty if there is no model. */
  public double[] treatedPredictions() {
    return predictions(treatedArm());
  }

  /** Returns the same under control. */
  public double[] controlPredictions() {
    return predictions(cells().reference());
  }

  /** Returns the same for any arm. Of several horizons, predictions are for the last. */
  public double[] predictions(int arm) {
    return findings.rows().predictions()[Require.position(arm, cells().armCount(), "arm")].clone();
  }

  /** Returns the bootstrap replicates, failed ones too; empty for other inferences. */
  public List<Replicate> replicates() {
    return replicates(onlyTerm());
  }

  /** Returns the same for a term, by its position from 0. */
  public List<Replicate> replicates(int term) {
    Require.position(term, cells().termCount(), "term");
    Replicates all = findings.replicates();
    if (all == null) {
      return List.of();
    }
    double[] estimates = all.estimates(cells(), term, effect());
    return IntStream.range(0, all.size())
        .mapToObj(b -> new Replicate(estimates[b], all.statistics()[term][b], all.status()[b])).toList();
  }

  /** Returns the diagnostics. */
  public Diagnostics diagnostics() {
    return findings.diagnostics();
  }

  /** Returns how each boosted model went; empty if all were regressions. */
  public List<LearnedModel> learnedModels() {
    return findings.learned();
  }

  /** Returns what came of comparing the regressions with learned models. */
  public ModelCheck check() {
    return findings.check();
  }

  /** Returns the warnings and notes. */
  public List<Notice> notices() {
    return findings.notices();
  }

  /** Returns the estimator. */
  public Method method() {
    return findings.settings().method();
  }

  /** Returns the inference. */
  public Inference inference() {
    return findings.settings().inference();
  }

  /** Returns the estimand. */
  public Estimand estimand() {
    return cells().estimand();
  }

  /** Returns the effect scale. */
  public Effect effect() {
    return findings.estimates().effect();
  }

  /** Returns the confidence level that was asked for. */
  public double level() {
    return findings.settings().level();
  }

  /** Returns a summary for people, with every notice. Its wording may change. */
  @Override
  public String toString() {
    return Printout.of(findings);
  }

  private Cells cells() {
    return findings.estimates().cells();
  }

  private Intervals intervals() {
    return new Intervals(findings.estimates());
  }

  private int onlyTerm() {
    if (cells().termCount() > 1) {
      throw new PelateException(Code.UNSUPPORTED, "This result has " + cells().termCount() + " terms. Use terms() and "
          + "means(), or the method that takes a term or a contrast.");
    }
    return 0;
  }

  private ArmMean meanOfOnlyTerm(int arm) {
    return means().get(2 * onlyTerm() + arm).mean();
  }

  private int treatedArm() {
    if (cells().armCount() != 2) {
      throw new PelateException(Code.UNSUPPORTED, "This result has " + Names.counted(cells().armCount(), "arm")
          + ". Say which.");
    }
    return 1 - cells().reference();
  }

  private static Json<Findings> format() {
    return new Json<>("pelate result", Findings.class, List.of(new Json.Earlier<>(FormatOne.class, FormatOne::upgrade),
        new Json.Earlier<>(FormatTwo.class, FormatTwo::upgrade),
        new Json.Earlier<>(FormatThree.class, FormatThree::upgrade)), Code.FORMAT);
  }
}
