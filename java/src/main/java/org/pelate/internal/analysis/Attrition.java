package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.guard.Names;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.report.FollowUp;
import org.pelate.report.Notice;

/** Counts who was seen in each cell, and warns where a few rows stand for many that were not. */
final class Attrition {
  /** A row is heavy with this share of a cell's weights for being seen, if that is five times an equal share. */
  private static final double HEAVY_SHARE = 0.02;
  private static final double HEAVY_MULTIPLE = 5;
  /** Or if it stands for more rows than this, as each of the last few at risk may. */
  private static final double HEAVY_COUNT = 10;

  private final List<FollowUp> byCell = new ArrayList<>();
  private final List<Notice> notices = new ArrayList<>();

  Attrition(WorkingModels models, FollowUpCounts counts) {
    Cells cells = models.cells();
    Layout layout = models.sample().layout();
    // From the last point back, so that the one warning is of the worst.
    for (int cell = cells.count() - 1; cell >= 0; cell--) {
      Predictor seen = models.seen(cells.arm(cell), cells.set(cell));
      int[] tiles = layout.cellTiles(cell);
      double lowest = 1;
      double total = 0;
      int heaviest = 0;
      for (int k = 0; seen != null && k < tiles.length; k++) {
        double[] chances = seen.values(models.sample().tile(tiles[k]));
        for (int i = 0; i < layout.size(tiles[k]); i++) {
          heaviest = chances[i] < lowest ? layout.rows(tiles[k])[i] : heaviest;
          lowest = Math.min(lowest, chances[i]);
          total += layout.copies(tiles[k])[i] / chances[i];
        }
      }
      int rows = layout.people(tiles);
      int lost = counts.lost()[cell];
      int remaining = layout.people(layout.tiles(cells.arm(cell), cells.group(cell))) - lost - counts.events()[cell];
      byCell.add(0, new FollowUp(counts.events()[cell], lost, remaining,
          cells.points().followsToEnd() ? Double.NaN : lowest));
      boolean heavy = 1 / lowest > Math.max(HEAVY_SHARE * total, Math.min(HEAVY_COUNT, HEAVY_MULTIPLE * total / rows));
      if (notices.isEmpty() && seen != null && heavy) {
        notices.add(new Notice(Notice.Kind.FOLLOW_UP, Names.format("A few rows stand for the unobserved ones in "
            + "the %s: %d were lost, and one row counts for %.0f. The interval may not hold its level. %s",
            cells.describe(cell), lost, 1 / lowest, cells.points().atHorizons() ? "Choose an earlier horizon."
            : "Look at the `dropout` model."), List.of(heaviest)));
      }
    }
  }

  FollowUp of(int cell) {
    return byCell.get(cell);
  }

  List<Notice> notices() {
    return notices;
  }
}
