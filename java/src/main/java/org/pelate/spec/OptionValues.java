package org.pelate.spec;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pelate.error.Limits;

/** The values behind {@link Options} and its builder. What they refer to never changes, so a copy may share it. */
final class OptionValues implements Cloneable {
  List<List<String>> propensityModels = List.of();
  List<List<String>> outcomeModels = List.of();
  Method method = Method.MCP;
  Inference inference = Inference.JACKKNIFE;
  Family family = Family.GAUSSIAN;
  Link link = Link.LOGIT;
  Estimand estimand = Estimand.ATE;
  Quantity quantity = Quantity.DEFAULT;
  Effect effect = Effect.DIFFERENCE;
  Learner propensityLearner = Learner.GLM;
  Learner outcomeLearner = Learner.GLM;
  int folds = 5;
  int[] foldOfRow;
  int repeats = 1;
  boolean refit = true;
  Check check = Check.AUTO;
  Boosting boosting = Boosting.DEFAULTS;
  String treated;
  Shares shares = Shares.AUTO;
  List<String> calibrated = List.of();
  List<String> dropout;
  List<String> selection;
  Map<String, Double> targetMeans = Map.of();
  double trimLower;
  double trimUpper = 1;
  double level = 0.95;
  int replicates = 1000;
  long seed;
  int[][] resamples;
  int threads = Math.min(Limits.THREADS, Runtime.getRuntime().availableProcessors());
  double tolerance = 1e-8;
  int maxIterations = 200;
  int exactJackknifeLimit = 1000;

  /** The names of the options that were set and may have no effect. */
  Set<String> chosen = Set.of();

  void choose(String name) {
    Set<String> names = new HashSet<>(chosen);
    names.add(name);
    chosen = Set.copyOf(names);
  }

  OptionValues copy() {
    try {
      return (OptionValues) clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
