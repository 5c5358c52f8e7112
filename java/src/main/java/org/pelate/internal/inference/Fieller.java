package org.pelate.internal.inference;

import java.util.List;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.numeric.Student;
import org.pelate.report.Interval;
import org.pelate.report.Quotient;
import org.pelate.spec.Effect;

/** The confidence set of a quotient a / b: where (a - q b)^2 is at most z^2 times its variance (Fieller 1954). */
public final class Fieller {
  private static final Interval NONE = new Interval(Double.NaN, Double.NaN);
  private static final Interval ALL = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  private Fieller() {}

  /** {@code top} and {@code bottom} name two of several outcomes, which have their terms in the same order. */
  public static List<Quotient> ofOutcomes(Estimates estimates, String top, String bottom, double level) {
    Cells cells = estimates.cells();
    int comparisons = cells.termCount() / cells.pointCount();
    int firstTop = comparisons * Require.among(top, cells.points().names(), "top");
    int firstBottom = comparisons * Require.among(bottom, cells.points().names(), "bottom");
    return IntStream.range(0, comparisons).mapToObj(k -> of(estimates, firstTop + k, firstBottom + k, level)).toList();
  }

  /** {@code top} and {@code bottom} are terms, from 0. */
  public static Quotient of(Estimates estimates, int top, int bottom, double level) {
    Cells cells = estimates.cells();
    Require.position(top, cells.termCount(), "top");
    Require.position(bottom, cells.termCount(), "bottom");
    Require.that(top != bottom, "bottom", "the same term as `top`", "another term");
    if (estimates.effect() != Effect.DIFFERENCE) {
      throw new PelateException(Code.UNSUPPORTED, "The terms are logarithms of ratios, whose quotient has no meaning. "
          + Spelling.of("Fit with effect \"difference\"."));
    }
    double[][] rows = {cells.coefficients(top), cells.coefficients(bottom)};
    double a = estimates.estimate(rows[0]);
    double b = estimates.estimate(rows[1]);
    String name = cells.termName(top) + " / " + cells.termName(bottom);
    if (Double.isNaN(a) || Double.isNaN(b)) {
      return new Quotient(name, Double.NaN, Double.NaN, NONE, NONE, Double.NaN);
    }
    double[][] v = estimates.covarianceOf(rows);
    Student student = new Student(estimates.degrees());
    double z = student.criticalValue(Require.level(level));
    double quotient = a / b;
    double variance = (v[0][0] - 2 * quotient * v[0][1] + quotient * quotient * v[1][1]) / (b * b);

    // The set is where square q^2 - 2 cross q + constant is at most 0.
    double square = b * b - z * z * v[1][1];
    double cross = a * b - z * z * v[0][1];
    double constant = a * a - z * z * v[0][0];
    double discriminant = cross * cross - square * constant;
    double root = Math.sqrt(Math.max(0, discriminant));
    Interval roots = new Interval((cross - Math.signum(square) * root) / square,
        (cross + Math.signum(square) * root) / square);
    return new Quotient(name, quotient, Math.sqrt(Math.max(0, variance)), square <= 0 ? ALL : roots,
        square < 0 && discriminant > 0 ? roots : NONE,
        v[0][0] > 0 ? student.twoSidedTail(Math.abs(a) / Math.sqrt(v[0][0])) : Double.NaN);
  }
}
