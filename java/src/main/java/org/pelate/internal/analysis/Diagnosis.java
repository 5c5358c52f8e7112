package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pelate.internal.data.Arm;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Table;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.model.Glm;
import org.pelate.internal.numeric.Vectors;
import org.pelate.report.ArmDiagnostics;
import org.pelate.report.Diagnostics;
import org.pelate.report.RowShare;

/** Measures a fit's overlap, weights and influential rows. */
record Diagnosis(Estimator estimator, Findings.Rows rows) {
  /** How many rows a diagnostic or a notice names. */
  static final int NAMED_ROWS = 5;

  Diagnostics diagnostics(List<Integer> trimmedRows, Replicates refits) {
    Table table = estimator.models().sample().table();
    Map<String, Integer> iterations = new LinkedHashMap<>();
    for (Glm model : estimator.models().fitted()) {
      iterations.put(model.name(), model.iterations());
    }
    double constraintError = 0;
    for (Arm arm : estimator.hasLikelihood() ? Arm.BOTH : List.<Arm>of()) {
      iterations.put("calibration of the " + arm.label() + " arm", estimator.likelihood(arm).iterations());
      constraintError = Math.max(constraintError, estimator.likelihood(arm).constraintError());
    }
    Set<String> dropped = new LinkedHashSet<>();
    for (List<String> names : table.columns().designs()) {
      dropped.addAll(table.design(names).dropped());
    }
    Layout layout = table.layout();
    return new Diagnostics(arm(Arm.TREATED, layout), arm(Arm.CONTROL, layout), influential(), iterations,
        constraintError, List.copyOf(dropped), trimmedRows, layout.clustered() ? layout.unitCount() : 0, refits.size(),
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

  private ArmDiagnostics arm(Arm arm, Layout layout) {
    double lowest = 1;
    double highest = 0;
    double sum = 0;
    double squares = 0;
    int heaviest = layout.rows(layout.firstTile(arm))[0];
    double[] weights = rows.weights();
    for (int tile = layout.firstTile(arm); tile < layout.endTile(arm); tile++) {
      for (int row : layout.rows(tile)) {
        lowest = Math.min(lowest, rows.scores()[row]);
        highest = Math.max(highest, rows.scores()[row]);
        sum += weights[row];
        squares += weights[row] * weights[row];
        heaviest = weights[row] > weights[heaviest] ? row : heaviest;
      }
    }
    return new ArmDiagnostics(layout.rowCount(arm), lowest, highest, sum * sum / squares,
        new RowShare(heaviest, weights[heaviest] / sum));
  }

  private List<RowShare> influential() {
    double[] squares = new double[rows.influence().length];
    Vectors.multiply(rows.influence(), rows.influence(), squares.length, squares);
    double total = Vectors.dot(rows.influence(), rows.influence(), squares.length);
    List<RowShare> shares = new ArrayList<>();
    for (int row : largest(squares)) {
      shares.add(new RowShare(row, squares[row] / total));
    }
    return shares;
  }
}
