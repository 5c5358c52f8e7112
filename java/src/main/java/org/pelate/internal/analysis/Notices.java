package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.pelate.internal.check.Names;
import org.pelate.internal.data.Arm;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Table;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.model.ArmSpan;
import org.pelate.internal.model.Glm;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Normal;
import org.pelate.report.ArmDiagnostics;
import org.pelate.report.Diagnostics;
import org.pelate.report.Interval;
import org.pelate.report.Notice;
import org.pelate.report.RowShare;
import org.pelate.spec.Estimand;
import org.pelate.spec.Inference;
import org.pelate.spec.Options;

/** Decides what the user must be told about a fit, and words it. */
final class Notices {
  /** A score within this of 0 or 1 stands for a hundred rows or more. */
  private static final double EXTREME_SCORE = 0.01;
  /** In a very small arm all scores are small, so they must also be this far below the arm's share of the rows. */
  private static final double EXTREME_AGAINST_SHARE = 0.05;
  /** An arm rests on few rows if one has this share of its weight, and that is HEAVY_MULTIPLE times an equal share. */
  private static final double HEAVY_SHARE = 0.05;
  private static final double HEAVY_MULTIPLE = 10;
  private static final double LEAST_EFFECTIVE_SHARE = 0.2;
  /** In smaller samples a few rows carry half the variance by chance. */
  private static final int ROWS_FOR_INFLUENCE = 200;
  private static final int ENOUGH_CLUSTERS = 20;
  private static final int ENOUGH_CLUSTERS_IN_ARM = 10;
  /** A ratio interval this much shorter than Wald's is being held in by the convex hull. */
  private static final double SHORTEST_AGAINST_WALD = 0.75;

  private final Estimator estimator;
  private final Diagnostics diagnostics;
  private final WorkingModels models;
  private final Options options;
  private final Layout layout;
  private final List<Notice> notices = new ArrayList<>();

  Notices(Estimator estimator, Diagnostics diagnostics) {
    this.estimator = estimator;
    this.diagnostics = diagnostics;
    models = estimator.models();
    options = models.options();
    layout = models.sample().layout();
  }

  List<Notice> all() {
    return notices;
  }

  void aboutData() {
    if (!diagnostics.droppedColumns().isEmpty()) {
      add(Notice.Kind.DROPPED_COLUMN, "Dropped as constant or collinear with other columns: %s.",
          Names.quoted(diagnostics.droppedColumns()));
    }
    if (!diagnostics.trimmedRows().isEmpty()) {
      add(Notice.Kind.TRIMMED, "Trimming dropped %d rows with scores outside %s to %s, and the models were refitted. "
          + "The target population has changed: the effect is for units like the %d that remain.",
          diagnostics.trimmedRows().size(), options.trimLower(), options.trimUpper(), layout.rowCount());
    }
    for (Arm arm : Arm.BOTH) {
      aboutArm(arm);
    }
    for (Glm model : models.fitted()) {
      int rows = model.separatedRows();
      if (rows > 0) {
        add(Notice.Kind.OUTCOME_SEPARATION, "The %s fits %d rows with probability 0 or 1, as when everyone in a rare "
            + "level has the same outcome. Its predictions converged and are used; merging rare levels avoids this.",
            model.name(), rows);
      }
    }
  }

  void aboutWeights(double[] scores) {
    double nearZero = extremeChance(Arm.TREATED);
    double nearOne = extremeChance(Arm.CONTROL);
    double[] excess = new double[scores.length];
    int extreme = 0;
    for (int row = 0; row < scores.length; row++) {
      excess[row] = Math.max(nearZero - scores[row], nearOne - (1 - scores[row]));
      extreme += excess[row] > 0 ? 1 : 0;
    }
    StringBuilder causes = new StringBuilder();
    Set<Integer> rows = new LinkedHashSet<>();
    for (Arm arm : Arm.BOTH) {
      ArmDiagnostics weights = arm == Arm.TREATED ? diagnostics.treated() : diagnostics.control();
      double largest = weights.largestWeight().share();
      if (largest > Math.max(HEAVY_SHARE, HEAVY_MULTIPLE / weights.rows())
          || weights.effectiveSize() < LEAST_EFFECTIVE_SHARE * weights.rows()) {
        causes.append(format("A few rows carry the %s arm; one has %.1f%% of its weight. ", arm.label(),
            100 * largest));
        rows.add(weights.largestWeight().row());
      }
    }
    // A large sample has the odd extreme score however good its overlap.
    if (extreme > layout.rowCount() / 1000) {
      causes.append(format("Propensity scores are near 0 or 1 in %d row%s. ", extreme, extreme == 1 ? "" : "s"));
      rows.addAll(Diagnosis.largest(excess));
    }
    if (causes.length() > 0) {
      notices.add(new Notice(Notice.Kind.OVERLAP, "Poor overlap. " + causes + weightAdvice(), List.copyOf(rows)));
    }
    aboutInfluence();
  }

  void aboutInference(Interval interval, double standardError, boolean atEdge) {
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
    double waldLength = 2 * Normal.criticalValue(options.level()) * standardError;
    if (atEdge || (!bootstrap && interval.length() < SHORTEST_AGAINST_WALD * waldLength)) {
      add(Notice.Kind.INTERVAL_AT_EDGE, "The likelihood-ratio interval is held in by the range of effects that "
          + "reweighting these rows can give, so it may be too short. Compare it with a Wald interval (method "
          + "\"aipw2\").");
    }
    if (layout.clustered() && (layout.unitCount() < ENOUGH_CLUSTERS
        || Math.min(layout.unitCount(Arm.TREATED), layout.unitCount(Arm.CONTROL)) < ENOUGH_CLUSTERS_IN_ARM)) {
      add(Notice.Kind.FEW_CLUSTERS, "There are only %d clusters (%d with treated rows, %d with controls), so the "
          + "interval may be too short. Of the inferences, the jackknife suffers least.", layout.unitCount(),
          layout.unitCount(Arm.TREATED), layout.unitCount(Arm.CONTROL));
    }
  }

  /** The chance of being in an arm below which a score is extreme; 0 if the estimand gives it no large weights. */
  private double extremeChance(Arm arm) {
    return options.estimand() == Estimand.ATO || models.isTarget(arm) ? 0
        : Math.min(EXTREME_SCORE, EXTREME_AGAINST_SHARE * layout.rowCount(arm) / layout.rowCount());
  }

  private void aboutArm(Arm arm) {
    Table table = models.sample().table();
    Set<String> columns = new LinkedHashSet<>();
    for (List<String> names : table.columns().designs()) {
      ArmSpan span = new ArmSpan(models.sample(), table.design(names), arm);
      span.measure();
      columns.addAll(span.unidentifiedColumns());
    }
    if (!columns.isEmpty()) {
      add(Notice.Kind.ONE_ARM_COLUMN, "Constant or collinear in the %s arm only: %s. The %s arm has rows with no "
          + "counterpart there, as when a level occurs in one arm, so the estimate extrapolates to them. Merge rare "
          + "levels or drop those rows.", arm.label(), Names.quoted(List.copyOf(columns)),
          Arm.BOTH.get(1 - arm.index()).label());
    }
    if (table.scale().constantArm() == arm || (estimator.hasLikelihood() && estimator.likelihood(arm).pinned())) {
      add(Notice.Kind.CONSTANT_ARM, "The outcome `%s` is constant, or fitted exactly, in the %s arm, so the interval "
          + "misses that arm's uncertainty and may be too short. More data are needed there.", table.outcomeName(),
          arm.label());
    }
  }

  private void aboutInfluence() {
    double share = 0;
    List<Integer> rows = new ArrayList<>();
    for (RowShare row : diagnostics.influential()) {
      if (share <= 0.5) {
        share += row.share();
        rows.add(row.row());
      }
    }
    // In a small sample, warn only if a single row does it.
    if (share > 0.5 && (layout.rowCount() >= ROWS_FOR_INFLUENCE || rows.size() == 1)) {
      notices.add(new Notice(Notice.Kind.INFLUENCE, format("%s %.0f%% of the variance, so the interval may not hold "
          + "its level. Check for errors in the data. ", rows.size() == 1 ? "One row carries"
          : rows.size() + " rows carry", 100 * share) + weightAdvice(), rows));
    }
  }

  private String weightAdvice() {
    return format("Effective sample sizes are %.0f of %d treated and %.0f of %d controls.",
        diagnostics.treated().effectiveSize(), diagnostics.treated().rows(), diagnostics.control().effectiveSize(),
        diagnostics.control().rows())
        + (options.estimand() == Estimand.ATO ? "" : " Consider `trim`, or estimand = \"ATO\".");
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
  private void add(Notice.Kind kind, String template, Object... values) {
    notices.add(new Notice(kind, format(template, values), List.of()));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }
}
