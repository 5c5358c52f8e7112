package org.pelate.internal.model;

import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Elementary;
import org.pelate.internal.numeric.Vectors;

/**
 * What takes the place of a propensity score for a dose d: f(d | x) / f(d), whose inverse is the stabilised weight.
 * Both densities are normal, with the mean from least squares and the variance with divisor n.
 */
public final class DoseScore implements Predictor {
  /** The dose has the variance 1, so covariates that leave less than this determine it. */
  private static final double LEAST_VARIANCE = 1e-10;

  private final Sample sample;
  private final Density conditional;
  private final Density marginal;
  private final TileVector ratio;

  /** The two predictors are the dose's mean with the covariates and without them. */
  DoseScore(Sample sample, Predictor expected, Predictor overall) {
    this.sample = sample;
    conditional = new Density(expected);
    marginal = new Density(overall);
    ratio = new TileVector(sample.layout());
  }

  /** Each row's mean dose given its covariates, standardised as the dose is. */
  public Predictor expected() {
    return conditional.mean;
  }

  /** The dose less that, in their own standard deviations. */
  public double[] residuals(Tile tile) {
    return conditional.deviates.get(tile.index());
  }

  @Override
  public String description() {
    return "the density of the dose";
  }

  @Override
  public double[] values(Tile tile) {
    return ratio.get(tile.index());
  }

  void fit() {
    conditional.fit();
    marginal.fit();
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      double[] given = conditional.deviates.get(index);
      double[] alone = marginal.deviates.get(index);
      double[] out = ratio.reserve(tile);
      for (int i = 0; i < tile.size(); i++) {
        out[i] = (alone[i] * alone[i] - given[i] * given[i]) / 2;
      }
      Vectors.clamp(out, Elementary.EXP_BOUND, tile.size());
      Elementary.exp(out, tile.size(), out);
      Vectors.affine(out, marginal.deviation / conditional.deviation, 0, tile.size(), out);
    }
  }

  @Override
  public void addInfluence(Adjoint adjoint, TileVector influence) {
    conditional.addInfluence(inLog(adjoint, 1), influence);
    marginal.addInfluence(inLog(adjoint, -1), influence);
  }

  private Adjoint inLog(Adjoint adjoint, double sign) {
    return (tile, out) -> {
      adjoint.write(tile, out);
      Vectors.multiply(out, values(tile), tile.size(), out);
      Vectors.affine(out, sign, 0, tile.size(), out);
    };
  }

  /** Its logarithm is -log s - z^2 / 2, for z = (d - mean) / s. */
  private final class Density {
    private final Predictor mean;
    private final TileVector deviates = new TileVector(sample.layout());
    private double totalWeight;
    private double deviation;

    Density(Predictor mean) {
      this.mean = mean;
    }

    void fit() {
      double[] squares = sample.newScratch();
      totalWeight = sample.sum(Tile::weight, tile -> Vectors.indicator(true));
      double variance = sample.sum(Tile::weight, tile -> {
        double[] residuals = deviates.reserve(tile);
        System.arraycopy(tile.fixed(sample.table().curve().dose()), 0, residuals, 0, tile.size());
        Vectors.addScaled(mean.values(tile), -1, tile.size(), residuals);
        Vectors.multiply(residuals, residuals, tile.size(), squares);
        return squares;
      }) / totalWeight;
      if (!(variance > LEAST_VARIANCE)) {
        throw new PelateException(Code.SEPARATION, "The covariates of the propensity model predict the dose without "
            + "error, so no other dose can be compared with it. Remove those that are computed from it.");
      }
      deviation = Math.sqrt(variance);
      for (int index = 0; index < sample.tileCount(); index++) {
        Vectors.affine(deviates.get(index), 1 / deviation, 0, sample.tile(index).size(), deviates.get(index));
      }
    }

    /** A row's log weight moves log s by w (z^2 - 1) / (2 W), and log s moves a row's log density by z^2 - 1. */
    void addInfluence(Adjoint inLogDensity, TileVector influence) {
      double[] adjoint = sample.newScratch();
      double[] excess = sample.newScratch();
      double inLogDeviation = sample.sum(tile -> inLogDensity.values(tile, adjoint), tile -> excess(tile, excess));
      for (int index = 0; index < sample.tileCount(); index++) {
        Tile tile = sample.tile(index);
        Vectors.multiply(excess(tile, excess), tile.weight(), tile.size(), excess);
        Vectors.addScaled(excess, inLogDeviation / (2 * totalWeight), tile.size(), influence.reserve(tile));
      }
      mean.addInfluence((tile, out) -> {
        inLogDensity.write(tile, out);
        Vectors.multiply(out, deviates.get(tile.index()), tile.size(), out);
        Vectors.affine(out, 1 / deviation, 0, tile.size(), out);
      }, influence);
    }

    private double[] excess(Tile tile, double[] out) {
      Vectors.multiply(deviates.get(tile.index()), deviates.get(tile.index()), tile.size(), out);
      Vectors.affine(out, 1, -1, tile.size(), out);
      return out;
    }
  }
}
