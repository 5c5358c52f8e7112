package org.pelate.internal.analysis;

import static org.pelate.internal.analysis.Combinations.quoted;
import static org.pelate.internal.analysis.Combinations.refuse;
import static org.pelate.internal.analysis.Combinations.refusePlugin;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.estimator.Methods.Trait;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.SubgroupFault;
import org.pelate.internal.learning.OutsideLearner;
import org.pelate.report.Notice;
import org.pelate.spec.Data;
import org.pelate.spec.Estimand;
import org.pelate.spec.Inference;
import org.pelate.spec.Options;

/** Whether another population, given by its rows or its means, suits the options and the study. */
final class Targets {
  private Targets() {}

  static void check(Data data, Options options) {
    boolean byMeans = !options.targetMeans().isEmpty();
    refuse(options.selection().isPresent() && !data.hasTargetRows(), "`selection`", "no rows of a `target`",
        "It tells the study's rows from those; leave it out.");
    if (!byMeans && !data.hasTargetRows()) {
      return;
    }
    refuse(byMeans && data.hasTargetRows(), "A target's means", "its rows", "Give one or the other.");
    refuse(options.estimand() != Estimand.ATE, "estimand \"" + options.estimand() + "\"", "`target`",
        "Both say whose effects are averaged; give one or the other.");
    refuse(options.trimLower() > 0 || options.trimUpper() < 1, "`trim`", "`target`",
        "It would leave part of the target without rows like it.");
    refuse(Methods.has(options.method(), Trait.ATE_ONLY), quoted(options.method()), "`target`", "Use method \"mcp\".");
    refusePlugin(options.inference() == Inference.PLUGIN, "`target`");
    if (byMeans) {
      checkMeans(data, options);
      return;
    }
    refuse(options.resample(0).isPresent(), "`resamples`", "`target`", "Give a seed in their place.");
    refuse(data.sampling().unitCounts().hasRemaining() || data.sampling().scales().hasRemaining(),
        "Strata or replicate weights", "the rows of a `target`", "Give the two designs' joint variance formula.");
  }

  private static void checkMeans(Data data, Options options) {
    String means = "the means of a `target`";
    refuse(!Methods.has(options.method(), Trait.DISTRIBUTION), quoted(options.method()), means,
        "They are met by weights that sum to 1; use method \"mcp\", \"pel\" or \"ipw2\".");
    refuse(data.subgroups().isPresent(), "`by`", means, "Each subgroup has its own; fit each by itself.");
    refuse(!options.calibrated().isEmpty(), "`calibrate`", means, "Give a mean for each covariate to balance.");
    refuse(!options.outcomeModels().isEmpty() || data.predictionsPerArm() > 0, "An outcome model or `predictions`",
        means, "The target's mean of those is not known; leave them out.");
    for (String name : options.targetMeans().keySet()) {
      Require.that(data.levels(name).isEmpty(), "targetMeans", "given for the factor `" + name + "`",
          "for numbers, such as an indicator of one level");
    }
  }

  /** Null without a target's rows. */
  static List<String> selection(Data data, Options options) {
    return !data.hasTargetRows() ? null : options.selection()
        .orElse(options.outcomeModels().isEmpty() ? data.covariateNames() : options.outcomeModels().get(0));
  }

  static void checkRows(Data data, Layout layout) {
    Cells cells = layout.cells();
    for (int group = 0; data.hasTargetRows() && group < cells.groupCount(); group++) {
      int people = layout.people(Arrays.stream(layout.allTiles(group)).filter(layout::isTarget).toArray());
      if (people < 2) {
        throw new PelateException(Code.ARMS, "The target has " + Names.counted(people, "row") + " with weight"
            + (cells.subgroups().isEmpty() ? "" : " where " + cells.describeGroup(group)) + ", and needs at least 2.",
            new SubgroupFault(group));
      }
    }
    if (layout.clustered() && layout.hasTarget()
        && layout.clusterCount() + layout.unitCount(layout.targetTiles()) > layout.unitCount()) {
      throw new PelateException(Code.DATA, "A cluster has rows in both the study and the target. Label them apart.");
    }
  }

  /** With no covariate to tell the target from the study, its rows change nothing. */
  static List<Notice> notices(Layout layout, ModelColumns columns, OutsideLearner outside) {
    boolean isIdle = layout.hasTarget() && columns.predictive().isEmpty() && !outside.predictions();
    return !isIdle ? List.of() : List.of(new Notice(Notice.Kind.TARGET, "The `target` changes nothing, so this is the "
        + "study's own effect: no model of the outcome or of selection has a covariate. Name those that may modify the "
        + "effect in `selection`.", List.of()));
  }

  /** The study can say nothing of a value or a level that only the target has. */
  static void checkColumns(Data data, Layout layout, ModelColumns columns) {
    for (String name : layout.hasTarget() ? columns.predictive() : Set.<String>of()) {
      checkValues(data, layout, name);
      if (data.levels(name).isEmpty()) {
        checkRanges(data.covariate(name), layout, name);
      }
    }
  }

  private static void checkValues(Data data, Layout layout, String name) {
    DoubleBuffer values = data.covariate(name);
    List<String> levels = data.levels(name);
    Set<Double> inStudy = layout.rows(layout.tiles()).mapToObj(values::get).distinct()
        .limit(Math.max(2, levels.size())).collect(Collectors.toSet());
    OptionalDouble alone = levels.isEmpty() && inStudy.size() > 1 ? OptionalDouble.empty()
        : layout.rows(layout.targetTiles()).mapToDouble(values::get).filter(x -> !inStudy.contains(x)).findFirst();
    if (alone.isPresent()) {
      String value = levels.isEmpty() ? String.valueOf(alone.getAsDouble()) : levels.get((int) alone.getAsDouble());
      throw new PelateException(Code.DATA, "In the target `" + name + "` takes the value " + value + ", which it "
          + "never has in the study. Leave those rows out of the target, or the covariate out of the models.");
    }
  }

  /** Ranges that do not meet most often come from other units, such as months for years. */
  private static void checkRanges(DoubleBuffer values, Layout layout, String name) {
    DoubleSummaryStatistics study = range(values, layout.rows(layout.tiles()));
    DoubleSummaryStatistics target = range(values, layout.rows(layout.targetTiles()));
    boolean apart = target.getMin() > study.getMax() || target.getMax() < study.getMin();
    if (apart && study.getCount() > 0 && target.getCount() > 0) {
      throw new PelateException(Code.SEPARATION, "`" + name + "` runs from " + describe(study) + " in the study and "
          + "from " + describe(target) + " in the target, so the study has no rows like the target's. Check that both "
          + "have the same units, or leave it out of the models.");
    }
  }

  private static DoubleSummaryStatistics range(DoubleBuffer values, IntStream rows) {
    return rows.mapToDouble(values::get).filter(Double::isFinite).summaryStatistics();
  }

  private static String describe(DoubleSummaryStatistics range) {
    return Names.format("%.4g to %.4g", range.getMin(), range.getMax());
  }
}
