package org.pelate.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Table;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Vectors;

/**
 * The weights of a dose d, by moments. Let X be all the covariates, m the least-squares fit of d on them, and E be X
 * with (m - mean m)^2, all centred. A {@link Tilt} keeps the dose's mean and variance and the means of E, and leaves d
 * no correlation with E. The ratio of normal densities is one such tilt, so this is right wherever that is, without
 * its long tail. If the whole sample has no tilt, that ratio takes its place.
 */
public final class DoseBalance implements Model, Predictor {
  private final Sample sample;
  private final DoseBalance full;
  private final Predictor densityRatio;
  private final List<Predictor> adjusters = new ArrayList<>();
  private final Tilt tilt;
  private final TileVector inverseRatio;
  private boolean isTilted;

  /** It adds itself to the models, after all that it needs. {@code full} is that of the whole sample, or null. */
  DoseBalance(WorkingModels models, DoseBalance full) {
    this.full = full;
    sample = models.sample();
    densityRatio = models.scores().get(0);
    Table table = sample.table();
    Design design = table.design(List.copyOf(table.columns().adjusted()));
    Predictor givenDose = new Predictor.Fixed("the dose", table.curve().dose());
    Predictor expected = models.regression(new Glm.Form("model of the dose", "dose", design, Response.IDENTITY,
        sample.layout().tiles(), givenDose::values, true, null));
    Predictor dose = Derived.centred(models, givenDose);
    List<Predictor> moments = new ArrayList<>(List.of(dose, centredSquare(models, dose)));
    for (int j = 0; j < design.count(); j++) {
      Predictor covariate = Derived.centred(models, new Predictor.Whitened(design.first() + j));
      adjusters.addAll(List.of(covariate, Derived.product(models, dose, covariate)));
    }
    Predictor bend = centredSquare(models, Derived.centred(models, expected));
    adjusters.add(bend);
    moments.addAll(adjusters);
    moments.add(Derived.product(models, dose, bend));
    tilt = new Tilt(sample, "tilt of the dose", moments, full == null ? null : full.tilt, models.convergence());
    inverseRatio = new TileVector(sample.layout());
    models.add(this);
  }

  /** E and d X: what the regression of the outcome has beside the curve. */
  public List<Predictor> adjusters() {
    return adjusters;
  }

  public boolean isTilted() {
    return isTilted;
  }

  @Override
  public String name() {
    return tilt.name();
  }

  @Override
  public String description() {
    return tilt.description();
  }

  @Override
  public int iterations() {
    return isTilted ? tilt.iterations() : 0;
  }

  @Override
  public double[] values(Tile tile) {
    return isTilted ? tilt.values(tile) : inverseRatio.get(tile.index());
  }

  /** A refit keeps to the whole sample's kind of weights, and fails if it cannot have them. */
  @Override
  public void fit() {
    isTilted = full == null || full.isTilted;
    try {
      if (isTilted) {
        tilt.fit();
      }
    } catch (PelateException failure) {
      if (full != null || !Convergence.foundNoSolution(failure)) {
        throw failure;
      }
      isTilted = false;
    }
    for (int index = 0; !isTilted && index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      Vectors.divide(Vectors.indicator(true), densityRatio.values(tile), tile.size(), inverseRatio.reserve(tile));
    }
  }

  @Override
  public void addInfluence(Adjoint adjoint, TileVector influence) {
    if (isTilted) {
      tilt.addInfluence(adjoint, influence);
      return;
    }
    densityRatio.addInfluenceAsDivisor(sample.layout().tiles(), (tile, out) -> {
      adjoint.write(tile, out);
      Vectors.multiply(out, values(tile), tile.size(), out);
    }, influence);
  }

  @Override
  public void addLeverage(TileVector leverage) {
    if (isTilted) {
      tilt.addLeverage(leverage);
    }
  }

  private static Predictor centredSquare(WorkingModels models, Predictor centred) {
    return Derived.centred(models, Derived.product(models, centred, centred));
  }
}
