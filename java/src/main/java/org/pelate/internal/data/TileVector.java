package org.pelate.internal.data;

import org.pelate.internal.numeric.Vectors;

/** One value for each row of a sample. A tile's storage is made at first use and kept from replicate to replicate. */
public final class TileVector {
  private final double[][] tiles;

  public TileVector(Layout layout) {
    tiles = new double[layout.tileCount()][0];
  }

  public double[] get(int tile) {
    return tiles[tile];
  }

  public void write(Tile tile, double[] out) {
    System.arraycopy(reserve(tile), 0, out, 0, tile.size());
  }

  public void addTo(Sample sample, TileVector total) {
    for (int index = 0; index < tiles.length; index++) {
      Tile tile = sample.tile(index);
      Vectors.addScaled(reserve(tile), 1, tile.size(), total.reserve(tile));
    }
  }

  /** Storage for the tile's rows; zeros when it is new. */
  public double[] reserve(Tile tile) {
    if (tiles[tile.index()].length < tile.size()) {
      tiles[tile.index()] = new double[tile.roomToGrow()];
    }
    return tiles[tile.index()];
  }
}
