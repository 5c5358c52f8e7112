package org.pelate.internal.learning;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.pelate.internal.boost.Loss;
import org.pelate.internal.boost.Problem;
import org.pelate.internal.job.Workers;
import org.pelate.internal.model.Newton;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Gram;
import org.pelate.internal.numeric.Vectors;

/**
 * A regression on a few columns with a learner's margins as its offset, which gives those columns their full,
 * unshrunk effect. The columns are made afresh for each tile of rows, so that they take no memory.
 */
final class OffsetRegression implements Newton.Likelihood {
  /** The ridge of one row's information. It keeps the coefficients finite where a column separates. */
  private static final double PENALTY = 0.25;
  private static final Convergence CONVERGENCE = new Convergence(1e-5, 200);
  private static final int PART = 16 * Vectors.TILE;

  private final Problem problem;
  private final double[][] offsets;
  private final Function<int[], List<double[]>> columns;
  private final Workers workers;
  private final int width;
  private final double[] beta;
  /** The information at the fit. */
  private final Cholesky fitted;

  /**
   * Fits it.
   *
   * @param offsets by output and row
   * @param columns their values in any rows; there is an intercept beside them
   */
  OffsetRegression(Problem problem, double[][] offsets, Function<int[], List<double[]>> columns, Workers workers) {
    this.problem = problem;
    this.offsets = offsets;
    this.columns = columns;
    this.workers = workers;
    width = columns.apply(new int[0]).size() + 1;
    beta = new double[width * problem.outputs()];
    Newton newton = new Newton(this, beta.length, CONVERGENCE);
    fitted = newton.fit("refit of the learner", beta, null, null, offsets[0].length);
  }

  /** A column's coefficient in an output, over its standard error. */
  double z(int output, int column) {
    int position = output * width + 1 + column;
    double[] unit = new double[beta.length];
    unit[position] = 1;
    fitted.solve(unit);
    return beta[position] / Math.sqrt(unit[position]);
  }

  /** Adds an output's fitted part to the margins of all rows, given these columns. */
  void addTo(double[] margins, int output, Function<int[], List<double[]>> given) {
    eachPart((part, rows) -> {
      double[] fitted = linear(given.apply(rows).toArray(new double[0][]), beta, output, rows.length);
      for (int i = 0; i < rows.length; i++) {
        margins[rows[i]] += fitted[i];
      }
    });
  }

  @Override
  public void evaluate(double[] at, double[] score, Cholesky information) {
    Sums[] parts = new Sums[partCount()];
    Arrays.setAll(parts, part -> new Sums());
    eachPart((part, rows) -> parts[part].add(rows, at));
    double ridge = problem.loss() == Loss.SQUARED ? 1e-6 : PENALTY;
    double[][] lower = new double[at.length][at.length];
    for (int j = 0; j < at.length; j++) {
      score[j] = -ridge * at[j];
      lower[j][j] = ridge;
      for (Sums part : parts) {
        score[j] += part.scores[j / width][j % width];
        for (int k = 0; k <= j; k++) {
          lower[j][k] += part.blocks[j / width][k / width].get(j % width, k % width);
        }
      }
    }
    information.factor(lower, at.length, ridge / 2);
  }

  private int partCount() {
    return (offsets[0].length + PART - 1) / PART;
  }

  /** A part's tiles come in order on one thread, so the threads change no bit. */
  private void eachPart(BiConsumer<Integer, int[]> ofTile) {
    workers.each(partCount(), part -> {
      int end = Math.min(offsets[0].length, (part + 1) * PART);
      for (int from = part * PART; from < end; from += Vectors.TILE) {
        Cancellation.check();
        ofTile.accept(part, IntStream.range(from, Math.min(end, from + Vectors.TILE)).toArray());
      }
    });
  }

  private double[] linear(double[][] x, double[] coefficients, int output, int rows) {
    double[] values = new double[rows];
    double[] own = Arrays.copyOfRange(coefficients, output * width, (output + 1) * width);
    Vectors.linear(x, 0, x.length, own, rows, values);
    return values;
  }

  /** The score by output, and the blocks of the information's lower triangle. */
  private final class Sums {
    private final double[][] scores = new double[problem.outputs()][width];
    private final Gram[][] blocks = new Gram[problem.outputs()][];

    Sums() {
      for (int j = 0; j < blocks.length; j++) {
        blocks[j] = new Gram[j + 1];
        Arrays.setAll(blocks[j], k -> new Gram(width - 1, Math.min(Vectors.TILE, offsets[0].length)));
      }
    }

    void add(int[] rows, double[] at) {
      int n = rows.length;
      double[][] x = columns.apply(rows).toArray(new double[0][]);
      double[][] means = new double[blocks.length][];
      for (int output = 0; output < means.length; output++) {
        means[output] = linear(x, at, output, n);
        Vectors.addScaled(Arrays.copyOfRange(offsets[output], rows[0], rows[0] + n), 1, n, means[output]);
      }
      problem.loss().toMeans(means, n);
      double[] values = new double[n];
      for (int j = 0; j < means.length; j++) {
        for (int i = 0; i < n; i++) {
          values[i] = problem.weights()[rows[i]] * (problem.observed(rows[i], j) - means[j][i]);
        }
        Vectors.addProducts(values, x, 0, x.length, n, scores[j]);
        for (int k = 0; k <= j; k++) {
          for (int i = 0; i < n; i++) {
            double curvature = j == k ? problem.loss().variance(means[j][i]) : -means[j][i] * means[k][i];
            values[i] = problem.weights()[rows[i]] * curvature;
          }
          blocks[j][k].add(values, x, 0, x.length, n);
        }
      }
    }
  }
}
