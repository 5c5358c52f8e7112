package org.pelate.internal.model;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Vectors;

/** A value for every row of a sample: a model's fitted values, or a column that is held fixed. */
public interface Predictor {
  /** As in "the mean of ...". */
  String description();

  double[] values(Tile tile);

  /**
   * Adds to {@code influence} what each row's log weight does to a statistic through the fitted values. Several
   * cells may call it at once.
   *
   * @param adjoint the statistic's derivative in each row's value
   */
  void addInfluence(Adjoint adjoint, TileVector influence);

  /** The same for a statistic that depends on weights which are divided by these values, in some tiles. */
  default void addInfluenceAsDivisor(int[] tiles, Adjoint inLogWeights, TileVector influence) {
    addInfluence((tile, out) -> {
      boolean divides = Arrays.binarySearch(tiles, tile.index()) >= 0;
      if (divides) {
        inLogWeights.write(tile, out);
        Vectors.divide(out, values(tile), tile.size(), out);
      }
      Vectors.affine(divides ? out : Vectors.indicator(false), -1, 0, tile.size(), out);
    }, influence);
  }

  /** The values of several predictors, as columns. */
  static double[][] columns(List<Predictor> predictors, Tile tile) {
    double[][] columns = new double[predictors.size()][];
    Arrays.setAll(columns, k -> predictors.get(k).values(tile));
    return columns;
  }

  /** Writes the derivatives of a statistic in the values of one tile. */
  interface Adjoint {
    void write(Tile tile, double[] out);

    default double[] values(Tile tile, double[] room) {
      write(tile, room);
      return room;
    }
  }

  /** One less a chance. */
  record Complement(Predictor chance, TileVector complement) implements Predictor {
    @Override
    public String description() {
      return chance.description();
    }

    @Override
    public double[] values(Tile tile) {
      return complement.get(tile.index());
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {
      chance.addInfluence((tile, out) -> {
        adjoint.write(tile, out);
        Vectors.affine(out, -1, 0, tile.size(), out);
      }, influence);
    }
  }

  /** Values to which weights are to give the mean 0, whatever mean they have in the target population's rows. */
  record OfMeanZero(Predictor source) implements Predictor {
    @Override
    public String description() {
      return source.description();
    }

    @Override
    public double[] values(Tile tile) {
      return source.values(tile);
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {
      source.addInfluence(adjoint, influence);
    }
  }

  /** Values that follow from the data alone. */
  record Given(TileVector values) implements Predictor {
    @Override
    public String description() {
      return "the data";
    }

    @Override
    public double[] values(Tile tile) {
      return values.get(tile.index());
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {}
  }

  /** One of the whitened covariates, by its position in the table. */
  record Whitened(int column) implements Predictor {
    @Override
    public String description() {
      return "a covariate";
    }

    @Override
    public double[] values(Tile tile) {
      return tile.covariates()[column];
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {}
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
