package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Table;
import org.pelate.internal.data.Tile;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.inference.Estimates;
import org.pelate.internal.inference.Pivot;
import org.pelate.internal.model.ArmSpan;
import org.pelate.internal.model.DoseBalance;
import org.pelate.internal.model.Model;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Student;
import org.pelate.report.Diagnostics;
import org.pelate.report.Interval;
import org.pelate.report.Notice;
import org.pelate.spec.Inference;
import org.pelate.spec.Options;

/** Decides what the user must be told about a fit's data, models and inference, and words it. */
final class Notices {
  private static final double HARMLESS_SHARE = 0.003;
  private static final int ENOUGH_CLUSTERS = 20;
  private static final int ENOUGH_CLUSTERS_IN_CELL = 10;
  /** A ratio interval this much shorter than Wald's is being held in by the convex hull. */
  private static final double SHORTEST_AGAINST_WALD = 0.75;
  /** In simulations a tilt's sandwich was 6% below its jackknife at about this many, and 30% at a tenth of it. */
  private static final int LEAST_ROWS_PER_ADJUSTER = 200;

  private final Estimator estimator;
  private final Diagnostics diagnostics;
  private final WorkingModels models;
  private final Options options;
  private final Layout layout;
  private final Cells cells;
  private final List<Notice> notices;

  Notices(Estimator estimator, Diagnostics diagnostics, List<Notice> earlier) {
    this.estimator = estimator;
    this.diagnostics = diagnostics;
    models = estimator.models();
    options = models.options();
    layout = models.sample().layout();
    cells = estimator.cells();
    notices = new ArrayList<>(earlier);
  }

  List<Notice> all() {
    return notices;
  }

  void addAll(List<Notice> more) {
    notices.addAll(more);
  }

  void aboutData() {
    if (!diagnostics.droppedColumns().isEmpty()) {
      add(Notice.Kind.DROPPED_COLUMN, "Dropped as constant or collinear with other columns: %s.",
          Names.quoted(diagnostics.droppedColumns()));
    }
    if (!diagnostics.trimmedRows().isEmpty()) {
      add(Notice.Kind.TRIMMED, "Trimming dropped %d rows with scores outside %s to %s, and the models were refitted. "
          + "The target population has changed: the effect is for units like the %d that remain.",
          diagnostics.trimmedRows().size(), options.trimLower(), options.trimUpper(), layout.people());
    }
    for (int arm = 0; arm < cells.armCount(); arm++) {
      aboutColumns(arm);
    }
    aboutOutcomes();
    aboutSeparation();
  }

  private void aboutOutcomes() {
    // Nothing has happened by time 0, which is no cause for doubt.
    String constant = cells.describe(cell -> isFixed(cell) && cells.points().time(cells.point(cell)) != 0);
    boolean undefined = cells.points().traceCurve()
        && IntStream.range(0, cells.count()).anyMatch(cell -> estimator.linkSlope(cell) == 0);
    if (!constant.isEmpty() && !cells.points().names().isEmpty()) {
      // Among several outcomes, that is what one-sided noncompliance looks like.
      add(Notice.Kind.REMARK, "The outcome is constant in %s, which has no uncertainty there.", constant);
    } else if (!constant.isEmpty()) {
      add(Notice.Kind.CONSTANT_ARM, "The outcome `%s` is constant, or fitted exactly, in %s, so the interval misses "
          + "that arm's uncertainty and may be too short. %sMore data are needed there.",
          models.sample().table().outcomeName(0), constant, undefined ? "A ratio that is not defined is NaN. " : "");
    } else if (undefined && cells.points().followsToEnd()) {
      add(Notice.Kind.FEW_EVENTS, "A ratio is not defined, and is NaN, at a time when an arm's risk is 0 or 1.");
    }
    String sparse = cells.describe(
        cell -> models.lacksOutcomeModel(cells.arm(cell), cells.set(cell)) && !isFixed(cell));
    if (!sparse.isEmpty()) {
      add(Notice.Kind.FEW_EVENTS, "There are too few events, or too few rows without one, for an outcome model in %s. "
          + "Those estimates do without it, so they rely on the propensity model alone.", sparse);
    }
  }

  private boolean isFixed(int cell) {
    return models.sample().table().scale(cells.set(cell)).constant()[cell % cells.countAtPoint()]
        || (estimator.hasLikelihood() && estimator.likelihood(cell).pinned());
  }

  private void aboutSeparation() {
    List<Model> separated = models.fitted().stream().filter(model -> model.separatedRows() > 0).toList();
    if (!separated.isEmpty()) {
      int others = separated.size() - 1;
      add(Notice.Kind.OUTCOME_SEPARATION, "The %s fits %s with probability 0 or 1, as when everyone in a rare level "
          + "has the same outcome%s. The predictions converged and are used; merging rare levels avoids this.",
          separated.get(0).name(), Names.counted(separated.get(0).separatedRows(), "row"),
          others == 0 ? "" : ", and the same holds for " + Names.counted(others, "other model"));
    }
  }

  void aboutRefits() {
    int failed = 0;
    for (int count : diagnostics.failures().values()) {
      failed += count;
    }
    boolean bootstrap = options.inference() == Inference.BOOTSTRAP;
    if (failed > (bootstrap ? diagnostics.refits() / 100 : 0)) {
      add(Notice.Kind.FAILED_REPLICATES, "%d of %d %s failed, by cause: %s. %s, so the interval may be too short. Use "
          + "simpler models or fewer constraints, or merge rare levels.", failed, diagnostics.refits(),
          bootstrap ? "bootstrap replicates" : "jackknife refits", diagnostics.failures(),
          bootstrap ? "They were left out" : "Their one-step values were used");
    }
  }

  /** Each term's interval is the one that its pivot last made. */
  void aboutIntervals(List<Pivot> pivots, List<Interval> intervals, double degrees) {
    double criticalValue = new Student(degrees).criticalValue(options.level());
    List<String> heldIn = new ArrayList<>();
    for (int term = 0; term < pivots.size(); term++) {
      double waldLength = 2 * criticalValue * pivots.get(term).standardError();
      boolean tooShort = !pivots.get(term).isWald()
          && intervals.get(term).length() < SHORTEST_AGAINST_WALD * waldLength;
      if (pivots.get(term).atEdge() || (tooShort && options.inference() != Inference.BOOTSTRAP)) {
        heldIn.add("\"" + cells.termName(term) + "\"");
      }
    }
    if (!heldIn.isEmpty()) {
      add(Notice.Kind.INTERVAL_AT_EDGE, "The likelihood-ratio interval%s is held in by the range of effects that "
          + "reweighting these rows can give, so it may be too short. Compare it with a Wald interval (%s).",
          cells.termCount() == 1 ? "" : " of " + Names.listed(heldIn), Spelling.of("method \"aipw2\""));
    }
    aboutLinearisedTilt();
  }

  /** A tilt fits many moments closely, which a first-order variance takes for precision. */
  private void aboutLinearisedTilt() {
    DoseBalance balance = models.doseBalance();
    boolean isLinearised = options.inference() == Inference.SANDWICH && balance != null && balance.isTilted();
    if (isLinearised && estimator.effectiveSize(0) < LEAST_ROWS_PER_ADJUSTER * balance.adjusters().size()) {
      add(Notice.Kind.INTERVAL_AT_EDGE, "With so few rows for each covariate, the sandwich understates the variance of "
          + "a dose's curve, and its intervals may be much too short. Use %s.", Spelling.of("inference \"jackknife\""));
    }
  }

  /** An estimate that is no weighted mean of the outcomes need not be a value that they can have. */
  void aboutRange(Estimates estimates) {
    String outside = cells.points().hasBasis() ? ""
        : cells.describe(cell -> !estimates.supports().get(cell).holds(estimates.means()[cell]));
    if (!outside.isEmpty()) {
      add(Notice.Kind.RANGE, "The estimate of %s is no value that the outcome can have, and its limits are cut to "
          + "those. %s", outside, Spelling.of("Use method \"mcp\", whose estimates stay in range."));
    }
  }

  void aboutClusters() {
    if (!layout.clustered()) {
      return;
    }
    int sparsest = 0;
    int fewest = Integer.MAX_VALUE;
    for (int cell = 0; cell < cells.count(); cell++) {
      int count = layout.unitCount(layout.cellTiles(cell));
      sparsest = count < fewest ? cell : sparsest;
      fewest = Math.min(fewest, count);
    }
    if (layout.clusterCount() < ENOUGH_CLUSTERS || fewest < ENOUGH_CLUSTERS_IN_CELL) {
      add(Notice.Kind.FEW_CLUSTERS, "There are only %d clusters, of which %d have rows in the %s, so the interval may "
          + "be too short. Of the inferences, the jackknife suffers least.", layout.clusterCount(), fewest,
          cells.describe(sparsest));
    }
  }

  private void aboutColumns(int arm) {
    Table table = models.sample().table();
    Set<String> columns = new LinkedHashSet<>();
    double share = 0;
    for (List<String> names : table.columns().designs()) {
      ArmSpan span = new ArmSpan(models.sample(), table.design(names),
          layout.seen(layout.tiles(arm, Layout.ANY), cells.setCount() - 1));
      span.measure(Tile::weight);
      ArmSpan.Unmatched unmatched = span.unmatched(estimator::targetWeights);
      columns.addAll(unmatched.columns());
      share = Math.max(share, unmatched.share());
    }
    if (!columns.isEmpty()) {
      // Such rows move the estimate by about their share of a standard deviation, and its error is 2 / root(n) of one.
      boolean matters = share > Math.min(HARMLESS_SHARE, 0.25 / Math.sqrt(layout.people()));
      add(matters ? Notice.Kind.ONE_ARM_COLUMN : Notice.Kind.REMARK, "Constant or collinear in the %s only: %s. So "
          + "%3$.2f%% of the target population has no counterpart in the %1$s, as when it lacks a level, and the "
          + "estimate extrapolates to those rows. %4$s", cells.describeArm(arm), Names.quoted(List.copyOf(columns)),
          100 * share, matters ? "Merge rare levels or drop the rows." : "They are too few to matter.");
    }
  }

  private void add(Notice.Kind kind, String template, Object... values) {
    notices.add(new Notice(kind, Names.format(template, values), List.of()));
  }
}
