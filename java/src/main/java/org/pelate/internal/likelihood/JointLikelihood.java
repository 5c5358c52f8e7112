package org.pelate.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pelate.internal.numeric.Convergence;
import org.pelate.spec.Effect;

/**
 * The likelihood of all cells together: the sum of their deviances, each times its share. The cells must be calibrated
 * before each use of a statistic, and may be calibrated again between uses.
 *
 * @param shares one for each cell, with an average of 1
 * @param rows the n of the paper
 */
public record JointLikelihood(List<CellLikelihood> cells, double[] shares, double rows, Convergence convergence) {
  /** Solves stored cells again. */
  public static JointLikelihood of(List<CellData> stored, double[] shares, double rows, Convergence convergence) {
    List<CellLikelihood> cells = new ArrayList<>();
    for (CellData cell : stored) {
      cells.add(cell.solve(convergence));
    }
    return new JointLikelihood(cells, shares, rows, convergence);
  }

  /** The statistic for one cell's mean. */
  public Statistic mean(int cell) {
    return linear(new int[] {cell}, new double[] {1});
  }

  /**
   * The statistic for theta = sum(c g(mean)): the least deviance over the means that give it. For a difference that is
   * one linear constraint. On other scales we search for how the shift in theta is best split among the cells.
   */
  public Statistic contrast(double[] coefficients, EffectScale scale) {
    int[] involved = new int[coefficients.length];
    double[] nonZero = new double[coefficients.length];
    int count = 0;
    for (int cell = 0; cell < coefficients.length; cell++) {
      involved[count] = cell;
      nonZero[count] = coefficients[cell];
      count += coefficients[cell] == 0 ? 0 : 1;
    }
    return scale.effect() == Effect.DIFFERENCE ? linear(Arrays.copyOf(involved, count), Arrays.copyOf(nonZero, count))
        : linked(involved, nonZero, 0, count, scale);
  }

  private Statistic linear(int[] involved, double[] coefficients) {
    CellLikelihood[] chosen = new CellLikelihood[involved.length];
    double[] chosenShares = new double[involved.length];
    for (int k = 0; k < involved.length; k++) {
      chosen[k] = cells.get(involved[k]);
      chosenShares[k] = shares[involved[k]];
    }
    return new Deviance(rows, convergence, chosen, coefficients, chosenShares);
  }

  private Statistic linked(int[] involved, double[] coefficients, int from, int to, EffectScale scale) {
    if (to - from == 1) {
      return new LinkedMean(cells.get(involved[from]), mean(involved[from]), coefficients[from], scale);
    }
    int middle = (from + to) / 2;
    return new Split(linked(involved, coefficients, from, middle, scale),
        linked(involved, coefficients, middle, to, scale));
  }
}
