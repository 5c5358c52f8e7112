package org.pelate.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Ties;
import org.pelate.internal.numeric.Ranks;

/**
 * Whole curves over time. It is part of the stored formats.
 *
 * @param grid the estimates at the times that have standard errors, in any order
 * @param lines one for each cell of the first point
 */
public record StepCurves(Estimates grid, List<Line> lines) {
  public StepCurves {
    lines = List.copyOf(lines);
    Require.intact(lines.size() == grid.cells().countAtPoint(), "curves");
  }

  /**
   * One curve, at each distinct time of its rows.
   *
   * @param atRisk the people whose time is that or later
   * @param events those who had the curve's event by then
   * @param isComplete whether nobody was censored at the last time, so that the curve is known for ever after
   */
  public record Line(double[] times, double[] values, double[] atRisk, double[] events, boolean isComplete) {
    public Line {
      Require.intact(times.length > 0 && values.length == times.length && atRisk.length == times.length
          && events.length == times.length, "curves");
    }

    double valueAt(double time, double start) {
      return !isComplete && time > times[times.length - 1] ? Double.NaN : upTo(values, time, start);
    }

    private double lastTimeBy(double time) {
      return upTo(times, time, Double.NEGATIVE_INFINITY);
    }

    double eventsBy(double time) {
      return upTo(events, time, 0);
    }

    double atRiskAt(double time) {
      int earlier = Ranks.countBelow(times, time);
      return earlier < times.length ? atRisk[earlier] : 0;
    }

    private double upTo(double[] steps, double time, double start) {
      int passed = Ranks.countUpTo(times, time);
      return passed == 0 ? start : steps[passed - 1];
    }
  }

  /** For each of these times, that of the rows which it ties with; or itself. */
  double[] tied(double[] at) {
    double total = 0;
    double people = 0;
    for (Line line : lines) {
      people += line.atRisk[0];
      for (int k = 0; k < line.times.length; k++) {
        total += line.atRisk[k] * (line.times[k] - (k == 0 ? 0 : line.times[k - 1]));
      }
    }
    double gap = Ties.gap(total / people);
    return Arrays.stream(at).map(time -> lines.stream().mapToDouble(line -> line.lastTimeBy(time + gap))
        .filter(last -> last >= time - gap).findFirst().orElse(time)).toArray();
  }

  /** Time 0, and every time at which a curve steps. */
  public double[] times() {
    DoubleStream steps = lines.stream().flatMapToDouble(line -> IntStream.range(0, line.times.length)
        .filter(k -> line.events[k] > (k == 0 ? 0 : line.events[k - 1])).mapToDouble(k -> line.times[k]));
    return Ranks.distinct(DoubleStream.concat(DoubleStream.of(0), steps).sorted().toArray());
  }
}
