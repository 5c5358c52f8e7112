package org.pelate.internal.analysis;

import static org.pelate.internal.analysis.Combinations.quoted;
import static org.pelate.internal.analysis.Combinations.refuse;
import static org.pelate.internal.analysis.Combinations.refusePlugin;

import org.pelate.internal.estimator.Methods;
import org.pelate.internal.estimator.Methods.Trait;
import org.pelate.internal.guard.Names;
import org.pelate.internal.learning.Learning;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** Whether a curve over a basis, of covariates or of a dose, suits the data and the other options. */
final class Bases {
  private static final String CURVE = "`curve`";
  private static final String DOSE = "a dose";

  private Bases() {}

  static void check(Data data, Options options) {
    if (data.basis().isEmpty()) {
      return;
    }
    String ofMean = "It is a regression of one outcome's mean.";
    refuse(!data.furtherOutcomes().isEmpty(), "Several outcomes", CURVE, ofMean);
    refuse(!Quantities.isOfMeans(data, options), CURVE, Quantities.name(data, options),
        ofMean + (data.status().isPresent() ? " For times, give one `horizon`." : ""));
    boolean severalHorizons = data.horizons().filter(horizons -> horizons.times().size() > 1).isPresent();
    refuse(severalHorizons, "More than one `horizon`", CURVE, "Fit each by itself.");
    refuse(options.effect() != Effect.DIFFERENCE, "effect \"" + Names.of(options.effect()) + "\"", CURVE,
        "Its coefficients are those of a difference; leave the effect out.");
    refuse(!options.targetMeans().isEmpty(), "The means of a `target`", CURVE, "Give the target's rows.");
    refuse(options.method() == Method.IPW1, quoted(options.method()), CURVE, "Use method \"ipw2\".");
    refusePlugin(options.inference() == Inference.PLUGIN, CURVE);
    if (data.dose().isPresent()) {
      checkDose(data, options);
    }
  }

  private static void checkDose(Data data, Options options) {
    String arms = "It needs arms; cut the dose into some, or leave it out.";
    boolean weighted = Methods.has(options.method(), Trait.DISTRIBUTION) && options.method() != Method.MR;
    refuse(!weighted, quoted(options.method()), DOSE, "Use method \"mcp\", \"pel\" or \"ipw2\".");
    refuse(options.estimand() != Estimand.ATE, "estimand \"" + options.estimand() + "\"", DOSE, arms);
    refuse(options.treated().isPresent(), "`treated`", DOSE, arms);
    refuse(options.trimLower() > 0 || options.trimUpper() < 1, "`trim`", DOSE, arms);
    refuse(options.link() != Link.LOGIT, "link \"probit\"", DOSE, arms);
    refuse(Learning.asked(options), "A `learner`", DOSE, arms);
    refuse(data.propensity().isPresent(), "`propensity`", DOSE, arms);
    refuse(data.predictionsPerArm() > 0, "`predictions`", DOSE, arms);
    refuse(data.hasTargetRows(), "`target`", DOSE, arms);
    refuse(data.status().isPresent(), "An outcome of times", DOSE, "Cut the dose into arms.");
    refuse(data.subgroups().isPresent(), "`by`", DOSE, "Fit each subgroup by itself.");
    refuse(options.outcomeModels().size() > 1, "Several outcome models", DOSE, "Give one.");
  }
}
