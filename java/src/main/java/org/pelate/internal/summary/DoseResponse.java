package org.pelate.internal.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.CurveColumns;
import org.pelate.internal.data.OutcomeScale;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.guard.Names;
import org.pelate.internal.model.Derived;
import org.pelate.internal.model.DoseScore;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.Summary;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Average;
import org.pelate.internal.numeric.Vectors;
import org.pelate.report.Notice;

/**
 * The mean outcome as a function of the dose: the least-squares fit of y on a basis b, weighted by p. Under the right
 * weights the dose is unrelated to the covariates. With a {@link DoseBalance} the regression also has its centred
 * columns, and the dose times each covariate, and the curve is the part in b. It is then right if either the weights or
 * that regression are.
 */
final class DoseResponse implements Summary {
  /** The doses of so few rows lie beyond those at which a curve is shown. */
  private static final double HARMLESS_SHARE = 0.025;

  private final WorkingModels models;
  private final Sample sample;
  private final CurveColumns basis;
  private final List<Predictor> adjusters;
  private final LeastSquares equations;
  private final int[] tiles;
  private final double[] coefficients;

  DoseResponse(WorkingModels models) {
    this.models = models;
    sample = models.sample();
    basis = sample.table().curve();
    adjusters = models.doseBalance() == null ? List.of() : models.doseBalance().adjusters();
    equations = new LeastSquares(sample, adjusters);
    tiles = sample.layout().cellTiles(0);
    coefficients = equations.newVector();
  }

  @Override
  public List<Predictor> predictions(OutcomeModel model) {
    return List.of();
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
      values[cell] = origin + unit(cell) * Vectors.dot(basis.combination(cell), coefficients, basis.count() + 1);
    }
  }

  /**
   * With z the columns and r the residual, a row's log p moves a combination of the coefficients by p r c'z, where c
   * solves for it. Its value of column k moves it by p (r c_k - coefficient_k c'z).
   */
  @Override
  public void addInfluence(int cell, Weights weights, TileVector influence) {
    double[] c = equations.solve(Arrays.copyOf(basis.combination(cell), coefficients.length));
    TileVector g = new TileVector(sample.layout());
    TileVector weightedResiduals = new TileVector(sample.layout());
    TileVector weightedCombination = new TileVector(sample.layout());
    double[] p = sample.newScratch();
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      double[] residuals = equations.residuals(tile, coefficients, weightedResiduals.reserve(tile));
      double[] combination = equations.combine(tile, c, weightedCombination.reserve(tile));
      Vectors.multiply(residuals, combination, tile.size(), g.reserve(tile));
      weights.write(0, tile, p);
      Vectors.multiply(residuals, p, tile.size(), residuals);
      Vectors.multiply(combination, p, tile.size(), combination);
    }
    weights.addInfluence(0, g, influence);
    for (int k = 0; k < adjusters.size(); k++) {
      int position = basis.count() + 1 + k;
      adjusters.get(k).addInfluence((tile, out) -> {
        Vectors.affine(weightedResiduals.reserve(tile), c[position], 0, tile.size(), out);
        Vectors.addScaled(weightedCombination.reserve(tile), -coefficients[position], tile.size(), out);
      }, influence);
    }
  }

  @Override
  public double unit(int cell) {
    return sample.table().scale(0).unit() * basis.unit(cell);
  }

  @Override
  public List<Notice> notices() {
    boolean isTilted = models.doseBalance() != null && models.doseBalance().isTilted();
    List<Notice> notices = new ArrayList<>();
    if (models.doseBalance() != null && !isTilted) {
      notices.add(new Notice(Notice.Kind.NO_TILT, "No weights make the dose uncorrelated with every covariate, as when "
          + "all who have a rare level had high doses. A ratio of normal densities takes their place, which may rest "
          + "on a few rows. Merge rare levels, or use fewer covariates.", List.of()));
    }
    notices.addAll(new DoseShape(sample, (DoseScore) models.scores().get(0), isTilted).notices());
    notices.addAll(rangeNotices());
    return notices;
  }

  /** Least squares knows no bounds, so the curve of a risk can leave 0 to 1. */
  private List<Notice> rangeNotices() {
    OutcomeScale scale = sample.table().scale(0);
    double[] ofBasis = Arrays.copyOf(Arrays.copyOf(coefficients, basis.count() + 1), coefficients.length);
    double[] curve = sample.newScratch();
    Average outside = new Average();
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      equations.combine(tile, ofBasis, curve);
      for (int i = 0; i < tile.size(); i++) {
        double outcome = scale.origin(0) + scale.unit() * tile.outcome(0)[i];
        if (Math.abs(outcome * (1 - outcome)) > 1e-9) {
          return List.of();
        }
        double risk = scale.origin(0) + scale.unit() * curve[i];
        outside.add(tile.weight()[i], risk < 0 || risk > 1 ? 1 : 0);
      }
    }
    return outside.mean() <= HARMLESS_SHARE ? List.of() : List.of(new Notice(Notice.Kind.RANGE, Names.format("The "
        + "curve gives a risk outside 0 to 1 at the doses of %.0f%% of the rows, so its shape is wrong there. Let it "
        + "bend, as a spline does, or cut the dose into arms.", 100 * outside.mean()), List.of()));
  }

  private Predictor dose() {
    return new Predictor.Fixed("the dose", basis.dose());
  }

  private Predictor unrelated(Predictor ofDose, Predictor centred) {
    return new Predictor.OfMeanZero(Derived.product(models, centred, ofDose));
  }
}
