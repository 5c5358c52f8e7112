package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Spelling;
import org.pelate.report.ArmDiagnostics;
import org.pelate.report.Notice;
import org.pelate.report.RowShare;
import org.pelate.spec.Estimand;
import org.pelate.spec.Options;

/** Warns when scores are extreme, or a few rows carry a cell's weight or a term's variance. */
record WeightNotices(Estimator estimator, List<ArmDiagnostics> byCell) {
  /** A score within this of 0 or 1 stands for a hundred rows or more. */
  private static final double EXTREME_SCORE = 0.01;
  /** In a very small arm all scores are small, so they must also be this far below the arm's share of the rows. */
  private static final double EXTREME_AGAINST_SHARE = 0.05;
  /** A cell rests on few rows if one has this share of its weight, and that is HEAVY_MULTIPLE times an equal share. */
  private static final double HEAVY_SHARE = 0.05;
  private static final double HEAVY_MULTIPLE = 10;
  /** Or if its effective size is under this share of its rows, and is also small in itself. */
  private static final double LEAST_EFFECTIVE_SHARE = 0.2;
  private static final double ENOUGH_EFFECTIVE_ROWS = 100;
  /** Extreme scores in fewer than this share of the rows are only remarked on. */
  private static final double HARMLESS_EXTREME_SHARE = 0.01;
  /** In smaller samples a few rows carry half the variance by chance. */
  private static final int ROWS_FOR_INFLUENCE = 200;
  /** A curve's coefficient always rests on the rows at its ends, so fewer must carry it. */
  private static final int ROWS_OF_COEFFICIENT = 2;
  private static final int MOST_LISTED_CELLS = 6;

  /** A warning that follows another leaves the sizes and the advice to that one. */
  List<Notice> about(double[][] scores, List<RowShare> influential) {
    List<Notice> notices = new ArrayList<>();
    aboutOverlap(scores, notices);
    boolean advised = notices.stream().anyMatch(notice -> notice.kind() == Notice.Kind.OVERLAP);
    aboutInfluence(influential, advised, notices);
    return notices;
  }

  private void aboutOverlap(double[][] scores, List<Notice> notices) {
    StringBuilder causes = new StringBuilder();
    Set<Integer> rows = new LinkedHashSet<>();
    for (int cell : lastCells()) {
      ArmDiagnostics weights = byCell.get(cell);
      double largest = weights.largestWeight().share();
      boolean heavy = largest > Math.max(HEAVY_SHARE, HEAVY_MULTIPLE / weights.rows())
          || weights.effectiveSize() < Math.min(ENOUGH_EFFECTIVE_ROWS, LEAST_EFFECTIVE_SHARE * weights.rows());
      if (heavy && rows.size() < MOST_LISTED_CELLS) {
        causes.append(Names.format("A few rows carry the %s; one has %.1f%% of its weight. ",
            estimator.cells().describe(cell), 100 * largest));
        rows.add(weights.largestWeight().row());
      }
    }
    double[] excess = excess(scores);
    int extreme = 0;
    for (double value : excess) {
      extreme += value > 0 ? 1 : 0;
    }
    String fact = "Propensity scores are near 0 or 1 in " + Names.counted(extreme, "row");
    if (extreme > HARMLESS_EXTREME_SHARE * layout().rowCount() || (extreme > 0 && !rows.isEmpty())) {
      causes.append(fact).append(". ");
      rows.addAll(Diagnosis.largest(excess));
    } else if (extreme > 0) {
      notices.add(new Notice(Notice.Kind.REMARK, fact + ", too few to matter.", Diagnosis.largest(excess)));
    }
    if (causes.length() > 0) {
      String heading = scoresVary() ? "Poor overlap. " : "The weights are very unequal. ";
      notices.add(new Notice(Notice.Kind.OVERLAP, heading + causes + advice(), List.copyOf(rows)));
    }
  }

  /** The weights of earlier sets are much the same, and less spread by censoring. */
  private List<Integer> lastCells() {
    return IntStream.range(byCell.size() - estimator.cells().countAtPoint(), byCell.size()).boxed().toList();
  }

  private boolean scoresVary() {
    return byCell.stream().anyMatch(cell -> cell.highestScore() - cell.lowestScore() > 1e-6);
  }

  /** How far each row's chance of some arm lies below what is extreme, if the estimand makes a large weight of that. */
  private double[] excess(double[][] scores) {
    Cells cells = estimator.cells();
    int target = cells.target();
    double[] excess = new double[scores[0].length];
    boolean dividesByChances = cells.estimand() != Estimand.ATO && !cells.ofDose();
    for (int arm = 0; dividesByChances && arm < cells.armCount(); arm++) {
      double share = (double) layout().people(layout().tiles(arm, Layout.ANY)) / layout().people();
      double extreme = Math.min(EXTREME_SCORE, EXTREME_AGAINST_SHARE * share);
      for (int row = 0; arm != target && row < excess.length; row++) {
        double chance = chance(scores, arm, row);
        double below = extreme - (target == Cells.NONE ? chance : chance / (chance + chance(scores, target, row)));
        excess[row] = below > excess[row] ? below : excess[row];
      }
    }
    return excess;
  }

  private double chance(double[][] scores, int arm, int row) {
    if (scores.length > 1) {
      return scores[arm][row];
    }
    return arm == estimator.cells().reference() ? 1 - scores[0][row] : scores[0][row];
  }

  private void aboutInfluence(List<RowShare> influential, boolean advised, List<Notice> notices) {
    double share = 0;
    List<Integer> rows = new ArrayList<>();
    for (RowShare row : influential) {
      if (share <= 0.5) {
        share += row.share();
        rows.add(row.row());
      }
    }
    int smallest = Integer.MAX_VALUE;
    Cells cells = estimator.cells();
    for (int term = 0; term < cells.termCount(); term++) {
      int cell = cells.cellOf(term);
      int inReference = cells.ofDose() ? 0 : byCell.get(cells.referenceOf(cell)).rows();
      smallest = Math.min(smallest, byCell.get(cell).rows() + inReference);
    }
    // In a small sample, warn only if a single row does it.
    int most = smallest < ROWS_FOR_INFLUENCE ? 1 : cells.points().hasBasis() ? ROWS_OF_COEFFICIENT : rows.size();
    if (share > 0.5 && rows.size() <= most) {
      notices.add(new Notice(Notice.Kind.INFLUENCE, Names.format("%s %.0f%% of the variance%s, so the interval may not "
          + "hold its level. Check for errors in the data.", rows.size() == 1 ? "One row carries"
          : rows.size() + " rows carry", 100 * share, cells.termCount() == 1 ? "" : " of a term")
          + (cells.groupCount() > 1 ? whereIs(rows.get(0)) : advised ? "" : " " + advice()), rows));
    }
  }

  /** Among subgroups the usual cause is a small one. */
  private String whereIs(int row) {
    int tile = Arrays.stream(layout().allTiles()).filter(each -> Arrays.binarySearch(layout().rows(each), row) >= 0)
        .findFirst().orElseThrow();
    if (layout().isTarget(tile)) {
      return "";
    }
    int cell = layout().cell(tile);
    return " The first is in the " + estimator.cells().describeArmAndGroup(cell) + ", which has "
        + Names.counted(byCell.get(cell).rows(), "row") + ".";
  }

  private String advice() {
    List<Integer> listed = new ArrayList<>(lastCells());
    if (listed.size() > MOST_LISTED_CELLS) {
      listed.sort(Comparator.comparingDouble(cell -> byCell.get(cell).effectiveSize()));
    }
    List<String> sizes = new ArrayList<>();
    for (int cell : listed.subList(0, Math.min(listed.size(), MOST_LISTED_CELLS))) {
      sizes.add(Names.format("%.0f of %d in the %s", byCell.get(cell).effectiveSize(), byCell.get(cell).rows(),
          estimator.cells().describe(cell)));
    }
    return (sizes.size() < listed.size() ? "The least effective" : "Effective") + " sample sizes are "
        + String.join(", ", sizes) + "." + Spelling.of(remedy());
  }

  private String remedy() {
    Options options = estimator.models().options();
    if (layout().hasTarget() || !options.targetMeans().isEmpty()) {
      return " The study may have few rows like those of the target.";
    }
    if (layout().cells().ofDose()) {
      return " Some rows have a dose that is very unlikely for their covariates. Transform the dose, or keep to the "
          + "range of doses that all kinds of people have.";
    }
    if (!scoresVary() || options.estimand() == Estimand.ATO) {
      return "";
    }
    boolean trimmed = options.trimLower() > 0 || options.trimUpper() < 1;
    return trimmed ? " Consider estimand = \"ATO\"." : " Consider `trim`, or estimand = \"ATO\".";
  }

  private Layout layout() {
    return estimator.models().sample().layout();
  }
}
