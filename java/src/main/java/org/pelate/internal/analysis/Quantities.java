package org.pelate.internal.analysis;

import static org.pelate.internal.analysis.Combinations.quoted;
import static org.pelate.internal.analysis.Combinations.refuse;
import static org.pelate.internal.analysis.Combinations.refusePlugin;

import org.pelate.internal.estimator.Methods;
import org.pelate.internal.estimator.Methods.Trait;
import org.pelate.internal.guard.Names;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Measure;
import org.pelate.spec.Options;
import org.pelate.spec.Quantity;

/** Whether what is to be estimated suits the data and the other options, and what it decides of those. */
final class Quantities {
  private Quantities() {}

  /** Times, rates and doses decide their family, and a hazard ratio its effect. */
  static Options settled(Data data, Options options) {
    boolean ofMeanTime = data.horizons().isPresent() && data.horizons().get().measure() == Measure.RMST;
    String name = name(data, options);
    boolean ofRisks = data.status().isPresent() && !ofMeanTime && (data.horizons().isPresent()
        || options.quantity().kind() == Quantity.Kind.DEFAULT || options.quantity().kind() == Quantity.Kind.CURVES);
    refuse(options.effect() == Effect.ODDS_RATIO && !ofRisks && (ofMeanTime || !isOfMeans(data, options)),
        "effect \"odds_ratio\"", name, "Use effect \"ratio\".");
    if (data.status().isEmpty() && data.exposure().isEmpty()) {
      return data.dose().isPresent() ? options.toBuilder().family(Family.GAUSSIAN).build() : options;
    }
    Family family = data.status().isEmpty() ? Family.POISSON : ofMeanTime ? Family.GAUSSIAN : Family.BINOMIAL;
    refuse(options.family() != Family.GAUSSIAN && options.family() != family, "family " + Names.of(options.family()),
        name, "Leave the family out.");
    boolean ofHazard = options.quantity().kind() == Quantity.Kind.HAZARD_RATIO;
    return options.toBuilder().family(family).effect(ofHazard ? Effect.RATIO : options.effect()).build();
  }

  static void check(Data data, Options options) {
    Quantity.Kind kind = options.quantity().kind();
    String name = name(data, options);
    boolean chosen = kind != Quantity.Kind.DEFAULT;
    boolean several = !data.furtherOutcomes().isEmpty();
    refuse(chosen && kind != Quantity.Kind.QUANTILES && data.status().isEmpty(), "An outcome that is no time", name,
        "Give times to an event.");
    refuse(chosen && data.horizons().isPresent(), "`horizon`", name, "Leave it out.");
    refuse(data.exposure().isPresent() && (chosen || data.status().isPresent()), "A time at risk", name,
        "It makes rates of counts; leave it out.");
    refuse(several && (data.status().isPresent() || !isOfMeans(data, options)), "Several outcomes", name,
        "Fit each by itself.");
    refusePlugin(options.inference() == Inference.PLUGIN && several, "several outcomes");
    if (!isOfMeans(data, options)) {
      refusePlugin(options.inference() == Inference.PLUGIN, name);
      refuse(!Methods.has(options.method(), Trait.DISTRIBUTION), quoted(options.method()), name,
          "Its estimate is no summary of weighted rows. Use method " + Methods.listed(Trait.DISTRIBUTION)
          + (data.status().isPresent() && !chosen ? ", or give `horizon`." : "."));
    }
  }

  /** {@code learnsOutcome} says whether a learner predicts the outcome. */
  static void checkLearner(Data data, Options options, boolean learnsOutcome) {
    refuse(learnsOutcome && isQuantileOfNumber(data, options), "A `learner` of the outcome", "quantiles",
        "It predicts means; let it learn the propensity model alone.");
  }

  static boolean isQuantileOfNumber(Data data, Options options) {
    return options.quantity().kind() == Quantity.Kind.QUANTILES && data.status().isEmpty();
  }

  static boolean isOfMeans(Data data, Options options) {
    return options.quantity().kind() == Quantity.Kind.DEFAULT && data.exposure().isEmpty()
        && data.status().isPresent() == data.horizons().isPresent();
  }

  static String name(Data data, Options options) {
    return switch (options.quantity().kind()) {
      case CURVES -> "whole curves";
      case HAZARD_RATIO -> "a hazard ratio";
      case QUANTILES -> "quantiles";
      case DEFAULT -> data.horizons().map(horizons -> "measure \"" + Names.of(horizons.measure()) + "\"")
          .orElse(data.status().isPresent() ? "whole curves" : "rates");
    };
  }
}
