package org.pelate.internal.model;

import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;

/** A value for every row of a sample: a model's fitted values, or a column that is held fixed. */
public interface Predictor {
  /** As in "the mean of ...". */
  String description();

  double[] values(Tile tile);

  /**
   * Adds to {@code influence} what each row's log weight does to a statistic through the fitted values.
   *
   * @param adjoint the statistic's derivative in each row's value
   */
  void addInfluence(Adjoint adjoint, TileVector influence);

  /** Writes the derivatives of a statistic in the values of one tile. */
  interface Adjoint {
    void write(Tile tile, double[] out);
  }

  /** A calibrated covariate, or the user's scores or predictions. No weight moves it. */
  record Fixed(String description, int column) implements Predictor {
    @Override
    public double[] values(Tile tile) {
      return tile.fixed(column);
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {}
  }
}
