package org.pelate.internal.model;

import java.util.Arrays;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Arm;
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
 * A generalised linear model under a sample's case weights: of the treatment on all rows, or of the outcome in one arm.
 * It predicts for every row.
 */
public final class Glm implements Predictor, Newton.Likelihood {
  /** Added to the information's diagonal, relative to its size, so that a separated or absent level cannot break it. */
  private static final double RIDGE = 1e-12;

  private final Sample sample;
  private final Form form;
  private final Glm full;
  private final int first;
  private final int count;
  private final int fromTile;
  private final int toTile;
  private final Response response;
  private final ArmSpan span;
  private final Newton newton;
  private final Gram gram;
  private final double[] beta;
  private final TileVector fitted;
  private final double[] eta;
  private final double[] score;
  private final double[] curvature;
  private Cholesky information;
  private boolean constant;

  /** What is modelled; {@code arm} is null for a propensity model. */
  record Form(String name, Design design, Response response, Arm arm) {}

  /** {@code full} is this model fitted to the whole sample, to start from; null when this is that fit. */
  Glm(Sample sample, Form form, Glm full, Convergence convergence) {
    this.sample = sample;
    this.form = form;
    this.full = full;
    first = form.design().first();
    count = form.design().count();
    response = form.response();
    Layout layout = sample.layout();
    fromTile = form.arm() == null ? 0 : layout.firstTile(form.arm());
    toTile = form.arm() == null ? layout.tileCount() : layout.endTile(form.arm());
    span = form.arm() == null ? null : new ArmSpan(sample, form.design(), form.arm());
    newton = response == Response.IDENTITY ? null : new Newton(this, count + 1, convergence);
    gram = newton == null ? null : new Gram(count, layout.capacity());
    beta = new double[count + 1];
    fitted = new TileVector(layout);
    eta = sample.newScratch();
    score = sample.newScratch();
    curvature = sample.newScratch();
  }

  public String name() {
    return form.name();
  }

  @Override
  public String description() {
    return "the fitted values of the " + form.name();
  }

  public int iterations() {
    return constant ? 0 : newton == null ? 1 : newton.iterations();
  }

  @Override
  public double[] values(Tile tile) {
    return fitted.get(tile.index());
  }

  void fit() {
    constant = span != null && fitConstant();
    if (constant) {
      return;
    }
    if (span != null) {
      span.measure();
    }
    if (newton == null) {
      solveLeastSquares();
    } else {
      maximise();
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
    for (int index = fromTile; index < toTile; index++) {
      Tile tile = sample.tile(index);
      double[][] x = tile.covariates();
      double[] mean = scoreRows(tile, x, at);
      Vectors.addProducts(score, x, first, count, tile.size(), total);
      if (factor != null) {
        response.curvature(eta, mean, score, tile.weight(), tile.size(), curvature);
        gram.add(curvature, x, first, count, tile.size());
      }
    }
    if (response.isBinary() && classifiesEveryRow()) {
      throw new PelateException(Code.SEPARATION, "Complete separation in the " + form.name()
          + ": its covariates together predict the " + (span == null ? "treatment" : "outcome")
          + " without error. Use fewer or coarser covariates.");
    }
    if (factor != null) {
      double ridge = RIDGE * gram.get(0, 0);
      for (int j = 0; j <= count; j++) {
        gram.lower()[j][j] += ridge;
      }
      factor.factor(gram.lower(), count + 1, ridge / 2);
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
    for (int index = fromTile; index < toTile; index++) {
      Tile tile = sample.tile(index);
      scoreRows(tile, tile.covariates(), beta);
      Vectors.linear(tile.covariates(), first, count, gradient, tile.size(), eta);
      Vectors.addProduct(score, eta, tile.size(), influence.reserve(tile));
    }
  }

  /** Adds each row's hat value. */
  void addLeverage(TileVector leverage) {
    if (constant) {
      return;
    }
    double[][] roots = information.inverseRoot();
    for (int index = fromTile; index < toTile; index++) {
      Tile tile = sample.tile(index);
      double[] mean = scoreRows(tile, tile.covariates(), beta);
      response.curvature(eta, mean, score, tile.weight(), tile.size(), curvature);
      Cholesky.quadraticForms(roots, tile.covariates(), first, tile.size(), eta, score);
      Vectors.addProduct(curvature, score, tile.size(), leverage.reserve(tile));
    }
  }

  /** For a binary outcome model, the rows of its arm that it fits with probability 0 or 1. */
  public int separatedRows() {
    int rows = 0;
    for (int index = fromTile; index < toTile && span != null && response.isBinary() && !constant; index++) {
      Tile tile = sample.tile(index);
      double[] mean = values(tile);
      for (int i = 0; i < tile.size(); i++) {
        rows += mean[i] * (1 - mean[i]) < 1e-5 ? 1 : 0;
      }
    }
    return rows;
  }

  private void maximise() {
    if (full == null) {
      Arrays.fill(beta, 0);
    } else {
      System.arraycopy(full.beta, 0, beta, 0, beta.length);
    }
    int rows = span == null ? sample.layout().rowCount() : sample.layout().rowCount(form.arm());
    if (!newton.maximise(beta, full == null ? null : full.information, rows)) {
      throw new PelateException(Code.CONVERGENCE, "The " + form.name() + " did not converge. Look for extreme values "
          + "among its covariates, use fewer of them, or raise max_iterations.");
    }
    if (full == null) {
      information = new Cholesky(count + 1);
      evaluate(beta, new double[count + 1], information);
    }
  }

  private void solveLeastSquares() {
    Arrays.fill(beta, 0);
    for (int index = fromTile; index < toTile; index++) {
      Tile tile = sample.tile(index);
      Vectors.multiply(tile.weight(), tile.outcome(), tile.size(), score);
      Vectors.addProducts(score, tile.covariates(), first, count, tile.size(), beta);
    }
    information = span.factor();
    information.solve(beta);
  }

  /** An arm whose outcomes are all equal, such as one without events, predicts that value for everyone. */
  private boolean fitConstant() {
    double value = Double.NaN;
    for (int index = fromTile; index < toTile; index++) {
      Tile tile = sample.tile(index);
      for (int i = 0; i < tile.size(); i++) {
        if (tile.outcome()[i] != value && !Double.isNaN(value)) {
          return false;
        }
        value = tile.outcome()[i];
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
    for (int index = fromTile; index < toTile; index++) {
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
    return span == null ? tile.treatment() : tile.outcome();
  }

  private double[] predict(Tile tile, double[][] x, double[] at) {
    double[] mean = fitted.reserve(tile);
    Vectors.linear(x, first, count, at, tile.size(), eta);
    response.mean(eta, tile.size(), mean);
    return mean;
  }

  private double[] scoreRows(Tile tile, double[][] x, double[] at) {
    double[] mean = predict(tile, x, at);
    response.score(eta, mean, observed(tile), tile.weight(), tile.size(), score);
    return mean;
  }
}
