package org.pelate.internal.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.CurveColumns;
import org.pelate.internal.data.OutcomeScale;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.model.Population;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;

/**
 * An arm's mean outcome as a function of covariates, projected on a basis b over the target population (Semenova and
 * Chernozhukov 2021). With T the target's mean and m the predictions, its coefficients are
 *
 * <pre>inverse(T(b b')) {T(b m) + sum(p b (y - m))}.</pre>
 *
 * <p>Without an outcome model, m is the arm's weighted mean, so that no slope depends on where y has its 0.
 */
final class Projection extends Mean {
  private final Sample sample;
  private final Cells cells;
  private final CurveColumns basis;
  private final List<LeastSquares> byGroup = new ArrayList<>();
  private final List<Line> lines = new ArrayList<>();

  Projection(WorkingModels models) {
    super(models);
    sample = models.sample();
    cells = models.cells();
    basis = sample.table().curve();
    for (int group = 0; group < cells.groupCount(); group++) {
      byGroup.add(new LeastSquares(sample, List.of()));
    }
  }

  @Override
  public void evaluate(Weights weights, double[] values) {
    Population population = new Population(sample, models.weighting());
    for (int group = 0; group < cells.groupCount(); group++) {
      LeastSquares equations = byGroup.get(group);
      equations.clear();
      for (int index : sample.layout().allTiles(group)) {
        equations.add(sample.tile(index), population.targetWeights(sample.tile(index)));
      }
      equations.factorBasis(cells.groupCount() == 1 ? "" : " where " + cells.describeGroup(group));
    }
    lines.clear();
    for (int cell = 0; cell < cells.countAtPoint(); cell++) {
      lines.add(new Line(cell, weights, population));
    }
    for (int cell = 0; cell < values.length; cell++) {
      int point = cells.point(cell);
      double[] coefficients = lines.get(cells.weighting(cell)).coefficients;
      double origin = point == 0 ? sample.table().scale(0).origin(cells.arm(cell)) : 0;
      values[cell] = origin + unit(cell) * Vectors.dot(basis.combination(point), coefficients, coefficients.length);
    }
  }

  @Override
  public void addInfluence(int cell, Weights weights, TileVector influence) {
    lines.get(cells.weighting(cell)).addInfluence(basis.combination(cells.point(cell)), weights, influence);
  }

  @Override
  public double unit(int cell) {
    return super.unit(cell) * basis.unit(cells.point(cell));
  }

  @Override
  public boolean hasLikelihood() {
    return false;
  }

  /** One arm's projection in one subgroup, on the standardised basis. */
  private final class Line {
    private final int cell;
    private final int[] own;
    private final int[] group;
    private final LeastSquares equations;
    private final List<Predictor> outcomeModels;
    private final double mean;
    /** The sum of p b (y - m), and T(b) less the sum of p b. */
    private final double[] correction;
    private final double[] imbalance;
    private final double[] coefficients;

    Line(int cell, Weights weights, Population population) {
      this.cell = cell;
      own = sample.layout().cellTiles(cell);
      group = sample.layout().allTiles(cells.group(cell));
      equations = byGroup.get(cells.group(cell));
      outcomeModels = models.outcome(cells.arm(cell), 0);
      OutcomeScale scale = sample.table().scale(0);
      mean = (weights.mean(cell) - scale.origin(cells.arm(cell))) / scale.unit();
      correction = equations.newVector();
      imbalance = equations.newVector();
      coefficients = equations.newVector();
      double[] p = sample.newScratch();
      double[] values = sample.newScratch();
      for (int index : own) {
        Tile tile = sample.tile(index);
        weights.write(cell, tile, p);
        Vectors.multiply(residuals(tile, values), p, tile.size(), values);
        equations.addProducts(tile, values, correction);
        Vectors.affine(p, -1, 0, tile.size(), p);
        equations.addProducts(tile, p, imbalance);
      }
      for (int index : group) {
        Tile tile = sample.tile(index);
        Vectors.multiply(predictions(tile, values), population.targetWeights(tile), tile.size(), values);
        equations.addProducts(tile, values, coefficients);
        equations.addProducts(tile, shares(population, tile, p), imbalance);
      }
      Vectors.addScaled(correction, equations.totalWeight(), correction.length, coefficients);
      equations.solve(coefficients);
    }

    /** A combination of the coefficients is c'{T(b m) + sum(p b (y - m))}, where c solves T(b b') c = combination. */
    void addInfluence(double[] combination, Weights weights, TileVector influence) {
      double[] c = equations.solve(combination);
      Vectors.affine(c, equations.totalWeight(), 0, c.length, c);
      Population population = new Population(sample, models.weighting());
      weights.addInfluence(cell, inWeights(c), influence);
      TileVector inTarget = inTargetWeights(c, population);
      inTarget.addTo(sample, influence);
      population.addInfluence(cells.arm(cell), new TileVector(sample.layout())::write, inTarget::write, influence);
      TileVector inPredictions = outcomeModels.isEmpty() ? null : inPredictions(c, weights, population);
      outcomeModels.forEach(model -> model.addInfluence(inPredictions::write, influence));
    }

    private TileVector inWeights(double[] c) {
      TileVector g = new TileVector(sample.layout());
      double[] scratch = sample.newScratch();
      double throughMean = outcomeModels.isEmpty() ? Vectors.dot(c, imbalance, c.length) : 0;
      for (int index : own) {
        Tile tile = sample.tile(index);
        double[] out = equations.combine(tile, c, g.reserve(tile));
        Vectors.multiply(out, residuals(tile, scratch), tile.size(), out);
        Vectors.addScaled(tile.outcome(0), throughMean, tile.size(), out);
      }
      return g;
    }

    /** Each row's share of the target, times c'b (m - b'coefficients) + c'correction. */
    private TileVector inTargetWeights(double[] c, Population population) {
      TileVector derivative = new TileVector(sample.layout());
      double[] scratch = sample.newScratch();
      for (int index : group) {
        Tile tile = sample.tile(index);
        double[] out = predictions(tile, derivative.reserve(tile));
        Vectors.addScaled(equations.combine(tile, coefficients, scratch), -1, tile.size(), out);
        Vectors.multiply(out, equations.combine(tile, c, scratch), tile.size(), out);
        Vectors.affine(out, 1, Vectors.dot(c, correction, c.length), tile.size(), out);
        Vectors.multiply(out, shares(population, tile, scratch), tile.size(), out);
      }
      return derivative;
    }

    /** For each outcome model: c'b, times a row's share of the target less its weight. */
    private TileVector inPredictions(double[] c, Weights weights, Population population) {
      TileVector derivative = new TileVector(sample.layout());
      double[] scratch = sample.newScratch();
      for (int index : group) {
        Tile tile = sample.tile(index);
        double[] out = shares(population, tile, derivative.reserve(tile));
        if (Arrays.binarySearch(own, index) >= 0) {
          weights.write(cell, tile, scratch);
          Vectors.addScaled(scratch, -1, tile.size(), out);
        }
        Vectors.multiply(out, equations.combine(tile, c, scratch), tile.size(), out);
        Vectors.affine(out, 1.0 / outcomeModels.size(), 0, tile.size(), out);
      }
      return derivative;
    }

    private double[] shares(Population population, Tile tile, double[] out) {
      Vectors.affine(population.targetWeights(tile), 1 / equations.totalWeight(), 0, tile.size(), out);
      return out;
    }

    /** Several models' are averaged. */
    private double[] predictions(Tile tile, double[] out) {
      Arrays.fill(out, 0, tile.size(), outcomeModels.isEmpty() ? mean : 0);
      for (Predictor model : outcomeModels) {
        Vectors.addScaled(model.values(tile), 1.0 / outcomeModels.size(), tile.size(), out);
      }
      return out;
    }

    private double[] residuals(Tile tile, double[] out) {
      Vectors.affine(predictions(tile, out), -1, 0, tile.size(), out);
      Vectors.addScaled(tile.outcome(0), 1, tile.size(), out);
      return out;
    }
  }
}
