package org.pelate.internal.model;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Gram;
import org.pelate.internal.numeric.Vectors;

/**
 * Which combinations of a design's coefficients one arm can identify. Where it cannot, as when a level occurs in
 * other arms only, we take the solution whose linear predictor varies least over the whole sample. That choice does not
 * depend on column order or contrasts.
 */
public final class ArmSpan {
  /** In whitened coordinates, a combination whose mean square in the arm is below this is absent from it. */
  private static final double ABSENT = 1e-11;
  /** The overlap population gives a level of one arm this little weight, or less, once its scores have settled. */
  private static final double OUTSIDE_POPULATION = 1e-4;

  private final Sample sample;
  private final Design design;
  private final int[] tiles;
  private final int size;
  private final Gram gram;
  private final Cholesky factor;
  private final double[] scratch;
  private double[][] absent;
  private double[][] absentCovariances;
  private Cholesky absentFactor;

  /** {@code tiles} are the arm's. */
  public ArmSpan(Sample sample, Design design, int[] tiles) {
    this.sample = sample;
    this.design = design;
    this.tiles = tiles;
    size = design.count() + 1;
    gram = new Gram(design.count(), sample.layout().capacity());
    factor = new Cholesky(size);
    scratch = sample.newScratch();
  }

  /** Factors X'WX over the arm, under these weights. */
  public void measure(Function<Tile, double[]> weights) {
    gram.clear();
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      gram.add(weights.apply(tile), tile.covariates(), design.first(), design.count(), tile.size());
    }
    absent = factor.factor(gram.lower(), size, ABSENT * gram.get(0, 0)) < size ? factor.nullSpace() : null;
    if (absent != null) {
      measureAbsent();
    }
  }

  /** The user's columns that take part in a combination that is constant in this arm, but not in a population. */
  public List<String> unidentifiedColumns(Function<Tile, double[]> populationWeights) {
    Set<String> names = new LinkedHashSet<>();
    for (int k = 0; absent != null && k < absent.length; k++) {
      double inPopulation = 0;
      double inSample = 0;
      for (int index = 0; index < sample.tileCount(); index++) {
        Tile tile = sample.tile(index);
        Vectors.linear(tile.covariates(), design.first(), design.count(), absent[k], tile.size(), scratch);
        Vectors.multiply(scratch, scratch, tile.size(), scratch);
        inPopulation += Vectors.dot(scratch, populationWeights.apply(tile), tile.size());
        inSample += Vectors.dot(scratch, tile.weight(), tile.size());
      }
      if (inPopulation > OUTSIDE_POPULATION * inSample) {
        names.addAll(design.involved(absent[k]));
      }
    }
    return List.copyOf(names);
  }

  Cholesky factor() {
    return factor;
  }

  /** With N the absent combinations and C the whole sample's covariance, subtracts N inverse(N'CN) N'C beta. */
  void chooseSolution(double[] beta) {
    if (absent != null) {
      Vectors.addScaled(combine(absentCovariances, beta), -1, size, beta);
    }
  }

  /**
   * Differentiates {@link #chooseSolution}, for the full sample: adds the effect of the weights on the choice, and
   * leaves in {@code gradient} the part that acts through the arm's own estimating equations.
   */
  void addInfluence(double[] beta, double[] gradient, TileVector influence) {
    if (absent == null) {
      return;
    }
    double[] shift = combine(absent, gradient);
    Vectors.addScaled(covarianceTimes(shift), -1, size, gradient);
    // The full sample's columns have mean 0, so dropping the intercept centres a linear predictor.
    double[] slopes = beta.clone();
    slopes[0] = 0;
    shift[0] = 0;
    double[] eta = sample.newScratch();
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      Vectors.linear(tile.covariates(), design.first(), design.count(), slopes, tile.size(), eta);
      Vectors.linear(tile.covariates(), design.first(), design.count(), shift, tile.size(), scratch);
      Vectors.multiply(eta, scratch, tile.size(), eta);
      Vectors.multiply(eta, tile.weight(), tile.size(), eta);
      Vectors.addScaled(eta, -1, tile.size(), influence.reserve(tile));
    }
  }

  private void measureAbsent() {
    absentCovariances = new double[absent.length][];
    double[][] products = new double[absent.length][absent.length];
    for (int j = 0; j < absent.length; j++) {
      absentCovariances[j] = covarianceTimes(absent[j]);
      for (int k = 0; k <= j; k++) {
        products[j][k] = Vectors.dot(absentCovariances[j], absent[k], size);
      }
    }
    absentFactor = new Cholesky(absent.length);
    absentFactor.factor(products, absent.length, ABSENT * sample.layout().rowCount());
  }

  /** N inverse(N'CN) times the inner products of the rows with the vector. */
  private double[] combine(double[][] rows, double[] vector) {
    double[] amounts = new double[absent.length];
    for (int k = 0; k < amounts.length; k++) {
      amounts[k] = Vectors.dot(rows[k], vector, size);
    }
    absentFactor.solve(amounts);
    double[] combination = new double[size];
    for (int k = 0; k < amounts.length; k++) {
      Vectors.addScaled(absent[k], amounts[k], size, combination);
    }
    return combination;
  }

  /** The centred cross-products of the whole sample, times a vector of coefficients. */
  private double[] covarianceTimes(double[] vector) {
    double[] products = new double[size];
    double[] totals = new double[size];
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      double[][] x = tile.covariates();
      Vectors.linear(x, design.first(), design.count(), vector, tile.size(), scratch);
      Vectors.multiply(scratch, tile.weight(), tile.size(), scratch);
      Vectors.addProducts(scratch, x, design.first(), design.count(), tile.size(), products);
      Vectors.addProducts(tile.weight(), x, design.first(), design.count(), tile.size(), totals);
    }
    Vectors.addScaled(totals, -products[0] / totals[0], size, products);
    return products;
  }
}
