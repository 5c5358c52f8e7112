package org.pelate.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.pelate.internal.job.Workers;

/**
 * Tiles cut into bands for threads to share, each band with working space of its own. The cut depends on the tiles
 * alone, and callers add up the bands' sums in order, so the number of threads changes no bit.
 */
public final class Bands<S> {
  /** A band of fewer tiles, of a dozen columns, would take less time than starting a thread. */
  private static final int LEAST_TILES = 16;
  private static final int MOST_BANDS = 32;

  private final Workers workers;
  private final int[][] tiles;
  private final List<S> spaces = new ArrayList<>();

  /** Without workers, as in a replicate, which has one thread anyway, all tiles form one band. */
  Bands(Workers workers, int[] all, int columns, Supplier<S> newSpace) {
    this.workers = workers;
    tiles = new int[workers == null ? 1 : count(all.length, columns)][];
    for (int band = 0; band < tiles.length; band++) {
      tiles[band] = Arrays.copyOfRange(all, band * all.length / tiles.length, (band + 1) * all.length / tiles.length);
      spaces.add(newSpace.get());
    }
  }

  /** The work on a tile grows with the square of its columns, so wide tiles make more bands. */
  public static int count(long tiles, long columns) {
    long byWork = tiles * Math.max(1, columns * columns / 144) / LEAST_TILES;
    return (int) Math.max(1, Math.min(Math.min(MOST_BANDS, tiles), byWork));
  }

  /** Gives each band's space and tiles to the pass, and returns the first space. */
  public S run(BiConsumer<S, int[]> pass) {
    if (tiles.length == 1) {
      pass.accept(spaces.get(0), tiles[0]);
    } else {
      workers.each(tiles.length, band -> pass.accept(spaces.get(band), tiles[band]));
    }
    return spaces.get(0);
  }

  /** The same, after which each later space is added to the first. */
  public S sum(BiConsumer<S, int[]> pass, BiConsumer<S, S> add) {
    S total = run(pass);
    for (int band = 1; band < tiles.length; band++) {
      add.accept(total, spaces.get(band));
    }
    return total;
  }
}
