package org.pelate.internal.analysis;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.CurveColumns;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.OutcomeScale;
import org.pelate.internal.data.Points;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.model.DoseScore;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;

/** Brings weights, scores and predictions back to the order and the units of the user's data. */
final class RowValues {
  private RowValues() {}

  static Findings.Rows of(Estimator estimator, double[][] influence) {
    WorkingModels models = estimator.models();
    Sample sample = models.sample();
    Layout layout = sample.layout();
    double[][] weights = new double[models.cells().setCount()][layout.dataRows()];
    double[] scratch = sample.newScratch();
    for (int set = 0; set < weights.length; set++) {
      for (int index : layout.seen(layout.tiles(), set)) {
        estimator.weights(sample.tile(index), set, scratch);
        layout.scatter(index, scratch, weights[set]);
      }
    }
    int last = weights.length - 1;
    OutcomeScale scale = sample.table().scale(last);
    int[] scored = models.cells().scoredArms();
    double[][] scores = new double[scored.length][];
    for (int k = 0; k < scored.length; k++) {
      scores[k] = scores(models, scored[k]);
    }
    Points points = models.cells().points();
    boolean ofOutcome = points.predictsMeans() && points.names().isEmpty() && !models.cells().ofDose();
    double[][] predictions = new double[models.cells().armCount()][];
    for (int arm = 0; arm < predictions.length; arm++) {
      predictions[arm] = average(sample, layout.allTiles(), ofOutcome ? models.outcome(arm, last) : List.of(),
          scale.origin(arm), scale.unit());
    }
    Predictor selection = models.weighting().selection();
    double[] inStudy = selection == null ? new double[0] : average(sample, layout.allTiles(), List.of(selection), 0, 1);
    return new Findings.Rows(weights, scores, influence, predictions, inStudy);
  }

  private static double[] scores(WorkingModels models, int arm) {
    Sample sample = models.sample();
    if (models.scores().get(arm) instanceof DoseScore dose) {
      CurveColumns columns = sample.table().curve();
      return average(sample, sample.layout().tiles(), List.of(dose.expected()), columns.meanDose(),
          columns.doseDeviation());
    }
    return average(sample, sample.layout().tiles(), models.chances(arm), 0, 1);
  }

  private static double[] average(Sample sample, int[] tiles, List<Predictor> models, double origin, double unit) {
    double[] byRow = new double[models.isEmpty() ? 0 : sample.layout().dataRows()];
    Arrays.fill(byRow, Double.NaN);
    double[] mean = sample.newScratch();
    for (int index : models.isEmpty() ? new int[0] : tiles) {
      Tile tile = sample.tile(index);
      Arrays.fill(mean, origin);
      for (Predictor model : models) {
        Vectors.addScaled(model.values(tile), unit / models.size(), tile.size(), mean);
      }
      sample.layout().scatter(index, mean, byRow);
    }
    return byRow;
  }
}
