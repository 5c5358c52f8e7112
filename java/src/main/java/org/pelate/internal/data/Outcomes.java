package org.pelate.internal.data;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.spec.Data;
import org.pelate.spec.Family;
import org.pelate.spec.Outcome;

/** What each row's outcome is in each set of the {@link Points}, and whether it is seen. */
public final class Outcomes {
  private final Data data;
  private final DoubleBuffer values;
  private final List<DoubleBuffer> further;
  private final IntBuffer status;
  private final Points points;

  public Outcomes(Data data, Cells cells) {
    this(data, cells.points());
  }

  private Outcomes(Data data, Points points) {
    this.data = data;
    values = data.outcome();
    further = data.furtherOutcomes().stream().map(Outcome::values).toList();
    status = data.status().orElse(null);
    this.points = points;
  }

  /** What the models predict at the last horizon, by row. */
  public static double[] atLastHorizon(Data data) {
    Outcomes outcomes = new Outcomes(data, Points.at(data.horizons().orElseThrow()));
    double[] values = new double[data.rows()];
    Arrays.setAll(values, row -> outcomes.at(row, outcomes.points.count() - 1));
    return values;
  }

  /** The number of sets in which a row is seen, which are the first ones. */
  public int reach(int row) {
    int reach = 0;
    while (reach < points.setCount() && isSeen(row, reach)) {
      reach++;
    }
    return reach;
  }

  /** NaN if it is not seen. */
  public double at(int row, int set) {
    if (!isSeen(row, set)) {
      return Double.NaN;
    }
    if (!points.atHorizons()) {
      return set == 0 || further.isEmpty() ? values.get(row) : further.get(set - 1).get(row);
    }
    double horizon = points.time(set);
    return switch (points.measure()) {
      case RISK -> hadEvent(row, horizon) && status.get(row) == 1 ? 1 : 0;
      case SURVIVAL -> hadEvent(row, horizon) ? 0 : 1;
      case RMST -> Math.min(values.get(row), horizon);
    };
  }

  /** That of a set's outcome models, where the options ask for this one. */
  public Family family(int set, Family asked) {
    if (points.measure() != null || points.kind() == Points.Kind.QUANTILE) {
      return points.atHorizons() && points.ofProbabilities() ? Family.BINOMIAL : Family.GAUSSIAN;
    }
    return set == 0 ? asked : data.furtherOutcomes().get(set - 1).family();
  }

  public String name(int set) {
    return points.names().isEmpty() ? data.outcomeName() : points.names().get(set);
  }

  /** Whether the row had an event of any cause by a time. */
  public boolean hadEvent(int row, double time) {
    return status != null && status.get(row) > 0 && values.get(row) <= time;
  }

  /** Whether its outcome is missing, or it was censored before a time. */
  public boolean wasLost(int row, double time) {
    return status == null ? Double.isNaN(values.get(row)) : status.get(row) == 0 && values.get(row) < time;
  }

  /** By tile, with 0 where it is not seen. */
  public double[][] gather(Layout layout, int set) {
    double[][] tiles = new double[layout.tileCount()][];
    for (int tile = 0; tile < tiles.length; tile++) {
      Cancellation.check();
      tiles[tile] = new double[layout.size(tile)];
      for (int i = 0; layout.isSeen(tile, set) && i < tiles[tile].length; i++) {
        tiles[tile][i] = at(layout.rows(tile)[i], set);
      }
    }
    return tiles;
  }

  public boolean isSeen(int row, int set) {
    return !wasLost(row, points.atHorizons() ? points.time(set) : 0);
  }
}
