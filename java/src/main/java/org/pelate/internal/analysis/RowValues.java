package org.pelate.internal.analysis;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Arm;
import org.pelate.internal.data.OutcomeScale;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;

/** Brings weights, scores and predictions back to the order and the units of the user's data. */
final class RowValues {
  private RowValues() {}

  static Findings.Rows of(Estimator estimator, double[] influence) {
    WorkingModels models = estimator.models();
    Sample sample = models.sample();
    double[] weights = new double[influence.length];
    double[] scratch = sample.newScratch();
    for (int index = 0; index < sample.tileCount(); index++) {
      estimator.weights(sample.tile(index), scratch);
      sample.layout().scatter(index, scratch, weights);
    }
    OutcomeScale scale = sample.table().scale();
    return new Findings.Rows(weights, average(sample, models.propensity(), 0, 1), influence,
        average(sample, models.outcome(Arm.TREATED), scale.treatedOrigin(), scale.unit()),
        average(sample, models.outcome(Arm.CONTROL), scale.controlOrigin(), scale.unit()));
  }

  private static double[] average(Sample sample, List<Predictor> models, double origin, double unit) {
    double[] byRow = new double[models.isEmpty() ? 0 : sample.layout().dataRows()];
    Arrays.fill(byRow, Double.NaN);
    double[] mean = sample.newScratch();
    for (int index = 0; index < sample.tileCount() && !models.isEmpty(); index++) {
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
