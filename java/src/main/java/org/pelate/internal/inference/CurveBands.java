package org.pelate.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pelate.internal.data.Cells;
import org.pelate.internal.guard.Require;
import org.pelate.internal.likelihood.EffectScale;
import org.pelate.internal.numeric.LargestDeviate;
import org.pelate.internal.numeric.Ranks;
import org.pelate.internal.numeric.Student;
import org.pelate.report.CurvePoint;
import org.pelate.report.Interval;
import org.pelate.spec.Effect;
import org.pelate.spec.Measure;

/**
 * Reads whole curves at any times, with Wald's intervals. The estimates are exact. Between two times of the grid, a
 * variance moves from one's to the other's in step with the events.
 */
public final class CurveBands {
  private final StepCurves curves;
  private final Estimates grid;
  private final Cells cells;
  private final Intervals intervals;
  private final Student student;
  /** The grid's distinct times in ascending order, and a point at each. */
  private final double[] times;
  private final int[] points;

  public CurveBands(StepCurves curves) {
    this.curves = curves;
    grid = curves.grid();
    cells = grid.cells();
    intervals = new Intervals(grid);
    student = new Student(grid.degrees());
    List<Double> given = cells.points().values();
    times = Ranks.distinct(given.stream().mapToDouble(time -> time).sorted().toArray());
    points = Arrays.stream(times).mapToInt(given::indexOf).toArray();
  }

  /**
   * Each arm's curve in turn, or each term's.
   *
   * @param simultaneous whether the intervals of one curve hold at all these times at once
   */
  public List<CurvePoint> read(boolean ofEffects, double[] at, double level, boolean simultaneous) {
    Require.level(level);
    Require.that(Require.present(at, "at").length > 0, "at", "empty", "one or more times");
    Arrays.stream(at).forEach(time -> Require.that(time >= 0, "at", time, "a time of 0 or more"));
    List<CurvePoint> rows = new ArrayList<>();
    for (int cell = 0; cell < cells.countAtPoint(); cell++) {
      if (!ofEffects || cells.arm(cell) != cells.reference()) {
        rows.addAll(new Reader(cell, ofEffects).read(at, level, simultaneous));
      }
    }
    return List.copyOf(rows);
  }

  /** Reads one cell's curve, or its effect against the reference. */
  private final class Reader {
    private final int cell;
    private final boolean ofEffect;
    /** The cell's own, and then any reference's. */
    private final List<StepCurves.Line> lines = new ArrayList<>();

    Reader(int cell, boolean ofEffect) {
      this.cell = cell;
      this.ofEffect = ofEffect;
      lines.add(curves.lines().get(cell));
      if (ofEffect) {
        lines.add(curves.lines().get(cells.referenceOf(cell)));
      }
    }

    List<CurvePoint> read(double[] at, double level, boolean simultaneous) {
      double[] tied = curves.tied(at);
      LargestDeviate largest = simultaneous ? intervals.largestOfBand(contrastsNear(tied)) : null;
      double z = largest == null ? student.criticalValue(level) : largest.criticalValue(level);
      return IntStream.range(0, at.length).mapToObj(k -> pointAt(at[k], tied[k], z, largest)).toList();
    }

    /** {@code time} is the one that was {@code asked} for, but for rounding. */
    private CurvePoint pointAt(double asked, double time, double z, LargestDeviate largest) {
      double estimate = estimate(time);
      double error = Double.isNaN(estimate) ? Double.NaN : Math.sqrt(variance(time));
      double pValue = Double.NaN;
      if (ofEffect && error > 0) {
        double deviate = Math.abs(estimate) / error;
        pValue = largest == null ? student.twoSidedTail(deviate) : largest.tail(deviate);
      }
      Interval interval = ofEffect ? effectRange().cut(new Interval(estimate - z * error, estimate + z * error))
          : intervals.wald(estimate, error, z, supportAt(time, estimate));
      return new CurvePoint(ofEffect ? cells.comparisonName(cell) : cells.arms().get(cells.arm(cell)),
          cells.subgroup(cell), asked, estimate, error, interval, pValue,
          (int) lines.stream().mapToDouble(line -> line.atRiskAt(time)).sum(), (int) events(time));
    }

    private Support effectRange() {
      boolean isBounded = grid.effect() == Effect.DIFFERENCE && !grid.supports().isEmpty();
      return isBounded ? Support.between(-1, 1) : Support.ANY;
    }

    /** A curve that has ended at 0 or 1 has nobody on its other side. At time 0 nothing has happened, for certain. */
    private Support supportAt(double time, double estimate) {
      double events = events(time);
      if (grid.supports().isEmpty() || (time == 0 && events == 0)) {
        return Support.ANY;
      }
      double people = lines.get(0).atRisk()[0];
      double rarer = estimate == 0 || estimate == 1 ? 0 : Math.min(events, people - events);
      return new Support(0, 1, rarer, grid.support(cell).effectiveSize());
    }

    private double estimate(double time) {
      double start = cells.points().measure() == Measure.SURVIVAL ? 1 : 0;
      double own = lines.get(0).valueAt(time, start);
      if (!ofEffect) {
        return own;
      }
      EffectScale scale = new EffectScale(grid.effect());
      double reference = lines.get(1).valueAt(time, start);
      return scale.admits(own, 0) && scale.admits(reference, 0) ? scale.link(own) - scale.link(reference) : Double.NaN;
    }

    private double variance(double time) {
      int later = Ranks.countUpTo(times, time);
      if (later == 0) {
        return 0;
      }
      double before = varianceAt(later - 1);
      double passed = events(time) - events(times[later - 1]);
      if (passed == 0 || later == times.length) {
        return before;
      }
      double after = varianceAt(later);
      double share = passed / (events(times[later]) - events(times[later - 1]));
      return Double.isNaN(before) ? after : Double.isNaN(after) ? before : before + share * (after - before);
    }

    /** NaN where a ratio is not defined. */
    private double varianceAt(int position) {
      int own = points[position] * cells.countAtPoint() + cell;
      if (!ofEffect) {
        return grid.meanErrors()[own] * grid.meanErrors()[own];
      }
      return Double.isNaN(estimate(times[position])) ? Double.NaN : grid.covariance()[own][own];
    }

    /** The curve's values at the last time of the grid up to each of these, each once. */
    private double[][] contrastsNear(double[] at) {
      return Arrays.stream(at).filter(time -> !Double.isNaN(estimate(time)))
          .mapToInt(time -> Ranks.countUpTo(times, time) - 1).filter(position -> position >= 0).distinct().sorted()
          .mapToObj(this::contrastAt).toArray(double[][]::new);
    }

    private double[] contrastAt(int position) {
      int own = points[position] * cells.countAtPoint() + cell;
      double[] coefficients = new double[cells.count()];
      coefficients[cells.referenceOf(own)] = ofEffect ? -1 : 0;
      coefficients[own] = 1;
      return coefficients;
    }

    private double events(double time) {
      return lines.stream().mapToDouble(line -> line.eventsBy(time)).sum();
    }
  }
}
