package org.pelate.internal.boost;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.guard.Require;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.RandomStream;

/**
 * Features cut into at most 255 bins each. A histogram has a slot for every bin of every feature. Rows list their slots
 * but leave out each feature's commonest, whose sums follow from the totals; on dummies that saves most of the work.
 * A number's missing values have its last bin.
 */
public final class Bins {
  public static final int MOST = 255;
  /** Quantiles come from at most this many rows. */
  private static final int SAMPLED = 1 << 16;

  private final List<Feature> features;
  private final byte[][] columns;
  private final int[] firstSlot;
  private final int[] commonest;
  private final int[] rowStart;
  private final int[] slots;

  public Bins(List<Feature> features, int rows) {
    this(features, rows, MOST);
  }

  /** A number gets at most {@code ofNumbers} bins. */
  public Bins(List<Feature> features, int rows, int ofNumbers) {
    Require.atMost((long) rows * features.size(), Integer.MAX_VALUE - 16, "rows times variables of boosted trees");
    this.features = features;
    columns = new byte[features.size()][];
    firstSlot = new int[columns.length + 1];
    commonest = new int[columns.length];
    rowStart = new int[rows + 1];
    for (int j = 0; j < columns.length; j++) {
      Cancellation.check();
      Feature feature = features.get(j);
      columns[j] = feature.levels() > 0 ? ofFactor(feature, rows) : ofNumber(feature, rows, ofNumbers);
      int[] counts = new int[MOST];
      int used = 0;
      for (byte bin : columns[j]) {
        counts[bin & 0xff]++;
      }
      for (int bin = 0; bin < MOST; bin++) {
        used = counts[bin] > 0 ? bin + 1 : used;
        commonest[j] = counts[bin] > counts[commonest[j]] ? bin : commonest[j];
      }
      firstSlot[j + 1] = firstSlot[j] + used;
      for (int row = 0; row < rows; row++) {
        rowStart[row + 1] += bin(j, row) == commonest[j] ? 0 : 1;
      }
    }
    for (int row = 0; row < rows; row++) {
      rowStart[row + 1] += rowStart[row];
    }
    slots = new int[rowStart[rows]];
    for (int row = 0, at = 0; row < rows; row++) {
      for (int j = 0; j < columns.length; j++) {
        if (bin(j, row) != commonest[j]) {
          slots[at++] = 2 * (firstSlot[j] + bin(j, row));
        }
      }
    }
  }

  private Bins(Bins other, byte[][] columns) {
    this.columns = columns;
    features = other.features;
    firstSlot = other.firstSlot;
    commonest = other.commonest;
    rowStart = other.rowStart;
    slots = other.slots;
  }

  /** For predicting only: the same rows, all with one level of a factor. Some row must have that level. */
  Bins withLevel(int factor, int level) {
    int row = 0;
    while (features.get(factor).values().get(row) != level) {
      row++;
    }
    byte[][] changed = columns.clone();
    changed[factor] = new byte[columns[factor].length];
    Arrays.fill(changed[factor], columns[factor][row]);
    return new Bins(this, changed);
  }

  public List<Feature> features() {
    return features;
  }

  byte[] column(int feature) {
    return columns[feature];
  }

  int bin(int feature, int row) {
    return columns[feature][row] & 0xff;
  }

  boolean isIncomplete(int feature) {
    return features.get(feature).incomplete();
  }

  int firstSlot(int feature) {
    return firstSlot[feature];
  }

  int binCount(int feature) {
    return firstSlot[feature + 1] - firstSlot[feature];
  }

  /** A gradient and a curvature for each slot, and then their totals. */
  double[] newHistogram() {
    return new double[2 * firstSlot[columns.length] + 2];
  }

  /** Fills a histogram from the entries {@code order[from]} to before {@code order[to]} of a sample. */
  void fill(double[] histogram, Draw draw, int[] order, int from, int to) {
    Arrays.fill(histogram, 0);
    double gradients = 0;
    double curvatures = 0;
    for (int position = from; position < to; position++) {
      int entry = order[position];
      int row = draw.rows()[entry];
      double gradient = draw.gradients()[entry];
      double curvature = draw.curvatures()[entry];
      gradients += gradient;
      curvatures += curvature;
      for (int at = rowStart[row], end = rowStart[row + 1]; at < end; at++) {
        int slot = slots[at];
        histogram[slot] += gradient;
        histogram[slot + 1] += curvature;
      }
    }
    histogram[histogram.length - 2] = gradients;
    histogram[histogram.length - 1] = curvatures;
    for (int j = 0; j < columns.length; j++) {
      double gradient = gradients;
      double curvature = curvatures;
      for (int slot = 2 * firstSlot[j]; slot < 2 * firstSlot[j + 1]; slot += 2) {
        gradient -= histogram[slot];
        curvature -= histogram[slot + 1];
      }
      histogram[2 * (firstSlot[j] + commonest[j])] = gradient;
      histogram[2 * (firstSlot[j] + commonest[j]) + 1] = curvature;
    }
  }

  /** The rows that one tree sees, with the weighted derivatives of the loss. */
  record Draw(int[] rows, double[] gradients, double[] curvatures) {}

  /** Few distinct values get a bin each; many share bins of about equal counts. */
  private static byte[] ofNumber(Feature feature, int rows, int limit) {
    double[] sorted = new double[Math.min(rows, SAMPLED)];
    RandomStream random = new RandomStream(0, 0);
    for (int i = 0; i < sorted.length; i++) {
      sorted[i] = feature.values().get(rows > SAMPLED ? random.nextInt(rows) : i) + 0.0;
    }
    sorted = Arrays.stream(sorted).filter(value -> !Double.isNaN(value)).sorted().toArray();
    int most = feature.incomplete() ? limit - 1 : limit;
    int distinct = 1;
    for (int i = 1; i < sorted.length; i++) {
      distinct += sorted[i] > sorted[i - 1] ? 1 : 0;
    }
    double[] starts = new double[most - 1];
    int count = 0;
    for (int i = 1; i < sorted.length && count < starts.length; i++) {
      if (sorted[i] > sorted[i - 1] && (distinct <= most || (long) i * most >= (count + 1L) * sorted.length)) {
        starts[count++] = sorted[i];
      }
    }
    byte[] bins = new byte[rows];
    for (int row = 0; row < rows; row++) {
      double value = feature.values().get(row) + 0.0;
      int found = Arrays.binarySearch(starts, 0, count, value);
      bins[row] = (byte) (Double.isNaN(value) ? count + 1 : found >= 0 ? found + 1 : -found - 1);
    }
    return bins;
  }

  /** Levels are binned from the commonest down, and the rarest beyond the limit share the last bin. */
  private static byte[] ofFactor(Feature feature, int rows) {
    long[] byCount = new long[feature.levels()];
    for (int level = 0; level < byCount.length; level++) {
      byCount[level] = level;
    }
    for (int row = 0; row < rows; row++) {
      byCount[(int) feature.values().get(row)] -= 1L << 32;
    }
    Arrays.sort(byCount);
    byte[] binOfLevel = new byte[byCount.length];
    for (int rank = 0; rank < byCount.length; rank++) {
      binOfLevel[(int) byCount[rank]] = (byte) Math.min(rank, MOST - 1);
    }
    byte[] bins = new byte[rows];
    for (int row = 0; row < rows; row++) {
      bins[row] = binOfLevel[(int) feature.values().get(row)];
    }
    return bins;
  }
}
