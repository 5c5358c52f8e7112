package org.pelate.internal.model;

import java.util.Arrays;
import org.pelate.internal.data.RiskSets;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Vectors;

/**
 * The hazards of being marked in the slots of some {@link RiskSets}, and the ways between rows and slots. A row has the
 * weight v and the relative risk r. In a slot, D is the sum of v over the marked, and N and R are the sums of v and
 * of v r over those at risk. It has no working space, so several threads may read it.
 */
final class Hazards {
  /** By slot: D, N and R. */
  final double[] marked;
  final double[] present;
  final double[] atRisk;
  /** The running sum of Breslow's hazards D / R, from which the Cox model's score is made. */
  final double[] cumulative;
  /**
   * The running sum of h = -log(1 - D / N) N / R. A row's chance is exp(-r sum h): Kaplan and Meier's product if all r
   * are equal. Breslow's exp(-r sum D / R) would be too large where many rows are marked at once.
   */
  final double[] exponents;
  /** By row: v, and r unless it is 1. */
  final TileVector weights;
  final TileVector risks;

  private final Sample sample;
  private final RiskSets sets;
  private final int[] tiles;
  /** Whether they are Cox's, and not Kaplan and Meier's. */
  private final boolean proportional;

  Hazards(Sample sample, RiskSets sets, int[] tiles, boolean proportional) {
    this.sample = sample;
    this.sets = sets;
    this.tiles = tiles;
    this.proportional = proportional;
    marked = new double[sets.slotCount()];
    atRisk = new double[marked.length];
    present = new double[marked.length];
    exponents = new double[marked.length];
    cumulative = new double[marked.length];
    weights = new TileVector(sample.layout());
    risks = new TileVector(sample.layout());
  }

  /** Takes the population's base weights as the v, and sums D and N. */
  void weigh(Population population) {
    Arrays.fill(marked, 0);
    Arrays.fill(present, 0);
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      population.baseWeights(tile, weights.reserve(tile));
      addBySlot(tile, weights.get(index), sets.marks(tile), marked);
      addBySlot(tile, weights.get(index), Vectors.indicator(true), present);
    }
    sets.sumFromEnd(present);
  }

  /** Finds R and Breslow's hazards under the present r. */
  void measure() {
    if (proportional) {
      Arrays.fill(atRisk, 0);
      for (int index : tiles) {
        Tile tile = sample.tile(index);
        addBySlot(tile, weights.get(index), risks(tile), atRisk);
      }
      sets.sumFromEnd(atRisk);
    } else {
      System.arraycopy(present, 0, atRisk, 0, present.length);
    }
    Arrays.setAll(cumulative, slot -> perRisk(marked[slot], slot));
    sets.sumFromStart(cumulative);
  }

  /** Finds the exponents, after {@link #measure}. */
  void measureExponents() {
    Arrays.setAll(exponents, slot -> perRisk(logDrop(slot) * present[slot], slot));
    sets.sumFromStart(exponents);
  }

  /** A statistic's derivatives in each slot's D, N and R. */
  record Slopes(double[] inMarked, double[] inPresent, double[] inAtRisk) {
    Slopes(int slots) {
      this(new double[slots], new double[slots], new double[slots]);
    }
  }

  /** Those of sum(amount h). */
  Slopes slopesOfExponents(double[] amounts) {
    Slopes slopes = new Slopes(amounts.length);
    for (int slot = 0; slot < amounts.length; slot++) {
      if (amounts[slot] != 0 && marked[slot] > 0) {
        double perRisk = amounts[slot] / atRisk[slot];
        double staying = present[slot] - marked[slot];
        slopes.inMarked[slot] = perRisk * present[slot] / staying;
        slopes.inPresent[slot] = perRisk * (logDrop(slot) - marked[slot] / staying);
        slopes.inAtRisk[slot] = -perRisk * logDrop(slot) * present[slot] / atRisk[slot];
      }
    }
    return slopes;
  }

  /** Those of sum(amount D / R). */
  Slopes slopesOfHazards(double[] amounts) {
    Slopes slopes = new Slopes(amounts.length);
    for (int slot = 0; slot < amounts.length; slot++) {
      slopes.inMarked[slot] = perRisk(amounts[slot], slot);
      slopes.inAtRisk[slot] = -slopes.inMarked[slot] * perRisk(marked[slot], slot);
    }
    return slopes;
  }

  /** Writes v (marked - r cumulative hazard). */
  void martingaleResiduals(Tile tile, double[] out) {
    expected(tile, cumulative, out);
    Vectors.affine(out, -1, 0, tile.size(), out);
    Vectors.addProduct(weights.get(tile.index()), sets.marks(tile), tile.size(), out);
  }

  /** Writes v r times the value at each row's own slot. */
  void expected(Tile tile, double[] bySlot, double[] out) {
    lookUp(tile, bySlot, marked.length, out);
    Vectors.multiply(out, risks(tile), tile.size(), out);
    Vectors.multiply(out, weights.get(tile.index()), tile.size(), out);
  }

  /** Writes the value at each row's slot, or at the last one if that is earlier. */
  void lookUp(Tile tile, double[] bySlot, int last, double[] out) {
    double[] slots = sets.slots(tile);
    for (int i = 0; i < tile.size(); i++) {
      out[i] = bySlot[Math.min(last, (int) slots[i])];
    }
  }

  /** Adds v r times each row's value to its slot. */
  void addAtRisk(Tile tile, double[] values, double[] scratch, double[] bySlot) {
    Vectors.multiply(weights.get(tile.index()), risks(tile), tile.size(), scratch);
    addBySlot(tile, scratch, values, bySlot);
  }

  /** A slot at which nobody in this sample was marked plays no part. */
  double perRisk(double value, int slot) {
    return marked[slot] > 0 ? value / atRisk[slot] : 0;
  }

  double[] risks(Tile tile) {
    return proportional ? risks.get(tile.index()) : Vectors.indicator(true);
  }

  /** -log(1 - D / N). Where all are marked, nobody is left to need it. */
  private double logDrop(int slot) {
    return marked[slot] > 0 ? -StrictMath.log1p(-Math.min(1 - 1e-15, marked[slot] / present[slot])) : 0;
  }

  private void addBySlot(Tile tile, double[] values, double[] factors, double[] bySlot) {
    double[] slots = sets.slots(tile);
    for (int i = 0; i < tile.size(); i++) {
      bySlot[(int) slots[i]] += values[i] * factors[i];
    }
  }
}
