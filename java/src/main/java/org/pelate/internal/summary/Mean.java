package org.pelate.internal.summary;

import java.util.List;
import org.pelate.internal.data.Points;
import org.pelate.internal.data.Table;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.model.Glm;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.Response;
import org.pelate.internal.model.Summary;
import org.pelate.internal.model.WorkingModels;

/** The mean of an outcome, sum(p y), calibrated on a regression of y. At a horizon, y is what had happened by then. */
class Mean implements Summary {
  final WorkingModels models;

  Mean(WorkingModels models) {
    this.models = models;
  }

  @Override
  public List<Predictor> predictions(OutcomeModel model) {
    Table table = models.sample().table();
    int set = model.set();
    Points points = models.cells().points();
    // Censoring hides long times more than short ones, so the rows that are seen are weighted up again.
    Predictor seen = points.atHorizons() ? models.seen(model.arm(), set) : null;
    Glm.Form form = new Glm.Form(model.name(), "outcome", model.design(), Response.of(table.scale(set).family()),
        model.tiles(), tile -> tile.outcome(set), true, seen);
    if (!points.ofProbabilities()) {
      return List.of(models.regression(form));
    }
    int ones = (int) table.outcomeTotal(model.tiles(), set);
    return List.of(models.riskRegression(form, Math.min(ones, table.layout().people(model.tiles()) - ones)));
  }

  @Override
  public void evaluate(Weights weights, double[] values) {
    for (int cell = 0; cell < values.length; cell++) {
      values[cell] = weights.mean(cell);
    }
  }

  @Override
  public void addInfluence(int cell, Weights weights, TileVector influence) {
    weights.addInfluenceOfMean(cell, influence);
  }

  @Override
  public double unit(int cell) {
    return models.sample().table().scale(models.cells().set(cell)).unit();
  }

  @Override
  public boolean hasLikelihood() {
    return true;
  }
}
