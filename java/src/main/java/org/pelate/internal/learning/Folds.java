package org.pelate.internal.learning;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.pelate.error.Limits;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Layout;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.RowFault;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.spec.Options;

/** Deals the rows into folds for cross-fitting: whole clusters together, and each cell as evenly as that allows. */
public final class Folds {
  private Folds() {}

  /** Each row's fold, from 0. A row that is not used is in fold 0. */
  public static int[] of(Layout layout, Options options, int split) {
    int[] folds = options.foldOfRow().isPresent() ? given(layout, options.foldOfRow().get())
        : dealt(layout, options.folds(), seed(options, split));
    requireSpread(layout, folds);
    dealTarget(layout, folds);
    return folds;
  }

  /**
   * The study's residuals correct the errors of all the folds' models, each in its fold's share. So a target's rows are
   * predicted by those models in the same shares, and no one model's error stays in the estimate.
   */
  private static void dealTarget(Layout layout, int[] folds) {
    if (layout.hasTarget()) {
      int[] ofStudy = layout.rows(layout.tiles()).map(row -> folds[row]).toArray();
      RandomStream random = new RandomStream(0, -2);
      layout.rows(layout.targetTiles()).forEach(row -> folds[row] = ofStudy[random.nextInt(ofStudy.length)]);
    }
  }

  /** The first split has the seed itself. */
  static long seed(Options options, int split) {
    return split == 0 ? options.seed() : RandomStream.derive(options.seed(), -1L - split);
  }

  /** The user's labels, numbered as they first appear among the rows in use. */
  private static int[] given(Layout layout, IntBuffer labels) {
    Require.that(labels.limit() == layout.dataRows(), "folds", labels.limit() + " labels long",
        "one label for each of the " + layout.dataRows() + " rows");
    Map<Integer, Integer> numbers = new HashMap<>();
    int[] folds = new int[layout.dataRows()];
    layout.rows(layout.tiles()).sorted().forEach(row -> {
      numbers.putIfAbsent(labels.get(row), numbers.size());
      folds[row] = numbers.get(labels.get(row));
    });
    Require.that(numbers.size() > 1, "folds", "the same in every row", "the labels of two or more folds");
    Require.atMost(numbers.size(), Limits.FOLDS, "folds");
    int[] foldOfUnit = new int[layout.unitCount()];
    Arrays.fill(foldOfUnit, -1);
    for (int tile : layout.tiles()) {
      for (int i = 0; i < layout.size(tile); i++) {
        int row = layout.rows(tile)[i];
        int unit = layout.units(tile)[i];
        if (foldOfUnit[unit] >= 0 && foldOfUnit[unit] != folds[row]) {
          throw RowFault.about(Code.ARGUMENT, "`folds` puts the rows of one cluster into different folds, so a model "
              + "would learn from the cluster that it predicts. Give each cluster one fold.", row);
        }
        foldOfUnit[unit] = folds[row];
      }
    }
    return folds;
  }

  private static int[] dealt(Layout layout, int count, long seed) {
    int units = layout.unitCount();
    int inStudy = layout.clustered() ? layout.clusterCount() : layout.rowCount();
    Require.that(inStudy >= count, "folds", count,
        "at most the " + inStudy + (layout.clustered() ? " clusters" : " rows"));
    // A cluster goes with the smallest cell that it has rows in, since that one is the hardest to spread.
    int[] cellOfUnit = new int[units];
    int[] sizeOfUnitsCell = new int[units];
    Arrays.fill(sizeOfUnitsCell, Integer.MAX_VALUE);
    for (int cell = 0; cell < layout.cells().countAtPoint(); cell++) {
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
