package org.pelate.internal.summary;

import java.util.Arrays;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.model.Newton;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.Summary;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Vectors;

/**
 * The marginal hazard ratio: exp(b) for each arm's coefficient b in a Cox model of the arms alone, with Breslow's ties.
 * Each arm's weights are scaled to its share of the subgroup's sample. The reference arm has the value 1.
 */
final class HazardRatio implements Summary {
  /** A coefficient beyond this is on its way to infinity. */
  private static final double LARGEST_COEFFICIENT = 15;

  private final WorkingModels models;
  private final Sample sample;
  private final Cells cells;
  private final LifeTable[] tables;
  private final Group[] groups;

  HazardRatio(WorkingModels models) {
    this.models = models;
    sample = models.sample();
    cells = models.cells();
    tables = LifeTable.of(models);
    groups = new Group[cells.groupCount()];
    Arrays.setAll(groups, group -> new Group(group * cells.armCount()));
  }

  @Override
  public List<Predictor> predictions(OutcomeModel model) {
    return models.coxRisks(model);
  }

  @Override
  public void evaluate(Weights weights, double[] values) {
    for (Group group : groups) {
      group.fit(weights);
      System.arraycopy(group.ratios, 0, values, group.first, cells.armCount());
    }
  }

  @Override
  public void addInfluence(int cell, Weights weights, TileVector influence) {
    if (cells.arm(cell) != cells.reference() && !models.absences().has(cell)) {
      groups[cells.group(cell)].addInfluence(cells.arm(cell), weights, influence);
    }
  }

  /** The model of one subgroup. The reference arm's coefficient has no information, and so stays 0. */
  private final class Group implements Newton.Likelihood {
    private final int first;
    private final int arms = cells.armCount();
    private final Newton newton = new Newton(this, arms, models.convergence());
    private final double[] beta = new double[arms];
    private final double[] ratios = new double[arms];
    /** Each arm's sum of case weights, to which its share is proportional. */
    private final double[] sizes = new double[arms];
    private Cholesky information;

    Group(int first) {
      this.first = first;
    }

    /** An arm without an estimate has the size 0, which leaves it out of the model. */
    void fit(Weights weights) {
      double events = 0;
      for (int arm = 0; arm < arms; arm++) {
        tables[first + arm].tally(weights);
        requireFinite(tables[first + arm].finalRisk() > 0, arm, "it has no event");
        sizes[arm] = models.absences().has(first + arm) ? 0 : size(arm);
        events += sizes[arm] * tables[first + arm].finalRisk();
      }
      if (sizes[cells.reference()] == 0) {
        models.absences().spreadFromReference(first + cells.reference());
        return;
      }
      information = newton.fit("Cox model of the arms", beta, null, null, events);
      for (int arm = 0; arm < arms; arm++) {
        requireFinite(Math.abs(beta[arm]) < LARGEST_COEFFICIENT, arm, "its events lie apart from the others' in time");
      }
    }

    private double size(int arm) {
      double size = 0;
      for (int index : sample.layout().cellTiles(first + arm)) {
        size += Vectors.sum(sample.tile(index).weight(), sample.tile(index).size());
      }
      return size;
    }

    @Override
    public void evaluate(double[] at, double[] score, Cholesky factor) {
      Arrays.setAll(ratios, arm -> StrictMath.exp(at[arm]));
      Arrays.fill(score, 0);
      double[][] lower = new double[arms][arms];
      double[] shares = new double[arms];
      double total = 0;
      for (int slot = 1; slot < tables[first].events.length; slot++) {
        double events = sharesAtRisk(slot, shares);
        total += events;
        for (int arm = 0; events > 0 && arm < arms; arm++) {
          score[arm] += sizes[arm] * tables[first + arm].events[slot] - events * shares[arm];
          for (int other = 0; other <= arm; other++) {
            boolean free = arm != cells.reference() && other != cells.reference();
            lower[arm][other] += free ? events * shares[arm] * ((arm == other ? 1 : 0) - shares[other]) : 0;
          }
        }
      }
      score[cells.reference()] = 0;
      factor.factor(lower, arms, 1e-14 * total);
    }

    /** With c = inverse(information) e, an arm's sums act on the coefficient through its c less the mean c at risk. */
    void addInfluence(int own, Weights weights, TileVector influence) {
      double[] combination = new double[arms];
      combination[own] = ratios[own];
      information.solve(combination);
      double[] shares = new double[arms];
      for (int arm = 0; arm < arms; arm++) {
        if (sizes[arm] == 0) {
          continue;
        }
        LifeTable table = tables[first + arm];
        LifeTable.Slopes slopes = new LifeTable.Slopes(table.events.length);
        double inLogSize = 0;
        for (int slot = 1; slot < table.events.length; slot++) {
          double events = sharesAtRisk(slot, shares);
          if (events > 0 && table.atRisk[slot] > 0) {
            double excess = combination[arm] - Vectors.dot(combination, shares, arms);
            slopes.inEvents()[slot] = sizes[arm] * excess;
            slopes.inAtRisk()[slot] = -events * shares[arm] / table.atRisk[slot] * excess;
            inLogSize += excess * (sizes[arm] * table.events[slot] - events * shares[arm]);
          }
        }
        table.addInfluence(slopes, weights, influence);
        for (int index : sample.layout().cellTiles(first + arm)) {
          Tile tile = sample.tile(index);
          Vectors.addScaled(tile.weight(), inLogSize / sizes[arm], tile.size(), influence.reserve(tile));
        }
      }
    }

    /** Returns the weight of a slot's events. If there is any, it writes each arm's share of the hazard there. */
    private double sharesAtRisk(int slot, double[] shares) {
      double events = 0;
      for (int arm = 0; arm < arms; arm++) {
        events += sizes[arm] * tables[first + arm].events[slot];
        shares[arm] = sizes[arm] * tables[first + arm].atRisk[slot] * ratios[arm];
      }
      if (events > 0) {
        Vectors.affine(shares, 1 / Vectors.sum(shares, arms), 0, arms, shares);
      }
      return events;
    }

    private void requireFinite(boolean holds, int arm, String cause) {
      if (!holds) {
        models.absences().add(first + arm, new PelateException(Code.OUTCOME, "The " + cells.describe(first + arm)
            + " has no finite hazard ratio, as " + cause + ". Compare the risks instead."));
      }
    }
  }
}
