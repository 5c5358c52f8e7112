package org.pelate.internal.summary;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.Summary;
import org.pelate.internal.model.WorkingModels;
import org.pelate.report.Notice;
import org.pelate.spec.Measure;

/**
 * The weighted Kaplan-Meier or Aalen-Johansen curve, calibrated on a Cox model. One set of weights serves all times, so
 * the curve is monotone.
 */
public final class RiskCurve implements Summary {
  private final WorkingModels models;
  private final Cells cells;
  private final LifeTable[] tables;
  private final int[] slotOfPoint;
  /** Survival is 1 less the risk of any event. */
  private final boolean ofSurvival;

  RiskCurve(WorkingModels models) {
    this.models = models;
    cells = models.cells().withGrid();
    tables = LifeTable.of(models);
    slotOfPoint = cells.points().values().stream().mapToInt(tables[0]::slotAt).toArray();
    ofSurvival = cells.points().measure() == Measure.SURVIVAL;
  }

  /** A cell's curve at any time, under the last weights. */
  public double value(int cell, double time) {
    return models.absences().has(cell) ? Double.NaN : atSlot(cell, tables[0].slotAt(time));
  }

  @Override
  public List<Predictor> predictions(OutcomeModel model) {
    return models.coxRisks(model);
  }

  @Override
  public void evaluate(Weights weights, double[] values) {
    for (LifeTable table : tables) {
      table.tally(weights);
    }
    Arrays.setAll(values, cell -> atSlot(cell, slotOfPoint[cells.point(cell)]));
  }

  @Override
  public void addInfluence(int cell, Weights weights, TileVector influence) {
    LifeTable table = tables[cells.weighting(cell)];
    table.addInfluence(table.slopesOfRisk(slotOfPoint[cells.point(cell)], ofSurvival ? -1 : 1), weights, influence);
  }

  @Override
  public List<Notice> notices() {
    int lastTerm = slotOfPoint[models.cells().pointCount() - 1];
    String eventless = cells.describe(cell -> tables[cells.weighting(cell)].risk[lastTerm] == 0);
    return eventless.isEmpty() ? List.of() : List.of(new Notice(Notice.Kind.CONSTANT_ARM, "There is no event in "
        + eventless + " while all arms are well followed, so the intervals miss that uncertainty and may be too short. "
        + "More data are needed there.", List.of()));
  }

  private double atSlot(int cell, int slot) {
    double risk = tables[cells.weighting(cell)].risk[slot];
    return ofSurvival ? 1 - risk : risk;
  }
}
