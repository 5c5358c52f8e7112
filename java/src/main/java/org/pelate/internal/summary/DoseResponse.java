package org.pelate.internal.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.CurveColumns;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.model.Derived;
import org.pelate.internal.model.DoseScore;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.Summary;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;
import org.pelate.report.Notice;

/**
 * The mean outcome as a function of the dose: the least-squares fit of y on a basis b, weighted by p. Under the right
 * weights the dose is unrelated to the covariates. So they are calibrated to keep the mean of b, and to make
 * sum(p b r) = 0, where r is the covariates' part of the outcome model.
 */
final class DoseResponse implements Summary {
  private final WorkingModels models;
  private final Sample sample;
  private final CurveColumns basis;
  private final LeastSquares equations;
  private final int[] tiles;
  private final double[] coefficients;

  DoseResponse(WorkingModels models) {
    this.models = models;
    sample = models.sample();
    basis = sample.table().curve();
    equations = new LeastSquares(sample, basis.first(), basis.count());
    tiles = sample.layout().cellTiles(0);
    coefficients = equations.newVector();
  }

  @Override
  public List<Predictor> predictions(OutcomeModel model) {
    List<Predictor> columns = new ArrayList<>();
    for (int j = 0; j < basis.count(); j++) {
      columns.add(new Predictor.Fixed("`" + models.cells().points().label(j + 1) + "`", basis.first() + j));
    }
    List<Predictor> constraints = new ArrayList<>(columns);
    if (basis.modifiers() > 0) {
      DoseOutcome outcome = new DoseOutcome(sample, model.tiles());
      models.addStep(outcome::fit);
      Predictor slope = Derived.product(models, dose(), Derived.centred(models, outcome.inSlope()));
      Predictor part = Derived.sum(models, Derived.centred(models, outcome.inLevel()), slope);
      constraints.add(new Predictor.OfMeanZero(part));
      columns.forEach(column -> constraints.add(unrelated(column, part)));
    }
    return constraints;
  }

  /** A covariate is balanced when it keeps its mean, as the dose does, and the two have no correlation. */
  @Override
  public List<Predictor> balancing(List<Predictor> covariates) {
    List<Predictor> constraints = new ArrayList<>(covariates);
    covariates.forEach(covariate -> constraints.add(unrelated(dose(), Derived.centred(models, covariate))));
    constraints.addAll(covariates.isEmpty() ? List.of() : List.of(dose()));
    return constraints;
  }

  @Override
  public void evaluate(Weights weights, double[] values) {
    double[] p = sample.newScratch();
    equations.clear();
    Arrays.fill(coefficients, 0);
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      weights.write(0, tile, p);
      equations.add(tile, p);
      Vectors.multiply(p, tile.outcome(0), tile.size(), p);
      equations.addProducts(tile, p, coefficients);
    }
    equations.factorBasis("");
    equations.solve(coefficients);
    for (int cell = 0; cell < values.length; cell++) {
      double origin = cell == 0 ? sample.table().scale(0).origin(0) : 0;
      values[cell] = origin + unit(cell) * Vectors.dot(basis.combination(cell), coefficients, coefficients.length);
    }
  }

  /** A row's log p moves a combination of the coefficients by p c'b (y - b'coefficients), where c solves for it. */
  @Override
  public void addInfluence(int cell, Weights weights, TileVector influence) {
    double[] c = equations.solve(basis.combination(cell));
    TileVector g = new TileVector(sample.layout());
    double[] scratch = sample.newScratch();
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      double[] out = equations.residuals(tile, coefficients, g.reserve(tile));
      Vectors.multiply(out, equations.combine(tile, c, scratch), tile.size(), out);
    }
    weights.addInfluence(0, g, influence);
  }

  @Override
  public double unit(int cell) {
    return sample.table().scale(0).unit() * basis.unit(cell);
  }

  @Override
  public List<Notice> notices() {
    return new DoseShape(sample, (DoseScore) models.scores().get(0)).notices();
  }

  private Predictor dose() {
    return new Predictor.Fixed("the dose", basis.dose());
  }

  private Predictor unrelated(Predictor ofDose, Predictor centred) {
    return new Predictor.OfMeanZero(Derived.product(models, centred, ofDose));
  }
}
