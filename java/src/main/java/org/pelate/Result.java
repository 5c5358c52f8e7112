package org.pelate;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.analysis.Findings;
import org.pelate.internal.check.Names;
import org.pelate.internal.check.Require;
import org.pelate.internal.inference.Intervals;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.storage.Json;
import org.pelate.report.ArmMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.EffectTest;
import org.pelate.report.Interval;
import org.pelate.report.Notice;
import org.pelate.report.Replicate;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Inference;
import org.pelate.spec.Method;

/**
 * An estimated effect, with its interval, tests and diagnostics. Immutable. Ratios and odds ratios are on the log
 * scale. Read the {@link #notices()} before reporting a number.
 */
public final class Result {
  /** The version of the JSON that this release writes. It reads this and every earlier one. */
  public static final int FORMAT_VERSION = 1;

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

  /** Returns the whole result as JSON. It holds values for every row, outcomes among them, as tests need those. */
  public String toJson() {
    return format().write(findings);
  }

  /** Returns the estimated effect. */
  public double estimate() {
    return findings.curve().contrast().estimate();
  }

  /** Returns its standard error. */
  public double standardError() {
    return findings.curve().contrast().standardError();
  }

  /** Returns the confidence interval at the {@link #level()}. */
  public Interval interval() {
    return findings.interval();
  }

  /** Returns the confidence interval at any level between 0 and 1. */
  public Interval interval(double level) {
    return new Intervals(findings.curve()).effect(level);
  }

  /** Tests whether the effect is theta. */
  public EffectTest test(double theta) {
    return new Intervals(findings.curve()).test(theta);
  }

  /** Tests each value in turn, which traces the profile of the likelihood ratio. */
  public List<EffectTest> profile(double... thetas) {
    Intervals intervals = new Intervals(findings.curve());
    return Arrays.stream(Require.present(thetas, "thetas")).mapToObj(intervals::test).toList();
  }

  /** Returns the mean outcome under treatment. */
  public ArmMean treatedMean() {
    return findings.treated();
  }

  /** Returns the mean outcome under control. */
  public ArmMean controlMean() {
    return findings.control();
  }

  /** Returns each row's final weight; 0 if it was not used. They sum to 1 in each arm, except for IPW1 and AIPW1. */
  public double[] weights() {
    return findings.rows().weights().clone();
  }

  /** Returns each row's propensity score, averaged over the models; NaN if it was not used. */
  public double[] scores() {
    return findings.rows().scores().clone();
  }

  /** Returns the derivative of the estimate in the logarithm of each row's sampling weight. */
  public double[] influence() {
    return findings.rows().influence().clone();
  }

  /** Returns each row's predicted outcome under treatment, averaged over the models; empty if there is no model. */
  public double[] treatedPredictions() {
    return findings.rows().treatedPredictions().clone();
  }

  /** Returns the same under control. */
  public double[] controlPredictions() {
    return findings.rows().controlPredictions().clone();
  }

  /** Returns the bootstrap replicates, failed ones too; empty for other inferences. */
  public List<Replicate> replicates() {
    Replicates all = findings.replicates();
    return all == null ? List.of() : IntStream.range(0, all.size())
        .mapToObj(b -> new Replicate(all.estimate()[b], all.statistic()[b], all.status()[b])).toList();
  }

  /** Returns the diagnostics. */
  public Diagnostics diagnostics() {
    return findings.diagnostics();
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
    return findings.settings().estimand();
  }

  /** Returns the effect scale. */
  public Effect effect() {
    return findings.curve().effect();
  }

  /** Returns the confidence level that was asked for. */
  public double level() {
    return findings.settings().level();
  }

  /** Returns a summary for people, with every notice. Its wording may change. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(String.format(Locale.ROOT,
        "%s (%s%s) by %s: %.5g, %.4g%% interval %.5g to %.5g (%s)", estimand(),
        effect() == Effect.DIFFERENCE ? "" : "log ", Names.of(effect()), Names.of(method()), estimate(), 100 * level(),
        interval().lower(), interval().upper(), Names.of(inference())));
    for (Notice notice : findings.notices()) {
      text.append(notice.kind().isWarning() ? "\nWarning: " : "\nNote: ").append(notice.message());
    }
    return text.toString();
  }

  private static Json<Findings> format() {
    return new Json<>("pelate result", FORMAT_VERSION, Findings.class, Code.FORMAT);
  }
}
