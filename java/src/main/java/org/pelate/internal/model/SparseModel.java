package org.pelate.internal.model;

import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Table;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Convergence;

/**
 * The model of a risk in an arm that has few events by the horizon, or few rows without one. Where the regression
 * cannot be had, its intercept alone takes its place, and the cell's estimate rests on the weights.
 */
final class SparseModel implements Model, Predictor {
  /** With this many events for each coefficient, a failure is a fault of the model and is reported. */
  private static final int ENOUGH_PER_COEFFICIENT = 10;

  private final Glm regression;
  private final Glm intercept;
  private final SparseModel full;
  private final boolean hopeless;
  private Glm inUse;

  /** {@code rarer} is from {@link #rarerCount}. {@code full} is this model of the whole sample, or null. */
  SparseModel(Sample sample, Glm.Form form, int rarer, SparseModel full, Convergence convergence) {
    this.full = full;
    regression = new Glm(sample, form, full == null ? null : full.regression, convergence);
    intercept = new Glm(sample, form.interceptOnly(), null, convergence);
    hopeless = rarer <= form.design().count();
  }

  /** The people with the rarer outcome among a model's rows, in the whole sample. */
  static int rarerCount(Table table, int[] tiles, int horizon) {
    int ones = (int) table.outcomeTotal(tiles, horizon);
    return Math.min(ones, table.layout().people(tiles) - ones);
  }

  static boolean isNeeded(int rarer, Design design) {
    return design.count() > 0 && rarer < ENOUGH_PER_COEFFICIENT * (design.count() + 1);
  }

  @Override
  public void fit() {
    inUse = regression;
    if (hopeless || (full != null && full.isDropped())) {
      drop();
      return;
    }
    try {
      regression.fit();
    } catch (PelateException failure) {
      if (failure.code() != Code.SEPARATION && failure.code() != Code.CONVERGENCE) {
        throw failure;
      }
      drop();
    }
  }

  /** Does without the covariates, until the next fit. */
  void drop() {
    inUse = intercept;
    intercept.fit();
  }

  boolean isDropped() {
    return inUse == intercept;
  }

  @Override
  public String name() {
    return regression.name();
  }

  @Override
  public String description() {
    return regression.description();
  }

  @Override
  public int iterations() {
    return inUse.iterations();
  }

  @Override
  public int separatedRows() {
    return isDropped() ? 0 : regression.separatedRows();
  }

  @Override
  public double[] values(Tile tile) {
    return inUse.values(tile);
  }

  @Override
  public void addInfluence(Adjoint adjoint, TileVector influence) {
    inUse.addInfluence(adjoint, influence);
  }

  @Override
  public void addLeverage(TileVector leverage) {
    inUse.addLeverage(leverage);
  }
}
