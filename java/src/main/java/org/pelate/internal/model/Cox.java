package org.pelate.internal.model;

import java.util.Arrays;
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
import org.pelate.internal.numeric.Vectors;

/** A Cox model with Breslow's ties, in the letters of {@link Hazards}. Without a design, every row has r = 1. */
final class Cox implements Newton.Likelihood {
  /** A combination of columns with less than this share of the information, such as a stratum's, is left out. */
  private static final double NO_INFORMATION = 1e-10;

  final Hazards hazards;
  private final Sample sample;
  private final Form form;
  private final Population population;
  private final Cox full;
  private final RiskSets sets;
  private final Design design;
  /** Null unless it is fitted to some rows and predicts for all. */
  private final ArmSpan span;
  private final Newton newton;
  private final Bands<Pass> bands;
  private final double[] beta;
  private Cholesky information;
  private double[][] meansAtRisk;

  /**
   * What is modelled, and on which rows.
   *
   * @param design null for no covariates
   * @param scores the base weights from these are the v
   */
  record Form(String name, Design design, RiskSets sets, int[] tiles, Population.Scores scores) {}

  /** {@code full} is this model fitted to the whole sample, or null. */
  Cox(Sample sample, Form form, Cox full, Convergence convergence) {
    this.sample = sample;
    this.form = form;
    this.full = full;
    population = new Population(sample, form.scores());
    sets = form.sets();
    design = form.design();
    boolean extrapolates = design != null && form.tiles().length < sample.layout().tiles().length;
    span = extrapolates ? new ArmSpan(sample, design, form.tiles()) : null;
    beta = new double[design == null ? 0 : design.count() + 1];
    newton = design == null ? null : new Newton(this, beta.length, convergence);
    hazards = new Hazards(sample, sets, form.tiles(), design != null);
    bands = sample.bands(form.tiles(), Pass::new);
  }

  boolean hasCovariates() {
    return design != null;
  }

  int iterations() {
    return newton == null ? 1 : newton.iterations();
  }

  /** Finds the hazards, and the relative risk of every row. */
  void fit() {
    hazards.weigh(population);
    if (newton != null) {
      information = newton.fit(form.name(), beta, full == null ? null : full.beta,
          full == null ? null : full.information, sample.layout().rowCount(form.tiles()));
    }
    if (span == null) {
      measureHazards(beta);
      return;
    }
    span.findAbsent(Tile::weight, full == null ? null : full.span);
    span.chooseSolution(beta);
    new Pass().findRisks(beta, sample.layout().allTiles());
    hazards.measure();
  }

  @Override
  public void evaluate(double[] at, double[] score, Cholesky factor) {
    measureHazards(at);
    Pass total = bands.sum(Pass::sumScores, Pass::add);
    System.arraycopy(total.sums, 0, score, 0, beta.length);
    if (factor != null) {
      factorInformation(factor);
    }
  }

  /**
   * Adds what each row's log weight does to a statistic through the model. The chain runs back from the hazards and the
   * coefficients to v, and then to the scores.
   *
   * @param inSums its derivatives in the slots' sums; they are changed
   * @param inLogRisks its derivative in each row's log r, at fixed hazards
   */
  void addInfluence(Hazards.Slopes inSums, TileVector inLogRisks, TileVector influence) {
    Pass pass = new Pass();
    TileVector inWeights = new TileVector(sample.layout());
    double[] gradient = pass.throughSums(inSums, inWeights);
    if (design != null) {
      for (int index : sample.layout().allTiles()) {
        Tile tile = sample.tile(index);
        Vectors.addProducts(inLogRisks.reserve(tile), tile.covariates(), design.first(), design.count(), tile.size(),
            gradient);
      }
      if (span != null) {
        span.addInfluence(beta, gradient, influence);
      }
      pass.throughCoefficients(gradient, inWeights);
    }
    inWeights.addTo(sample, influence);
    // A population has working space, so cells that come here at once cannot share one.
    new Population(sample, form.scores())
        .addInfluence(Layout.ANY, inWeights::write, (tile, out) -> Arrays.fill(out, 0), influence);
  }

  /** Adds each row's expected events times the variance of its log r, which is about its hat value. */
  void addLeverage(TileVector leverage) {
    double[][] roots = information.inverseRoot();
    bands.run((pass, ofBand) -> pass.addLeverage(roots, ofBand, leverage));
  }

  private void measureHazards(double[] at) {
    if (design != null) {
      bands.run((pass, ofBand) -> pass.findRisks(at, ofBand));
    }
    hazards.measure();
  }

  /** The sum of v r (cumulative hazard) x x' over the rows, less that of D m m' over the slots, where x has mean m. */
  private void factorInformation(Cholesky factor) {
    double[][] lower = bands.sum(Pass::sumInformation, Pass::add).gram().lower();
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
    for (int index : form.tiles()) {
      Tile tile = sample.tile(index);
      hazards.addAtRisk(tile, Vectors.column(tile.covariates(), design.first(), design.count(), j), scratch, means);
    }
    sets.sumFromEnd(means);
    Arrays.setAll(means, slot -> hazards.perRisk(means[slot], slot) * Math.sqrt(hazards.marked[slot]));
  }

  /** One thread's passes over some tiles, with their working space and their sums. */
  private final class Pass extends BandSums {
    private final double[] scratch = sample.newScratch();

    Pass() {
      super(beta.length, beta.length - 1, sample.layout());
    }

    void findRisks(double[] at, int[] ofBand) {
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        Vectors.linear(tile.covariates(), design.first(), design.count(), at, tile.size(), scratch);
        Response.LOG.mean(scratch, tile.size(), hazards.risks.reserve(tile));
      }
    }

    /** The score is the sum of x times the martingale residual. */
    void sumScores(int[] ofBand) {
      start(false);
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        hazards.martingaleResiduals(tile, scratch);
        addProducts(tile, sums);
      }
    }

    void sumInformation(int[] ofBand) {
      start(true);
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        hazards.expected(tile, hazards.cumulative, scratch);
        gram().add(scratch, tile.covariates(), design.first(), design.count(), tile.size());
      }
    }

    void addLeverage(double[][] roots, int[] ofBand, TileVector leverage) {
      double[] variances = sample.newScratch();
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        Cholesky.quadraticForms(roots, tile.covariates(), design.first(), tile.size(), scratch, variances);
        hazards.expected(tile, hazards.cumulative, scratch);
        Vectors.addProduct(scratch, variances, tile.size(), leverage.reserve(tile));
      }
    }

    /** Adds each row's effect on a statistic through the slots' sums, and returns its gradient in beta through them. */
    double[] throughSums(Hazards.Slopes slopes, TileVector inWeights) {
      sets.sumFromStart(slopes.inPresent());
      sets.sumFromStart(slopes.inAtRisk());
      double[] gradient = new double[beta.length];
      for (int index : form.tiles()) {
        Tile tile = sample.tile(index);
        double[] weights = hazards.weights.get(index);
        hazards.lookUp(tile, slopes.inMarked(), sets.slotCount(), scratch);
        Vectors.multiply(scratch, sets.marks(tile), tile.size(), scratch);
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
    void throughCoefficients(double[] gradient, TileVector inWeights) {
      information.solve(gradient);
      double[] z = sample.newScratch();
      double[] totals = new double[sets.slotCount()];
      for (int index : form.tiles()) {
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
}
