package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pelate.internal.boost.Bins;
import org.pelate.internal.boost.Shapes;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.learning.Problems;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Data;

/** Looks in the residuals of the fitted regressions for the covariates and shapes that they leave out. */
final class MissedShapes {
  private MissedShapes() {}

  /**
   * A sentence for each model in which any are found. Only the models of a mean have residuals.
   *
   * @param ofOutcome as in " for the outcome cost"; empty if there is only one
   */
  static List<String> of(Data data, WorkingModels models, String ofOutcome) {
    Sample sample = models.sample();
    Layout layout = sample.layout();
    Cells cells = layout.cells();
    ModelColumns columns = sample.table().columns();
    Problems problems = new Problems(data, layout, models.options());
    Bins bins = problems.bins(data.covariateNames());
    List<String> sentences = new ArrayList<>();
    boolean predictsOutcome = !columns.outcome().isEmpty() && cells.points().predictsMeans();
    if (predictsOutcome) {
      double[][] outcome = outcomeResiduals(models);
      add("outcome model" + ofOutcome, Shapes.of(bins, outcome[0], outcome[1], columns.outcome().get(0)), sentences);
    }
    double[][] treatment = new double[cells.armCount()][data.rows()];
    for (int index : layout.tiles()) {
      Tile tile = sample.tile(index);
      for (int arm : cells.scoredArms()) {
        layout.scatter(index, less(tile.isIn(arm), models.scores().get(arm), tile), treatment[arm]);
      }
    }
    add("propensity model", Arrays.stream(cells.scoredArms()).boxed()
        .flatMap(arm -> Shapes.of(bins, treatment[arm], problems.weights(), columns.propensity().get(0)).stream())
        .distinct().toList(), sentences);
    return sentences;
  }

  /** By row: the residuals, and their weights. */
  private static double[][] outcomeResiduals(WorkingModels models) {
    Layout layout = models.sample().layout();
    double[][] outcome = new double[2][layout.dataRows()];
    for (int index : layout.seen(layout.tiles(), 0)) {
      Tile tile = models.sample().tile(index);
      List<Predictor> predictions = models.outcome(tile.arm(), 0);
      if (!predictions.isEmpty()) {
        layout.scatter(index, less(tile.outcome(0), predictions.get(0), tile), outcome[0]);
        layout.scatter(index, tile.weight(), outcome[1]);
      }
    }
    return outcome;
  }

  private static double[] less(double[] observed, Predictor fitted, Tile tile) {
    double[] residuals = Arrays.copyOf(observed, tile.size());
    Vectors.addScaled(fitted.values(tile), -1, tile.size(), residuals);
    return residuals;
  }

  private static void add(String model, List<String> shapes, List<String> sentences) {
    if (!shapes.isEmpty()) {
      sentences.add("The " + model + " misses " + String.join("; ", shapes) + ".");
    }
  }
}
