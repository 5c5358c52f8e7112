package org.pelate.internal.summary;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.pelate.internal.data.RiskSets;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.model.Censoring;
import org.pelate.internal.model.Summary;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Elementary;
import org.pelate.internal.numeric.Vectors;

/**
 * One cell's weighted events and weight at risk, by slot of the outcome's {@link RiskSets}, and the Aalen-Johansen risk
 * that follows from them. Under a Cox model of censoring a row's weight is p exp(r H), which changes with time. H is
 * then renewed at the start of each of a bounded number of periods, so that the cost stays linear in the rows.
 */
final class LifeTable {
  /** A risk that misses a probability by less than this has reached it. */
  static final double ROUNDING = 1e-10;
  private static final int MOST_PERIODS = 64;

  /** By slot: the weight of the events of interest, of the competing ones, and of those at risk; and the risk. */
  final double[] events;
  final double[] competing;
  final double[] atRisk;
  final double[] risk;
  private final Sums sums;
  private final double[] survival;
  private final Sample sample;
  private final RiskSets sets;
  private final RiskSets ofCompeting;
  private final Censoring censoring;
  private final int cell;
  private final int[] tiles;
  /** Each period's first slot, and then the number of slots. */
  private final int[] starts;
  private final TileVector weights;
  private final double[] scratch;

  /** A statistic's derivatives in each slot's three sums. */
  record Slopes(double[] inEvents, double[] inCompeting, double[] inAtRisk) {
    Slopes(int slots) {
      this(new double[slots], new double[slots], new double[slots]);
    }
  }

  private record Sums(double[] events, double[] competing, double[] atRisk) {}

  LifeTable(WorkingModels models, int cell) {
    this.cell = cell;
    sample = models.sample();
    sets = sample.table().events();
    ofCompeting = sets.hasCompeting() ? sets.ofCompeting() : null;
    censoring = models.censoring();
    tiles = sample.layout().cellTiles(cell);
    int slots = sets.slotCount();
    events = new double[slots];
    competing = new double[slots];
    atRisk = new double[slots];
    sums = new Sums(events, competing, atRisk);
    risk = new double[slots];
    survival = new double[slots];
    int periods = censoring == null ? 1 : Math.min(MOST_PERIODS, slots - 1);
    starts = IntStream.rangeClosed(0, periods).map(period -> (int) (1 + (slots - 1L) * period / periods)).toArray();
    weights = new TileVector(sample.layout());
    scratch = sample.newScratch();
  }

  /** One for each cell that has weights of its own. */
  static LifeTable[] of(WorkingModels models) {
    return IntStream.range(0, models.cells().weightingCount()).mapToObj(cell -> new LifeTable(models, cell))
        .toArray(LifeTable[]::new);
  }

  /** The time of a slot after the first. */
  double time(int slot) {
    return sets.times()[0][slot - 1];
  }

  int slotAt(double time) {
    return sets.slotAt(0, time);
  }

  /** The risk at the end of follow-up. */
  double finalRisk() {
    return risk[risk.length - 1];
  }

  /** The first slot at which the risk reaches a probability, but for rounding; the number of slots if none. */
  int slotReaching(double probability) {
    int slot = 1;
    while (slot < risk.length && !(risk[slot] > 0 && risk[slot] >= probability - ROUNDING)) {
      slot++;
    }
    return slot;
  }

  void tally(Summary.Weights source) {
    tally((tile, out) -> source.write(cell, tile, out));
  }

  /** Sums any weights of the cell's rows, whose scale changes no risk. */
  void tally(BiConsumer<Tile, double[]> source) {
    for (int index : tiles) {
      source.accept(sample.tile(index), weights.reserve(sample.tile(index)));
    }
    sum(false, sums);
    survival[0] = 1;
    for (int slot = 1; slot < risk.length; slot++) {
      survival[slot] = survival[slot - 1] * staying(slot);
      risk[slot] = ofCompeting == null ? 1 - survival[slot]
          : risk[slot - 1] + survival[slot - 1] * hazard(events, slot);
    }
  }

  /** Whether every person has the same weight at all times. */
  boolean isUnweighted() {
    double equal = 1.0 / sample.layout().people(tiles);
    return censoring == null && Arrays.stream(tiles).allMatch(index -> IntStream.range(0, sample.layout().size(index))
        .allMatch(i -> Math.abs(weights.get(index)[i] / sample.layout().copies(index)[i] - equal) < 1e-7 * equal));
  }

  /** Those of the risk at a slot, times a factor. */
  Slopes slopesOfRisk(int last, double factor) {
    Slopes slopes = new Slopes(risk.length);
    for (int slot = 1; slot <= last; slot++) {
      if (events[slot] + competing[slot] > 0) {
        // One more event of any cause takes away its share of the risk that would have come later.
        double later = staying(slot) > 0 ? (risk[last] - risk[slot]) / staying(slot) : 0;
        slopes.inEvents[slot] = factor * (survival[slot - 1] - later) / atRisk[slot];
        slopes.inCompeting[slot] = -factor * later / atRisk[slot];
        slopes.inAtRisk[slot] =
            -slopes.inEvents[slot] * hazard(events, slot) - slopes.inCompeting[slot] * hazard(competing, slot);
      }
    }
    return slopes;
  }

  /** Adds a statistic's influence through the cell's weights and through the censoring model. It changes the slopes. */
  void addInfluence(Slopes slopes, Summary.Weights source, TileVector influence) {
    double[] inExponents = censoring == null ? null : new double[sample.table().censoring().slotCount()];
    TileVector inLogRisks = new TileVector(sample.layout());
    source.addInfluence(cell, derivative(slopes, inExponents, inLogRisks), influence);
    if (censoring != null) {
      censoring.addInfluence(inExponents, inLogRisks, influence);
    }
  }

  /** About the variance of the risk at a slot, if the weights were fixed and the rows independent. */
  double variance(int slot) {
    TileVector g = derivative(slopesOfRisk(slot, 1), null, null);
    double variance = 0;
    for (int index : tiles) {
      for (int i = 0; i < sample.layout().size(index); i++) {
        double influence = weights.get(index)[i] * g.get(index)[i];
        variance += influence * influence / sample.layout().copies(index)[i];
      }
    }
    return variance;
  }

  /**
   * The same at every slot, by Greenwood's formula for weighted rows. With F the risk at the last slot, the slopes of
   * {@link #slopesOfRisk} are each a + b F, so that three running sums give the sum of their squares.
   */
  double[] greenwoodVariances() {
    Sums squares = new Sums(new double[risk.length], new double[risk.length], new double[risk.length]);
    sum(true, squares);
    double[] variances = new double[risk.length];
    double constant = 0;
    double linear = 0;
    double quadratic = 0;
    for (int slot = 1; slot < risk.length; slot++) {
      double others = squares.atRisk[slot] - squares.events[slot] - squares.competing[slot];
      double[] squaresOfKind = {squares.events[slot], squares.competing[slot], others};
      for (int kind = 0; kind < squaresOfKind.length && events[slot] + competing[slot] > 0; kind++) {
        double ofEvent = (kind == 0 ? 1 : 0) - hazard(events, slot);
        double ofLeaving = (kind < 2 ? 1 : 0) - hazard(events, slot) - hazard(competing, slot);
        double b = staying(slot) > 0 ? -ofLeaving / staying(slot) / atRisk[slot] : 0;
        double a = survival[slot - 1] * ofEvent / atRisk[slot] - b * risk[slot];
        constant += squaresOfKind[kind] * a * a;
        linear += squaresOfKind[kind] * 2 * a * b;
        quadratic += squaresOfKind[kind] * b * b;
      }
      variances[slot] = Math.max(0, constant + risk[slot] * (linear + risk[slot] * quadratic));
    }
    return variances;
  }

  /** A statistic's derivative g in each row's p. Unless they are null, it adds those in H and in log r too. */
  private TileVector derivative(Slopes slopes, double[] inExponents, TileVector inLogRisks) {
    TileVector g = new TileVector(sample.layout());
    double[] own = sample.newScratch();
    double[] inflated = sample.newScratch();
    for (int period = 0; period + 1 < starts.length; period++) {
      int first = starts[period];
      int last = starts[period + 1] - 1;
      for (int slot = first + 1; slot <= last; slot++) {
        slopes.inAtRisk[slot] += slopes.inAtRisk[slot - 1];
      }
      for (int index : tiles) {
        Tile tile = sample.tile(index);
        slopesOfRows(tile, slopes, first, last, own);
        Vectors.multiply(own, inflations(tile, period, inflated), tile.size(), own);
        Vectors.addScaled(own, 1, tile.size(), g.reserve(tile));
        if (inExponents != null) {
          int slot = censoring.slotBefore(armAndGroup(), time(first));
          Vectors.multiply(own, weights.get(index), tile.size(), own);
          inExponents[slot] += Vectors.dot(own, censoring.risks(tile), tile.size());
          Vectors.multiply(own, censoring.risks(tile), tile.size(), own);
          Vectors.addScaled(own, censoring.exponent(slot), tile.size(), inLogRisks.reserve(tile));
        }
      }
    }
    return g;
  }

  /** The derivative in each row's weight during some slots, once the slopes in the weight at risk are running sums. */
  private void slopesOfRows(Tile tile, Slopes slopes, int first, int last, double[] out) {
    double[] slots = sets.slots(tile);
    double[] marks = sets.marks(tile);
    double[] others = competingMarks(tile);
    for (int i = 0; i < tile.size(); i++) {
      int slot = (int) slots[i];
      out[i] = slot < first ? 0 : slot > last ? slopes.inAtRisk[last]
          : slopes.inAtRisk[slot] + marks[i] * slopes.inEvents[slot] + others[i] * slopes.inCompeting[slot];
    }
  }

  /** Sums the weights by slot; or if {@code squared}, the square of each copy's. */
  private void sum(boolean squared, Sums out) {
    Arrays.fill(out.events, 0);
    Arrays.fill(out.competing, 0);
    Arrays.fill(out.atRisk, 0);
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      for (int period = 0; period + 1 < starts.length; period++) {
        Vectors.multiply(inflations(tile, period, scratch), weights.get(index), tile.size(), scratch);
        if (squared) {
          Vectors.multiply(scratch, scratch, tile.size(), scratch);
          Vectors.divide(scratch, sample.layout().copies(index), tile.size(), scratch);
        }
        addRows(tile, starts[period], starts[period + 1] - 1, out);
      }
    }
    for (int period = 0; period + 1 < starts.length; period++) {
      for (int slot = starts[period + 1] - 2; slot >= starts[period]; slot--) {
        out.atRisk[slot] += out.atRisk[slot + 1];
      }
    }
  }

  /** Adds the weights in {@code scratch} to the last of these slots in which each row is at risk. */
  private void addRows(Tile tile, int first, int last, Sums out) {
    double[] slots = sets.slots(tile);
    double[] marks = sets.marks(tile);
    double[] others = competingMarks(tile);
    for (int i = 0; i < tile.size(); i++) {
      int slot = (int) slots[i];
      if (slot > last) {
        out.atRisk[last] += scratch[i];
      } else if (slot >= first) {
        out.atRisk[slot] += scratch[i];
        out.events[slot] += scratch[i] * marks[i];
        out.competing[slot] += scratch[i] * others[i];
      }
    }
  }

  /** One over each row's chance of being uncensored at the start of a period. */
  private double[] inflations(Tile tile, int period, double[] space) {
    if (censoring == null) {
      return Vectors.indicator(true);
    }
    double exponent = censoring.exponent(censoring.slotBefore(armAndGroup(), time(starts[period])));
    Vectors.affine(censoring.risks(tile), exponent, 0, tile.size(), space);
    Elementary.exp(space, tile.size(), space);
    return space;
  }

  private int armAndGroup() {
    return sample.layout().cell(tiles[0]);
  }

  private double[] competingMarks(Tile tile) {
    return ofCompeting == null ? Vectors.indicator(false) : ofCompeting.marks(tile);
  }

  private double hazard(double[] weight, int slot) {
    return weight[slot] > 0 ? weight[slot] / atRisk[slot] : 0;
  }

  /** Exactly 0 where all who are at risk have an event, whatever the rounding of the sums. */
  private double staying(int slot) {
    double staying = 1 - hazard(events, slot) - hazard(competing, slot);
    return staying < 1e-14 ? 0 : staying;
  }
}
