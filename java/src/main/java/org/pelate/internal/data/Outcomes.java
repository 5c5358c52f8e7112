package org.pelate.internal.data;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.spec.Data;

/** What each row's outcome is at each horizon, and whether it is seen. Without times there is one horizon. */
public final class Outcomes {
  private final DoubleBuffer values;
  private final IntBuffer status;
  private final Cells cells;

  public Outcomes(Data data, Cells cells) {
    values = data.outcome();
    status = data.status().orElse(null);
    this.cells = cells;
  }

  /** The number of horizons at which a row is seen, which are the first ones. */
  public int reach(int row) {
    int reach = 0;
    while (reach < cells.horizonCount() && isSeen(row, reach)) {
      reach++;
    }
    return reach;
  }

  /** NaN if it is not seen. */
  public double at(int row, int horizon) {
    if (status == null || !isSeen(row, horizon)) {
      return status == null ? values.get(row) : Double.NaN;
    }
    return switch (cells.horizons().measure()) {
      case RISK -> hadEvent(row, horizon) && status.get(row) == 1 ? 1 : 0;
      case SURVIVAL -> hadEvent(row, horizon) ? 0 : 1;
      case RMST -> Math.min(values.get(row), cells.time(horizon));
    };
  }

  /** Whether the row had an event of any cause by the horizon. */
  public boolean hadEvent(int row, int horizon) {
    return status != null && status.get(row) > 0 && values.get(row) <= cells.time(horizon);
  }

  /** By tile, with 0 where it is not seen. */
  public double[][] gather(Layout layout, int horizon) {
    double[][] tiles = new double[layout.tileCount()][];
    for (int tile = 0; tile < tiles.length; tile++) {
      Cancellation.check();
      tiles[tile] = new double[layout.size(tile)];
      for (int i = 0; layout.isSeen(tile, horizon) && i < tiles[tile].length; i++) {
        tiles[tile][i] = at(layout.rows(tile)[i], horizon);
      }
    }
    return tiles;
  }

  public boolean isSeen(int row, int horizon) {
    return status == null ? !Double.isNaN(values.get(row))
        : status.get(row) > 0 || values.get(row) >= cells.time(horizon);
  }
}
