package org.pelate.internal.analysis;

import java.nio.IntBuffer;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.check.Names;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.inference.Bootstrap;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** Refuses options that have no meaning together, so that none is ever ignored, and fills in the default models. */
public final class Combinations {
  private Combinations() {}

  /** A model that is needed but was neither named nor supplied takes every covariate. */
  static ModelColumns check(Data data, Options options) {
    List<List<String>> everything = List.of(data.covariateNames());
    boolean fitsScores = options.propensityModels().isEmpty() && data.propensity().isEmpty();
    boolean fitsOutcome = options.outcomeModels().isEmpty() && data.treatedPredictions().isEmpty()
        && Methods.usesOutcomeModels(options.method());
    checkModels(data, options);
    checkResamples(data, options);
    checkPlugin(data, options);
    if (options.inference() == Inference.BOOTSTRAP) {
      Bootstrap.requireEnough(options.level(), options.replicates());
    }
    return new ModelColumns(fitsScores ? everything : options.propensityModels(),
        fitsOutcome ? everything : options.outcomeModels(), options.calibrated());
  }

  /** The part of the checks that a simulation study needs too. */
  public static void checkPair(Method method, Inference inference) {
    refuse(inference == Inference.PLUGIN && method != Method.MCP, "inference \"plugin\"", quoted(method),
        "It is defined for method \"mcp\" alone; use \"sandwich\" or \"jackknife\".");
  }

  private static void checkModels(Data data, Options options) {
    Method method = options.method();
    String named = quoted(method);
    int outcomeModels = options.outcomeModels().size();
    boolean predicted = data.treatedPredictions().isPresent();
    refuse(options.propensityModels().size() > 1 && method != Method.MR, "Several propensity models", named,
        "Give one, or use method \"mr\".");
    refuse((outcomeModels > 0 || predicted) && !Methods.usesOutcomeModels(method),
        predicted ? "`predictions`" : "An outcome model", named, "It uses none; use \"mcp\" or \"aipw2\".");
    refuse(outcomeModels > 1 && !Methods.hasLikelihood(method), "Several outcome models", named,
        "Give one, or use method \"mcp\" or \"mr\".");
    refuse(!options.calibrated().isEmpty() && !Methods.hasLikelihood(method), "`calibrate`", named,
        "Use method \"pel\", \"mcp\" or \"mr\".");
    refuse(method == Method.MR && options.estimand() != Estimand.ATE, "estimand \"" + options.estimand() + "\"", named,
        "It is defined for the ATE alone; use method \"mcp\".");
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
    refusePlugin(data.weights().isPresent(), "`weights`");
    refusePlugin(data.clusters().isPresent(), "`cluster`");
    refusePlugin(data.propensity().isPresent(), "`propensity`");
    refusePlugin(data.treatedPredictions().isPresent(), "`predictions`");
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

  private static void refusePlugin(boolean given, String option) {
    refuse(given, "inference \"plugin\"", option,
        "It covers the paper's own setting alone; use \"sandwich\" or \"jackknife\".");
  }

  private static void refuse(boolean combined, String one, String other, String remedy) {
    if (combined) {
      throw new PelateException(Code.UNSUPPORTED, one + " cannot be used with " + other + ". " + remedy);
    }
  }

  private static String quoted(Method method) {
    return "method \"" + Names.of(method) + "\"";
  }
}
