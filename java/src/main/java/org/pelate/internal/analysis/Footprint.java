package org.pelate.internal.analysis;

import java.util.List;
import org.pelate.error.Limits;
import org.pelate.internal.data.Bands;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Column;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.data.Points;
import org.pelate.internal.data.Sample;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.job.Heap;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Data;
import org.pelate.spec.Inference;
import org.pelate.spec.Options;

/**
 * The memory that an analysis needs, counted in columns of doubles.
 *
 * @param columns the distinct covariates
 * @param modelColumns the covariates, summed over the distinct column sets
 * @param models the propensity and outcome models and the calibrated covariates
 * @param arms the arms of the treatment
 * @param groups the subgroups
 * @param sets the sets of weights; 0 for the plain mean of one outcome
 * @param morePoints those beyond the sets, with a curve's grid
 * @param replicates B, or 0 without a bootstrap
 * @param resampleCells the size of the supplied resamples
 * @param dataKept whether the caller holds on to the data during the fit, as a Java program does
 */
public record Footprint(long rows, long columns, long modelColumns, long models, long arms, long groups, long sets,
    long morePoints, long replicates, long resampleCells, boolean dataKept) {
  private static final long OVERHEAD = 8 << 20;
  private static final long BAND_SPACE = 80 << 10;
  /** For each cell: a mean, a statistic, that sorted, and copies on the way out. */
  private static final long BYTES_PER_REPLICATE = 32;

  static Footprint of(Data data, ModelColumns models, Cells cells, Options options, boolean dataKept) {
    long rows = data.rows();
    long modelColumns = 0;
    for (List<String> design : models.designs()) {
      modelColumns += Column.of(data, design).size() + cells.groupCount() - 1L;
    }
    modelColumns += models.dropout() == null ? 0 : Column.of(data, models.dropout()).size() + cells.armCount();
    modelColumns += data.basis().size() + (cells.ofDose() ? 4 * modelColumns : 0);
    long replicates = options.inference() == Inference.BOOTSTRAP ? options.replicates() : 0;
    return new Footprint(rows, data.covariateNames().size(), modelColumns,
        Math.max(1, models.propensity().size()) + Math.max(1, models.outcome().size()) + models.calibrated().size(),
        cells.armCount(), cells.groupCount(), cells.points().equals(Points.MEAN) ? 0 : cells.setCount(),
        cells.withGrid().pointCount() - cells.setCount(), replicates,
        options.resample(0).isPresent() ? replicates * rows : 0, dataKept);
  }

  /** Refuses a job past the limits or the heap, and otherwise returns its bytes on one thread. */
  public long require() {
    Require.atMost(rows, Limits.ROWS, "rows");
    Require.atMost(columns, Limits.COLUMNS, "covariate columns");
    Require.atMost(arms, Limits.ARMS, "arms");
    Cells.requireFew(arms * places());
    Require.atMost(replicates, Limits.REPLICATES, Spelling.of("`B`"));
    long input = dataKept ? 0 : input();
    // The weights, scores, predictions and influence values by row, and the likelihood's rows twice over.
    long output = (3 + 2 * arms + influence() + (1 + 2 * models) * times()) * column();
    long bytes = resident() + Math.max(Math.max(input, output), (influence() + 1) * column() + perThread());
    Heap.require(bytes);
    return bytes;
  }

  /** As many of the wanted threads as the heap has room for. */
  int affordable(int threads) {
    long spare = Heap.usable() - resident() - (influence() + 1) * column();
    return (int) Math.max(1, Math.min(threads, spare / perThread()));
  }

  /** The table, the fit to the whole sample, and the data if they are kept. */
  private long resident() {
    return OVERHEAD + (modelColumns + 1 + times()) * column() + fit()
        + BYTES_PER_REPLICATE * arms * (places() + groups * morePoints) * replicates + 4 * resampleCells
        + (dataKept ? input() : 0) + laterBands();
  }

  /** The whole sample's models have working space and matrices for each band of rows. */
  private long laterBands() {
    return (Bands.count(rows / Vectors.TILE + arms, modelColumns) - 1L)
        * (arms * models * BAND_SPACE + 12 * modelColumns * modelColumns) * times();
  }

  private long input() {
    return (columns + 2) * column() + 4 * resampleCells;
  }

  private long perThread() {
    long packed = modelColumns * rows > Sample.MOST_PACKED_VALUES ? 0 : modelColumns * column();
    return fit() + times() * column() + packed;
  }

  /** Fitted values, base weights and constraints; and the matrices of each model and of the calibration. */
  private long fit() {
    long censoring = sets == 0 ? 0 : 4 * arms + 2 * sets;
    return ((arms * models + 1) * times() + censoring) * column()
        + 24 * arms * arms * (modelColumns * modelColumns * times() + places() * models * models);
  }

  /** Influence values: for every cell, and for every term. */
  private long influence() {
    return (2 * arms - 1) * places() + arms * groups * morePoints;
  }

  /** How often the outcome models are fitted. */
  private long times() {
    return Math.max(1, sets);
  }

  /** The cells of one arm. */
  private long places() {
    return groups * times();
  }

  private long column() {
    return Double.BYTES * rows;
  }
}
