package org.pelate.internal.data;

/** One value for each row of a sample. A tile's storage is made at first use and kept from replicate to replicate. */
public final class TileVector {
  private final double[][] tiles;

  public TileVector(Layout layout) {
    tiles = new double[layout.tileCount()][0];
  }

  public double[] get(int tile) {
    return tiles[tile];
  }

  /** Storage for the tile's rows; zeros when it is new. */
  public double[] reserve(Tile tile) {
    if (tiles[tile.index()].length < tile.size()) {
      tiles[tile.index()] = new double[tile.roomToGrow()];
    }
    return tiles[tile.index()];
  }
}
