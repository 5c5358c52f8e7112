package org.pelate.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Require;
import org.pelate.internal.learning.OutsideLearner;
import org.pelate.spec.Boosting;
import org.pelate.spec.Data;
import org.pelate.spec.Family;
import org.pelate.spec.Horizons;
import org.pelate.spec.Learner;
import org.pelate.spec.Measure;
import org.pelate.spec.Options;
import org.pelate.spec.Outcome;
import org.pelate.spec.Quantity;
import org.pelate.spec.Sampling;

/** R's flat request for a fit, as the typed data and options. */
record FitRequest(Data data, Options options, OutsideLearner outside) {
  static FitRequest of(Message request) {
    String[] names = request.has("column_names") ? request.strings("column_names") : new String[0];
    Data data = data(request, names);
    return new FitRequest(data, options(request, names, data.rows()), outsideLearner(request, names));
  }

  private static OutsideLearner outsideLearner(Message request, String[] names) {
    List<String> models = request.has("learned_outside") ? List.of(request.strings("learned_outside")) : List.of();
    List<Integer> trimmed = !request.has("trimmed") ? null
        : Arrays.stream(request.integers("trimmed")).mapToObj(row -> row - 1).toList();
    Set<String> covariates = new LinkedHashSet<>();
    for (int k = 1; request.has("outside_model." + k); k++) {
      covariates.addAll(List.of(select(names, request.integers("outside_model." + k))));
    }
    List<UnaryOperator<Data>> laterSplits = new ArrayList<>();
    for (int split = 2; hasValues(request, "split." + split + "."); split++) {
      String prefix = "split." + split + ".";
      laterSplits.add(data -> withValues(request, prefix, data.toBuilder()).build());
    }
    return new OutsideLearner(models.contains("treatment"), models.contains("outcome"), List.copyOf(covariates),
        trimmed, laterSplits);
  }

  private static boolean hasValues(Message request, String prefix) {
    return request.has(prefix + "propensity.1") || request.has(prefix + "predictions.1");
  }

  private static Data.Builder withValues(Message request, String prefix, Data.Builder data) {
    if (request.has(prefix + "propensity.1")) {
      data.armPropensities(request.columns(prefix + "propensity"));
    }
    if (request.has(prefix + "predictions.1")) {
      data.armPredictions(request.columns(prefix + "predictions"));
    }
    return data;
  }

  private static Sampling sampling(Message request) {
    if (request.has("strata")) {
      return Sampling.stratified(request.integers("strata"), request.integers("unit_counts"),
          request.numbers("fractions"));
    }
    if (request.has("scales")) {
      return Sampling.replicated(request.numbers("replicate_weights"), request.numbers("scales"),
          request.integer("around_estimate", 0) == 1, request.integer("degrees", 0));
    }
    if (request.has("degrees")) {
      double[][] ofAllSplits = request.columns("covariance");
      AtomicInteger next = new AtomicInteger();
      return Sampling.linearised(cells -> block(ofAllSplits, next.getAndAdd(cells.length), cells.length),
          request.integer("degrees", 0));
    }
    return request.has("frequency") ? Sampling.counted(request.integers("frequency")) : Sampling.SIMPLE;
  }

  private static double[][] block(double[][] matrix, int first, int size) {
    return Arrays.stream(matrix, first, first + size).map(row -> Arrays.copyOfRange(row, first, first + size))
        .toArray(double[][]::new);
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
    Data.Builder data = request.has("dose") ? Data.doseBuilder(outcome, request.numbers("dose"))
        : Data.builder(outcome, request.integers("arms"), List.of(request.strings("arm_names")),
            request.string("reference"));
    data.outcomeName(request.string("outcome_name")).treatmentName(request.string("treatment_name"));
    if (anyMissing) {
      data.missing(missing);
    }
    describeQuestion(request, data);
    if (request.has("by")) {
      data.subgroups(request.string("by"), request.integers("subgroups"), List.of(request.strings("subgroup_names")));
    }
    for (int j = 0; j < names.length; j++) {
      String key = "column." + (j + 1);
      if (request.has(key + ".levels")) {
        data.factor(names[j], request.integers(key), List.of(request.strings(key + ".levels")));
      } else if (request.has(key + ".incomplete")) {
        data.incompleteCovariate(names[j], request.numbers(key));
      } else {
        data.covariate(names[j], request.numbers(key));
      }
    }
    if (request.has("study_rows")) {
      boolean[] inTarget = new boolean[outcome.length];
      Arrays.fill(inTarget, request.integer("study_rows", 0), inTarget.length, true);
      data.target(inTarget);
    }
    if (request.has("weights")) {
      data.weights(request.numbers("weights"));
    }
    if (request.has("cluster")) {
      data.clusters(request.integers("cluster"));
    }
    return withValues(request, "", data.sampling(sampling(request))).build();
  }

  private static void describeQuestion(Message request, Data.Builder data) {
    if (request.has("horizon")) {
      data.events(request.integers("status"),
          Horizons.of(request.choice("measure", Measure.RISK), request.numbers("horizon")));
    } else if (request.has("status")) {
      data.events(request.integers("status"));
    }
    if (request.has("exposure")) {
      data.exposure(request.numbers("exposure"));
    }
    String[] basis = request.has("basis_names") ? request.strings("basis_names") : new String[0];
    for (int j = 0; j < basis.length; j++) {
      data.basis(basis[j], request.numbers("basis." + (j + 1)));
    }
    if (request.has("further_names")) {
      String[] names = request.strings("further_names");
      String[] families = request.strings("further_families");
      double[][] values = request.columns("further_outcome");
      data.furtherOutcomes(IntStream.range(0, names.length)
          .mapToObj(k -> Outcome.of(names[k], values[k], Names.parse(Family.values(), families[k], "family")))
          .toArray(Outcome[]::new));
    }
  }

  private static Quantity quantity(Message request) {
    return switch (request.choice("quantity", Quantity.Kind.DEFAULT)) {
      case DEFAULT -> Quantity.DEFAULT;
      case CURVES -> Quantity.curves(request.choice("measure", Measure.RISK));
      case HAZARD_RATIO -> request.has("until") ? Quantity.hazardRatio(request.number("until"))
          : Quantity.hazardRatio();
      case QUANTILES -> Quantity.quantiles(request.numbers("probs"));
    };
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
        .quantity(quantity(request))
        .shares(request.choice("arm_shares", defaults.shares()))
        .learners(request.choice("propensity_learner", Learner.GLM), request.choice("outcome_learner", Learner.GLM))
        .folds(request.integer("folds", defaults.folds()))
        .repeats(request.integer("repeats", defaults.repeats()))
        .refit(request.integer("refit", 1) == 1)
        .check(request.choice("check", defaults.check()))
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
    if (request.has("fold_of_row")) {
      options.foldOfRow(request.integers("fold_of_row"));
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
    describeTarget(request, names, options);
    if (request.has("trim")) {
      double[] range = request.numbers("trim");
      options.trim(range[0], range[1]);
    }
    if (request.has("resamples")) {
      options.resamples(resamples(request.integers("resamples"), rows));
    }
    return options.build();
  }

  private static void describeTarget(Message request, String[] names, Options.Builder options) {
    if (request.has("selection")) {
      options.selection(select(names, request.integers("selection")));
    }
    if (request.has("target")) {
      String[] covariates = select(names, request.integers("target"));
      double[] means = request.numbers("target_means");
      options.targetMeans(IntStream.range(0, means.length).boxed()
          .collect(Collectors.toMap(k -> covariates[k], k -> means[k])));
    }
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
