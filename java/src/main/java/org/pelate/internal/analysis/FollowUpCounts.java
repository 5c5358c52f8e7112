package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Outcomes;
import org.pelate.internal.data.Points;
import org.pelate.internal.data.RowWeights;
import org.pelate.internal.inference.StepCurves;
import org.pelate.internal.numeric.Ranks;
import org.pelate.internal.summary.RiskCurve;
import org.pelate.spec.Data;
import org.pelate.spec.Measure;

/**
 * How many people had an event or were lost, counted while the data are at hand.
 *
 * @param events by cell: those with an event of any cause by its time
 * @param lost by cell: those who were censored before its time, or whose outcome is missing
 * @param byTime for whole curves, each one's counts at its rows' times; its values are still to come
 */
public record FollowUpCounts(int[] events, int[] lost, List<StepCurves.Line> byTime) {
  static FollowUpCounts of(Data data, Layout layout) {
    Cells cells = layout.cells();
    Outcomes outcomes = new Outcomes(data, cells);
    int[] events = new int[cells.count()];
    int[] lost = new int[cells.count()];
    boolean anyToCount = cells.points().measure() != null || !layout.allSeen(Layout.ANY, 0);
    for (int cell = 0; anyToCount && cell < events.length; cell++) {
      double own = cells.points().time(cells.point(cell));
      double time = Double.isNaN(own) ? Double.POSITIVE_INFINITY : own;
      for (int tile : layout.tiles(cells.arm(cell), cells.group(cell))) {
        for (int i = 0; i < layout.size(tile); i++) {
          events[cell] += outcomes.hadEvent(layout.rows(tile)[i], time) ? (int) layout.copies(tile)[i] : 0;
          lost[cell] += outcomes.wasLost(layout.rows(tile)[i], time) ? (int) layout.copies(tile)[i] : 0;
        }
      }
    }
    int curves = cells.points().kind() == Points.Kind.CURVE ? cells.countAtPoint() : 0;
    return new FollowUpCounts(events, lost,
        IntStream.range(0, curves).mapToObj(cell -> count(data, layout, cell)).toList());
  }

  /** The counts with the values of these curves. */
  List<StepCurves.Line> lines(RiskCurve curve) {
    List<StepCurves.Line> lines = new ArrayList<>();
    for (StepCurves.Line line : byTime) {
      int cell = lines.size();
      double[] values = Arrays.stream(line.times()).map(time -> curve.value(cell, time)).toArray();
      lines.add(new StepCurves.Line(line.times(), values, line.atRisk(), line.events(), line.isComplete()));
    }
    return lines;
  }

  private static StepCurves.Line count(Data data, Layout layout, int cell) {
    DoubleBuffer time = data.outcome();
    IntBuffer status = data.status().orElseThrow();
    RowWeights weights = new RowWeights(data);
    boolean anyCause = layout.cells().points().measure() == Measure.SURVIVAL;
    int[] rows = layout.rows(layout.cellTiles(cell)).toArray();
    double[] times = Ranks.distinct(Arrays.stream(rows).mapToDouble(time::get).sorted().toArray());
    double[] atRisk = new double[times.length];
    double[] events = new double[times.length];
    boolean complete = true;
    for (int row : rows) {
      int position = Ranks.countBelow(times, time.get(row));
      atRisk[position] += weights.copies(row);
      events[position] += status.get(row) == 1 || (anyCause && status.get(row) > 1) ? weights.copies(row) : 0;
      complete &= position < times.length - 1 || status.get(row) > 0;
    }
    for (int k = 1; k < times.length; k++) {
      events[k] += events[k - 1];
      atRisk[times.length - 1 - k] += atRisk[times.length - k];
    }
    return new StepCurves.Line(times, new double[times.length], atRisk, events, complete);
  }
}
