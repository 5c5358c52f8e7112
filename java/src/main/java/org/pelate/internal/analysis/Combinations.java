package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.estimator.Methods.Trait;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.inference.Bootstrap;
import org.pelate.internal.learning.Learning;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Sampling;
import org.pelate.spec.Shares;

/** Refuses options that have no meaning together, so that none is ever ignored, and fills in the default models. */
public final class Combinations {
  private Combinations() {}

  /** A model that is needed but was neither named nor supplied takes every covariate. */
  static ModelColumns check(Data data, Options options) {
    List<List<String>> everything = List.of(data.covariateNames());
    boolean fitsScores = options.propensityModels().isEmpty() && data.propensity().isEmpty();
    boolean fitsOutcome = options.outcomeModels().isEmpty() && data.treatedPredictions().isEmpty()
        && Methods.has(options.method(), Trait.OUTCOME_MODEL) && options.targetMeans().isEmpty();
    Bases.check(data, options);
    Targets.check(data, options);
    checkModels(data, options);
    Quantities.check(data, options);
    checkArms(data, options);
    checkSampling(data, options);
    checkResamples(data, options);
    checkPlugin(data, options);
    if (options.inference() == Inference.BOOTSTRAP) {
      Bootstrap.requireEnough(options.level(), options.replicates());
    }
    List<String> calibrated =
        options.targetMeans().isEmpty() ? options.calibrated() : List.copyOf(options.targetMeans().keySet());
    ModelColumns columns = new ModelColumns(fitsScores ? everything : options.propensityModels(),
        fitsOutcome ? everything : options.outcomeModels(), calibrated, dropout(data, options),
        Targets.selection(data, options), options.targetMeans());
    checkLearners(columns, options);
    Quantities.checkLearner(data, options, Learning.learnsOutcome(columns, options));
    requireComplete(data, Learning.regressions(columns, options));
    return columns;
  }

  static boolean anyMissing(Data data) {
    DoubleBuffer outcome = data.outcome();
    boolean missing = false;
    while (!missing && outcome.hasRemaining()) {
      missing = Double.isNaN(outcome.get());
    }
    return missing;
  }

  private static List<String> dropout(Data data, Options options) {
    boolean missing = anyMissing(data);
    boolean plugin = options.inference() == Inference.PLUGIN;
    refusePlugin(plugin && (missing || options.dropout().isPresent()), "`dropout`");
    refusePlugin(plugin && data.status().isPresent(), "times to an event");
    return options.dropout().orElse(missing ? data.covariateNames() : null);
  }

  /** The options with what the data decide: a design with its own variance formula is never refitted. */
  static Options settled(Data data, Options options) {
    if (data.sampling().totalsCovariance().isEmpty()) {
      return Quantities.settled(data, options);
    }
    refusePlugin(options.inference() == Inference.PLUGIN, "a survey design");
    refuse(options.inference() == Inference.BOOTSTRAP, "inference \"bootstrap\"", "a linearised design",
        "Its variance comes from its own formula; use inference \"sandwich\".");
    return Quantities.settled(data, options.toBuilder().inference(Inference.SANDWICH).build());
  }

  private static void requireComplete(Data data, ModelColumns regressions) {
    for (String name : regressions.covariates()) {
      if (data.isIncomplete(name)) {
        throw new PelateException(Code.DATA, "`" + name + "` has missing values, which only boosted trees can take. "
            + "Impute it, drop those rows, or use it in learned models alone.");
      }
    }
  }

  private static void checkLearners(ModelColumns columns, Options options) {
    String trees = "learner \"boosting\"";
    boolean scores = Learning.learnsScores(columns, options);
    boolean outcome = Learning.learnsOutcome(columns, options);
    refuse((scores && columns.propensity().size() > 1) || (outcome && columns.outcome().size() > 1),
        "Several models of one kind", trees, "Give one with all the variables; the trees find its shape.");
    refuse(scores && options.link() != Link.LOGIT, "link \"probit\"", trees, "Leave the link out.");
    refusePlugin((scores || outcome) && options.inference() == Inference.PLUGIN, trees);
    refuse(options.repeats() > 1 && options.foldOfRow().isPresent(), "`repeats`", "your own `folds`",
        "They are one split; give the number of folds instead.");
    refuse(Learning.asked(options) && !scores && !outcome, trees, "these data and " + quoted(options.method()),
        "The model in question is supplied, or is not used.");
  }

  /** The part of the checks that a simulation study needs too. */
  public static void checkPair(Method method, Inference inference) {
    refuse(inference == Inference.PLUGIN && !Methods.has(method, Trait.PLUGIN), "inference \"plugin\"", quoted(method),
        "It is defined for method " + Methods.listed(Trait.PLUGIN) + " alone; use \"sandwich\" or \"jackknife\".");
  }

  static void checkArms(Data data, Options options) {
    int count = data.armNames().size();
    String arms = count + " arms";
    boolean named = options.treated().isPresent();
    boolean onTreated = options.estimand() == Estimand.ATT;
    refuse(count > 2 && options.estimand() == Estimand.ATC, "estimand \"ATC\"", arms,
        "Use estimand \"ATT\", and name the arm in `treated`.");
    refuse(count > 2 && options.link() != Link.LOGIT, "link \"probit\"", arms, "Their model is a multinomial logit.");
    refuse(count > 2 && named && !onTreated, "`treated`", arms + " and estimand \"" + options.estimand() + "\"",
        "It names the target of the ATT; the arm that the others are compared with is the `reference`.");
    Require.that(count <= 2 || named || !onTreated, "treated", "not given", "the target of the ATT, one of "
        + data.armNames());
    Require.that(count > 2 || !named || !options.treated().get().equals(data.armNames().get(data.reference())),
        "treated", options.treated().orElse(""), "the arm that is not the reference");
    refuse(options.shares() != Shares.AUTO && !Methods.has(options.method(), Trait.LIKELIHOOD), "`arm_shares`",
        quoted(options.method()), "They shape a likelihood ratio, and its interval is Wald's; leave them out.");
  }

  private static void checkModels(Data data, Options options) {
    Method method = options.method();
    String named = quoted(method);
    int outcomeModels = options.outcomeModels().size();
    boolean predicted = data.treatedPredictions().isPresent();
    refuse(options.propensityModels().size() > 1 && !Methods.has(method, Trait.SEVERAL_SCORES),
        "Several propensity models", named, "Give one, or use method " + Methods.listed(Trait.SEVERAL_SCORES) + ".");
    refuse((outcomeModels > 0 || predicted) && !Methods.has(method, Trait.OUTCOME_MODEL),
        predicted ? "`predictions`" : "An outcome model", named, "It uses none; use \"mcp\" or \"aipw2\".");
    refuse(outcomeModels > 1 && !Methods.has(method, Trait.LIKELIHOOD), "Several outcome models", named,
        "Give one, or use method " + Methods.listed(Trait.OUTCOME_MODEL, Trait.LIKELIHOOD) + ".");
    refuse(!options.calibrated().isEmpty() && !Methods.has(method, Trait.LIKELIHOOD), "`calibrate`", named,
        "Use method " + Methods.listed(Trait.LIKELIHOOD) + ".");
    refuse(Methods.has(method, Trait.ATE_ONLY) && options.estimand() != Estimand.ATE,
        "estimand \"" + options.estimand() + "\"", named, "It is defined for the ATE alone; use method \"mcp\".");
    refuse(data.propensity().isPresent() && !options.propensityModels().isEmpty(), "`propensity`",
        "a propensity model", "Give one or the other.");
    refuse(data.propensity().isPresent() && options.link() != Link.LOGIT, "link \"probit\"", "`propensity`",
        "No propensity model is fitted; leave the link out.");
    refuse(predicted && outcomeModels > 0, "`predictions`", "an outcome model", "Give one or the other.");
  }

  private static void checkPlugin(Data data, Options options) {
    if (options.inference() != Inference.PLUGIN) {
      return;
    }
    checkPair(options.method(), options.inference());
    refusePlugin(options.estimand() != Estimand.ATE, "estimand \"" + options.estimand() + "\"");
    refusePlugin(options.effect() != Effect.DIFFERENCE, "effect \"" + Names.of(options.effect()) + "\"");
    refusePlugin(options.link() != Link.LOGIT, "link \"probit\"");
    refusePlugin(options.outcomeModels().size() > 1, "several outcome models");
    refusePlugin(!options.calibrated().isEmpty(), "`calibrate`");
    refusePlugin(data.armNames().size() > 2, data.armNames().size() + " arms");
    refusePlugin(data.subgroups().isPresent(), "`by`");
    refusePlugin(options.shares() == Shares.EFFECTIVE, "effective shares");
    refusePlugin(data.weights().isPresent(), "`weights`");
    refusePlugin(data.clusters().isPresent(), "`cluster`");
    refusePlugin(data.propensity().isPresent(), "`propensity`");
    refusePlugin(data.treatedPredictions().isPresent(), "`predictions`");
  }

  static void checkSampling(Data data, Options options) {
    Sampling sampling = data.sampling();
    int replicates = sampling.scales().remaining();
    boolean counted = sampling.frequencies().hasRemaining();
    if (!counted && replicates == 0 && !sampling.unitCounts().hasRemaining()) {
      return;
    }
    long values = sampling.strata().remaining() + (long) sampling.replicateWeights().remaining()
        + sampling.frequencies().remaining();
    long wanted = (long) data.rows() * Math.max(1, replicates);
    Require.that(values == wanted, "sampling", values + " values long", wanted + " long, for " + data.rows() + " rows");
    String given = counted ? "`frequency`" : "a survey design";
    refusePlugin(options.inference() == Inference.PLUGIN, given);
    refuse(options.resample(0).isPresent(), "`resamples`", given, "Give a seed in their place.");
    refuse(replicates > 0 && options.inference() == Inference.BOOTSTRAP, "inference \"bootstrap\"", "replicate weights",
        "The default, \"jackknife\", refits under the design's own replicates.");
    refuse(replicates > 0 && data.clusters().isPresent(), "`cluster`", "replicate weights", "They already hold it.");
    refuse(counted && Learning.asked(options),
        "A `learner`", given, "Its folds would part the copies of a row; repeat the rows instead.");
  }

  private static void checkResamples(Data data, Options options) {
    if (options.resample(0).isEmpty()) {
      return;
    }
    refuse(options.inference() != Inference.BOOTSTRAP, "`resamples`",
        "inference \"" + Names.of(options.inference()) + "\"", "Use inference \"bootstrap\".");
    refuse(data.clusters().isPresent(), "`resamples`", "`cluster`",
        "The resamples already say which rows go together; give one or the other.");
    for (int replicate = 0; replicate < options.replicates(); replicate++) {
      IntBuffer rows = options.resample(replicate).orElseThrow();
      boolean valid = rows.remaining() == data.rows();
      while (valid && rows.hasRemaining()) {
        int row = rows.get();
        valid = row >= 0 && row < data.rows();
      }
      if (!valid) {
        throw new PelateException(Code.ARGUMENT, "Resample " + (replicate + 1) + " of `resamples` must list "
            + data.rows() + " rows, each a row of the data.");
      }
    }
  }

  static void refusePlugin(boolean given, String option) {
    refuse(given, "inference \"plugin\"", option,
        "It covers the paper's own setting alone; use \"sandwich\" or \"jackknife\".");
  }

  static void refuse(boolean combined, String one, String other, String remedy) {
    if (combined) {
      throw new PelateException(Code.UNSUPPORTED, Spelling.of(one + " cannot be used with " + other + ". " + remedy));
    }
  }

  static String quoted(Method method) {
    return "method \"" + Names.of(method) + "\"";
  }
}
