package org.pelate.internal.guard;

import java.util.Arrays;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;

/** Copies columns of a given length, and checks every value. */
public record Columns(int rows) {
  /** Squares and sums of anything larger would overflow. */
  private static final double LARGEST = 1e140;
  /** Chances that were rounded to two places may miss 1 by this much. */
  private static final double ROUNDING = 0.02;

  public int[] labels(int[] values, String name) {
    length(Require.present(values, name).length, name);
    return values.clone();
  }

  /** Positions in a list of {@code count} names. */
  public int[] positions(int[] values, int count, String name) {
    int[] copied = labels(values, name);
    for (int row = 0; row < rows; row++) {
      if (copied[row] < 0 || copied[row] >= count) {
        throw RowFault.of(name, copied[row], row, "Code it from 0 to " + (count - 1) + ", in the order of its names.");
      }
    }
    return copied;
  }

  public double[] numbers(double[] values, String name) {
    return within(values, -LARGEST, LARGEST, name, "");
  }

  /** A copy with NaN in the marked rows. */
  public double[] withGaps(double[] values, boolean[] marked, String name) {
    length(Require.present(marked, name).length, name);
    double[] copied = new double[rows];
    Arrays.setAll(copied, row -> marked[row] ? Double.NaN : values[row]);
    return copied;
  }

  public double[] chances(double[] values, String name) {
    return within(values, 0, 1, name, "Scores must lie between 0 and 1; bound them or drop the row.");
  }

  public double[] within(double[] values, double lowest, double highest, String name, String remedy) {
    length(Require.present(values, name).length, name);
    double[] copied = values.clone();
    for (int row = 0; row < rows; row++) {
      double value = copied[row];
      if (!(Math.abs(value) <= LARGEST)) {
        throw RowFault.of(name, value, row, Double.isFinite(value)
            ? "That is too large to compute with; use other units."
            : "Values must be finite; correct or drop the row.");
      }
      if (value < lowest || value > highest) {
        throw RowFault.of(name, value, row, remedy);
      }
    }
    return copied;
  }

  public void addUpToOne(double[][] chances, String name) {
    for (int row = 0; row < rows; row++) {
      double total = 0;
      for (double[] column : chances) {
        total += column[row];
      }
      if (Math.abs(total - 1) > ROUNDING) {
        throw RowFault.of("the sum of " + name, total, row, "They must add up to 1 over the arms.");
      }
    }
  }

  public void length(int length, String name) {
    if (length != rows) {
      throw new PelateException(Code.DATA,
          "`" + name + "` has " + length + " values and the outcome has " + rows + ". Give one for each row.");
    }
  }
}
