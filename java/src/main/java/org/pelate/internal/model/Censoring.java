package org.pelate.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pelate.internal.data.Bands;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.RiskSets;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Vectors;

/**
 * The chance of not yet being censored: Kaplan and Meier's, or that of a Cox model stratified by arm. In the letters of
 * {@link Hazards}, a row's chance is exp(-r H), where H is the sum of h over the earlier slots.
 */
public final class Censoring implements Model {
  private static final String NAME = "censoring model";

  private final Sample sample;
  private final RiskSets sets;
  private final Cox cox;
  private final Hazards hazards;
  private final Bands<double[]> bands;
  /** By horizon; none over a whole follow-up. */
  private final TileVector[] chances;

  /** The rows are weighted as the scores say. {@code full} is the whole sample's model, or null. */
  Censoring(Sample sample, Population.Scores scores, Censoring full, Convergence convergence) {
    this.sample = sample;
    Layout layout = sample.layout();
    sets = sample.table().censoring();
    cox = new Cox(sample, new Cox.Form(NAME, sample.table().dropout(), sets, layout.tiles(), scores),
        full == null ? null : full.cox, convergence);
    hazards = cox.hazards;
    bands = sample.bands(layout.tiles(), sample::newScratch);
    chances = new TileVector[layout.cells().points().atHorizons() ? layout.cells().setCount() : 0];
    Arrays.setAll(chances, horizon -> new TileVector(layout));
  }

  /** By horizon: the chance of being seen there, for the rows that are. */
  List<Predictor> chances() {
    return IntStream.range(0, chances.length).<Predictor>mapToObj(Chance::new).toList();
  }

  /** Each row's r. */
  public double[] risks(Tile tile) {
    return hazards.risks(tile);
  }

  /** The slot whose H gives a cell's chances just before a time. */
  public int slotBefore(int cell, double time) {
    return sets.slotBefore(sets.stratumOfCell()[cell], time);
  }

  public double exponent(int slot) {
    return hazards.exponents[slot];
  }

  /**
   * Adds what each row's log weight does to a statistic through this model.
   *
   * @param inExponents its derivative in each slot's H; it is changed
   * @param inLogRisks its derivative in each row's log r
   */
  public void addInfluence(double[] inExponents, TileVector inLogRisks, TileVector influence) {
    sets.sumFromEnd(inExponents);
    cox.addInfluence(hazards.slopesOfExponents(inExponents), inLogRisks, influence);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public int iterations() {
    return cox.iterations();
  }

  @Override
  public void fit() {
    cox.fit();
    hazards.measureExponents();
    bands.run(this::predict);
  }

  /** A row's share of the last risk set that matters. */
  @Override
  public void addLeverage(TileVector leverage) {
    if (chances.length == 0) {
      cox.addLeverage(leverage);
      return;
    }
    bands.run((scratch, ofBand) -> {
      for (int index : ofBand) {
        Tile tile = sample.tile(index);
        hazards.lookUp(tile, hazards.atRisk, lastBefore(tile, chances.length - 1), scratch);
        Vectors.divide(hazards.risks(tile), scratch, tile.size(), scratch);
        Vectors.addProduct(scratch, hazards.weights.get(index), tile.size(), leverage.reserve(tile));
      }
    });
  }

  private void predict(double[] scratch, int[] ofBand) {
    for (int index : ofBand) {
      Tile tile = sample.tile(index);
      for (int horizon = 0; horizon < chances.length && sample.layout().isSeen(index, horizon); horizon++) {
        hazards.lookUp(tile, hazards.exponents, lastBefore(tile, horizon), scratch);
        Vectors.multiply(scratch, hazards.risks(tile), tile.size(), scratch);
        Vectors.affine(scratch, -1, 0, tile.size(), scratch);
        Response.LOG.mean(scratch, tile.size(), chances[horizon].reserve(tile));
      }
    }
  }

  private int lastBefore(Tile tile, int horizon) {
    return slotBefore(sample.layout().cell(tile.index()), sample.layout().cells().points().time(horizon));
  }

  private final class Chance implements Predictor {
    private final int horizon;

    Chance(int horizon) {
      this.horizon = horizon;
    }

    @Override
    public String description() {
      return "the fitted values of the " + NAME;
    }

    @Override
    public double[] values(Tile tile) {
      return chances[horizon].get(tile.index());
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {
      double[] inExponents = new double[sets.slotCount()];
      TileVector inLogRisks = new TileVector(sample.layout());
      double[] inChances = sample.newScratch();
      for (int index : sample.layout().seen(sample.layout().tiles(), horizon)) {
        Tile tile = sample.tile(index);
        int last = lastBefore(tile, horizon);
        adjoint.write(tile, inChances);
        double[] slots = sets.slots(tile);
        double[] out = inLogRisks.reserve(tile);
        for (int i = 0; i < tile.size(); i++) {
          int slot = Math.min(last, (int) slots[i]);
          double slope = -inChances[i] * values(tile)[i] * risks(tile)[i];
          inExponents[slot] += slope;
          out[i] = slope * exponent(slot);
        }
      }
      Censoring.this.addInfluence(inExponents, inLogRisks, influence);
    }
  }
}
