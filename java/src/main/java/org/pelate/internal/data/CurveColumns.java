package org.pelate.internal.data;

import java.util.ArrayList;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.spec.Data;

/**
 * Where a curve's columns lie among the table's fixed ones. All are standardised. The basis comes first, and then
 * any dose.
 *
 * @param means those of the basis as it was given
 */
public record CurveColumns(int first, double[] means, double[] deviations, double meanDose, double doseDeviation) {
  /** Appends the columns, each by tile. */
  static CurveColumns append(Data data, Layout layout, List<double[][]> fixed) {
    int first = fixed.size();
    List<Moments> basis = new ArrayList<>();
    data.basis().forEach((name, values) -> basis.add(appendVarying(layout.gather(values), name, layout, fixed)));
    Moments ofDose = data.dose().map(dose -> appendVarying(layout.gather(dose), data.treatmentName(), layout, fixed))
        .orElse(new Moments(0, 1));
    return new CurveColumns(first, basis.stream().mapToDouble(Moments::mean).toArray(),
        basis.stream().mapToDouble(Moments::deviation).toArray(), ofDose.mean(), ofDose.deviation());
  }

  /** The columns of the basis, not counting the intercept. */
  public int count() {
    return means.length;
  }

  public int dose() {
    return first + count();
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

  private static Moments appendVarying(double[][] column, String name, Layout layout, List<double[][]> fixed) {
    Moments moments = Moments.standardise(column, layout);
    if (moments.constant()) {
      throw new PelateException(Code.DATA, "`" + name + "` is constant, so there is no curve over it. Leave it out.");
    }
    fixed.add(column);
    return moments;
  }
}
