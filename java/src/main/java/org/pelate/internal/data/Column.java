package org.pelate.internal.data;

import java.util.ArrayList;
import java.util.List;
import org.pelate.error.Limits;
import org.pelate.internal.guard.Require;
import org.pelate.spec.Data;

/**
 * A column of a regression: a numeric covariate, or the dummy of a factor's level.
 *
 * @param level the level's position, or -1 for a number
 */
public record Column(String name, String covariate, int level) {
  /** The columns of these covariates. A factor has one for each level but the first. */
  public static List<Column> of(Data data, List<String> covariates) {
    List<Column> columns = new ArrayList<>();
    for (String covariate : covariates) {
      List<String> levels = data.levels(covariate);
      if (levels.size() < 2) {
        columns.add(new Column(covariate, covariate, -1));
      }
      for (int level = 1; level < levels.size(); level++) {
        columns.add(new Column(covariate + " = " + levels.get(level), covariate, level));
      }
    }
    Require.atMost(columns.size(), Limits.COLUMNS, "covariate columns");
    return columns;
  }

  /** Its values, by tile. */
  double[][] gather(Data data, Layout layout) {
    double[][] tiles = layout.gather(data.covariate(covariate));
    for (int tile = 0; level >= 0 && tile < tiles.length; tile++) {
      for (int i = 0; i < tiles[tile].length; i++) {
        tiles[tile][i] = tiles[tile][i] == level ? 1 : 0;
      }
    }
    return tiles;
  }
}
