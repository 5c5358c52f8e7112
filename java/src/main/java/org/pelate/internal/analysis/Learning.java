package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.pelate.internal.boost.Bins;
import org.pelate.internal.boost.Booster;
import org.pelate.internal.boost.Feature;
import org.pelate.internal.boost.Loss;
import org.pelate.internal.boost.Problem;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.data.OutcomeScale;
import org.pelate.internal.data.Outcomes;
import org.pelate.internal.data.Table;
import org.pelate.internal.job.Heap;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Workers;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;
import org.pelate.report.LearnedModel;
import org.pelate.report.Notice;
import org.pelate.spec.Data;
import org.pelate.spec.Learner;
import org.pelate.spec.Options;

/** Fits the models that are boosted, and hands their values on as if the user had supplied them. */
final class Learning {
  private final Data data;
  private final Layout layout;
  private final Cells cells;
  private final Options options;
  private final List<Problem> problems = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  /**
   * @param data with the learned values
   * @param columns of the models that remain regressions
   */
  record Learned(Data data, ModelColumns columns, List<LearnedModel> models, List<Notice> notices) {}

  private Learning(Data data, Layout layout, Options options) {
    this.data = data;
    this.layout = layout;
    this.options = options;
    cells = layout.cells();
  }

  /** Whether any model is to be learned, be it one that the analysis has or not. */
  static boolean asked(Options options) {
    return options.propensityLearner() != Learner.GLM || options.outcomeLearner() != Learner.GLM;
  }

  static boolean learnsScores(ModelColumns columns, Options options) {
    return options.propensityLearner() == Learner.BOOSTING && !columns.propensity().isEmpty();
  }

  static boolean learnsOutcome(ModelColumns columns, Options options) {
    return options.outcomeLearner() == Learner.BOOSTING && !columns.outcome().isEmpty();
  }

  static ModelColumns regressions(ModelColumns columns, Options options) {
    return new ModelColumns(learnsScores(columns, options) ? List.of() : columns.propensity(),
        learnsOutcome(columns, options) ? List.of() : columns.outcome(), columns.calibrated(), columns.dropout());
  }

  static Learned run(Data data, Layout layout, ModelColumns columns, Options options, OutsideLearner outside,
      Progress progress) {
    Learned learned = learnsScores(columns, options) || learnsOutcome(columns, options)
        ? new Learning(data, layout, options).learn(columns, progress)
        : new Learned(data, columns, List.of(), List.of());
    if (!outside.scores()) {
      return learned;
    }
    LearnedScores scores = LearnedScores.supplied(layout, data);
    List<Notice> notices = scores.checkOverlap();
    Data bounded = learned.data().toBuilder().armPropensities(scores.bounded()).build();
    return new Learned(bounded, learned.columns(), learned.models(), notices);
  }

  private Learned learn(ModelColumns columns, Progress progress) {
    long features = data.covariateNames().size() + 1L;
    long outputs = (1L + cells.horizonCount()) * cells.armCount();
    Heap.require(Booster.bytes(data.rows(), 2 * features, outputs, options.folds(), options.boosting(),
        options.threads()) + 8L * data.rows() * (features + 3 * outputs));
    int[] folds = Folds.of(layout, options.folds(), options.seed());
    boolean scores = learnsScores(columns, options);
    if (scores) {
      addScores(columns.propensity().get(0));
    }
    List<OutcomeScale> scales = learnsOutcome(columns, options) ? addOutcomes(columns) : List.of();
    List<Booster.Fit> fits = Booster.fit(problems, folds, options.folds(), options.boosting(), options.seed(),
        new Workers(options.threads(), progress));
    List<LearnedModel> models = new ArrayList<>();
    for (int k = 0; k < fits.size(); k++) {
      models.add(describe(k, fits.get(k)));
    }
    Data.Builder learned = data.toBuilder();
    List<double[]> predictions = new ArrayList<>();
    for (int horizon = 0, k = scores ? 1 : 0; horizon < scales.size(); horizon++, k++) {
      for (int arm = 0; arm < cells.armCount(); arm++) {
        double[] values = fits.get(k).margins()[arm];
        problems.get(k).loss().toMeans(new double[][] {values}, data.rows());
        Vectors.affine(values, scales.get(horizon).unit(), scales.get(horizon).origin(arm), data.rows(), values);
        predictions.add(values);
      }
    }
    if (!predictions.isEmpty()) {
      learned.armPredictions(predictions.toArray(new double[0][]));
    }
    List<Notice> notices = List.of();
    if (scores) {
      LearnedScores chances = LearnedScores.ofMargins(layout, fits.get(0).margins());
      notices = chances.checkOverlap(models.get(0));
      learned.armPropensities(chances.bounded());
    }
    return new Learned(learned.build(), regressions(columns, options), models, notices);
  }

  /** These trees start from the mean: a start by least squares makes some scores far too extreme. */
  private void addScores(List<String> covariates) {
    boolean two = cells.armCount() == 2;
    double[] target = new double[data.rows()];
    IntBuffer arms = data.arms();
    for (int row = 0; row < target.length; row++) {
      target[row] = !two ? arms.get(row) : arms.get(row) == cells.reference() ? 0 : 1;
    }
    problems.add(new Problem(new Bins(features(covariates), data.rows()), two ? Loss.LOGISTIC : Loss.MULTICLASS, target,
        weights(), two ? 1 : cells.armCount(), false, Problem.NONE));
    names.add(WorkingModels.propensityName(0, 1));
  }

  /** One model at each horizon for all arms, so that they share what their outcomes have in common. */
  private List<OutcomeScale> addOutcomes(ModelColumns columns) {
    IntBuffer arms = data.arms();
    List<Feature> features = features(columns.outcome().get(0));
    features.add(0, factor(data.treatmentName(), arms, cells.armCount()));
    Bins bins = new Bins(features, data.rows());
    Loss loss = switch (options.family()) {
      case GAUSSIAN -> Loss.SQUARED;
      case BINOMIAL -> Loss.LOGISTIC;
      case POISSON -> Loss.POISSON;
    };
    List<OutcomeScale> scales = new ArrayList<>();
    for (double[][] target : targets(data, layout, columns.dropout(), options)) {
      int horizon = scales.size();
      OutcomeScale scale = OutcomeScale.of(layout.gather(DoubleBuffer.wrap(target[0])), layout, horizon,
          options.family());
      Arrays.setAll(target[0], row -> (target[0][row] - scale.origin(arms.get(row))) / scale.unit());
      problems.add(new Problem(bins, loss, target[0], target[1], 1, true, 0));
      names.add("outcome model" + cells.describeHorizon(horizon));
      scales.add(scale);
    }
    OutcomeScale.requireVariation(scales, cells, data.outcomeName());
    return scales;
  }

  /**
   * By horizon: each row's outcome, and its weight in learning that. Times are weighted for censoring, by a model that
   * does not wait for the scores.
   */
  static List<double[][]> targets(Data data, Layout layout, List<String> dropout, Options options) {
    WorkingModels models = null;
    if (layout.cells().horizons() != null) {
      ModelColumns columns = new ModelColumns(List.of(List.of()), List.of(), List.of(), dropout);
      models = new WorkingModels(new Table(data, layout, columns, options.family(), 1), options);
      models.fit();
    }
    List<double[][]> targets = new ArrayList<>();
    double[] weights = new double[layout.capacity()];
    for (int horizon = 0; horizon < layout.cells().horizonCount(); horizon++) {
      double[][] outcome = new Outcomes(data, layout.cells()).gather(layout, horizon);
      double[][] target = new double[2][data.rows()];
      for (int tile : layout.seen(layout.tiles(), horizon)) {
        Predictor seen = models == null ? null : models.seen(layout.arm(tile), horizon);
        Vectors.divide(layout.weights(tile), seen == null ? Vectors.indicator(true)
            : seen.values(models.sample().tile(tile)), layout.size(tile), weights);
        layout.scatter(tile, outcome[tile], target[0]);
        layout.scatter(tile, weights, target[1]);
      }
      targets.add(target);
    }
    return targets;
  }

  /** The sampling weights, which have mean 1; and 0 for a row that is not used. */
  private double[] weights() {
    double[] weights = new double[data.rows()];
    for (int tile : layout.tiles()) {
      layout.scatter(tile, layout.weights(tile), weights);
    }
    return weights;
  }

  private List<Feature> features(List<String> covariates) {
    List<Feature> features = new ArrayList<>();
    for (String name : covariates) {
      features.add(new Feature(name, data.covariate(name), data.levels(name).size()));
    }
    if (cells.groupCount() > 1 && !covariates.contains(cells.variable())) {
      features.add(factor(cells.variable(), data.subgroups().orElseThrow(), cells.groupCount()));
    }
    return features;
  }

  private Feature factor(String name, IntBuffer codes, int levels) {
    double[] values = IntStream.range(0, data.rows()).mapToDouble(codes::get).toArray();
    return new Feature(name, DoubleBuffer.wrap(values), levels);
  }

  private LearnedModel describe(int k, Booster.Fit fit) {
    double[] gains = fit.gains();
    double total = Arrays.stream(gains).sum();
    Map<String, Double> importance = new LinkedHashMap<>();
    IntStream.range(0, gains.length).filter(j -> gains[j] > 0).boxed().sorted(Comparator.comparing(j -> -gains[j]))
        .forEach(j -> importance.put(problems.get(k).bins().features().get(j).name(), gains[j] / total));
    return new LearnedModel(names.get(k), fit.trees(), fit.heldOutFit(), importance);
  }
}
