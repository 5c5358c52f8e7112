package org.pelate.internal.model;

import java.util.Arrays;
import java.util.function.Function;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Gram;
import org.pelate.internal.numeric.Vectors;

/**
 * A generalised linear model under a sample's case weights: of being in an arm or of being seen, on all rows, or of
 * the outcome in one arm. It predicts for every row.
 */
final class Glm implements Model, Predictor, Newton.Likelihood {
  private final Sample sample;
  private final Form form;
  private final Glm full;
  private final int first;
  private final int count;
  private final int[] tiles;
  private final Response response;
  private final ArmSpan span;
  private final Newton newton;
  private final Gram gram;
  private final double[] beta;
  private final TileVector fitted;
  private final TileVector divided;
  private final double[] eta;
  private final double[] score;
  private final double[] curvature;
  private Cholesky information;
  private boolean constant;

  /**
   * What is modelled, and on which rows.
   *
   * @param predicted what messages call the observed values
   * @param divisor what the case weights are divided by, or null
   */
  record Form(String name, String predicted, Design design, Response response, int[] tiles,
      Function<Tile, double[]> observed, boolean ofOutcome, Predictor divisor) {}

  /** {@code full} is this model fitted to the whole sample, to start from; null when this is that fit. */
  Glm(Sample sample, Form form, Glm full, Convergence convergence) {
    this.sample = sample;
    this.form = form;
    this.full = full;
    first = form.design().first();
    count = form.design().count();
    response = form.response();
    Layout layout = sample.layout();
    tiles = form.tiles();
    span = form.ofOutcome() ? new ArmSpan(sample, form.design(), tiles) : null;
    newton = response == Response.IDENTITY ? null : new Newton(this, count + 1, convergence);
    gram = newton == null ? null : new Gram(count, layout.capacity());
    beta = new double[count + 1];
    fitted = new TileVector(layout);
    divided = new TileVector(layout);
    eta = sample.newScratch();
    score = sample.newScratch();
    curvature = sample.newScratch();
  }

  @Override
  public String name() {
    return form.name();
  }

  @Override
  public String description() {
    return "the fitted values of the " + form.name();
  }

  @Override
  public int iterations() {
    return constant ? 0 : newton == null ? 1 : newton.iterations();
  }

  @Override
  public double[] values(Tile tile) {
    return fitted.get(tile.index());
  }

  @Override
  public void fit() {
    constant = fitConstant();
    if (constant) {
      return;
    }
    for (int k = 0; form.divisor() != null && k < tiles.length; k++) {
      Tile tile = sample.tile(tiles[k]);
      Vectors.divide(tile.weight(), form.divisor().values(tile), tile.size(), divided.reserve(tile));
    }
    if (span != null) {
      span.measure(this::weight);
    }
    if (newton == null) {
      solveLeastSquares();
    } else {
      information = newton.fit(name(), beta, full == null ? null : full.beta, full == null ? null : full.information,
          sample.layout().rowCount(tiles));
    }
    if (span != null) {
      span.chooseSolution(beta);
    }
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      predict(tile, tile.covariates(), beta);
    }
  }

  @Override
  public void evaluate(double[] at, double[] total, Cholesky factor) {
    Arrays.fill(total, 0);
    if (factor != null) {
      gram.clear();
    }
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      double[][] x = tile.covariates();
      double[] mean = scoreRows(tile, x, at);
      Vectors.addProducts(score, x, first, count, tile.size(), total);
      if (factor != null) {
        response.curvature(eta, mean, score, weight(tile), tile.size(), curvature);
        gram.add(curvature, x, first, count, tile.size());
      }
    }
    if (response.isBinary() && classifiesEveryRow()) {
      throw new PelateException(Code.SEPARATION, "Complete separation in the " + form.name()
          + ": its covariates together predict the " + form.predicted()
          + " without error. Use fewer or coarser covariates.");
    }
    if (factor != null) {
      Newton.factorInformation(gram.lower(), count + 1, factor);
    }
  }

  /** With g the statistic's gradient in beta and H the information, row j adds its score times x'inverse(H) g. */
  @Override
  public void addInfluence(Adjoint adjoint, TileVector influence) {
    if (constant) {
      return;
    }
    double[] gradient = new double[count + 1];
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      adjoint.write(tile, score);
      double[] mean = predict(tile, tile.covariates(), beta);
      response.slope(eta, mean, tile.size(), curvature);
      Vectors.multiply(score, curvature, tile.size(), score);
      Vectors.addProducts(score, tile.covariates(), first, count, tile.size(), gradient);
    }
    if (span != null) {
      span.addInfluence(beta, gradient, influence);
    }
    information.solve(gradient);
    TileVector inWeights = form.divisor() == null ? influence : new TileVector(sample.layout());
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      scoreRows(tile, tile.covariates(), beta);
      Vectors.linear(tile.covariates(), first, count, gradient, tile.size(), eta);
      Vectors.addProduct(score, eta, tile.size(), inWeights.reserve(tile));
    }
    if (form.divisor() != null) {
      inWeights.addTo(sample, influence);
      form.divisor().addInfluenceAsDivisor(tiles, inWeights::write, influence);
    }
  }

  @Override
  public void addLeverage(TileVector leverage) {
    if (constant) {
      return;
    }
    double[][] roots = information.inverseRoot();
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      double[] mean = scoreRows(tile, tile.covariates(), beta);
      response.curvature(eta, mean, score, weight(tile), tile.size(), curvature);
      Cholesky.quadraticForms(roots, tile.covariates(), first, tile.size(), eta, score);
      Vectors.addProduct(curvature, score, tile.size(), leverage.reserve(tile));
    }
  }

  @Override
  public int separatedRows() {
    if (span == null || !response.isBinary() || constant) {
      return 0;
    }
    int rows = 0;
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      double[] mean = values(tile);
      for (int i = 0; i < tile.size(); i++) {
        rows += mean[i] * (1 - mean[i]) < 1e-5 ? 1 : 0;
      }
    }
    return rows;
  }

  private void solveLeastSquares() {
    Arrays.fill(beta, 0);
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      Vectors.multiply(weight(tile), observed(tile), tile.size(), score);
      Vectors.addProducts(score, tile.covariates(), first, count, tile.size(), beta);
    }
    information = span.factor();
    information.solve(beta);
  }

  /** An arm whose outcomes are all equal, such as one without events, predicts that value for everyone. */
  private boolean fitConstant() {
    double value = Double.NaN;
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      double[] y = observed(tile);
      for (int i = 0; i < tile.size(); i++) {
        if (y[i] != value && !Double.isNaN(value)) {
          return false;
        }
        value = y[i];
      }
    }
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      Arrays.fill(fitted.reserve(tile), value);
    }
    return true;
  }

  /** Coefficients that classify every row prove that the likelihood has no maximum. */
  private boolean classifiesEveryRow() {
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      double[] y = observed(tile);
      double[] mean = values(tile);
      for (int i = 0; i < tile.size(); i++) {
        if (!(Math.abs(y[i] - mean[i]) < 0.49) || y[i] * (1 - y[i]) != 0) {
          return false;
        }
      }
    }
    return true;
  }

  private double[] observed(Tile tile) {
    return form.observed().apply(tile);
  }

  private double[] weight(Tile tile) {
    return form.divisor() == null ? tile.weight() : divided.get(tile.index());
  }

  private double[] predict(Tile tile, double[][] x, double[] at) {
    double[] mean = fitted.reserve(tile);
    Vectors.linear(x, first, count, at, tile.size(), eta);
    response.mean(eta, tile.size(), mean);
    return mean;
  }

  private double[] scoreRows(Tile tile, double[][] x, double[] at) {
    double[] mean = predict(tile, x, at);
    response.score(eta, mean, observed(tile), weight(tile), tile.size(), score);
    return mean;
  }
}
