package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Outcomes;
import org.pelate.internal.data.Table;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.guard.SubgroupFault;
import org.pelate.internal.model.Absences;
import org.pelate.internal.model.WorkingModels;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Options;

/** Checks the rows in use for faults that can be put down to a count or a column, before any model is fitted. */
record Screening(Data data, boolean[] used, Options options) {
  /** Marks a model of the treatment. */
  private static final int NO_SET = -1;

  /** Past an arm's last time nothing is known of it, unless that time is an event for all who reach it. */
  void markUnfollowed(Layout layout, Absences absences) {
    Cells cells = layout.cells();
    if (!cells.points().atHorizons()) {
      return;
    }
    DoubleBuffer times = data.outcome();
    IntBuffer status = data.status().orElseThrow();
    for (int first = 0; first < cells.countAtPoint(); first++) {
      int[] tiles = layout.tiles(cells.arm(first), cells.group(first));
      double longest = layout.rows(tiles).mapToDouble(times::get).max().orElse(Double.POSITIVE_INFINITY);
      boolean endsCensored = layout.rows(tiles).anyMatch(row -> times.get(row) == longest && status.get(row) == 0);
      for (int cell = first; cell < cells.count(); cell += cells.countAtPoint()) {
        if (endsCensored && longest < cells.points().time(cells.point(cell))) {
          absences.add(cell, new PelateException(Code.OUTCOME, "Nobody is still followed in the " + cells.describe(cell)
              + ": its follow-up ends at " + Names.number(longest) + ". Choose a `horizon` well before that."));
        }
      }
    }
    absences.requireAnyTerm();
  }

  void checkCells(Layout layout, boolean trimmed) {
    Cells cells = layout.cells();
    for (int cell = 0; cell < cells.count(); cell++) {
      int[] tiles = layout.cellTiles(cell);
      int rows = layout.people(tiles);
      if (rows < 2) {
        boolean someUnseen = layout.people(layout.tiles(cells.arm(cell), cells.group(cell))) > rows;
        throw new PelateException(Code.ARMS, "The " + cells.describe(cell) + " has " + rows
            + (rows == 1 ? " row" : " rows") + (someUnseen ? " with an outcome" : "") + " of the " + layout.people()
            + (trimmed ? " after trimming" : data.weights().isPresent() ? " of positive weight" : "")
            + ", and needs at least 2. " + (trimmed ? "Widen `trim`."
            : someUnseen ? "Check why its outcomes are missing."
            : cells.groupCount() > 1 ? "Merge that subgroup with another." : "Check the treatment's coding."),
            new SubgroupFault(cells.group(cell)));
      }
      if (layout.clustered() && layout.unitCount(tiles) < 2) {
        throw new PelateException(Code.ARMS, "The whole " + cells.describe(cell) + " lies in 1 cluster, so its "
            + "variance cannot be estimated. It needs at least 2 clusters; check " + Spelling.of("`cluster`."),
            new SubgroupFault(cells.group(cell)));
      }
    }
  }

  void checkOutcomes(Cells cells) {
    Outcomes outcomes = new Outcomes(data, cells);
    for (int set = 0; cells.points().measure() == null && set < cells.setCount(); set++) {
      checkRange(outcomes, set, outcomes.family(set, options.family()));
    }
  }

  private void checkRange(Outcomes outcomes, int set, Family family) {
    boolean proportion = family == Family.BINOMIAL || options.effect() == Effect.ODDS_RATIO;
    for (int row = 0; (proportion || family == Family.POISSON) && row < used.length; row++) {
      double value = outcomes.at(row, set);
      if (used[row] && (value < 0 || (proportion && value > 1))) {
        String option = family == Family.GAUSSIAN || (value > 1 && family == Family.POISSON)
            ? "effect \"odds_ratio\"" : "family " + Names.of(family);
        throw new PelateException(Code.OUTCOME, "The outcome `" + outcomes.name(set) + "` has the value " + value
            + ", but " + Spelling.of(option) + " needs values " + (proportion ? "from 0 to 1" : "of 0 or more")
            + ". Recode the outcome, or choose another family or effect.");
      }
    }
  }

  /** Every model must have fewer coefficients than an arm has rows, and no column may separate it alone. */
  void checkModels(WorkingModels models) {
    Table table = models.sample().table();
    List<List<String>> propensity = table.columns().propensity();
    List<List<String>> outcome = table.columns().outcome();
    for (int arm = 0; arm < models.cells().armCount(); arm++) {
      for (int k = 0; k < propensity.size(); k++) {
        checkRows(table, propensity.get(k), arm, NO_SET, WorkingModels.propensityName(k, propensity.size()));
      }
    }
    for (int arm : models.cells().scoredArms()) {
      for (int k = 0; k < propensity.size(); k++) {
        checkSeparation(table, propensity.get(k), arm, NO_SET,
            WorkingModels.propensityName(k, propensity.size()));
      }
    }
    for (int set = 0; set < models.cells().setCount(); set++) {
      for (int arm = 0; arm < models.cells().armCount(); arm++) {
        for (int k = 0; k < outcome.size() && !models.isPlain(arm, set); k++) {
          String name = models.outcomeName(arm, set, k, outcome.size());
          checkRows(table, outcome.get(k), arm, set, name);
          if (table.scale(set).family() == Family.BINOMIAL && !models.hasFewEvents(arm, set)) {
            checkSeparation(table, outcome.get(k), arm, set, name);
          }
        }
      }
    }
  }

  private static void checkRows(Table table, List<String> columns, int arm, int set, String name) {
    Layout layout = table.layout();
    int[] tiles = layout.tiles(arm, Layout.ANY);
    int rows = layout.people(set == NO_SET ? tiles : layout.seen(tiles, set));
    int spare = set == NO_SET ? 0 : 1;
    int count = table.design(columns).count();
    if (rows <= count + spare) {
      throw new PelateException(Code.ARMS, "The " + name + " has " + (Math.max(count, columns.size()) + 1)
          + " columns with its intercept, and the " + layout.cells().describeArm(arm) + " has only " + rows
          + " rows. Use fewer covariates or levels.");
    }
  }

  private void checkSeparation(Table table, List<String> columns, int arm, int set, String name) {
    boolean ofOutcome = set != NO_SET;
    Cells cells = table.layout().cells();
    String predicted = ofOutcome ? "outcome" : cells.armCount() == 2 ? "treatment" : cells.describeArm(arm);
    for (String column : columns) {
      if (data.levels(column).isEmpty() && separates(data.covariate(column), cells, arm, set)) {
        throw new PelateException(Code.SEPARATION, "Complete separation in the " + name + ": `" + column
            + "` predicts the " + predicted + " without error. Remove it from the model"
            + (ofOutcome ? "." : "; if it is a confounder, the arms cannot be compared."));
      }
    }
  }

  /** Whether the column's ranges in two classes are disjoint: the outcomes within an arm, or the arm and the rest. */
  private boolean separates(DoubleBuffer column, Cells cells, int arm, int set) {
    boolean ofOutcome = set != NO_SET;
    IntBuffer arms = data.arms();
    Outcomes outcomes = new Outcomes(data, cells);
    double[] lowest = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    double[] highest = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int row = 0; row < used.length; row++) {
      if (used[row] && (!ofOutcome || (arms.get(row) == arm && outcomes.isSeen(row, set)))) {
        double label = ofOutcome ? outcomes.at(row, set) : arms.get(row) == arm ? 1 : 0;
        int group = (int) label;
        lowest[group] = Math.min(lowest[group], column.get(row));
        highest[group] = Math.max(highest[group], column.get(row));
        if (group != label || (lowest[0] <= highest[1] && lowest[1] <= highest[0])) {
          return false;
        }
      }
    }
    return Double.isFinite(lowest[0]) && Double.isFinite(lowest[1]);
  }
}
