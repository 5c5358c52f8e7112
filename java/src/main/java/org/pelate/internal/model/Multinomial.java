package org.pelate.internal.model;

import java.util.Arrays;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Bands;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Gram;
import org.pelate.internal.numeric.Vectors;

/**
 * The multinomial logit of three or more arms. Arm 0 has the linear predictor 0, and the coefficients of each later arm
 * form one block of beta. It runs on the same kernels and the same {@link Newton} as the logit.
 */
final class Multinomial implements Model, Newton.Likelihood {
  private final Sample sample;
  private final String name;
  private final Multinomial full;
  private final int first;
  private final int count;
  private final int arms;
  private final int size;
  private final Newton newton;
  private final Bands<Pass> bands;
  private final double[] beta;
  private final TileVector[] chances;
  private double[][] hessian;
  private Cholesky information;

  /** {@code full} is this model fitted to the whole sample, to start from; null when this is that fit. */
  Multinomial(Sample sample, String name, Design design, Multinomial full, Convergence convergence) {
    this.sample = sample;
    this.name = name;
    this.full = full;
    first = design.first();
    count = design.count();
    arms = sample.layout().cells().armCount();
    size = (arms - 1) * (count + 1);
    newton = new Newton(this, size, convergence);
    bands = sample.bands(sample.layout().tiles(), Pass::new);
    beta = new double[size];
    chances = new TileVector[arms];
    for (int arm = 0; arm < arms; arm++) {
      chances[arm] = new TileVector(sample.layout());
    }
  }

  /** The chance of being in an arm. */
  Predictor chance(int arm) {
    return new Chance(arm);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int iterations() {
    return newton.iterations();
  }

  @Override
  public void fit() {
    information = newton.fit(name, beta, full == null ? null : full.beta, full == null ? null : full.information,
        sample.layout().rowCount());
    bands.run(Pass::predict);
  }

  @Override
  public void evaluate(double[] at, double[] score, Cholesky factor) {
    Pass total = bands.sum((pass, ofBand) -> pass.sumScores(at, ofBand), Pass::add);
    System.arraycopy(total.sums, 0, score, 0, size);
    for (int arm = 0; arm < arms; arm++) {
      if (tellsApart(arm)) {
        throw new PelateException(Code.SEPARATION, "Complete separation in the " + name + ": its covariates together "
            + "predict the " + sample.layout().cells().describeArm(arm) + " without error. Use fewer or coarser ones.");
      }
    }
    if (factor != null) {
      measureInformation();
      Newton.factorInformation(hessian, size, factor);
    }
  }

  @Override
  public void addLeverage(TileVector leverage) {
    double[][] roots = information.inverseRoot();
    bands.run((pass, ofBand) -> pass.addLeverage(roots, ofBand, leverage));
  }

  /** Block (j, k) is X'WX with the weights w p_j (1[j = k] - p_k). */
  private void measureInformation() {
    hessian = hessian == null ? new double[size][size] : hessian;
    for (int j = 1; j < arms; j++) {
      for (int k = 1; k <= j; k++) {
        Gram gram = informationBlock(j, k);
        for (int row = 0; row <= count; row++) {
          for (int column = 0; column <= count; column++) {
            hessian[offset(j) + row][offset(k) + column] = gram.get(row, column);
          }
        }
      }
    }
  }

  private Gram informationBlock(int j, int k) {
    return bands.sum((pass, ofBand) -> pass.sumInformation(j, k, ofBand), Pass::add).gram();
  }

  /** Writes the derivative of arm j's chance in arm k's linear predictor. */
  private void chanceSlope(int j, int k, Tile tile, double[] out) {
    Vectors.affine(chances[k].get(tile.index()), -1, j == k ? 1 : 0, tile.size(), out);
    Vectors.multiply(out, chances[j].get(tile.index()), tile.size(), out);
  }

  /** Whether the chance of an arm is high in all of its rows and low in all others. */
  private boolean tellsApart(int arm) {
    for (int index : sample.layout().tiles()) {
      Tile tile = sample.tile(index);
      double[] chance = chances[arm].get(index);
      for (int i = 0; i < tile.size(); i++) {
        if (!(Math.abs(tile.isIn(arm)[i] - chance[i]) < 0.49)) {
          return false;
        }
      }
    }
    return true;
  }

  private int offset(int arm) {
    return (arm - 1) * (count + 1);
  }

  /** One thread's passes over some tiles, with their working space and their sums. */
  private final class Pass extends BandSums {
    private final double[] block = new double[count + 1];
    private final double[] eta = sample.newScratch();
    private final double[] scratch = sample.newScratch();

    Pass() {
      super(size, count, sample.layout());
    }

    void sumScores(double[] at, int[] ofBand) {
      start(false);
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        double[][] x = tile.covariates();
        findChances(tile, x, at);
        for (int arm = 1; arm < arms; arm++) {
          scoreRows(tile, arm);
          addToSums(arm, x, tile.size());
        }
      }
    }

    void sumInformation(int j, int k, int[] ofBand) {
      start(true);
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        chanceSlope(j, k, tile, scratch);
        Vectors.multiply(scratch, tile.weight(), tile.size(), scratch);
        gram().add(scratch, tile.covariates(), first, count, tile.size());
      }
    }

    void predict(int[] ofBand) {
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        findChances(tile, tile.covariates(), beta);
      }
    }

    /** The trace of each row's block of the hat matrix: for each root, the variance of its predictors over the arms. */
    void addLeverage(double[][] roots, int[] ofBand, TileVector leverage) {
      double[] mean = sample.newScratch();
      for (int index : ofBand) {
        for (double[] root : roots) {
          Tile tile = sample.tile(index);
          int n = tile.size();
          Arrays.fill(mean, 0);
          Arrays.fill(scratch, 0);
          for (int arm = 1; arm < arms; arm++) {
            linear(tile.covariates(), root, arm, n);
            Vectors.addProduct(chances[arm].get(index), eta, n, mean);
            Vectors.multiply(eta, eta, n, eta);
            Vectors.addProduct(chances[arm].get(index), eta, n, scratch);
          }
          Vectors.multiply(mean, mean, n, mean);
          Vectors.addScaled(mean, -1, n, scratch);
          Vectors.addProduct(scratch, tile.weight(), n, leverage.reserve(tile));
        }
      }
    }

    /** As for {@link Glm}, through one arm's chance, with a sum over the arms' linear predictors. */
    void addInfluence(int own, Predictor.Adjoint adjoint, TileVector influence) {
      for (int index : sample.layout().tiles()) {
        Tile tile = sample.tile(index);
        adjoint.write(tile, eta);
        for (int arm = 1; arm < arms; arm++) {
          chanceSlope(own, arm, tile, scratch);
          Vectors.multiply(scratch, eta, tile.size(), scratch);
          addToSums(arm, tile.covariates(), tile.size());
        }
      }
      information.solve(sums);
      for (int index : sample.layout().tiles()) {
        Tile tile = sample.tile(index);
        for (int arm = 1; arm < arms; arm++) {
          scoreRows(tile, arm);
          linear(tile.covariates(), sums, arm, tile.size());
          Vectors.addProduct(scratch, eta, tile.size(), influence.reserve(tile));
        }
      }
    }

    /** Each row's largest predictor is taken from all, so that no arm's number matters to the bound on exp. */
    private void findChances(Tile tile, double[][] x, double[] at) {
      int n = tile.size();
      double[] largest = scratch;
      Arrays.fill(largest, 0, n, 0);
      Arrays.fill(chances[0].reserve(tile), 0, n, 0);
      for (int arm = 1; arm < arms; arm++) {
        linear(x, at, arm, n);
        System.arraycopy(eta, 0, chances[arm].reserve(tile), 0, n);
        for (int i = 0; i < n; i++) {
          largest[i] = Math.max(largest[i], eta[i]);
        }
      }
      Arrays.fill(eta, 0, n, 0);
      for (TileVector chance : chances) {
        double[] values = chance.get(tile.index());
        Vectors.addScaled(largest, -1, n, values);
        Response.LOG.mean(values, n, values);
        Vectors.addScaled(values, 1, n, eta);
      }
      for (TileVector chance : chances) {
        Vectors.divide(chance.get(tile.index()), eta, n, chance.get(tile.index()));
      }
    }

    /** Sets {@code scratch} to the rows' scores in an arm's linear predictor. */
    private void scoreRows(Tile tile, int arm) {
      Response.LOGIT.score(eta, chances[arm].get(tile.index()), tile.isIn(arm), tile.weight(), tile.size(), scratch);
    }

    /** Sets {@code eta} to the covariates times an arm's block of the coefficients. */
    private void linear(double[][] x, double[] coefficients, int arm, int n) {
      System.arraycopy(coefficients, offset(arm), block, 0, count + 1);
      Vectors.linear(x, first, count, block, n, eta);
    }

    /** Adds the transposed covariates times {@code scratch} to an arm's block of the sums. */
    private void addToSums(int arm, double[][] x, int n) {
      System.arraycopy(sums, offset(arm), block, 0, count + 1);
      Vectors.addProducts(scratch, x, first, count, n, block);
      System.arraycopy(block, 0, sums, offset(arm), count + 1);
    }
  }

  private final class Chance implements Predictor {
    private final int own;

    Chance(int own) {
      this.own = own;
    }

    @Override
    public String description() {
      return "the fitted values of the " + name;
    }

    @Override
    public double[] values(Tile tile) {
      return chances[own].get(tile.index());
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {
      new Pass().addInfluence(own, adjoint, influence);
    }
  }
}
