package org.pelate.internal.model;

import java.util.Arrays;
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
 * The chance of not yet being censored. With v a row's weight, r its relative risk, and D and R a slot's sums of v over
 * the censored and of v r over those at risk, the hazard is D / R. A row's chance is exp(-r sum f(D / R)) over the
 * slots before its time or the horizon: f is -log(1 - x) for Kaplan and Meier, and x for Cox with Breslow's baseline.
 */
final class Censoring implements Model, Newton.Likelihood {
  /** A combination of columns with less than this share of the information, such as a stratum's, is left out. */
  private static final double NO_INFORMATION = 1e-10;

  private final Sample sample;
  private final Population population;
  private final Censoring full;
  private final RiskSets sets;
  /** Null for Kaplan and Meier. */
  private final Design design;
  private final Newton newton;
  private final double[] beta;
  private final TileVector weights;
  private final TileVector risks;
  private final TileVector[] chances;
  private final double[] lost;
  private final double[] atRisk;
  private final double[] hazards;
  private final double[] cumulative;
  private final double[] scratch;
  private Cholesky information;
  private double[][] meansAtRisk;

  /** The population's base weights are the v. {@code full} is this model fitted to the whole sample, or null. */
  Censoring(Sample sample, Population population, Censoring full, Convergence convergence) {
    this.sample = sample;
    this.population = population;
    this.full = full;
    sets = sample.table().riskSets();
    design = sample.table().dropout();
    beta = new double[design == null ? 0 : design.count() + 1];
    newton = design == null ? null : new Newton(this, beta.length, convergence);
    weights = new TileVector(sample.layout());
    risks = new TileVector(sample.layout());
    chances = new TileVector[sample.layout().cells().horizonCount()];
    Arrays.setAll(chances, horizon -> new TileVector(sample.layout()));
    lost = new double[sets.slotCount()];
    atRisk = new double[lost.length];
    hazards = new double[lost.length];
    cumulative = new double[lost.length];
    scratch = sample.newScratch();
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
    Arrays.fill(lost, 0);
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      population.baseWeights(tile, weights.reserve(tile));
      addBySlot(tile, weights.get(index), censored(tile), lost);
    }
    if (newton != null) {
      information = newton.fit(name(), beta, full == null ? null : full.beta, full == null ? null : full.information,
          sample.layout().rowCount());
    }
    measureHazards(beta);
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      for (int horizon = 0; horizon < chances.length && sample.layout().isSeen(index, horizon); horizon++) {
        double[] chance = chances[horizon].reserve(tile);
        lookUp(tile, cumulative, lastBefore(tile, horizon), scratch);
        Vectors.multiply(scratch, risks(tile), tile.size(), scratch);
        Vectors.affine(scratch, -1, 0, tile.size(), scratch);
        Response.LOG.mean(scratch, tile.size(), chance);
      }
    }
  }

  /** The score is the sum of x times the martingale residual. */
  @Override
  public void evaluate(double[] at, double[] score, Cholesky factor) {
    measureHazards(at);
    Arrays.fill(score, 0);
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      martingaleResiduals(tile, scratch);
      Vectors.addProducts(scratch, tile.covariates(), design.first(), design.count(), tile.size(), score);
    }
    if (factor != null) {
      factorInformation(factor);
    }
  }

  /** A row's share of the last risk set that matters. */
  @Override
  public void addLeverage(TileVector leverage) {
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      lookUp(tile, atRisk, lastBefore(tile, chances.length - 1), scratch);
      Vectors.divide(risks(tile), scratch, tile.size(), scratch);
      Vectors.addProduct(scratch, weights.get(index), tile.size(), leverage.reserve(tile));
    }
  }

  private void measureHazards(double[] at) {
    Arrays.fill(atRisk, 0);
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      if (design != null) {
        Vectors.linear(tile.covariates(), design.first(), design.count(), at, tile.size(), scratch);
        Response.LOG.mean(scratch, tile.size(), risks.reserve(tile));
      }
      addBySlot(tile, weights.get(index), risks(tile), atRisk);
    }
    sets.sumFromEnd(atRisk);
    for (int slot = 0; slot < lost.length; slot++) {
      hazards[slot] = perRisk(lost[slot], slot);
      cumulative[slot] = design != null || hazards[slot] == 0 ? hazards[slot]
          : -StrictMath.log1p(-Math.min(1 - 1e-15, hazards[slot]));
    }
    sets.sumFromStart(cumulative);
  }

  /** The sum of v r (cumulative hazard) x x' over the rows, less that of D m m' over the slots, where x has mean m. */
  private void factorInformation(Cholesky factor) {
    meansAtRisk = meansAtRisk == null ? new double[beta.length][lost.length] : meansAtRisk;
    Arrays.stream(meansAtRisk).forEach(column -> Arrays.fill(column, 0));
    Gram gram = new Gram(design.count(), sample.layout().capacity());
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      double[][] x = tile.covariates();
      expected(tile, cumulative, scratch);
      gram.add(scratch, x, design.first(), design.count(), tile.size());
      Vectors.multiply(weights.get(index), risks(tile), tile.size(), scratch);
      for (int j = 0; j < beta.length; j++) {
        addBySlot(tile, scratch, j == 0 ? Vectors.indicator(true) : x[design.first() + j - 1], meansAtRisk[j]);
      }
    }
    double[][] lower = gram.lower();
    double floor = NO_INFORMATION * lower[0][0];
    for (int j = 0; j < beta.length; j++) {
      Cancellation.check();
      double[] column = meansAtRisk[j];
      sets.sumFromEnd(column);
      Arrays.setAll(column, slot -> perRisk(column[slot], slot) * Math.sqrt(lost[slot]));
      for (int k = 0; k <= j; k++) {
        lower[j][k] -= Vectors.dot(column, meansAtRisk[k], lost.length);
      }
    }
    factor.factor(lower, beta.length, floor);
  }

  /** Adds each row's effect on sum(slope x hazard) over the slots, and returns that sum's gradient in beta. */
  private double[] throughHazards(double[] slopes, TileVector inWeights) {
    double[] perLost = new double[lost.length];
    Arrays.setAll(perLost, slot -> perRisk(slopes[slot], slot));
    double[] perAtRisk = new double[lost.length];
    Vectors.multiply(perLost, hazards, lost.length, perAtRisk);
    sets.sumFromStart(perAtRisk);
    double[] gradient = new double[beta.length];
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      lookUp(tile, perLost, lost.length, scratch);
      Vectors.multiply(scratch, censored(tile), tile.size(), scratch);
      Vectors.addProduct(scratch, weights.get(index), tile.size(), inWeights.reserve(tile));
      expected(tile, perAtRisk, scratch);
      Vectors.affine(scratch, -1, 0, tile.size(), scratch);
      Vectors.addScaled(scratch, 1, tile.size(), inWeights.get(index));
      addToGradient(tile, gradient);
    }
    return gradient;
  }

  /**
   * Adds each row's score residual times inverse(information) gradient. With z that combination of the columns, it is z
   * times the martingale residual, less the effect on sum(hazard x the slot's total of v r z).
   */
  private void throughCoefficients(double[] gradient, TileVector inWeights) {
    information.solve(gradient);
    double[] z = sample.newScratch();
    double[] totals = new double[lost.length];
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      Vectors.linear(tile.covariates(), design.first(), design.count(), gradient, tile.size(), z);
      martingaleResiduals(tile, scratch);
      Vectors.addProduct(scratch, z, tile.size(), inWeights.get(index));
      Vectors.multiply(weights.get(index), risks(tile), tile.size(), scratch);
      addBySlot(tile, scratch, z, totals);
    }
    sets.sumFromEnd(totals);
    Vectors.affine(totals, -1, 0, totals.length, totals);
    throughHazards(totals, inWeights);
  }

  private void addToGradient(Tile tile, double[] gradient) {
    if (design != null) {
      Vectors.addProducts(scratch, tile.covariates(), design.first(), design.count(), tile.size(), gradient);
    }
  }

  /** Writes v (censored - r cumulative hazard). */
  private void martingaleResiduals(Tile tile, double[] out) {
    expected(tile, cumulative, out);
    Vectors.affine(out, -1, 0, tile.size(), out);
    Vectors.addProduct(weights.get(tile.index()), censored(tile), tile.size(), out);
  }

  /** Writes v r times the value at each row's own slot. */
  private void expected(Tile tile, double[] bySlot, double[] out) {
    lookUp(tile, bySlot, lost.length, out);
    Vectors.multiply(out, risks(tile), tile.size(), out);
    Vectors.multiply(out, weights.get(tile.index()), tile.size(), out);
  }

  /** Writes the value at each row's slot, or at the last one if that is earlier. */
  private void lookUp(Tile tile, double[] bySlot, int last, double[] out) {
    double[] slots = tile.fixed(sample.table().slots());
    for (int i = 0; i < tile.size(); i++) {
      out[i] = bySlot[Math.min(last, (int) slots[i])];
    }
  }

  private void addBySlot(Tile tile, double[] values, double[] factors, double[] bySlot) {
    double[] slots = tile.fixed(sample.table().slots());
    for (int i = 0; i < tile.size(); i++) {
      bySlot[(int) slots[i]] += values[i] * factors[i];
    }
  }

  /** A slot at which nobody in this sample was censored plays no part. */
  private double perRisk(double value, int slot) {
    return lost[slot] > 0 ? value / atRisk[slot] : 0;
  }

  private int lastBefore(Tile tile, int horizon) {
    return sets.lastBefore()[sets.stratumOfCell()[sample.layout().cell(tile.index())]][horizon];
  }

  private double[] censored(Tile tile) {
    return tile.fixed(sample.table().slots() + 1);
  }

  private double[] risks(Tile tile) {
    return design == null ? Vectors.indicator(true) : risks.get(tile.index());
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
      // The horizons share the model's working space.
      synchronized (Censoring.this) {
        runBackwards(adjoint, influence);
      }
    }

    /** The chain runs back from the chances to the hazards and the coefficients, then to v, and then to the scores. */
    private void runBackwards(Adjoint adjoint, TileVector influence) {
      double[] slopes = new double[lost.length];
      double[] direct = new double[beta.length];
      double[] inExponent = sample.newScratch();
      for (int index : sample.layout().seen(sample.layout().tiles(), horizon)) {
        Tile tile = sample.tile(index);
        int last = lastBefore(tile, horizon);
        adjoint.write(tile, inExponent);
        double[] slots = tile.fixed(sample.table().slots());
        for (int i = 0; i < tile.size(); i++) {
          int slot = Math.min(last, (int) slots[i]);
          double slope = -inExponent[i] * values(tile)[i] * risks(tile)[i];
          slopes[slot] += slope;
          scratch[i] = slope * cumulative[slot];
        }
        addToGradient(tile, direct);
      }
      sets.sumFromEnd(slopes);
      for (int slot = 0; design == null && slot < slopes.length; slot++) {
        slopes[slot] = slopes[slot] == 0 ? 0 : slopes[slot] / (1 - hazards[slot]);
      }
      TileVector inWeights = new TileVector(sample.layout());
      Vectors.addScaled(throughHazards(slopes, inWeights), 1, direct.length, direct);
      if (design != null) {
        throughCoefficients(direct, inWeights);
      }
      inWeights.addTo(sample, influence);
      population.addInfluence(Layout.ANY, inWeights::write, (tile, out) -> Arrays.fill(out, 0), influence);
    }
  }
}
