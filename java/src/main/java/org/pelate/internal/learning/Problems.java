package org.pelate.internal.learning;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.pelate.internal.boost.Bins;
import org.pelate.internal.boost.Feature;
import org.pelate.internal.boost.Loss;
import org.pelate.internal.boost.Problem;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.data.OutcomeScale;
import org.pelate.internal.data.Outcomes;
import org.pelate.internal.data.Table;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;
import org.pelate.internal.summary.Summaries;
import org.pelate.spec.Data;
import org.pelate.spec.Family;
import org.pelate.spec.Options;

/** What the propensity model and the outcome models have to learn, from which features. */
public final class Problems {
  private static final int MOST_ROWS_PER_BIN = 16;
  private static final int FEWEST_BINS = 32;

  private final Data data;
  private final Layout layout;
  private final Cells cells;
  private final Options options;
  /** Models with the same covariates share their bins. */
  private final Map<List<String>, Bins> bins = new HashMap<>();

  /** An outcome model's problem, whose target is on this scale. */
  record Outcome(Problem problem, OutcomeScale scale) {}

  public Problems(Data data, Layout layout, Options options) {
    this.data = data;
    this.layout = layout;
    this.options = options;
    cells = layout.cells();
  }

  /** These trees start from the mean: a start by least squares makes some scores far too extreme. */
  Problem ofScores(Bins from) {
    boolean two = cells.armCount() == 2;
    double[] target = new double[data.rows()];
    IntBuffer arms = data.arms();
    for (int row = 0; row < target.length; row++) {
      target[row] = !two ? arms.get(row) : arms.get(row) == cells.reference() ? 0 : 1;
    }
    return new Problem(from, two ? Loss.LOGISTIC : Loss.MULTICLASS, target, weights(), two ? 1 : cells.armCount(),
        false, Problem.NONE);
  }

  /** One model in each set for all arms, so that they share what their outcomes have in common. */
  List<Outcome> ofOutcomes(Bins from, List<String> dropout) {
    IntBuffer arms = data.arms();
    List<Outcome> outcomes = new ArrayList<>();
    for (double[][] target : targets(dropout)) {
      Family family = family(outcomes.size());
      Loss loss = switch (family) {
        case GAUSSIAN -> Loss.SQUARED;
        case BINOMIAL -> Loss.LOGISTIC;
        case POISSON -> Loss.POISSON;
      };
      OutcomeScale scale =
          OutcomeScale.of(layout.gather(DoubleBuffer.wrap(target[0])), layout, outcomes.size(), family);
      Arrays.setAll(target[0], row -> onGrid((target[0][row] - scale.origin(arms.get(row))) / scale.unit()));
      outcomes.add(new Outcome(new Problem(from, loss, target[0], target[1], 1, true, 0), scale));
    }
    OutcomeScale.requireVariation(outcomes.stream().map(Outcome::scale).toList(), cells, data.outcomeName());
    return outcomes;
  }

  /**
   * By set: each row's outcome, and its weight in learning that. Times are weighted for censoring, by a model that
   * does not wait for the scores.
   */
  public List<double[][]> targets(List<String> dropout) {
    WorkingModels models = null;
    if (cells.points().atHorizons()) {
      ModelColumns columns = ModelColumns.ofScores(List.of(List.of()), dropout);
      models = Summaries.models(new Table(data, layout, columns, options.family(), 1), options);
      models.fit();
    }
    List<double[][]> targets = new ArrayList<>();
    double[] weights = new double[layout.capacity()];
    for (int set = 0; set < cells.setCount(); set++) {
      double[][] outcome = new Outcomes(data, cells).gather(layout, set);
      double[][] target = new double[2][data.rows()];
      for (int tile : layout.seen(layout.tiles(), set)) {
        Predictor seen = models == null ? null : models.seen(layout.arm(tile), set);
        Vectors.divide(layout.weights(tile), seen == null ? Vectors.indicator(true)
            : seen.values(models.sample().tile(tile)), layout.size(tile), weights);
        layout.scatter(tile, outcome[tile], target[0]);
        layout.scatter(tile, weights, target[1]);
      }
      targets.add(target);
    }
    return targets;
  }

  public Family family(int set) {
    return new Outcomes(data, cells).family(set, options.family());
  }

  /** The covariates and the subgroups. */
  public Bins bins(List<String> covariates) {
    return bins.computeIfAbsent(covariates, names -> binned(features(names)));
  }

  /** The same after the arm, which is the first feature. */
  Bins binsWithArm(List<String> covariates) {
    List<Feature> features = features(covariates);
    features.add(0, factor(data.treatmentName(), data.arms(), cells.armCount()));
    return binned(features);
  }

  /** The sampling weights, which have mean 1; and 0 for a row that is not used. */
  public double[] weights() {
    double[] weights = new double[data.rows()];
    for (int tile : layout.tiles()) {
      layout.scatter(tile, layout.weights(tile), weights);
    }
    return weights;
  }

  /**
   * Few rows of many features cannot place fine cuts, and the refit supplies the smooth shapes, so coarse bins do as
   * well there in far less time.
   */
  private Bins binned(List<Feature> features) {
    int rowsPerBin = Math.max(1, Math.min(MOST_ROWS_PER_BIN, features.size()));
    int coarse = Math.min(Bins.MOST, Math.max(FEWEST_BINS, layout.rowCount() / rowsPerBin));
    return new Bins(features, data.rows(), options.refit() ? coarse : Bins.MOST);
  }

  private List<Feature> features(List<String> covariates) {
    List<Feature> features = new ArrayList<>();
    for (String name : covariates) {
      features.add(new Feature(name, data.covariate(name), data.levels(name).size(), data.isIncomplete(name)));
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

  /** Splits of a tied outcome often gain the same. Its last bits, which change with its units, must not choose one. */
  private static double onGrid(double standardised) {
    return Math.rint(standardised * 0x1p30) * 0x1p-30;
  }
}
