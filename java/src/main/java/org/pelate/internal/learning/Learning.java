package org.pelate.internal.learning;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.pelate.internal.boost.Bins;
import org.pelate.internal.boost.Booster;
import org.pelate.internal.boost.Loss;
import org.pelate.internal.boost.Problem;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.data.OutcomeScale;
import org.pelate.internal.job.Heap;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Workers;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;
import org.pelate.report.LearnedModel;
import org.pelate.report.Notice;
import org.pelate.spec.Data;
import org.pelate.spec.Learner;
import org.pelate.spec.Options;

/**
 * Fits the models that are boosted, refits those and any that were learned outside, and hands their values on as if
 * the user had supplied them.
 */
public final class Learning {
  /** An outside learner's chance of 0 or 1 has no log odds, so it is moved this far inside. */
  private static final double LEAST_CHANCE = 1e-3;

  private final Data data;
  private final Layout layout;
  private final ModelColumns columns;
  private final Options options;
  private final OutsideLearner outside;
  private final Problems problems;
  private final Workers workers;
  private final List<LearnedModel> models = new ArrayList<>();
  private List<Notice> notices = List.of();
  private List<Problems.Outcome> outcomes;
  /** Null unless they are learned. */
  private LearnedScores scores;
  /** By set, arm and row; empty unless they are learned and have changed from the data's. */
  private final List<double[][]> outcomeMargins = new ArrayList<>();

  /**
   * What learning leaves for the analysis.
   *
   * @param data with the learned values
   * @param columns of the models that remain regressions
   */
  public record Learned(Data data, ModelColumns columns, List<LearnedModel> models, List<Notice> notices) {}

  private Learning(Data data, Layout layout, ModelColumns columns, Options options, OutsideLearner outside,
      Progress progress) {
    this.data = data;
    this.layout = layout;
    this.columns = columns;
    this.options = options;
    this.outside = outside;
    problems = new Problems(data, layout, options);
    workers = new Workers(options.threads(), progress);
  }

  /** Whether any model is to be learned, be it one that the analysis has or not. */
  public static boolean asked(Options options) {
    return options.propensityLearner() != Learner.GLM || options.outcomeLearner() != Learner.GLM;
  }

  public static boolean learnsScores(ModelColumns columns, Options options) {
    return options.propensityLearner() == Learner.BOOSTING && !columns.propensity().isEmpty();
  }

  public static boolean learnsOutcome(ModelColumns columns, Options options) {
    return options.outcomeLearner() == Learner.BOOSTING && !columns.outcome().isEmpty();
  }

  public static ModelColumns regressions(ModelColumns columns, Options options) {
    return columns.with(learnsScores(columns, options) ? List.of() : columns.propensity(),
        learnsOutcome(columns, options) ? List.of() : columns.outcome());
  }

  /** {@code split} numbers the split into folds, from 0. */
  public static Learned run(Data data, Layout layout, ModelColumns columns, Options options, OutsideLearner outside,
      int split, Progress progress) {
    boolean boosts = learnsScores(columns, options) || learnsOutcome(columns, options);
    if (!boosts && !outside.any()) {
      return new Learned(data, columns, List.of(), List.of());
    }
    Predictands wanted = Predictands.of(data, layout);
    Learning learning = new Learning(wanted.data(), wanted.layout(), columns, options, outside, progress);
    if (boosts) {
      learning.boost(split);
    }
    if (outside.scores()) {
      learning.scores = LearnedScores.supplied(layout, data);
      learning.notices = learning.scores.checkOverlap();
    }
    if (options.refit()) {
      learning.refit();
    }
    return new Learned(learning.addedTo(data), regressions(columns, options), learning.models, learning.notices);
  }

  private void boost(int split) {
    Cells cells = layout.cells();
    int[] folds = Folds.of(layout, options, split);
    int foldCount = Arrays.stream(folds).max().orElseThrow() + 1;
    long features = data.covariateNames().size() + 1L;
    long outputs = (1L + cells.setCount()) * cells.armCount();
    Heap.require(Booster.bytes(data.rows(), 2 * features, outputs, foldCount, options.boosting(), options.threads())
        + 8L * data.rows() * (features + 3 * outputs));
    List<Problem> boosted = new ArrayList<>();
    if (learnsScores(columns, options)) {
      boosted.add(problems.ofScores(problems.bins(columns.propensity().get(0))));
    }
    if (learnsOutcome(columns, options)) {
      outcomes = problems.ofOutcomes(problems.binsWithArm(columns.outcome().get(0)), columns.dropout());
      outcomes.forEach(outcome -> boosted.add(outcome.problem()));
    }
    List<Booster.Fit> fits =
        Booster.fit(boosted, folds, foldCount, options.boosting(), Folds.seed(options, split), workers);
    for (int k = 0; k < fits.size(); k++) {
      if (k == 0 && learnsScores(columns, options)) {
        models.add(describe(WorkingModels.propensityName(0, 1), boosted.get(k), fits.get(k)));
        scores = LearnedScores.ofMargins(layout, fits.get(k).margins());
        notices = scores.checkOverlap(models.get(0));
      } else {
        String name = "outcome model" + cells.describeSet(outcomeMargins.size());
        models.add(describe(name, boosted.get(k), fits.get(k)));
        outcomeMargins.add(fits.get(k).margins());
      }
    }
  }

  private void refit() {
    Set<String> covariates = new LinkedHashSet<>();
    // With a target, the refit keeps to the covariates that it has too.
    (layout.hasTarget() ? columns.with(List.of(), columns.outcome()) : columns).designs().forEach(covariates::addAll);
    covariates.addAll(outside.covariates());
    Bins bins = problems.bins(List.copyOf(covariates));
    outcomes = outcomes != null ? outcomes : problems.ofOutcomes(bins, columns.dropout());
    for (int set = 0; outside.predictions() && set < outcomes.size(); set++) {
      outcomeMargins.add(suppliedMargins(set));
    }
    Problem ofScores = problems.ofScores(bins);
    // What predicts the last of several horizons predicts the others too.
    List<Problem> screened = outcomes.stream().skip(layout.cells().points().atHorizons() ? outcomes.size() - 1 : 0)
        .map(Problems.Outcome::problem).toList();
    DoubleSelection selection = new DoubleSelection(bins, data, ofScores, screened, workers);
    List<double[]> scoreColumns = List.of();
    if (scores != null) {
      double[][] margins = scores.margins();
      boolean restOnColumns = selection.refitScores(ofScores, margins);
      scores = LearnedScores.ofMargins(layout, margins);
      scoreColumns = restOnColumns && !layout.hasTarget() ? Arrays.stream(scores.bounded()).skip(1).toList()
          : scoreColumns;
    }
    for (int set = 0; set < outcomeMargins.size(); set++) {
      if (outcomes.get(set).scale().varies()) {
        selection.refitOutcome(outcomes.get(set).problem(), outcomeMargins.get(set), scoreColumns);
      }
    }
  }

  private double[][] suppliedMargins(int set) {
    OutcomeScale scale = outcomes.get(set).scale();
    Loss loss = outcomes.get(set).problem().loss();
    double lowest = loss == Loss.SQUARED ? Double.NEGATIVE_INFINITY : LEAST_CHANCE;
    double highest = loss == Loss.LOGISTIC ? 1 - LEAST_CHANCE : Double.POSITIVE_INFINITY;
    double[][] margins = new double[layout.cells().armCount()][data.rows()];
    for (int arm = 0; arm < margins.length; arm++) {
      DoubleBuffer means = data.armPredictions(set * margins.length + arm).orElseThrow();
      for (int row = 0; row < data.rows(); row++) {
        double mean = (means.get(row) - scale.origin(arm)) / scale.unit();
        margins[arm][row] = loss.link(Math.max(lowest, Math.min(highest, mean)));
      }
    }
    return margins;
  }

  /** The data with the learned values. It changes the margins into means. */
  private Data addedTo(Data given) {
    Data.Builder learned = given.toBuilder();
    List<double[]> predictions = new ArrayList<>();
    for (int set = 0; set < outcomeMargins.size(); set++) {
      OutcomeScale scale = outcomes.get(set).scale();
      for (int arm = 0; arm < layout.cells().armCount(); arm++) {
        double[] values = outcomeMargins.get(set)[arm];
        outcomes.get(set).problem().loss().toMeans(new double[][] {values}, data.rows());
        Vectors.affine(values, scale.unit(), scale.origin(arm), data.rows(), values);
        predictions.add(values);
      }
    }
    if (!predictions.isEmpty()) {
      learned.armPredictions(predictions.toArray(new double[0][]));
    }
    if (scores != null) {
      learned.armPropensities(scores.bounded());
    }
    return learned.build();
  }

  private static LearnedModel describe(String name, Problem problem, Booster.Fit fit) {
    double[] gains = fit.gains();
    double total = Arrays.stream(gains).sum();
    Map<String, Double> importance = new LinkedHashMap<>();
    IntStream.range(0, gains.length).filter(j -> gains[j] > 0).boxed().sorted(Comparator.comparing(j -> -gains[j]))
        .forEach(j -> importance.put(problem.bins().features().get(j).name(), gains[j] / total));
    return new LearnedModel(name, fit.trees(), fit.heldOutFit(), importance);
  }
}
