package org.pelate.internal.data;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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
  private final RiskSets censoring;
  private final RiskSets events;
  private final CurveColumns curve;
  private final int exposure;
  private final int suppliedScores;
  private final int suppliedPredictions;
  private final int predictionsPerArm;

  public Table(Data data, Layout layout, ModelColumns columns, Family family, int threads) {
    this.layout = layout;
    boolean large = Bands.count(layout.rowCount() / Vectors.TILE, data.covariateNames().size()) > 1;
    workers = new Workers(large ? threads : 1, new Progress());
    this.columns = columns;
    units = new Units(data, layout);
    outcomeName = data.outcomeName();
    Cells cells = layout.cells();
    Points points = cells.points();
    List<double[][]> given = new ArrayList<>();
    calibrated = Column.of(data, columns.calibrated());
    for (Column column : calibrated) {
      given.add(centred(column.gather(data, layout), columns.targetMeans().get(column.covariate())));
    }
    curve = points.hasBasis() ? CurveColumns.append(data, layout, given) : null;
    exposure = points.kind() == Points.Kind.RATE ? given.size() : -1;
    double meanExposure = exposure < 0 ? 1 : appendExposure(data.exposure().orElseThrow(), given);
    outcomes = scaledOutcomes(new Outcomes(data, cells), family, meanExposure);

    Whitening whitening = new Whitening(data, layout, workers, new ArrayList<>(), new ArrayList<>());
    for (List<String> names : columns.designs()) {
      designs.put(names, whitening.append(Column.of(data, names), false));
    }
    if (cells.ofDose() && !columns.outcome().isEmpty()) {
      designs.computeIfAbsent(List.copyOf(columns.adjusted()), all -> whitening.append(Column.of(data, all), false));
    }
    boolean ofTimes = points.measure() != null;
    IntBuffer status = data.status().orElse(null);
    boolean anyLost = points.followsToEnd() ? layout.rows(layout.tiles()).anyMatch(row -> status.get(row) == 0)
        : !layout.allSeen(Layout.ANY, cells.setCount() - 1);
    // A Cox model has the arms as its strata. Without covariates it gives way to Kaplan and Meier in each cell.
    boolean modelled = columns.dropout() != null && !(ofTimes && columns.dropout().isEmpty());
    dropout = anyLost && modelled ? whitening.append(Column.of(data, columns.dropout()), !ofTimes) : null;
    covariates = byTile(whitening.covariates());
    rareRows = new RareRows[layout.tileCount()];
    Arrays.setAll(rareRows, tile -> new RareRows(whitening.dummies(), tile));

    suppliedScores = data.propensity().isPresent() ? given.size() : -1;
    for (int arm = 0; suppliedScores >= 0 && arm < cells.armCount(); arm++) {
      given.add(layout.gather(data.armPropensity(arm).orElseThrow()));
    }
    suppliedPredictions = given.size();
    predictionsPerArm = data.predictionsPerArm();
    for (int k = 0; k < cells.armCount() * predictionsPerArm; k++) {
      given.add(rescaled(layout.gather(data.armPredictions(k).orElseThrow()), k));
    }
    // Over a whole follow-up, a probability of censoring that is the same for all of a cell's rows cancels.
    boolean weighsCensoring = points.atHorizons() ? anyLost : ofTimes && dropout != null;
    censoring = weighsCensoring ? RiskSets.ofCensoring(data, layout, dropout == null, workers, given) : null;
    boolean ordered = points.followsToEnd() || points.kind() == Points.Kind.QUANTILE;
    events = ordered ? RiskSets.ofEvents(data, layout, workers, given) : null;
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

  public String outcomeName(int set) {
    List<String> names = layout.cells().points().names();
    return names.isEmpty() ? outcomeName : names.get(set);
  }

  public OutcomeScale scale(int set) {
    return scales.get(set);
  }

  /** The design of the model for being seen; null if it has none, or all are seen. */
  public Design dropout() {
    return dropout;
  }

  /** Null unless rows are weighted for censoring. */
  public RiskSets censoring() {
    return censoring;
  }

  /** Null unless the summary needs the outcomes in their order. */
  public RiskSets events() {
    return events;
  }

  /** Null without a basis. */
  public CurveColumns curve() {
    return curve;
  }

  /** For a rate: the position of the times at risk among the fixed columns. Their mean is 1. */
  public int exposure() {
    return exposure;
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

  /** The positions of the user's predictions for an arm in a set; often none. */
  public int[] suppliedPredictions(int arm, int set) {
    boolean oneForEachSet = layout.cells().setCount() > 1 && predictionsPerArm > 1;
    return IntStream.range(0, predictionsPerArm).filter(k -> !oneForEachSet || k == set)
        .map(k -> suppliedPredictions + k * layout.cells().armCount() + arm).toArray();
  }

  /** The sum of the outcome over the people in some tiles, on the engine's scale. */
  public double outcomeTotal(int[] tiles, int set) {
    double total = 0;
    for (int tile : tiles) {
      total += Vectors.dot(outcomes[tile][set], layout.copies(tile), layout.size(tile));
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

  /** Counts are divided by the mean exposure, so that a rate has the scale of their mean. */
  private double[][][] scaledOutcomes(Outcomes source, Family family, double meanExposure) {
    List<double[][]> bySet = new ArrayList<>();
    for (int set = 0; set < layout.cells().setCount(); set++) {
      double[][] outcome = source.gather(layout, set);
      for (int tile = 0; meanExposure != 1 && tile < outcome.length; tile++) {
        Moments.shiftAndScale(outcome[tile], 0, meanExposure);
      }
      scales.add(OutcomeScale.of(outcome, layout, set, source.family(set, family)));
      for (int tile = 0; tile < outcome.length; tile++) {
        Moments.shiftAndScale(outcome[tile], scale(set).origin(layout.arm(tile)), scale(set).unit());
      }
      bySet.add(outcome);
    }
    OutcomeScale.requireVariation(scales, layout.cells(), outcomeName);
    return byTile(bySet);
  }

  /** Returns the mean that they were divided by. */
  private double appendExposure(DoubleBuffer times, List<double[][]> given) {
    double[][] tiles = layout.gather(times);
    double mean = Moments.of(tiles, layout, layout.seen(layout.tiles(), 0)).mean();
    for (double[] tile : tiles) {
      Moments.shiftAndScale(tile, 0, mean);
    }
    given.add(tiles);
    return mean;
  }

  /** In standard deviations from a known mean, or if that is null from its own. */
  private double[][] centred(double[][] column, Double knownMean) {
    Moments moments = Moments.standardise(column, layout);
    for (int tile = 0; knownMean != null && tile < column.length; tile++) {
      // The mean of a constant has been found to be its own value.
      double gap = knownMean - moments.mean();
      Moments.shiftAndScale(column[tile], moments.constant() ? 0 : gap / moments.deviation(), 1);
    }
    return column;
  }

  /** Predictions of a mean go on its scale. Any others are only calibrated on, so their scale is free. */
  private double[][] rescaled(double[][] predictions, int position) {
    Cells cells = layout.cells();
    if (!cells.points().predictsMeans()) {
      return centred(predictions, null);
    }
    OutcomeScale scale = scale(position / cells.armCount());
    for (double[] tile : predictions) {
      Moments.shiftAndScale(tile, scale.origin(position % cells.armCount()), scale.unit());
    }
    return predictions;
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
