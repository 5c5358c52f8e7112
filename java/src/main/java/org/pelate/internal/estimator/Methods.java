package org.pelate.internal.estimator;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.guard.Names;
import org.pelate.internal.model.Population;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.spec.Method;

/** What each method is and needs. Everything else, R included, asks here. */
public final class Methods {
  private Methods() {}

  /** What a method may have. */
  public enum Trait {
    /** It uses an outcome model. */
    OUTCOME_MODEL,
    /** Its intervals come from a likelihood ratio. It can take several outcome models and calibrated covariates. */
    LIKELIHOOD,
    /** Its estimate is a mean under weights that sum to 1, so any other summary of those is an estimate too. */
    DISTRIBUTION,
    /** It can take several propensity models. */
    SEVERAL_SCORES,
    /** It is defined for the ATE alone. */
    ATE_ONLY,
    /** The paper gives it a plug-in variance. */
    PLUGIN
  }

  public static boolean has(Method method, Trait trait) {
    return define(method).traits().contains(trait);
  }

  /** For printouts. */
  public static String description(Method method) {
    return define(method).description();
  }

  /** The methods that have all these traits, as in "mcp" or "mr". */
  public static String listed(Trait... traits) {
    List<String> names = new ArrayList<>();
    for (Method method : Method.values()) {
      if (define(method).traits().containsAll(List.of(traits))) {
        names.add("\"" + Names.of(method) + "\"");
      }
    }
    return String.join(" or ", names);
  }

  static CellEstimator cellEstimator(Method method, WorkingModels models, int cell) {
    int arm = models.cells().arm(cell);
    int set = models.cells().set(cell);
    List<Predictor> auxiliaries =
        new ArrayList<>(has(method, Trait.OUTCOME_MODEL) ? models.outcome(arm, set) : List.of());
    auxiliaries.addAll(has(method, Trait.LIKELIHOOD) ? models.calibrated(arm, set) : List.of());
    return switch (method) {
      case IPW1, AIPW1 -> new WeightedMean(models, cell, auxiliaries, false);
      case IPW2, AIPW2 -> new WeightedMean(models, cell, auxiliaries, true);
      case PEL, MCP -> new CalibratedMean(models, cell, models.weighting(), auxiliaries);
      case MR -> {
        // Han and Wang (2013): equal base weights, and the scores enter as constraints.
        auxiliaries.addAll(models.chances(arm));
        yield new CalibratedMean(models, cell, Population.Scores.NONE, auxiliaries);
      }
    };
  }

  private record Definition(String description, List<Trait> traits) {
    Definition(String description, Trait... traits) {
      this(description, List.of(traits));
    }
  }

  private static Definition define(Method method) {
    return switch (method) {
      case IPW1 -> new Definition("inverse probability weighting, not normalised");
      case IPW2 -> new Definition("normalised inverse probability weighting", Trait.DISTRIBUTION);
      case AIPW1 -> new Definition("augmented inverse probability weighting, not normalised", Trait.OUTCOME_MODEL);
      case AIPW2 -> new Definition("normalised augmented inverse probability weighting", Trait.OUTCOME_MODEL);
      case PEL -> new Definition("pseudo-empirical likelihood", Trait.LIKELIHOOD, Trait.DISTRIBUTION);
      case MCP -> new Definition("model-calibrated pseudo-empirical likelihood", Trait.OUTCOME_MODEL, Trait.LIKELIHOOD,
          Trait.DISTRIBUTION, Trait.PLUGIN);
      case MR -> new Definition("multiply robust empirical likelihood", Trait.OUTCOME_MODEL, Trait.LIKELIHOOD,
          Trait.DISTRIBUTION, Trait.SEVERAL_SCORES, Trait.ATE_ONLY);
    };
  }
}
