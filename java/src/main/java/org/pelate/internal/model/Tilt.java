package org.pelate.internal.model;

import java.util.Arrays;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Bands;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.guard.Names;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Vectors;

/**
 * An exponential tilt, or entropy balancing (Hainmueller 2012): the h = exp(beta'z), with z = (1, u), under which the
 * case weights w keep their total and give each column u the mean 0. It maximises sum(w) beta_0 - sum(w h), which is
 * concave. The likelihood's own weights suit a small correction, and put a large shift on a few extreme rows.
 */
final class Tilt implements Model, Predictor, Newton.Likelihood {
  /** beta_0 is the weights' divergence from w, and one row with all the weight among e^30 would not have this. */
  private static final double LARGEST_DIVERGENCE = 30;
  /** The most by which the weights may miss a mean, in the columns' units, which are about standard deviations. */
  private static final double LEAST_TOLERANCE = 1e-6;

  private final Sample sample;
  private final String name;
  private final List<Predictor> columns;
  private final Tilt full;
  private final double tolerance;
  private final Newton newton;
  private final Bands<Pass> bands;
  private final double[] beta;
  private final TileVector fitted;
  private Cholesky information;
  private double totalWeight;

  /** {@code full} is this tilt of the whole sample, to start from; null when this is that. */
  Tilt(Sample sample, String name, List<Predictor> columns, Tilt full, Convergence convergence) {
    this.sample = sample;
    this.name = name;
    this.columns = columns;
    this.full = full;
    tolerance = Math.max(LEAST_TOLERANCE, 100 * convergence.tolerance());
    beta = new double[columns.size() + 1];
    newton = new Newton(this, beta.length, convergence);
    bands = sample.bands(sample.layout().tiles(), Pass::new);
    fitted = new TileVector(sample.layout());
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String description() {
    return "the " + name;
  }

  @Override
  public int iterations() {
    return newton.iterations();
  }

  @Override
  public double[] values(Tile tile) {
    return fitted.get(tile.index());
  }

  @Override
  public void fit() {
    totalWeight = sample.sum(Tile::weight, tile -> Vectors.indicator(true));
    information = newton.fit(name, beta, full == null ? null : full.beta, full == null ? null : full.information,
        totalWeight);
    double[] misses = new double[beta.length];
    evaluate(beta, misses, null);
    if (!Arrays.stream(misses).allMatch(miss -> Math.abs(miss) <= tolerance * totalWeight)) {
      throw noSolution();
    }
  }

  @Override
  public void evaluate(double[] at, double[] score, Cholesky factor) {
    Pass total = bands.sum((pass, ofBand) -> pass.evaluate(at, ofBand, factor != null), Pass::add);
    if (at[0] > LARGEST_DIVERGENCE && total.sums[0] <= 2 * totalWeight) {
      throw noSolution();
    }
    Vectors.affine(total.sums, -1, 0, beta.length, score);
    score[0] += totalWeight;
    if (factor != null) {
      Newton.factorInformation(total.gram().lower(), beta.length, factor);
    }
  }

  /**
   * With a the statistic's derivative in h, and c = inverse(information) sum(a h z), a row's log weight adds
   * w (c_0 - h c'z). Its value of column k moves the statistic by beta_k h (a - w c'z) - c_k w h.
   */
  @Override
  public void addInfluence(Adjoint adjoint, TileVector influence) {
    double[] c = new double[beta.length];
    TileVector inPredictor = new TileVector(sample.layout());
    for (int index : sample.layout().tiles()) {
      Tile tile = sample.tile(index);
      double[] own = adjoint.values(tile, inPredictor.reserve(tile));
      Vectors.multiply(own, values(tile), tile.size(), own);
      Vectors.addProducts(own, Predictor.columns(columns, tile), 0, columns.size(), tile.size(), c);
    }
    information.solve(c);
    double[] scratch = sample.newScratch();
    for (int index : sample.layout().tiles()) {
      Tile tile = sample.tile(index);
      Vectors.linear(Predictor.columns(columns, tile), 0, columns.size(), c, tile.size(), scratch);
      Vectors.multiply(scratch, values(tile), tile.size(), scratch);
      Vectors.multiply(scratch, tile.weight(), tile.size(), scratch);
      Vectors.addScaled(scratch, -1, tile.size(), inPredictor.get(index));
      Vectors.addScaled(scratch, -1, tile.size(), influence.reserve(tile));
      Vectors.addScaled(tile.weight(), c[0], tile.size(), influence.get(index));
    }
    for (int k = 0; k < columns.size(); k++) {
      int position = k + 1;
      columns.get(k).addInfluence((tile, out) -> {
        Vectors.multiply(tile.weight(), values(tile), tile.size(), out);
        Vectors.affine(out, -c[position], 0, tile.size(), out);
        Vectors.addScaled(inPredictor.get(tile.index()), beta[position], tile.size(), out);
      }, influence);
    }
  }

  @Override
  public void addLeverage(TileVector leverage) {
    double[][] roots = information.inverseRoot();
    bands.run((pass, ofBand) -> pass.addLeverage(roots, ofBand, leverage));
  }

  private PelateException noSolution() {
    List<String> names = columns.stream().map(Predictor::description).distinct().toList();
    return new PelateException(Code.CALIBRATION, "The " + name + " has no solution: no positive weights give the study "
        + "those of " + Names.listed(names) + " at once. Its rows are too unlike the target's. Check the units and "
        + "codes, and that the shares of a category add up to 1, or leave some out.");
  }

  /** One thread's passes over some tiles, with their working space and their sums. */
  private final class Pass extends BandSums {
    private final double[] scratch = sample.newScratch();
    private final double[] tilted = sample.newScratch();

    Pass() {
      super(beta.length, columns.size(), sample.layout());
    }

    /** Sums w h z, and w h z z' if the information is wanted. */
    void evaluate(double[] at, int[] ofBand, boolean withInformation) {
      start(withInformation);
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        double[][] u = Predictor.columns(columns, tile);
        Vectors.linear(u, 0, u.length, at, tile.size(), scratch);
        Response.LOG.mean(scratch, tile.size(), fitted.reserve(tile));
        Vectors.multiply(tile.weight(), values(tile), tile.size(), tilted);
        Vectors.addProducts(tilted, u, 0, u.length, tile.size(), sums);
        if (withInformation) {
          gram().add(tilted, u, 0, u.length, tile.size());
        }
      }
    }

    void addLeverage(double[][] roots, int[] ofBand, TileVector leverage) {
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        Cholesky.quadraticForms(roots, Predictor.columns(columns, tile), 0, tile.size(), tilted, scratch);
        Vectors.multiply(tile.weight(), values(tile), tile.size(), tilted);
        Vectors.addProduct(tilted, scratch, tile.size(), leverage.reserve(tile));
      }
    }
  }
}
