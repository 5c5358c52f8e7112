package org.pelate.internal.analysis;

import java.util.Arrays;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Layout;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.numeric.RandomStream;

/** Deals the rows into folds for cross-fitting: whole clusters together, and each cell as evenly as that allows. */
final class Folds {
  private Folds() {}

  /** Each row's fold, from 0. A row that is not used is in fold 0. */
  static int[] of(Layout layout, int count, long seed) {
    int units = layout.unitCount();
    Require.that(units >= count, "folds", count, "at most the " + units + (layout.clustered() ? " clusters" : " rows"));
    // A cluster goes with the smallest cell that it has rows in, since that one is the hardest to spread.
    int[] cellOfUnit = new int[units];
    int[] sizeOfUnitsCell = new int[units];
    Arrays.fill(sizeOfUnitsCell, Integer.MAX_VALUE);
    for (int cell = 0; cell < layout.cells().countAtHorizon(); cell++) {
      int[] tiles = layout.tiles(layout.cells().arm(cell), layout.cells().group(cell));
      int size = layout.rowCount(tiles);
      for (int tile : tiles) {
        for (int unit : layout.units(tile)) {
          cellOfUnit[unit] = size < sizeOfUnitsCell[unit] ? cell : cellOfUnit[unit];
          sizeOfUnitsCell[unit] = Math.min(size, sizeOfUnitsCell[unit]);
        }
      }
    }
    int[] shuffled = new int[units];
    int[] next = new int[layout.cells().count() + 1];
    RandomStream random = new RandomStream(seed, -1);
    for (int unit = 0; unit < units; unit++) {
      int place = random.nextInt(unit + 1);
      shuffled[unit] = shuffled[place];
      shuffled[place] = unit;
      next[cellOfUnit[unit] + 1]++;
    }
    for (int cell = 1; cell < next.length; cell++) {
      next[cell] += next[cell - 1];
    }
    int[] foldOfUnit = new int[units];
    for (int unit : shuffled) {
      foldOfUnit[unit] = next[cellOfUnit[unit]]++ % count;
    }
    int[] folds = new int[layout.dataRows()];
    for (int tile : layout.tiles()) {
      for (int i = 0; i < layout.size(tile); i++) {
        folds[layout.rows(tile)[i]] = foldOfUnit[layout.units(tile)[i]];
      }
    }
    requireSpread(layout, folds);
    return folds;
  }

  private static void requireSpread(Layout layout, int[] folds) {
    for (int arm = 0; arm < layout.cells().armCount(); arm++) {
      if (layout.rows(layout.tiles(arm, Layout.ANY)).map(row -> folds[row]).distinct().count() < 2) {
        throw new PelateException(Code.ARMS, "The whole " + layout.cells().describeArm(arm) + " lies in one fold, so "
            + "no model can be cross-fitted to it. It needs more rows or clusters, or the "
            + Spelling.of("learner \"glm\"."));
      }
    }
  }
}
