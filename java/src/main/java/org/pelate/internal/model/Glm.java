package org.pelate.internal.model;

import java.util.Arrays;
import java.util.function.Function;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Bands;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Regressors;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Normal;
import org.pelate.internal.numeric.Vectors;

/**
 * A generalised linear model under a sample's case weights: of being in an arm or of being seen, on all rows, or of
 * the outcome in one arm. It predicts for every row.
 */
public final class Glm implements Model, Predictor, Newton.Likelihood {
  private final Sample sample;
  private final Form form;
  private final Glm full;
  private final int size;
  private final int[] tiles;
  private final Response response;
  private final ArmSpan span;
  private final Newton newton;
  /** The model's own rows, and all rows. */
  private final Bands<Pass> own;
  private final Bands<Pass> everyone;
  private final double[] beta;
  private final TileVector fitted;
  private final TileVector divided;
  private TileVector complement;
  private Cholesky information;
  private boolean constant;

  /**
   * What is modelled, and on which rows.
   *
   * @param predicted what messages call the observed values
   * @param divisor what the case weights are divided by, or null
   */
  public record Form(String name, String predicted, Design design, Response response, int[] tiles,
      Function<Tile, double[]> observed, boolean ofOutcome, Predictor divisor) {
    Form interceptOnly() {
      return new Form(name, predicted, Design.intercept(), response, tiles, observed, ofOutcome, divisor);
    }
  }

  /** {@code full} is this model fitted to the whole sample, to start from; null when this is that fit. */
  Glm(Sample sample, Form form, Glm full, Convergence convergence) {
    this.sample = sample;
    this.form = form;
    this.full = full;
    size = form.design().count() + 1;
    response = form.response();
    Layout layout = sample.layout();
    tiles = form.tiles();
    span = form.ofOutcome() ? new ArmSpan(sample, form.design(), tiles) : null;
    boolean direct = response == Response.IDENTITY
        && (full == null || !Newton.beatsFactoring(size, layout.rowCount(tiles), convergence));
    newton = direct ? null : new Newton(this, size, convergence);
    own = sample.bands(tiles, Pass::new);
    everyone = sample.bands(layout.allTiles(), Pass::new);
    beta = new double[size];
    fitted = new TileVector(layout);
    divided = new TileVector(layout);
  }

  /** One less the fitted chances. Ask for it before the model is fitted. */
  Predictor complement() {
    complement = new TileVector(sample.layout());
    return new Predictor.Complement(this, complement);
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
      span.findAbsent(this::weight, newton == null || full == null ? null : full.span);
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
    everyone.run(Pass::predict);
  }

  @Override
  public void evaluate(double[] at, double[] score, Cholesky factor) {
    Pass total = own.sum((pass, ofBand) -> pass.evaluate(at, ofBand, factor != null), Pass::add);
    System.arraycopy(total.sums, 0, score, 0, size);
    if (response.isBinary() && classifiesEveryRow()) {
      throw new PelateException(Code.SEPARATION, "Complete separation in the " + form.name()
          + ": its covariates together predict the " + form.predicted()
          + " without error. Use fewer or coarser covariates.");
    }
    if (factor != null) {
      Newton.factorInformation(total.gram().lower(), size, factor);
    }
  }

  /** With g the statistic's gradient in beta and H the information, row j adds its score times x'inverse(H) g. */
  @Override
  public void addInfluence(Adjoint adjoint, TileVector influence) {
    if (constant) {
      return;
    }
    Pass pass = new Pass();
    double[] gradient = pass.gradient(adjoint);
    if (span != null) {
      span.addInfluence(beta, gradient, influence);
    }
    information.solve(gradient);
    TileVector inWeights = form.divisor() == null ? influence : new TileVector(sample.layout());
    pass.addScores(gradient, inWeights);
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
    own.run((pass, ofBand) -> pass.addLeverage(roots, ofBand, leverage));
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
    System.arraycopy(own.sum(Pass::sumOutcomes, Pass::add).sums, 0, beta, 0, size);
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

  /** One thread's passes over some tiles, with their working space and their sums. */
  private final class Pass extends BandSums {
    private final Regressors regressors = new Regressors(form.design(), sample.layout());
    private final double[] eta = sample.newScratch();
    private final double[] score = sample.newScratch();
    private final double[] curvature = sample.newScratch();

    Pass() {
      super(size, size - 1, sample.layout());
    }

    /** Sums the score, and the information if it is wanted. */
    void evaluate(double[] at, int[] ofBand, boolean withInformation) {
      start(withInformation);
      regressors.start(at);
      // A replicate starts where the whole sample ended, so those fitted values are known.
      boolean known = full != null && response != Response.PROBIT && Arrays.equals(at, full.beta);
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        double[][] x = tile.covariates();
        if (known) {
          tile.take(full.values(tile), fitted.reserve(tile));
        } else {
          regressors.linear(tile, x, eta);
          response.mean(eta, tile.size(), fitted.reserve(tile));
        }
        scoreRows(tile);
        regressors.addProducts(tile, x, score);
        if (withInformation) {
          response.curvature(eta, values(tile), score, weight(tile), tile.size(), curvature);
          gram().add(curvature, x, form.design().first(), size - 1, tile.size());
        }
      }
      regressors.products(sums);
    }

    /** Sums X'Wy. */
    void sumOutcomes(int[] ofBand) {
      start(false);
      regressors.start(beta);
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        Vectors.multiply(weight(tile), observed(tile), tile.size(), score);
        regressors.addProducts(tile, tile.covariates(), score);
      }
      regressors.products(sums);
    }

    void predict(int[] ofBand) {
      regressors.start(beta);
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        regressors.linear(tile, tile.covariates(), eta);
        response.mean(eta, tile.size(), fitted.reserve(tile));
        if (complement != null) {
          Vectors.affine(values(tile), -1, 1, tile.size(), complement.reserve(tile));
        }
      }
    }

    /** A statistic's gradient in beta. */
    double[] gradient(Adjoint adjoint) {
      regressors.start(beta);
      for (int index : sample.layout().allTiles()) {
        Tile tile = sample.tile(index);
        adjoint.write(tile, score);
        recall(tile);
        response.slope(eta, values(tile), tile.size(), curvature);
        Vectors.multiply(score, curvature, tile.size(), score);
        regressors.addProducts(tile, tile.covariates(), score);
      }
      regressors.products(sums);
      return sums;
    }

    /** Adds each row's score times a combination of its columns, after {@link #gradient}. */
    void addScores(double[] combination, TileVector out) {
      Regressors combined = new Regressors(form.design(), sample.layout());
      combined.start(combination);
      for (int index : tiles) {
        Tile tile = sample.tile(index);
        recall(tile);
        scoreRows(tile);
        combined.linear(tile, tile.covariates(), eta);
        Vectors.addProduct(score, eta, tile.size(), out.reserve(tile));
      }
    }

    void addLeverage(double[][] roots, int[] ofBand, TileVector leverage) {
      regressors.start(beta);
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        recall(tile);
        scoreRows(tile);
        response.curvature(eta, values(tile), score, weight(tile), tile.size(), curvature);
        Cholesky.quadraticForms(roots, tile.covariates(), form.design().first(), tile.size(), eta, score);
        Vectors.addProduct(curvature, score, tile.size(), leverage.reserve(tile));
      }
    }

    private void scoreRows(Tile tile) {
      response.score(eta, values(tile), observed(tile), weight(tile), tile.size(), score);
    }

    /** Finds the fit's linear predictor again. The other links' derivatives follow from the fitted values. */
    private void recall(Tile tile) {
      if (response == Response.PROBIT) {
        regressors.linear(tile, tile.covariates(), eta);
        Vectors.clamp(eta, Normal.BOUND, tile.size());
      }
    }
  }
}
