package org.pelate.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pelate.error.Limits;
import org.pelate.internal.data.Cells;
import org.pelate.internal.guard.Require;
import org.pelate.internal.numeric.LargestDeviate;
import org.pelate.internal.numeric.Student;
import org.pelate.report.Interval;
import org.pelate.report.Term;

/** Reads the curves over a basis, with Wald's intervals. A curve's value at a point is a contrast of its cells. */
public record BasisBands(Estimates estimates) {
  private static final int MOST_POINTS = 2000;

  /**
   * Each arm's curve in turn, or each comparison's.
   *
   * @param points the values of the basis at each, without the intercept
   * @param simultaneous whether the intervals of one curve hold at all the points at once
   */
  public List<Term> read(boolean ofEffects, double[][] points, double level, boolean simultaneous) {
    Cells cells = estimates.cells();
    Require.level(level);
    Require.atMost(Require.present(points, "at").length, simultaneous ? MOST_POINTS : Limits.ROWS, "points of a band");
    for (double[] point : points) {
      Require.that(Require.present(point, "at").length == cells.pointCount() - 1
          && Arrays.stream(point).allMatch(Double::isFinite), "at", Arrays.toString(point),
          "a finite value of each of the " + (cells.pointCount() - 1) + " columns of the basis");
    }
    List<Term> rows = new ArrayList<>();
    for (int cell = 0; cell < cells.countAtPoint(); cell++) {
      if (!ofEffects || cells.arm(cell) != cells.reference()) {
        rows.addAll(curve(cell, ofEffects, points, level, simultaneous));
      }
    }
    return List.copyOf(rows);
  }

  private List<Term> curve(int cell, boolean ofEffect, double[][] points, double level, boolean simultaneous) {
    Cells cells = estimates.cells();
    Intervals intervals = new Intervals(estimates);
    Student student = new Student(estimates.degrees());
    double[][] contrasts = Arrays.stream(points).map(point -> contrast(cell, ofEffect, point)).toArray(double[][]::new);
    LargestDeviate largest = simultaneous ? intervals.largestOfBand(contrasts) : null;
    double z = largest == null ? student.criticalValue(level) : largest.criticalValue(level);
    String name = ofEffect ? cells.comparisonName(cell) : cells.describeArmAndGroup(cell);
    Support range = ofEffect ? estimates.support(cell).ofDifference() : estimates.support(cell);
    return Arrays.stream(contrasts).map(contrast -> {
      double estimate = estimates.estimate(contrast);
      double error = intervals.standardError(contrast);
      double deviate = Math.abs(estimate) / error;
      double pValue = !ofEffect || !(error > 0) ? Double.NaN
          : largest == null ? student.twoSidedTail(deviate) : largest.tail(deviate);
      Interval limits = new Interval(estimate - z * error, estimate + z * error);
      // A fitted curve can leave the range itself, and limits that were cut would then lie beside it.
      return new Term(name, estimate, error, range.holds(estimate) ? range.cut(limits) : limits, pValue, true);
    }).toList();
  }

  private double[] contrast(int first, boolean ofEffect, double[] point) {
    Cells cells = estimates.cells();
    double[] contrast = new double[cells.count()];
    double intercept = ofEffect && cells.ofDose() ? 0 : 1;
    for (int cell = first; cell < contrast.length; cell += cells.countAtPoint()) {
      contrast[cell] = cell == first ? intercept : point[cells.point(cell) - 1];
      if (ofEffect && !cells.ofDose()) {
        contrast[cells.referenceOf(cell)] = -contrast[cell];
      }
    }
    return contrast;
  }
}
