package org.pelate.internal.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.CurveColumns;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Gram;
import org.pelate.internal.numeric.Vectors;

/** The normal equations of an intercept, a curve's basis and any more columns. Once factored, threads may share it. */
final class LeastSquares {
  /** A standardised column is a combination of the others when they leave less than this share of its variance. */
  private static final double DEPENDENT = 1e-11;
  /** The whole sample must be clear of that, or its refits would fail by rounding. */
  private static final double MARGIN = 100;

  private final double least;
  private final List<Predictor> columns = new ArrayList<>();
  private final int basisCount;
  private final int count;
  private final Gram gram;
  private final Cholesky factor;

  LeastSquares(Sample sample, List<Predictor> more) {
    least = sample.staysWhole() ? MARGIN * DEPENDENT : DEPENDENT;
    CurveColumns basis = sample.table().curve();
    basisCount = basis.count();
    for (int j = 0; j < basisCount; j++) {
      columns.add(new Predictor.Fixed("the basis", basis.first() + j));
    }
    columns.addAll(more);
    count = columns.size();
    gram = new Gram(count, sample.layout().capacity());
    factor = new Cholesky(count + 1);
  }

  double[] newVector() {
    return new double[count + 1];
  }

  void clear() {
    gram.clear();
  }

  void add(Tile tile, double[] weights) {
    gram.add(weights, Predictor.columns(columns, tile), 0, count, tile.size());
  }

  double totalWeight() {
    return gram.get(0, 0);
  }

  /** A curve needs every coefficient of its basis. The further columns may be collinear. */
  void factorBasis(String where) {
    factor.factor(gram.lower(), count + 1, least * totalWeight());
    if (!IntStream.rangeClosed(0, basisCount).allMatch(factor::keeps)) {
      throw new PelateException(Code.DATA, "The columns of the curve are collinear" + where + ", so their "
          + "coefficients cannot be told apart. Leave one out, or centre a variable before taking its powers.");
    }
  }

  /** Adds the columns' products with the values. */
  void addProducts(Tile tile, double[] values, double[] sums) {
    Vectors.addProducts(values, Predictor.columns(columns, tile), 0, count, tile.size(), sums);
  }

  /** Overwrites the sums with the solution, and returns it. */
  double[] solve(double[] sums) {
    factor.solve(sums);
    return sums;
  }

  /** Writes the outcome less a combination of the columns, and returns it. */
  double[] residuals(Tile tile, double[] coefficients, double[] out) {
    Vectors.affine(combine(tile, coefficients, out), -1, 0, tile.size(), out);
    Vectors.addScaled(tile.outcome(0), 1, tile.size(), out);
    return out;
  }

  /** Writes a combination of the columns, and returns it. */
  double[] combine(Tile tile, double[] coefficients, double[] out) {
    Vectors.linear(Predictor.columns(columns, tile), 0, count, coefficients, tile.size(), out);
    return out;
  }
}
