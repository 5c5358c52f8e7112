package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Table;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.model.Model;
import org.pelate.report.ArmDiagnostics;
import org.pelate.report.Diagnostics;
import org.pelate.report.RowShare;

/** Measures a fit's overlap, weights and influential rows. */
record Diagnosis(Estimator estimator, Findings.Rows rows) {
  /** How many rows a diagnostic or a notice names. */
  static final int NAMED_ROWS = 5;

  List<ArmDiagnostics> byCell() {
    List<ArmDiagnostics> cells = new ArrayList<>();
    for (int cell = 0; cell < estimator.cells().count(); cell++) {
      cells.add(of(cell, estimator.models().sample().layout()));
    }
    return cells;
  }

  Diagnostics diagnostics(List<ArmDiagnostics> byCell, List<Integer> trimmedRows, Replicates refits) {
    Table table = estimator.models().sample().table();
    Map<String, Integer> iterations = new LinkedHashMap<>();
    for (Model model : estimator.models().fitted()) {
      iterations.put(model.name(), model.iterations());
    }
    double constraintError = 0;
    Cells cells = estimator.cells();
    for (int cell = 0; estimator.isCalibrated() && cell < cells.count(); cell++) {
      iterations.put("calibration of the " + cells.describe(cell), estimator.likelihood(cell).iterations());
      constraintError = Math.max(constraintError, estimator.likelihood(cell).constraintError());
    }
    Set<String> dropped = new LinkedHashSet<>();
    for (List<String> names : table.columns().designs()) {
      dropped.addAll(table.design(names).dropped());
    }
    dropped.addAll(table.dropout() == null ? List.of() : table.dropout().dropped());
    Layout layout = table.layout();
    ArmDiagnostics reference = byCell.get(cells.ofDose() ? 0 : cells.reference());
    return new Diagnostics(byCell.get(cells.cellOf(0)), reference, influential(), iterations,
        constraintError, List.copyOf(dropped), trimmedRows, layout.clusterCount(), refits.size(),
        refits.failures());
  }

  /** The indices of the few largest positive values, largest first. */
  static List<Integer> largest(double[] values) {
    List<Integer> top = new ArrayList<>();
    double least = 0;
    for (int row = 0; row < values.length; row++) {
      if (values[row] > least) {
        int position = 0;
        while (position < top.size() && values[top.get(position)] >= values[row]) {
          position++;
        }
        top.add(position, row);
        if (top.size() > NAMED_ROWS) {
          top.remove(NAMED_ROWS);
          least = values[top.get(NAMED_ROWS - 1)];
        }
      }
    }
    return top;
  }

  private ArmDiagnostics of(int cell, Layout layout) {
    int[] tiles = layout.cellTiles(cell);
    double[] scores = rows.scores()[rows.scores().length == 1 ? 0 : layout.cells().arm(cell)];
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    double sum = 0;
    double squares = 0;
    int heaviest = layout.rows(tiles[0])[0];
    double largest = 0;
    double[] weights = rows.weights()[layout.cells().set(cell)];
    for (int tile : tiles) {
      for (int i = 0; i < layout.size(tile); i++) {
        int row = layout.rows(tile)[i];
        double ofCopy = weights[row] / layout.copies(tile)[i];
        lowest = Math.min(lowest, scores[row]);
        highest = Math.max(highest, scores[row]);
        sum += weights[row];
        squares += weights[row] * ofCopy;
        heaviest = ofCopy > largest ? row : heaviest;
        largest = Math.max(largest, ofCopy);
      }
    }
    return new ArmDiagnostics(layout.people(tiles), lowest, highest, sum * sum / squares,
        new RowShare(heaviest, largest / sum));
  }

  /** The most influential rows of the term in which they have the largest share; of a counted row, one copy. */
  private List<RowShare> influential() {
    List<RowShare> worst = List.of();
    double worstShare = 0;
    Layout layout = estimator.models().sample().layout();
    double[] squares = new double[rows.weights()[0].length];
    // An early time rests on its few events, which is no fault of those rows.
    int terms = rows.influence().length;
    int first = layout.cells().points().traceCurve() ? terms - terms / layout.cells().pointCount() : 0;
    for (int term = first; term < terms; term++) {
      double[] influence = rows.influence()[term];
      double total = 0;
      for (int tile : layout.allTiles()) {
        for (int i = 0; i < layout.size(tile); i++) {
          int row = layout.rows(tile)[i];
          double ofCopy = influence[row] / layout.copies(tile)[i];
          squares[row] = ofCopy * ofCopy;
          total += influence[row] * ofCopy;
        }
      }
      List<RowShare> shares = new ArrayList<>();
      double share = 0;
      for (int row : largest(squares)) {
        shares.add(new RowShare(row, squares[row] / total));
        share += squares[row] / total;
      }
      if (share > worstShare) {
        worst = shares;
        worstShare = share;
      }
    }
    return worst;
  }
}
