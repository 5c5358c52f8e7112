package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.check.Names;
import org.pelate.internal.data.Arm;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Table;
import org.pelate.internal.model.WorkingModels;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Options;

/** Checks the rows in use for faults that can be put down to a count or a column, before any model is fitted. */
record Screening(Data data, boolean[] used, Options options) {
  void checkArms(Layout layout, boolean trimmed) {
    int treated = layout.rowCount(Arm.TREATED);
    int control = layout.rowCount(Arm.CONTROL);
    if (Math.min(treated, control) < 2) {
      throw new PelateException(Code.ARMS, "There are " + treated + " treated and " + control + " control rows"
          + (trimmed ? " after trimming" : data.weights().isPresent() ? " of positive weight" : "")
          + ", and each arm needs at least 2. " + (trimmed ? "Widen `trim`." : "Check the treatment's coding."));
    }
    for (Arm arm : Arm.BOTH) {
      if (layout.clustered() && layout.unitCount(arm) < 2) {
        throw new PelateException(Code.ARMS, "The whole " + arm.label() + " arm lies in 1 cluster, so its variance "
            + "cannot be estimated. Each arm needs at least 2 clusters; check `cluster`.");
      }
    }
  }

  void checkOutcome() {
    boolean proportion = options.family() == Family.BINOMIAL || options.effect() == Effect.ODDS_RATIO;
    if (!proportion && options.family() != Family.POISSON) {
      return;
    }
    DoubleBuffer outcome = data.outcome();
    for (int row = 0; row < used.length; row++) {
      double value = outcome.get(row);
      if (used[row] && (value < 0 || (proportion && value > 1))) {
        String option = options.family() == Family.GAUSSIAN || (value > 1 && options.family() == Family.POISSON)
            ? "effect \"odds_ratio\"" : "family " + Names.of(options.family());
        throw new PelateException(Code.OUTCOME, "The outcome `" + data.outcomeName() + "` has the value " + value
            + ", but " + option + " needs values " + (proportion ? "from 0 to 1" : "of 0 or more")
            + ". Recode the outcome, or choose another family or effect.");
      }
    }
  }

  /** Every model must have fewer coefficients than an arm has rows, and no column may separate it alone. */
  void checkModels(WorkingModels models) {
    Table table = models.sample().table();
    List<List<String>> propensity = table.columns().propensity();
    for (int k = 0; k < propensity.size(); k++) {
      checkModel(table, propensity.get(k), null, WorkingModels.name(null, k, propensity.size()));
    }
    List<List<String>> outcome = table.columns().outcome();
    for (Arm arm : Arm.BOTH) {
      for (int k = 0; k < outcome.size() && !models.isTarget(arm); k++) {
        checkModel(table, outcome.get(k), arm, WorkingModels.name(arm, k, outcome.size()));
      }
    }
  }

  private void checkModel(Table table, List<String> columns, Arm modelArm, String name) {
    Design design = table.design(columns);
    for (Arm arm : modelArm == null ? Arm.BOTH : List.of(modelArm)) {
      int rows = table.layout().rowCount(arm);
      if (rows <= design.count() + (modelArm == null ? 0 : 1)) {
        throw new PelateException(Code.ARMS, "The " + name + " has " + (columns.size() + 1) + " columns with its "
            + "intercept, and the " + arm.label() + " arm has only " + rows + " rows. Use fewer covariates or levels.");
      }
    }
    if (modelArm != null && options.family() != Family.BINOMIAL) {
      return;
    }
    for (String column : design.kept()) {
      if (separates(data.covariate(column), modelArm)) {
        throw new PelateException(Code.SEPARATION, "Complete separation in the " + name + ": `" + column
            + "` predicts the " + (modelArm == null ? "treatment" : "outcome") + " without error. Remove it from the "
            + "model" + (modelArm == null ? "; if it is a confounder, the arms cannot be compared." : "."));
      }
    }
  }

  /** Whether the column's ranges in the two classes are disjoint: the arms, or the outcomes within one arm. */
  private boolean separates(DoubleBuffer column, Arm arm) {
    IntBuffer treatment = data.treatment();
    DoubleBuffer outcome = data.outcome();
    double[] lowest = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    double[] highest = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int row = 0; row < used.length; row++) {
      if (used[row] && (arm == null || treatment.get(row) == arm.indicator())) {
        double label = arm == null ? treatment.get(row) : outcome.get(row);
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
