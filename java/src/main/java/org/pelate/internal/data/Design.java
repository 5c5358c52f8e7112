package org.pelate.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A model's covariates after whitening.
 *
 * @param first where its columns start among the table's covariates
 * @param kept the names of the independent columns
 * @param dropped the names of the constant and collinear columns
 * @param loadings standardised column j is the sum over k up to j of loadings[j][k] times whitened column k
 * @param indicators by column, that of its {@link Dummy}; null for one that is to be read whole
 */
public record Design(int first, List<String> kept, List<String> dropped, double[][] loadings, double[][] indicators) {
  /** That of a model without covariates. */
  public static Design intercept() {
    return new Design(0, List.of(), List.of(), new double[0][], new double[0][]);
  }

  /** The whitened columns, not counting the intercept. */
  public int count() {
    return loadings.length;
  }

  /** The user's columns that take part in a combination of the intercept and the whitened ones. */
  public List<String> involved(double[] combination) {
    double[] standardised = Arrays.copyOfRange(combination, 1, count() + 1);
    double largest = 0;
    for (int j = count() - 1; j >= 0; j--) {
      standardised[j] /= loadings[j][j];
      largest = Math.max(largest, Math.abs(standardised[j]));
      for (int k = 0; k < j; k++) {
        standardised[k] -= loadings[j][k] * standardised[j];
      }
    }
    List<String> names = new ArrayList<>();
    for (int j = 0; j < count(); j++) {
      if (Math.abs(standardised[j]) > 1e-4 * largest) {
        names.add(kept.get(j));
      }
    }
    return names;
  }
}
