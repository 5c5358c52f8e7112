package org.pelate.internal.estimator;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.data.Arm;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.spec.Method;

/** What each method is made of. A new estimator starts here. */
public final class Methods {
  private Methods() {}

  public static boolean usesOutcomeModels(Method method) {
    return switch (method) {
      case IPW1, IPW2, PEL -> false;
      case AIPW1, AIPW2, MCP, MR -> true;
    };
  }

  /** Whether its intervals and tests come from a likelihood ratio. Such methods take more constraints. */
  public static boolean hasLikelihood(Method method) {
    return switch (method) {
      case IPW1, IPW2, AIPW1, AIPW2 -> false;
      case PEL, MCP, MR -> true;
    };
  }

  static ArmEstimator armEstimator(Method method, WorkingModels models, Arm arm) {
    List<Predictor> auxiliaries = new ArrayList<>(usesOutcomeModels(method) ? models.outcome(arm) : List.of());
    auxiliaries.addAll(models.calibrated(arm));
    return switch (method) {
      case IPW1, AIPW1 -> new WeightedMean(models, arm, auxiliaries, false);
      case IPW2, AIPW2 -> new WeightedMean(models, arm, auxiliaries, true);
      case PEL, MCP -> new CalibratedMean(models, arm, models.propensity().get(0), auxiliaries);
      case MR -> {
        // Han and Wang (2013): equal base weights, and the scores enter as constraints.
        auxiliaries.addAll(models.propensity());
        yield new CalibratedMean(models, arm, null, auxiliaries);
      }
    };
  }
}
