package org.pelate.internal.guard;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** Makes times that differ only by rounding equal, to each other and to a horizon, as survival::aeqSurv does in R. */
public final class Ties {
  /** As a share of the mean time: about the root of the machine's precision. */
  private static final double ROUNDING = 1.5e-8;

  private Ties() {}

  /** How far apart two times may be and still be one. */
  public static double gap(double meanTime) {
    return ROUNDING * meanTime;
  }

  /** A copy in which each run of close times has its least value, or the horizon that lies in it. */
  public static double[] settle(double[] times, List<Double> horizons) {
    double[] sorted = DoubleStream.concat(Arrays.stream(times), horizons.stream().mapToDouble(time -> time)).toArray();
    Arrays.sort(sorted);
    double gap = gap(Arrays.stream(times).average().orElse(0));
    TreeMap<Double, Run> runs = new TreeMap<>();
    int first = 0;
    for (int next = 1; next <= sorted.length; next++) {
      if (next == sorted.length || sorted[next] - sorted[next - 1] > gap) {
        if (sorted[first] < sorted[next - 1]) {
          runs.put(sorted[first], Run.of(sorted[first], sorted[next - 1], horizons));
        }
        first = next;
      }
    }
    double[] settled = times.clone();
    for (int row = 0; row < settled.length && !runs.isEmpty(); row++) {
      Map.Entry<Double, Run> run = runs.floorEntry(times[row]);
      if (run != null && times[row] <= run.getValue().end()) {
        settled[row] = run.getValue().time();
      }
    }
    return settled;
  }

  /** Times up to {@code end} become {@code time}. */
  private record Run(double end, double time) {
    static Run of(double start, double end, List<Double> horizons) {
      return new Run(end, horizons.stream().filter(time -> time >= start && time <= end).findFirst().orElse(start));
    }
  }
}
