package org.pelate.internal.model;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Bands;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.RiskSets;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Gram;
import org.pelate.internal.numeric.Vectors;

/**
 * The chance of not yet being censored: Kaplan and Meier's, or that of a Cox model with Breslow's ties. In the letters
 * of {@link Hazards}, a row's chance is exp(-r sum h) over the slots before its time or the horizon.
 */
final class Censoring implements Model, Newton.Likelihood {
  /** A combination of columns with less than this share of the information, such as a stratum's, is left out. */
  private static final double NO_INFORMATION = 1e-10;

  private final Sample sample;
  private final List<Predictor> scores;
  private final Population population;
  private final Censoring full;
  private final RiskSets sets;
  /** Null for Kaplan and Meier. */
  private final Design design;
  private final Newton newton;
  private final Hazards hazards;
  private final Bands<Pass> bands;
  private final double[] beta;
  private final TileVector[] chances;
  private Cholesky information;
  private double[][] meansAtRisk;

  /** The base weights from the scores are the v. {@code full} is this model fitted to the whole sample, or null. */
  Censoring(Sample sample, List<Predictor> scores, Censoring full, Convergence convergence) {
    this.sample = sample;
    this.scores = scores;
    this.full = full;
    population = new Population(sample, scores);
    sets = sample.table().riskSets();
    design = sample.table().dropout();
    beta = new double[design == null ? 0 : design.count() + 1];
    newton = design == null ? null : new Newton(this, beta.length, convergence);
    hazards = new Hazards(sample);
    bands = sample.bands(sample.layout().tiles(), Pass::new);
    chances = new TileVector[sample.layout().cells().horizonCount()];
    Arrays.setAll(chances, horizon -> new TileVector(sample.layout()));
  }

  /** The chance of being seen at a horizon, for the rows that are. */
  Predictor chance(int horizon) {
    return new Chance(horizon);
  }

  @Override
  public String name() {
    return "censoring model";
  }

  @Override
  public int iterations() {
    return newton == null ? 1 : newton.iterations();
  }

  @Override
  public void fit() {
    hazards.weigh(population);
    if (newton != null) {
      information = newton.fit(name(), beta, full == null ? null : full.beta, full == null ? null : full.information,
          sample.layout().rowCount());
    }
    measureHazards(beta);
    hazards.measureExponents();
    bands.run(Pass::predict);
  }

  @Override
  public void evaluate(double[] at, double[] score, Cholesky factor) {
    measureHazards(at);
    Pass total = bands.sum(Pass::sumScores, (all, pass) -> Vectors.addScaled(pass.sums, 1, beta.length, all.sums));
    System.arraycopy(total.sums, 0, score, 0, beta.length);
    if (factor != null) {
      factorInformation(factor);
    }
  }

  @Override
  public void addLeverage(TileVector leverage) {
    bands.run((pass, ofBand) -> pass.addLeverage(ofBand, leverage));
  }

  private void measureHazards(double[] at) {
    if (design != null) {
      bands.run((pass, ofBand) -> pass.findRisks(at, ofBand));
    }
    hazards.measure();
  }

  /** The sum of v r (cumulative hazard) x x' over the rows, less that of D m m' over the slots, where x has mean m. */
  private void factorInformation(Cholesky factor) {
    double[][] lower = bands.sum(Pass::sumInformation, (all, pass) -> all.gram.add(pass.gram)).gram.lower();
    double floor = NO_INFORMATION * lower[0][0];
    meansAtRisk = meansAtRisk == null ? new double[beta.length][sets.slotCount()] : meansAtRisk;
    sample.workers().each(beta.length, this::findMeansAtRisk);
    sample.workers().each(beta.length, j -> {
      Cancellation.check();
      for (int k = 0; k <= j; k++) {
        lower[j][k] -= Vectors.dot(meansAtRisk[j], meansAtRisk[k], sets.slotCount());
      }
    });
    factor.factor(lower, beta.length, floor);
  }

  /** Column j's m, times the root of D. */
  private void findMeansAtRisk(int j) {
    double[] means = meansAtRisk[j];
    double[] scratch = sample.newScratch();
    Arrays.fill(means, 0);
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      hazards.addAtRisk(tile, Vectors.column(tile.covariates(), design.first(), design.count(), j), scratch, means);
    }
    sets.sumFromEnd(means);
    Arrays.setAll(means, slot -> hazards.perRisk(means[slot], slot) * Math.sqrt(hazards.lost[slot]));
  }

  /** One thread's passes over some tiles, with their working space and their sums. */
  private final class Pass {
    private final double[] scratch = sample.newScratch();
    private final double[] sums = new double[beta.length];
    private Gram gram;

    void findRisks(double[] at, int[] ofBand) {
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        Vectors.linear(tile.covariates(), design.first(), design.count(), at, tile.size(), scratch);
        Response.LOG.mean(scratch, tile.size(), hazards.risks.reserve(tile));
      }
    }

    /** The score is the sum of x times the martingale residual. */
    void sumScores(int[] ofBand) {
      Arrays.fill(sums, 0);
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        hazards.martingaleResiduals(tile, scratch);
        addProducts(tile, sums);
      }
    }

    void sumInformation(int[] ofBand) {
      gram = gram == null ? new Gram(design.count(), scratch.length) : gram;
      gram.clear();
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        hazards.expected(tile, hazards.cumulative, scratch);
        gram.add(scratch, tile.covariates(), design.first(), design.count(), tile.size());
      }
    }

    void predict(int[] ofBand) {
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        for (int horizon = 0; horizon < chances.length && sample.layout().isSeen(index, horizon); horizon++) {
          hazards.lookUp(tile, hazards.exponents, hazards.lastBefore(tile, horizon), scratch);
          Vectors.multiply(scratch, hazards.risks(tile), tile.size(), scratch);
          Vectors.affine(scratch, -1, 0, tile.size(), scratch);
          Response.LOG.mean(scratch, tile.size(), chances[horizon].reserve(tile));
        }
      }
    }

    /** A row's share of the last risk set that matters. */
    void addLeverage(int[] ofBand, TileVector leverage) {
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        hazards.lookUp(tile, hazards.atRisk, hazards.lastBefore(tile, chances.length - 1), scratch);
        Vectors.divide(hazards.risks(tile), scratch, tile.size(), scratch);
        Vectors.addProduct(scratch, hazards.weights.get(index), tile.size(), leverage.reserve(tile));
      }
    }

    /** The chain runs back from the chances to the hazards and the coefficients, then to v, and then to the scores. */
    void addInfluence(int horizon, Predictor.Adjoint adjoint, TileVector influence) {
      double[] slopes = throughChances(horizon, adjoint);
      TileVector inWeights = new TileVector(sample.layout());
      Vectors.addScaled(throughSums(hazards.slopesOfExponents(slopes), inWeights), 1, sums.length, sums);
      if (design != null) {
        throughCoefficients(sums, inWeights);
      }
      inWeights.addTo(sample, influence);
      // A population has working space, so cells that come here at once cannot share one.
      new Population(sample, scores)
          .addInfluence(Layout.ANY, inWeights::write, (tile, out) -> Arrays.fill(out, 0), influence);
    }

    /** Returns a statistic's slope in each slot's h, and sums its gradient in beta at fixed h. */
    private double[] throughChances(int horizon, Predictor.Adjoint adjoint) {
      double[] slopes = new double[sets.slotCount()];
      double[] inExponent = sample.newScratch();
      for (int index : sample.layout().seen(sample.layout().tiles(), horizon)) {
        Tile tile = sample.tile(index);
        int last = hazards.lastBefore(tile, horizon);
        adjoint.write(tile, inExponent);
        double[] slots = hazards.slots(tile);
        for (int i = 0; i < tile.size(); i++) {
          int slot = Math.min(last, (int) slots[i]);
          double slope = -inExponent[i] * chances[horizon].get(index)[i] * hazards.risks(tile)[i];
          slopes[slot] += slope;
          scratch[i] = slope * hazards.exponents[slot];
        }
        addProducts(tile, sums);
      }
      sets.sumFromEnd(slopes);
      return slopes;
    }

    /** Adds each row's effect on a statistic through the slots' sums, and returns its gradient in beta through them. */
    private double[] throughSums(Hazards.Slopes slopes, TileVector inWeights) {
      sets.sumFromStart(slopes.inPresent());
      sets.sumFromStart(slopes.inAtRisk());
      double[] gradient = new double[beta.length];
      for (int index = 0; index < sample.tileCount(); index++) {
        Tile tile = sample.tile(index);
        double[] weights = hazards.weights.get(index);
        hazards.lookUp(tile, slopes.inLost(), sets.slotCount(), scratch);
        Vectors.multiply(scratch, hazards.censored(tile), tile.size(), scratch);
        Vectors.addProduct(scratch, weights, tile.size(), inWeights.reserve(tile));
        hazards.lookUp(tile, slopes.inPresent(), sets.slotCount(), scratch);
        Vectors.addProduct(scratch, weights, tile.size(), inWeights.get(index));
        hazards.expected(tile, slopes.inAtRisk(), scratch);
        Vectors.addScaled(scratch, 1, tile.size(), inWeights.get(index));
        addProducts(tile, gradient);
      }
      return gradient;
    }

    /**
     * Adds each row's score residual times inverse(information) gradient. With z that combination of the columns, it is
     * z times the martingale residual, less the effect on sum(hazard x the slot's total of v r z).
     */
    private void throughCoefficients(double[] gradient, TileVector inWeights) {
      information.solve(gradient);
      double[] z = sample.newScratch();
      double[] totals = new double[sets.slotCount()];
      for (int index = 0; index < sample.tileCount(); index++) {
        Tile tile = sample.tile(index);
        Vectors.linear(tile.covariates(), design.first(), design.count(), gradient, tile.size(), z);
        hazards.martingaleResiduals(tile, scratch);
        Vectors.addProduct(scratch, z, tile.size(), inWeights.get(index));
        hazards.addAtRisk(tile, z, scratch, totals);
      }
      sets.sumFromEnd(totals);
      Vectors.affine(totals, -1, 0, totals.length, totals);
      throughSums(hazards.slopesOfHazards(totals), inWeights);
    }

    /** Adds the transposed covariates, if there are any, times {@code scratch}. */
    private void addProducts(Tile tile, double[] out) {
      if (design != null) {
        Vectors.addProducts(scratch, tile.covariates(), design.first(), design.count(), tile.size(), out);
      }
    }
  }

  private final class Chance implements Predictor {
    private final int horizon;

    Chance(int horizon) {
      this.horizon = horizon;
    }

    @Override
    public String description() {
      return "the fitted values of the " + name();
    }

    @Override
    public double[] values(Tile tile) {
      return chances[horizon].get(tile.index());
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {
      new Pass().addInfluence(horizon, adjoint, influence);
    }
  }
}
