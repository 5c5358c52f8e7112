package org.pelate.internal.data;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Workers;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Data;
import org.pelate.spec.Family;

/**
 * The data as the engine uses them: in tiles, with the outcome rescaled and each model's covariates whitened. Nothing
 * changes it once built, so all threads share it.
 */
public final class Table {
  private final Layout layout;
  private final Workers workers;
  private final Units units;
  private final ModelColumns columns;
  private final String outcomeName;
  private final List<OutcomeScale> scales = new ArrayList<>();
  private final double[][][] outcomes;
  private final double[][][] covariates;
  private final RareRows[] rareRows;
  private final double[][][] fixed;
  private final Map<List<String>, Design> designs = new LinkedHashMap<>();
  private final List<Column> calibrated;
  private final Design dropout;
  private final RiskSets riskSets;
  private final int slots;
  private final int suppliedScores;
  private final int suppliedPredictions;

  public Table(Data data, Layout layout, ModelColumns columns, Family family, int threads) {
    this.layout = layout;
    boolean large = Bands.count(layout.rowCount() / Vectors.TILE, data.covariateNames().size()) > 1;
    workers = new Workers(large ? threads : 1, new Progress());
    this.columns = columns;
    units = new Units(data, layout);
    outcomeName = data.outcomeName();
    Cells cells = layout.cells();
    List<double[][]> byHorizon = new ArrayList<>();
    for (int horizon = 0; horizon < cells.horizonCount(); horizon++) {
      double[][] outcome = new Outcomes(data, cells).gather(layout, horizon);
      scales.add(OutcomeScale.of(outcome, layout, horizon, family));
      for (int tile = 0; tile < outcome.length; tile++) {
        Moments.shiftAndScale(outcome[tile], scale(horizon).origin(layout.arm(tile)), scale(horizon).unit());
      }
      byHorizon.add(outcome);
    }
    OutcomeScale.requireVariation(scales, cells, outcomeName);
    outcomes = byTile(byHorizon);
    List<double[][]> whitened = new ArrayList<>();
    Whitening whitening = new Whitening(data, layout, workers);
    for (List<String> names : columns.designs()) {
      designs.put(names, whitening.append(Column.of(data, names), false, whitened));
    }
    boolean anyUnseen = !layout.allSeen(Layout.ANY, cells.horizonCount() - 1);
    // A Cox model has the arms as its strata. Without covariates it gives way to Kaplan and Meier in each cell.
    boolean modelled = columns.dropout() != null && (cells.horizons() == null || !columns.dropout().isEmpty());
    dropout = !anyUnseen || !modelled ? null
        : whitening.append(Column.of(data, columns.dropout()), cells.horizons() == null, whitened);
    covariates = byTile(whitened);
    rareRows = findRareRows();

    List<double[][]> given = new ArrayList<>();
    calibrated = Column.of(data, columns.calibrated());
    for (Column column : calibrated) {
      given.add(column.gather(data, layout));
      Moments.standardise(given.get(given.size() - 1), layout);
    }
    int arms = cells.armCount();
    suppliedScores = data.propensity().isPresent() ? given.size() : -1;
    for (int arm = 0; suppliedScores >= 0 && arm < arms; arm++) {
      given.add(layout.gather(data.armPropensity(arm).orElseThrow()));
    }
    suppliedPredictions = data.treatedPredictions().isPresent() ? given.size() : -1;
    for (int k = 0; suppliedPredictions >= 0 && k < arms * cells.horizonCount(); k++) {
      given.add(rescaled(data.armPredictions(k).orElseThrow(), k % arms, scale(k / arms)));
    }
    slots = given.size();
    riskSets = anyUnseen && cells.horizons() != null
        ? RiskSets.append(data, layout, dropout == null, workers, given) : null;
    fixed = byTile(given);
  }

  public Layout layout() {
    return layout;
  }

  /** The threads for the steps of a fit to the whole sample; one, unless that is large. */
  Workers workers() {
    return workers;
  }

  public Units units() {
    return units;
  }

  public ModelColumns columns() {
    return columns;
  }

  public String outcomeName() {
    return outcomeName;
  }

  public OutcomeScale scale(int horizon) {
    return scales.get(horizon);
  }

  /** The design of the model for being seen; null if it has none, or all are seen. */
  public Design dropout() {
    return dropout;
  }

  /** Null unless a row is censored before the last horizon. */
  public RiskSets riskSets() {
    return riskSets;
  }

  /** The position of the rows' slots among the fixed columns. The next column says who was censored. */
  public int slots() {
    return slots;
  }

  public List<Column> calibrated() {
    return calibrated;
  }

  public Design design(List<String> names) {
    return designs.get(names);
  }

  /** The position of the user's chances of an arm among the fixed columns, or -1. Calibrated covariates come first. */
  public int suppliedScores(int arm) {
    return suppliedScores < 0 ? -1 : suppliedScores + arm;
  }

  /** The position of the user's predictions for an arm among the fixed columns, or -1. */
  public int suppliedPredictions(int arm, int horizon) {
    return suppliedPredictions < 0 ? -1 : suppliedPredictions + horizon * layout.cells().armCount() + arm;
  }

  /** The sum of the outcome over the people in some tiles, on the engine's scale. */
  public double outcomeTotal(int[] tiles, int horizon) {
    double total = 0;
    for (int tile : tiles) {
      total += Vectors.dot(outcomes[tile][horizon], layout.copies(tile), layout.size(tile));
    }
    return total;
  }

  double[][] outcomes(int tile) {
    return outcomes[tile];
  }

  double[][] covariates(int tile) {
    return covariates[tile];
  }

  RareRows rareRows(int tile) {
    return rareRows[tile];
  }

  double[][] fixed(int tile) {
    return fixed[tile];
  }

  private RareRows[] findRareRows() {
    List<Dummy> dummies = new ArrayList<>();
    for (Design design : designs.values()) {
      dummies.addAll(Arrays.asList(design.dummies()));
    }
    dummies.addAll(dropout == null ? List.of() : Arrays.asList(dropout.dummies()));
    RareRows[] byTile = new RareRows[layout.tileCount()];
    for (int tile = 0; tile < byTile.length; tile++) {
      byTile[tile] = new RareRows(dummies, tile);
    }
    return byTile;
  }

  private double[][] rescaled(DoubleBuffer predictions, int arm, OutcomeScale scale) {
    double[][] tiles = layout.gather(predictions);
    for (double[] tile : tiles) {
      Moments.shiftAndScale(tile, scale.origin(arm), scale.unit());
    }
    return tiles;
  }

  private double[][][] byTile(List<double[][]> byColumn) {
    double[][][] tiles = new double[layout.tileCount()][byColumn.size()][];
    for (int tile = 0; tile < tiles.length; tile++) {
      for (int j = 0; j < byColumn.size(); j++) {
        tiles[tile][j] = byColumn.get(j)[tile];
      }
    }
    return tiles;
  }
}
