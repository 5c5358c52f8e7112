package org.pelate.internal.summary;

import java.util.Arrays;
import org.pelate.internal.data.CurveColumns;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.numeric.Vectors;

/**
 * The outcome model of a dose d: least squares on the basis, the covariates x, and d x. Its fitted values are
 * b'beta + x'gamma + d x'delta, of which it gives x'gamma and x'delta.
 */
final class DoseOutcome {
  private final Sample sample;
  private final int[] tiles;
  private final CurveColumns columns;
  private final LeastSquares equations;
  private final double[] coefficients;
  private final Part inLevel;
  private final Part inSlope;

  DoseOutcome(Sample sample, int[] tiles) {
    this.sample = sample;
    this.tiles = tiles;
    columns = sample.table().curve();
    equations = new LeastSquares(sample, columns.first(), columns.count() + 2 * columns.modifiers());
    coefficients = equations.newVector();
    inLevel = new Part(columns.count() + 1);
    inSlope = new Part(columns.count() + 1 + columns.modifiers());
  }

  Predictor inLevel() {
    return inLevel;
  }

  Predictor inSlope() {
    return inSlope;
  }

  void fit() {
    double[] weighted = sample.newScratch();
    equations.clear();
    Arrays.fill(coefficients, 0);
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      equations.add(tile, tile.weight());
      Vectors.multiply(tile.weight(), tile.outcome(0), tile.size(), weighted);
      equations.addProducts(tile, weighted, coefficients);
    }
    equations.factor();
    equations.solve(coefficients);
    inLevel.predict();
    inSlope.predict();
  }

  /** The covariates times the coefficients that start at a position. */
  private final class Part implements Predictor {
    private final int position;
    private final TileVector values = new TileVector(sample.layout());

    Part(int position) {
      this.position = position;
    }

    void predict() {
      double[] slopes = new double[columns.modifiers() + 1];
      System.arraycopy(coefficients, position, slopes, 1, columns.modifiers());
      for (int index = 0; index < sample.tileCount(); index++) {
        Tile tile = sample.tile(index);
        Vectors.linear(tile.fixedColumns(), firstCovariate(), columns.modifiers(), slopes, tile.size(),
            values.reserve(tile));
      }
    }

    @Override
    public String description() {
      return "the covariates' part of the outcome model";
    }

    @Override
    public double[] values(Tile tile) {
      return values.get(tile.index());
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {
      double[] inSlopes = new double[columns.modifiers() + 1];
      double[] scratch = sample.newScratch();
      for (int index = 0; index < sample.tileCount(); index++) {
        Tile tile = sample.tile(index);
        Vectors.addProducts(adjoint.values(tile, scratch), tile.fixedColumns(), firstCovariate(), columns.modifiers(),
            tile.size(), inSlopes);
      }
      double[] gradient = equations.newVector();
      System.arraycopy(inSlopes, 1, gradient, position, columns.modifiers());
      equations.solve(gradient);
      double[] score = sample.newScratch();
      for (int index : tiles) {
        Tile tile = sample.tile(index);
        Vectors.multiply(equations.residuals(tile, coefficients, score), tile.weight(), tile.size(), score);
        Vectors.addProduct(score, equations.combine(tile, gradient, scratch), tile.size(), influence.reserve(tile));
      }
    }

    private int firstCovariate() {
      return columns.first() + columns.count();
    }
  }
}
