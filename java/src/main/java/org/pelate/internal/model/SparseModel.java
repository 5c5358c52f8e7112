package org.pelate.internal.model;

import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Convergence;

/**
 * The model of a risk in an arm that has few events, or few rows without one. Where the regression
 * cannot be had, its intercept alone takes its place, and the cell's estimate rests on the weights.
 */
final class SparseModel implements Model, Predictor, Dispensable {
  private final Glm regression;
  private final Glm intercept;
  private final SparseModel full;
  private final boolean hopeless;
  private Glm inUse;

  /** {@code rarer} counts the people with the rarer outcome. {@code full} is the whole sample's model, or null. */
  SparseModel(Sample sample, Glm.Form form, int rarer, SparseModel full, Convergence convergence) {
    this.full = full;
    regression = new Glm(sample, form, full == null ? null : full.regression, convergence);
    intercept = new Glm(sample, form.interceptOnly(), null, convergence);
    hopeless = rarer <= form.design().count();
  }

  @Override
  public void fit() {
    inUse = regression;
    if (hopeless || (full != null && full.isDropped())) {
      drop();
    } else {
      fitOrDrop(regression::fit);
    }
  }

  @Override
  public boolean hasFewEvents() {
    return true;
  }

  @Override
  public void drop() {
    inUse = intercept;
    intercept.fit();
  }

  @Override
  public boolean isDropped() {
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
