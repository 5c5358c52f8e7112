package org.pelate.internal.data;

import java.util.ArrayList;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Data;

/**
 * Where a curve's columns lie among the table's fixed ones. All are standardised. The basis comes first. A dose then
 * has its outcome model's covariates, the same times the dose, and last the dose itself.
 *
 * @param means those of the basis as it was given
 * @param modifiers the number of those covariates
 */
public record CurveColumns(int first, double[] means, double[] deviations, int modifiers, double meanDose,
    double doseDeviation) {
  /** Appends the columns, each by tile. */
  static CurveColumns append(Data data, Layout layout, ModelColumns models, List<double[][]> fixed) {
    int first = fixed.size();
    List<Moments> basis = new ArrayList<>();
    data.basis().forEach((name, values) -> basis.add(appendVarying(layout.gather(values), name, layout, fixed)));
    List<Column> covariates = data.dose().isEmpty() || models.outcome().isEmpty() ? List.of()
        : Column.of(data, models.outcome().get(0));
    Moments ofDose = data.dose().isEmpty() ? new Moments(0, 1) : appendDose(data, layout, covariates, fixed);
    return new CurveColumns(first, basis.stream().mapToDouble(Moments::mean).toArray(),
        basis.stream().mapToDouble(Moments::deviation).toArray(), covariates.size(), ofDose.mean(), ofDose.deviation());
  }

  /** The columns of the basis, not counting the intercept. */
  public int count() {
    return means.length;
  }

  public int dose() {
    return first + count() + 2 * modifiers;
  }

  /** Coefficient j of the basis as it was given is this combination of the standardised ones, times its unit. */
  public double[] combination(int j) {
    double[] combination = new double[count() + 1];
    combination[j] = 1;
    for (int k = 0; j == 0 && k < count(); k++) {
      combination[k + 1] = -means[k] / deviations[k];
    }
    return combination;
  }

  public double unit(int j) {
    return j == 0 ? 1 : 1 / deviations[j - 1];
  }

  private static Moments appendDose(Data data, Layout layout, List<Column> covariates, List<double[][]> fixed) {
    List<double[][]> dose = new ArrayList<>();
    Moments moments = appendVarying(layout.gather(data.dose().orElseThrow()), data.treatmentName(), layout, dose);
    List<double[][]> products = new ArrayList<>();
    for (Column covariate : covariates) {
      double[][] column = covariate.gather(data, layout);
      Moments.standardise(column, layout);
      double[][] product = new double[column.length][];
      for (int tile = 0; tile < column.length; tile++) {
        product[tile] = new double[column[tile].length];
        Vectors.multiply(column[tile], dose.get(0)[tile], product[tile].length, product[tile]);
      }
      fixed.add(column);
      products.add(product);
    }
    fixed.addAll(products);
    fixed.addAll(dose);
    return moments;
  }

  private static Moments appendVarying(double[][] column, String name, Layout layout, List<double[][]> fixed) {
    Moments moments = Moments.standardise(column, layout);
    if (moments.constant()) {
      throw new PelateException(Code.DATA, "`" + name + "` is constant, so there is no curve over it. Leave it out.");
    }
    fixed.add(column);
    return moments;
  }
}
