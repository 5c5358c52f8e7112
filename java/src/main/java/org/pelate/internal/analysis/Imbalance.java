package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Column;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Table;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.numeric.Average;
import org.pelate.internal.numeric.Normal;
import org.pelate.internal.numeric.Vectors;
import org.pelate.report.Notice;
import org.pelate.spec.Data;

/**
 * Warns of covariates that still differ after weighting, between an arm and the reference or the target's rows.
 *
 * @param unmodelled the covariates that no regression has, as when the scores were learned or supplied
 */
record Imbalance(Estimator estimator, List<Covariate> unmodelled) {
  /** In standard deviations, after Rubin (2001). */
  private static final double LARGEST_DIFFERENCE = 0.25;
  /** How often chance alone may exceed its cut-off, over all the covariates and comparisons. */
  private static final double CHANCE = 0.01;
  /** A difference under this, in the whole sample's standard deviations, is not measured again in the arms' own. */
  private static final double NEGLIGIBLE = 0.08;

  /** A column whose values can be written for any tile; NaN where they are missing. */
  record Covariate(String name, BiConsumer<Tile, double[]> values) {}

  /** Some rows, with weights that sum to 1. */
  private record Side(String name, int[] tiles, TileVector weights) {}

  /** {@code scaledBy} has the tiles of each group whose variances are averaged to standardise the difference. */
  private record Comparison(Side own, Side other, List<int[]> scaledBy) {}

  private record Finding(String covariate, Comparison comparison, double difference) {}

  static List<Covariate> unmodelled(Data data, Layout layout, ModelColumns regressions) {
    List<String> names = new ArrayList<>(data.covariateNames());
    regressions.designs().forEach(names::removeAll);
    names.removeAll(regressions.calibrated());
    // Such a covariate tells why outcomes are missing, and need be no confounder.
    names.removeAll(regressions.dropout() == null ? List.of() : regressions.dropout());
    return Column.of(data, names).stream().map(column -> {
      DoubleBuffer values = data.covariate(column.covariate());
      return new Covariate(column.name(), (tile, out) -> {
        int[] rows = layout.rows(tile.index());
        for (int i = 0; i < rows.length; i++) {
          out[i] = column.level() < 0 ? values.get(rows[i]) : values.get(rows[i]) == column.level() ? 1 : 0;
        }
      });
    }).toList();
  }

  List<Notice> notices() {
    List<Comparison> comparisons = estimator.cells().ofDose() ? List.of() : comparisons();
    Table table = sample().table();
    int columns = unmodelled.size()
        + table.columns().designs().stream().mapToInt(names -> table.design(names).count()).sum();
    double z = Normal.criticalValue(1 - CHANCE / Math.max(1, columns * comparisons.size()));
    List<Finding> findings = new ArrayList<>();
    for (Comparison comparison : comparisons) {
      for (Covariate covariate : suspects(comparison)) {
        measure(covariate, comparison, z).ifPresent(findings::add);
      }
    }
    findings.sort(Comparator.comparingDouble(finding -> -Math.abs(finding.difference)));
    return findings.isEmpty() ? List.of() : List.of(new Notice(Notice.Kind.IMBALANCE, message(findings), List.of()));
  }

  private String message(List<Finding> findings) {
    Finding worst = findings.get(0);
    List<String> others = findings.stream().map(Finding::covariate).distinct().skip(1).toList();
    boolean canCalibrate = sample().table().columns().targetMeans().isEmpty();
    String method = estimator.isCalibrated() ? "" : ", with method \"mcp\"";
    return Names.format("After weighting, `%s` still differs between the %s and the %s, by %.2f standard deviations.",
        worst.covariate, worst.comparison.own.name, worst.comparison.other.name, Math.abs(worst.difference))
        + (others.isEmpty() ? "" : " So, by over 0.25, " + (others.size() == 1 ? "does " : "do ") + Names.quoted(others)
            + ".")
        + " The weights do not remove such confounding. Give their model more terms" + (canCalibrate
            ? Spelling.of(", or balance such covariates exactly by naming them in `calibrate`" + method + ".") : ".");
  }

  /** Those of the last set of weights, as in a table of balance. */
  private List<Comparison> comparisons() {
    Cells cells = estimator.cells();
    Layout layout = sample().layout();
    List<Comparison> comparisons = new ArrayList<>();
    int first = cells.weightingCount() - cells.countAtPoint();
    List<Side> sides = IntStream.range(first, cells.weightingCount()).mapToObj(this::ofCell).toList();
    List<Side> targets = IntStream.range(0, layout.hasTarget() ? cells.groupCount() : 0).mapToObj(this::ofTarget)
        .toList();
    for (int cell = 0; cell < sides.size(); cell++) {
      int group = cells.group(cell);
      if (estimator.models().absences().has(first + cell)) {
        continue;
      }
      if (cells.arm(cell) != cells.reference() && !estimator.models().absences().has(first + cells.referenceOf(cell))) {
        List<int[]> arms = IntStream.range(0, cells.armCount())
            .filter(arm -> cells.target() == Cells.NONE || arm == cells.target())
            .mapToObj(arm -> layout.tiles(arm, group)).toList();
        comparisons.add(new Comparison(sides.get(cell), sides.get(cells.referenceOf(cell)), arms));
      }
      if (layout.hasTarget()) {
        Side target = targets.get(group);
        comparisons.add(new Comparison(sides.get(cell), target, List.of(target.tiles)));
      }
    }
    return comparisons;
  }

  private Side ofCell(int cell) {
    Cells cells = estimator.cells();
    return side(cells.describeArmAndGroup(cell), sample().layout().cellTiles(cell),
        (tile, out) -> estimator.weights(tile, cells.set(cell), out));
  }

  private Side ofTarget(int group) {
    Layout layout = sample().layout();
    return side("target", Arrays.stream(layout.allTiles(group)).filter(layout::isTarget).toArray(),
        (tile, out) -> System.arraycopy(tile.weight(), 0, out, 0, tile.size()));
  }

  private Side side(String name, int[] tiles, BiConsumer<Tile, double[]> source) {
    TileVector weights = new TileVector(sample().layout());
    double total = 0;
    for (int index : tiles) {
      Tile tile = sample().tile(index);
      source.accept(tile, weights.reserve(tile));
      total += Vectors.sum(weights.get(index), tile.size());
    }
    for (int index : tiles) {
      Vectors.affine(weights.get(index), 1 / total, 0, sample().layout().size(index), weights.get(index));
    }
    return new Side(name, tiles, weights);
  }

  /** A regression's columns are screened by the means of their whitened ones, which takes one pass for them all. */
  private List<Covariate> suspects(Comparison comparison) {
    List<Covariate> suspects = new ArrayList<>(unmodelled);
    for (List<String> names : sample().table().columns().designs()) {
      Design design = sample().table().design(names);
      double[] differences = whitenedMeans(design, comparison.own);
      Vectors.addScaled(whitenedMeans(design, comparison.other), -1, differences.length, differences);
      for (int j = 0; j < design.count(); j++) {
        double[] loadings = new double[j + 2];
        System.arraycopy(design.loadings()[j], 0, loadings, 1, j + 1);
        if (Math.abs(Vectors.dot(loadings, differences, loadings.length)) > NEGLIGIBLE) {
          suspects.add(new Covariate(design.kept().get(j), (tile, out) ->
              Vectors.linear(tile.covariates(), design.first(), loadings.length - 1, loadings, tile.size(), out)));
        }
      }
    }
    return suspects;
  }

  private double[] whitenedMeans(Design design, Side side) {
    double[] means = new double[design.count() + 1];
    for (int index : side.tiles) {
      Tile tile = sample().tile(index);
      Vectors.addProducts(side.weights.get(index), tile.covariates(), design.first(), design.count(), tile.size(),
          means);
    }
    return means;
  }

  /**
   * A covariate that is constant in the target says nothing: the target need not have those of the propensity model,
   * and then has a placeholder.
   */
  private Optional<Finding> measure(Covariate covariate, Comparison comparison, double z) {
    double own = average(covariate, comparison.own.tiles, comparison.own.weights::get, x -> x);
    double other = average(covariate, comparison.other.tiles, comparison.other.weights::get, x -> x);
    double variance = 0;
    for (int[] tiles : comparison.scaledBy) {
      IntFunction<double[]> weights = sample().layout()::weights;
      double mean = average(covariate, tiles, weights, x -> x);
      variance += average(covariate, tiles, weights, x -> (x - mean) * (x - mean)) / comparison.scaledBy.size();
    }
    double difference = (own - other) / Math.sqrt(variance);
    boolean varies = variance > 1e-20 * (own * own + other * other);
    if (!varies || !(Math.abs(difference) > LARGEST_DIFFERENCE)) {
      return Optional.empty();
    }
    double[] byUnit = new double[sample().layout().unitCount()];
    addDeviations(covariate, comparison.own, own, 1, byUnit);
    addDeviations(covariate, comparison.other, other, -1, byUnit);
    double squares = IntStream.range(0, byUnit.length)
        .mapToDouble(unit -> byUnit[unit] * byUnit[unit] / sample().table().units().copies(unit)).sum();
    // A rare level that one side lacks has no variance there, so the spread of the comparison is a floor.
    double ofEqualSpread = variance * (sumOfSquares(comparison.own) + sumOfSquares(comparison.other));
    double error = Math.sqrt(Math.max(squares, ofEqualSpread));
    return Math.abs(own - other) > z * error ? Optional.of(new Finding(covariate.name, comparison, difference))
        : Optional.empty();
  }

  /** One over the effective size. */
  private double sumOfSquares(Side side) {
    double[] ofCopy = sample().newScratch();
    double squares = 0;
    for (int index : side.tiles) {
      int size = sample().layout().size(index);
      Vectors.divide(side.weights.get(index), sample().layout().copies(index), size, ofCopy);
      squares += Vectors.dot(side.weights.get(index), ofCopy, size);
    }
    return squares;
  }

  private double average(Covariate covariate, int[] tiles, IntFunction<double[]> weights, DoubleUnaryOperator of) {
    Average average = new Average();
    double[] values = sample().newScratch();
    for (int index : tiles) {
      covariate.values.accept(sample().tile(index), values);
      double[] own = weights.apply(index);
      for (int i = 0; i < sample().layout().size(index); i++) {
        if (!Double.isNaN(values[i])) {
          average.add(own[i], of.applyAsDouble(values[i]));
        }
      }
    }
    return average.mean();
  }

  private void addDeviations(Covariate covariate, Side side, double mean, double sign, double[] byUnit) {
    double[] values = sample().newScratch();
    for (int index : side.tiles) {
      covariate.values.accept(sample().tile(index), values);
      int[] units = sample().layout().units(index);
      for (int i = 0; i < units.length; i++) {
        byUnit[units[i]] += Double.isNaN(values[i]) ? 0 : sign * side.weights.get(index)[i] * (values[i] - mean);
      }
    }
  }

  private Sample sample() {
    return estimator.models().sample();
  }
}
