package org.pelate.internal.data;

import java.util.Arrays;
import org.pelate.internal.numeric.Products;
import org.pelate.internal.numeric.Vectors;

/**
 * X beta and X'v for a design's whitened columns X, one tile at a time, in the passes that a model makes again and
 * again. Each {@link Dummy} stands in for its whitened column, so only its rare rows are visited. That is a triangular
 * change of basis, which is undone on the coefficients. It holds working space, so each model makes its own.
 */
public final class Regressors {
  private final Design design;
  private final Products products;
  /** The positions, from 1 as in beta, of the columns that are read whole, and of the dummies. */
  private final int[] whole;
  private final int[] dummies;
  private final double[][] indicators;
  private final double[][] columns;
  private final double[] coefficients;
  private final double[] wholeCoefficients;
  private final double[] totals;
  private final double[] wholeTotals;

  public Regressors(Design design, Layout layout) {
    this.design = design;
    products = new Products(layout.capacity());
    whole = positions(false);
    dummies = positions(true);
    indicators = new double[dummies.length][];
    for (int k = 0; k < dummies.length; k++) {
      indicators[k] = design.indicators()[dummies[k] - 1];
    }
    columns = new double[whole.length][];
    coefficients = new double[design.count() + 1];
    totals = new double[coefficients.length];
    wholeCoefficients = new double[whole.length + 1];
    wholeTotals = new double[whole.length + 1];
  }

  /** Begins a pass with these coefficients. */
  public void start(double[] beta) {
    System.arraycopy(beta, 0, coefficients, 0, coefficients.length);
    for (int k = dummies.length - 1; k >= 0; k--) {
      int j = dummies[k];
      coefficients[j] /= indicators[k][j];
      Vectors.addScaled(indicators[k], -coefficients[j], j, coefficients);
      totals[j] = 0;
    }
    wholeCoefficients[0] = coefficients[0];
    for (int k = 0; k < whole.length; k++) {
      wholeCoefficients[k + 1] = coefficients[whole[k]];
    }
    Arrays.fill(wholeTotals, 0);
  }

  /** Writes X beta for a tile whose covariates are x. */
  public void linear(Tile tile, double[][] x, double[] out) {
    Vectors.linear(wholeColumns(x), firstWhole(), whole.length, wholeCoefficients, tile.size(), out);
    for (int j : dummies) {
      tile.rareRows().add(design.first() + j - 1, coefficients[j], out);
    }
  }

  /** Adds the tile's X'v. */
  public void addProducts(Tile tile, double[][] x, double[] v) {
    products.add(v, wholeColumns(x), firstWhole(), whole.length, tile.size(), wholeTotals);
    for (int j : dummies) {
      totals[j] += tile.rareRows().sum(design.first() + j - 1, v);
    }
  }

  /** Writes what was added in this pass. */
  public void products(double[] out) {
    out[0] = wholeTotals[0];
    for (int k = 0; k < whole.length; k++) {
      out[whole[k]] = wholeTotals[k + 1];
    }
    for (int k = 0; k < dummies.length; k++) {
      int j = dummies[k];
      out[j] = (totals[j] - Vectors.dot(indicators[k], out, j)) / indicators[k][j];
    }
  }

  private int firstWhole() {
    return dummies.length == 0 ? design.first() : 0;
  }

  private double[][] wholeColumns(double[][] x) {
    if (dummies.length == 0) {
      return x;
    }
    for (int k = 0; k < whole.length; k++) {
      columns[k] = x[design.first() + whole[k] - 1];
    }
    return columns;
  }

  private int[] positions(boolean ofDummies) {
    int[] found = new int[design.count()];
    int count = 0;
    for (int j = 0; j < found.length; j++) {
      found[count] = j + 1;
      count += (design.indicators()[j] != null) == ofDummies ? 1 : 0;
    }
    return Arrays.copyOf(found, count);
  }
}
