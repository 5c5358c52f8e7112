package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.pelate.internal.data.Points;
import org.pelate.internal.guard.Ties;
import org.pelate.spec.Data;
import org.pelate.spec.Horizons;
import org.pelate.spec.Measure;

/**
 * Ties the rows' times with those at which a whole follow-up is read or ended, as {@link Data} ties them with a
 * horizon. Those times are not known until the options are.
 */
final class RoundTimes {
  private RoundTimes() {}

  /** Returns the same data if no time misses one of the points by rounding. */
  static Data tie(Data data, Points points) {
    boolean hasTimes = points.kind() == Points.Kind.CURVE || points.kind() == Points.Kind.HAZARD;
    if (!hasTimes || !anyNearMiss(data, points.values())) {
      return data;
    }
    int[] status = new int[data.rows()];
    data.status().orElseThrow().get(status);
    // The first call ties the times, and the second takes the horizons away again.
    return data.toBuilder().events(status, new Horizons(Measure.RISK, points.values())).events(status).build();
  }

  private static boolean anyNearMiss(Data data, List<Double> wanted) {
    DoubleBuffer times = data.outcome();
    double gap = Ties.gap(IntStream.range(0, data.rows()).mapToDouble(times::get).average().orElse(0));
    return wanted.stream().anyMatch(time -> IntStream.range(0, data.rows())
        .anyMatch(row -> times.get(row) != time && Math.abs(times.get(row) - time) <= gap));
  }
}
