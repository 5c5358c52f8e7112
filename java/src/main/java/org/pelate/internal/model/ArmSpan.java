package org.pelate.internal.model;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.pelate.internal.data.Bands;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Regressors;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Average;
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
  /** A combination with this mean square in a few of the arm's rows is surely not absent. */
  private static final double PRESENT = 1e-4;
  private static final int SCREENED_ROWS_PER_COLUMN = 3;

  private final Sample sample;
  private final Design design;
  private final int[] tiles;
  private final int size;
  private final int screenedOfTile;
  private final Regressors regressors;
  private final Bands<Gram> bands;
  private final Cholesky factor;
  private final double[] scratch;
  /** The screened rows' weights, and then their columns. */
  private double[][] screened;
  private Gram screenedProducts;
  private Boolean passesScreen;
  private double[][] suspectValues = new double[0][];
  private double[][] absent;
  private double[][] absentCovariances;
  private Cholesky absentFactor;

  /** {@code tiles} are the arm's. */
  public ArmSpan(Sample sample, Design design, int[] tiles) {
    this.sample = sample;
    this.design = design;
    this.tiles = tiles;
    size = design.count() + 1;
    screenedOfTile = Math.min(Vectors.TILE, SCREENED_ROWS_PER_COLUMN * size / tiles.length + 1);
    bands = sample.bands(tiles, () -> new Gram(design.count(), sample.layout().capacity()));
    regressors = new Regressors(design, sample.layout());
    factor = new Cholesky(size);
    scratch = sample.newScratch();
  }

  /** Factors X'WX over the arm, under these weights, and finds what is absent from it. */
  public void measure(Function<Tile, double[]> weights) {
    Gram gram = bands.sum((ofBand, itsTiles) -> {
      ofBand.clear();
      for (int index : itsTiles) {
        Tile tile = sample.tile(index);
        ofBand.add(weights.apply(tile), tile.covariates(), design.first(), design.count(), tile.size());
      }
    }, Gram::add);
    setAbsent(factor.factor(gram.lower(), size, ABSENT * gram.get(0, 0)) < size ? factor.nullSpace() : null);
  }

  /** {@code whole} is the whole sample's span, or null if this is that. */
  void findAbsent(Function<Tile, double[]> weights, ArmSpan whole) {
    if (whole == null) {
      measure(weights);
    } else {
      screen(weights, whole);
    }
  }

  /**
   * Finds what is absent without X'WX, which costs O(n p^2). A combination that is absent from the arm is absent from
   * the first few rows of each tile too, so those leave a few suspects, and only they are tried on all rows. A
   * deletion seldom touches those rows, and then they leave no suspect unless they did in the {@code whole} sample.
   */
  private void screen(Function<Tile, double[]> weights, ArmSpan whole) {
    boolean untouched = true;
    for (int k = 0; untouched && k < tiles.length; k++) {
      untouched = sample.tile(tiles[k]).keepsFirst(screenedOfTile);
    }
    boolean suspected = !(untouched && whole.passesScreen()) && leavesSuspects(weights, factor);
    setAbsent(suspected ? absentAmong(factor.nullSpace(), weights) : null);
  }

  /**
   * What a population has that this arm lacks.
   *
   * @param columns the user's, that take part in a combination that is constant in the arm but not in the population
   * @param share of the population's weight, in the rows that differ from the arm in such a combination
   */
  public record Unmatched(List<String> columns, double share) {}

  public Unmatched unmatched(Function<Tile, double[]> populationWeights) {
    Set<String> names = new LinkedHashSet<>();
    TileVector differs = new TileVector(sample.layout());
    for (int k = 0; absent != null && k < absent.length; k++) {
      double inPopulation = 0;
      double inSample = 0;
      for (int index = 0; index < sample.tileCount(); index++) {
        Tile tile = sample.tile(index);
        Vectors.linear(tile.covariates(), design.first(), design.count(), absent[k], tile.size(), scratch);
        Vectors.multiply(scratch, scratch, tile.size(), scratch);
        inPopulation += Vectors.dot(scratch, populationWeights.apply(tile), tile.size());
        inSample += Vectors.dot(scratch, tile.weight(), tile.size());
        Vectors.addScaled(scratch, 1, tile.size(), differs.reserve(tile));
      }
      if (inPopulation > OUTSIDE_POPULATION * inSample) {
        names.addAll(design.involved(absent[k]));
      }
    }
    Average share = new Average();
    for (int index = 0; !names.isEmpty() && index < sample.tileCount(); index++) {
      double[] weights = populationWeights.apply(sample.tile(index));
      for (int i = 0; i < sample.tile(index).size(); i++) {
        share.add(weights[i], differs.get(index)[i] > PRESENT ? 1 : 0);
      }
    }
    return new Unmatched(List.copyOf(names), names.isEmpty() ? 0 : share.mean());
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
  synchronized void addInfluence(double[] beta, double[] gradient, TileVector influence) {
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
    for (int index : sample.layout().tiles()) {
      Tile tile = sample.tile(index);
      Vectors.linear(tile.covariates(), design.first(), design.count(), slopes, tile.size(), eta);
      Vectors.linear(tile.covariates(), design.first(), design.count(), shift, tile.size(), scratch);
      Vectors.multiply(eta, scratch, tile.size(), eta);
      Vectors.multiply(eta, tile.weight(), tile.size(), eta);
      Vectors.addScaled(eta, -1, tile.size(), influence.reserve(tile));
    }
  }

  private synchronized boolean passesScreen() {
    if (passesScreen == null) {
      passesScreen = !leavesSuspects(Tile::weight, new Cholesky(size));
    }
    return passesScreen;
  }

  private boolean leavesSuspects(Function<Tile, double[]> weights, Cholesky into) {
    Gram gram = firstRowsProducts(weights);
    return into.factor(gram.lower(), size, PRESENT * gram.get(0, 0)) < size;
  }

  /** The rows are packed together first, since many tiles of a few rows each would make slow cross-products. */
  private Gram firstRowsProducts(Function<Tile, double[]> weights) {
    int room = Math.min(Vectors.TILE, screenedOfTile * tiles.length);
    if (screened == null) {
      screened = new double[size][room];
      screenedProducts = new Gram(design.count(), room);
    }
    screenedProducts.clear();
    int packed = 0;
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      int rows = Math.min(screenedOfTile, tile.size());
      if (packed + rows > room) {
        screenedProducts.add(screened[0], screened, 1, design.count(), packed);
        packed = 0;
      }
      double[][] x = tile.covariates();
      for (int j = 0; j < size; j++) {
        System.arraycopy(j == 0 ? weights.apply(tile) : x[design.first() + j - 1], 0, screened[j], packed, rows);
      }
      packed += rows;
    }
    screenedProducts.add(screened[0], screened, 1, design.count(), packed);
    return screenedProducts;
  }

  /** A basis of the suspects' combinations that are absent from the arm, or null. */
  private double[][] absentAmong(double[][] suspects, Function<Tile, double[]> weights) {
    int count = suspects.length;
    if (suspectValues.length < count) {
      suspectValues = new double[count][scratch.length];
    }
    Gram products = new Gram(count, suspectValues[0].length);
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      double[][] x = tile.covariates();
      for (int k = 0; k < count; k++) {
        Vectors.linear(x, design.first(), design.count(), suspects[k], tile.size(), suspectValues[k]);
      }
      products.add(weights.apply(tile), suspectValues, 0, count, tile.size());
    }
    double[][] withoutIntercept = new double[count][];
    Arrays.setAll(withoutIntercept, k -> Arrays.copyOfRange(products.lower()[k + 1], 1, k + 2));
    if (factor.factor(withoutIntercept, count, ABSENT * products.get(0, 0)) == count) {
      return null;
    }
    return Arrays.stream(factor.nullSpace()).map(amounts -> sum(amounts, suspects)).toArray(double[][]::new);
  }

  private void setAbsent(double[][] basis) {
    absent = basis;
    if (absent == null) {
      return;
    }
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
    return sum(amounts, absent);
  }

  private double[] sum(double[] amounts, double[][] vectors) {
    double[] combination = new double[size];
    for (int k = 0; k < amounts.length; k++) {
      Vectors.addScaled(vectors[k], amounts[k], size, combination);
    }
    return combination;
  }

  /** The centred cross-products of the whole sample, times a vector of coefficients. */
  private double[] covarianceTimes(double[] vector) {
    double[] products = new double[size];
    double total = 0;
    double sum = 0;
    // The first pass finds the linear predictor's mean, and the second takes it out.
    double[] centred = vector.clone();
    regressors.start(centred);
    for (int index : sample.layout().tiles()) {
      Tile tile = sample.tile(index);
      regressors.linear(tile, tile.covariates(), scratch);
      sum += Vectors.dot(scratch, tile.weight(), tile.size());
      total += Vectors.sum(tile.weight(), tile.size());
    }
    centred[0] -= sum / total;
    regressors.start(centred);
    for (int index : sample.layout().tiles()) {
      Tile tile = sample.tile(index);
      double[][] x = tile.covariates();
      regressors.linear(tile, x, scratch);
      Vectors.multiply(scratch, tile.weight(), tile.size(), scratch);
      regressors.addProducts(tile, x, scratch);
    }
    regressors.products(products);
    return products;
  }
}
