package org.pelate.internal.model;

import java.util.Arrays;
import org.pelate.internal.data.RiskSets;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Vectors;

/**
 * The hazards of censoring in the slots of the {@link RiskSets}, and the ways between rows and slots. With v a row's
 * weight, r its relative risk, and D and R a slot's sums of v over the censored and of v r over those at risk, the
 * hazard is D / R. It has no working space, so several threads may read it.
 */
final class Hazards {
  /** By slot: D, R, D / R, and the running sum of f(D / R) that {@link Censoring} describes. */
  final double[] lost;
  final double[] atRisk;
  final double[] rates;
  final double[] cumulative;
  /** By row: v, and r unless it is 1. */
  final TileVector weights;
  final TileVector risks;

  private final Sample sample;
  private final RiskSets sets;
  /** Whether they are Cox's, and not Kaplan and Meier's. */
  private final boolean proportional;

  Hazards(Sample sample) {
    this.sample = sample;
    proportional = sample.table().dropout() != null;
    sets = sample.table().riskSets();
    lost = new double[sets.slotCount()];
    atRisk = new double[lost.length];
    rates = new double[lost.length];
    cumulative = new double[lost.length];
    weights = new TileVector(sample.layout());
    risks = new TileVector(sample.layout());
  }

  /** Takes the population's base weights as the v, and sums D. */
  void weigh(Population population) {
    Arrays.fill(lost, 0);
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      population.baseWeights(tile, weights.reserve(tile));
      addBySlot(tile, weights.get(index), censored(tile), lost);
    }
  }

  /** Finds the hazards under the present r. */
  void measure() {
    Arrays.fill(atRisk, 0);
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      addBySlot(tile, weights.get(index), risks(tile), atRisk);
    }
    sets.sumFromEnd(atRisk);
    for (int slot = 0; slot < lost.length; slot++) {
      rates[slot] = perRisk(lost[slot], slot);
      cumulative[slot] = proportional || rates[slot] == 0 ? rates[slot]
          : -StrictMath.log1p(-Math.min(1 - 1e-15, rates[slot]));
    }
    sets.sumFromStart(cumulative);
  }

  /** Writes v (censored - r cumulative hazard). */
  void martingaleResiduals(Tile tile, double[] out) {
    expected(tile, cumulative, out);
    Vectors.affine(out, -1, 0, tile.size(), out);
    Vectors.addProduct(weights.get(tile.index()), censored(tile), tile.size(), out);
  }

  /** Writes v r times the value at each row's own slot. */
  void expected(Tile tile, double[] bySlot, double[] out) {
    lookUp(tile, bySlot, lost.length, out);
    Vectors.multiply(out, risks(tile), tile.size(), out);
    Vectors.multiply(out, weights.get(tile.index()), tile.size(), out);
  }

  /** Writes the value at each row's slot, or at the last one if that is earlier. */
  void lookUp(Tile tile, double[] bySlot, int last, double[] out) {
    double[] slots = slots(tile);
    for (int i = 0; i < tile.size(); i++) {
      out[i] = bySlot[Math.min(last, (int) slots[i])];
    }
  }

  /** Adds v r times each row's value to its slot. */
  void addAtRisk(Tile tile, double[] values, double[] scratch, double[] bySlot) {
    Vectors.multiply(weights.get(tile.index()), risks(tile), tile.size(), scratch);
    addBySlot(tile, scratch, values, bySlot);
  }

  /** A slot at which nobody in this sample was censored plays no part. */
  double perRisk(double value, int slot) {
    return lost[slot] > 0 ? value / atRisk[slot] : 0;
  }

  int lastBefore(Tile tile, int horizon) {
    return sets.lastBefore()[sets.stratumOfCell()[sample.layout().cell(tile.index())]][horizon];
  }

  double[] slots(Tile tile) {
    return tile.fixed(sample.table().slots());
  }

  double[] censored(Tile tile) {
    return tile.fixed(sample.table().slots() + 1);
  }

  double[] risks(Tile tile) {
    return proportional ? risks.get(tile.index()) : Vectors.indicator(true);
  }

  private void addBySlot(Tile tile, double[] values, double[] factors, double[] bySlot) {
    double[] slots = slots(tile);
    for (int i = 0; i < tile.size(); i++) {
      bySlot[(int) slots[i]] += values[i] * factors[i];
    }
  }
}
