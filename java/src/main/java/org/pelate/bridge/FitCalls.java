package org.pelate.bridge;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.analysis.Analysis;
import org.pelate.internal.analysis.Footprint;
import org.pelate.internal.analysis.OutsideLearner;
import org.pelate.internal.analysis.Preparation;
import org.pelate.internal.guard.Require;
import org.pelate.internal.job.Progress;
import org.pelate.spec.Boosting;
import org.pelate.spec.Data;
import org.pelate.spec.Inference;
import org.pelate.spec.Learner;
import org.pelate.spec.Options;
import org.pelate.spec.Sampling;

/** Turns R's flat request for a fit into the typed data and options. */
final class FitCalls {
  private FitCalls() {}

  static Message checkSize(Message request) {
    boolean bootstrap = request.choice("inference", Inference.JACKKNIFE) == Inference.BOOTSTRAP;
    Footprint footprint = new Footprint((long) request.number("rows"), (long) request.number("columns"),
        (long) request.number("model_columns"), (long) Math.max(2, request.number("models")),
        (long) request.number("arms", 2), (long) request.number("groups", 1), (long) request.number("horizons", 0),
        bootstrap ? (long) request.number("B", 0) : 0, (long) request.number("resample_cells", 0), false);
    return new Message().put("bytes", (double) footprint.require());
  }

  static Message fit(Message request, Progress progress) {
    Analysis analysis = new Analysis(prepare(request, progress), progress);
    return FitReply.of(request.has("replicates.status")
        ? analysis.findings(FitReply.readReplicates(request)) : analysis.findings());
  }

  static Message replicates(Message request, Progress progress) {
    Analysis analysis = new Analysis(prepare(request, progress), progress);
    Message reply = new Message();
    FitReply.putReplicates(reply, analysis.replicates((int) request.number("from") - 1, (int) request.number("to")));
    return reply;
  }

  /** For a design whose variance R computes. The fit that follows has that as its {@code covariance}. */
  static Message influence(Message request, Progress progress) {
    Preparation preparation = prepare(request, progress);
    return new Message().putColumns("influence", new Analysis(preparation, progress).influenceByCell())
        .putRows("trimmed", preparation.trimmedRows());
  }

  /** For a learner in R: the folds that the engine's own trees would have, and what they would learn from. */
  static Message folds(Message request) {
    String[] names = columnNames(request);
    Data data = data(request, names);
    Options options = options(request, names, data.rows());
    Preparation.CrossFitting plan = Preparation.crossFitting(data, options, outsideLearner(request));
    List<double[][]> targets = plan.targets();
    return new Message().putIntegers("folds", Arrays.stream(plan.folds()).map(k -> k + 1).toArray())
        .putColumns("outcome", targets.stream().map(target -> target[0]).toArray(double[][]::new))
        .putColumns("weights", targets.stream().map(target -> target[1]).toArray(double[][]::new));
  }

  /** For a learner in R: the rows that it must leave out. */
  static Message trim(Message request, Progress progress) {
    String[] names = columnNames(request);
    Data data = data(request, names);
    Options options = options(request, names, data.rows());
    return new Message().putRows("trimmed", Preparation.rowsToTrim(data, options, outsideLearner(request), progress));
  }

  private static Preparation prepare(Message request, Progress progress) {
    Rehearsal.end();
    String[] names = columnNames(request);
    Data data = data(request, names);
    return Preparation.of(data, options(request, names, data.rows()), outsideLearner(request), false, progress);
  }

  private static OutsideLearner outsideLearner(Message request) {
    List<String> models = request.has("learned_outside") ? List.of(request.strings("learned_outside")) : List.of();
    List<Integer> trimmed = !request.has("trimmed") ? null
        : Arrays.stream(request.integers("trimmed")).mapToObj(row -> row - 1).toList();
    return new OutsideLearner(models.contains("treatment"), models.contains("outcome"), trimmed);
  }

  private static String[] columnNames(Message request) {
    return request.has("column_names") ? request.strings("column_names") : new String[0];
  }

  private static Data data(Message request, String[] names) {
    double[] outcome = request.numbers("outcome");
    boolean[] missing = new boolean[outcome.length];
    boolean anyMissing = false;
    for (int row = 0; row < outcome.length; row++) {
      missing[row] = Double.isNaN(outcome[row]);
      outcome[row] = missing[row] ? 0 : outcome[row];
      anyMissing |= missing[row];
    }
    Data.Builder data = Data.builder(outcome, request.integers("arms"),
        List.of(request.strings("arm_names")), request.string("reference"));
    data.outcomeName(request.string("outcome_name")).treatmentName(request.string("treatment_name"));
    if (anyMissing) {
      data.missing(missing);
    }
    if (request.has("status")) {
      data.events(request.integers("status"), CurveKeys.horizons(request, ""));
    }
    if (request.has("by")) {
      data.subgroups(request.string("by"), request.integers("subgroups"), List.of(request.strings("subgroup_names")));
    }
    for (int j = 0; j < names.length; j++) {
      String key = "column." + (j + 1);
      if (request.has(key + ".levels")) {
        data.factor(names[j], request.integers(key), List.of(request.strings(key + ".levels")));
      } else {
        data.covariate(names[j], request.numbers(key));
      }
    }
    if (request.has("weights")) {
      data.weights(request.numbers("weights"));
    }
    if (request.has("cluster")) {
      data.clusters(request.integers("cluster"));
    }
    if (request.has("strata")) {
      data.sampling(Sampling.stratified(request.integers("strata"), request.integers("unit_counts"),
          request.numbers("fractions")));
    } else if (request.has("scales")) {
      data.sampling(Sampling.replicated(request.numbers("replicate_weights"), request.numbers("scales"),
          request.integer("around_estimate", 0) == 1, request.integer("degrees", 0)));
    } else if (request.has("degrees")) {
      double[][] covariance = request.columns("covariance");
      data.sampling(Sampling.linearised(influence -> covariance, request.integer("degrees", 0)));
    } else if (request.has("frequency")) {
      data.sampling(Sampling.counted(request.integers("frequency")));
    }
    if (request.has("propensity.1")) {
      data.armPropensities(request.columns("propensity"));
    }
    if (request.has("predictions.1")) {
      data.armPredictions(request.columns("predictions"));
    }
    return data.build();
  }

  private static Options options(Message request, String[] names, int rows) {
    Options defaults = Options.builder().build();
    Options.Builder options = Options.builder()
        .method(request.choice("method", defaults.method()))
        .inference(request.choice("inference", defaults.inference()))
        .family(request.choice("family", defaults.family()))
        .link(request.choice("link", defaults.link()))
        .estimand(request.choice("estimand", defaults.estimand()))
        .effect(request.choice("effect", defaults.effect()))
        .shares(request.choice("arm_shares", defaults.shares()))
        .learners(request.choice("propensity_learner", Learner.GLM), request.choice("outcome_learner", Learner.GLM))
        .folds(request.integer("folds", defaults.folds()))
        .level(request.number("level", defaults.level()))
        .replicates(request.integer("B", defaults.replicates()))
        .seed((long) request.number("seed", 0))
        .threads(request.integer("threads", defaults.threads()))
        .tolerance(request.number("tolerance", defaults.tolerance()))
        .maxIterations(request.integer("max_iterations", defaults.maxIterations()));
    if (request.has("exact_jackknife_limit")) {
      options.exactJackknifeLimit(request.integer("exact_jackknife_limit", 0));
    }
    for (int k = 1; request.has("propensity_model." + k); k++) {
      options.addPropensityModel(select(names, request.integers("propensity_model." + k)));
    }
    for (int k = 1; request.has("outcome_model." + k); k++) {
      options.addOutcomeModel(select(names, request.integers("outcome_model." + k)));
    }
    if (request.has("max_trees")) {
      options.boosting(new Boosting(request.integer("max_trees", 0), request.integer("depth", 0),
          request.number("learning_rate"), request.number("subsample"), request.integer("leaf_size", 0),
          request.integer("patience", 0)));
    }
    if (request.has("treated")) {
      options.treated(request.string("treated"));
    }
    if (request.has("calibrate")) {
      options.calibrate(select(names, request.integers("calibrate")));
    }
    if (request.has("dropout")) {
      options.dropout(select(names, request.integers("dropout")));
    }
    if (request.has("trim")) {
      double[] range = request.numbers("trim");
      options.trim(range[0], range[1]);
    }
    if (request.has("resamples")) {
      options.resamples(resamples(request.integers("resamples"), rows));
    }
    return options.build();
  }

  private static String[] select(String[] names, int[] numbers) {
    String[] selected = new String[numbers.length];
    for (int k = 0; k < numbers.length; k++) {
      selected[k] = names[numbers[k] - 1];
    }
    return selected;
  }

  private static int[][] resamples(int[] numbers, int rows) {
    Require.that(rows > 0 && numbers.length % rows == 0, "resamples", numbers.length + " numbers long",
        "a matrix with " + rows + " rows");
    int[][] resamples = new int[numbers.length / rows][rows];
    for (int k = 0; k < numbers.length; k++) {
      resamples[k / rows][k % rows] = numbers[k] - 1;
    }
    return resamples;
  }
}
