package org.pelate.internal.summary;

import java.util.List;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.model.Derived;
import org.pelate.internal.model.Glm;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.Response;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;

/**
 * Events for each unit of time at risk: R = sum(p y) / sum(p T). That is the mean of R + (y - R T) / sum(p T), which
 * has the same derivative, and takes the outcome's place. Treatment may change T, so both sums are calibrated.
 */
final class Rate extends Mean {
  private final Sample sample;
  private final Predictor exposure;
  private final TileVector linearised;
  /** By row: y / T, and 1 / T. */
  private final TileVector ownRates;
  private final TileVector inverses;

  Rate(WorkingModels models) {
    super(models);
    sample = models.sample();
    exposure = new Predictor.Fixed("the time at risk", sample.table().exposure());
    linearised = new TileVector(sample.layout());
    ownRates = new TileVector(sample.layout());
    inverses = new TileVector(sample.layout());
    models.addStep(this::divide);
  }

  /** A Poisson regression of y with the offset log T is one of y / T with the weights T. */
  @Override
  public List<Predictor> predictions(OutcomeModel model) {
    Predictor time = models.regression(new Glm.Form("time at risk in the " + model.name(), "time at risk",
        model.design(), Response.LOG, model.tiles(), exposure::values, true, null));
    Predictor rate = models.regression(new Glm.Form(model.name(), "outcome", model.design(), Response.LOG,
        model.tiles(), tile -> ownRates.get(tile.index()), true, new Predictor.Given(inverses)));
    return List.of(time, Derived.product(models, rate, time));
  }

  @Override
  public void evaluate(Weights weights, double[] values) {
    double[] p = sample.newScratch();
    for (int cell = 0; cell < values.length; cell++) {
      int[] tiles = sample.layout().cellTiles(cell);
      double events = 0;
      double time = 0;
      for (int index : tiles) {
        Tile tile = sample.tile(index);
        weights.write(cell, tile, p);
        events += Vectors.dot(p, tile.outcome(0), tile.size());
        time += Vectors.dot(p, exposure.values(tile), tile.size());
      }
      double rate = events / time;
      for (int index : tiles) {
        Tile tile = sample.tile(index);
        Vectors.affine(tile.outcome(0), 1 / time, rate, tile.size(), linearised.reserve(tile));
        Vectors.addScaled(exposure.values(tile), -rate / time, tile.size(), linearised.get(index));
      }
      weights.replaceOutcome(cell, linearised);
      values[cell] = weights.mean(cell);
    }
  }

  private void divide() {
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      Vectors.divide(tile.outcome(0), exposure.values(tile), tile.size(), ownRates.reserve(tile));
      Vectors.divide(Vectors.indicator(true), exposure.values(tile), tile.size(), inverses.reserve(tile));
    }
  }
}
