package org.pelate.internal.data;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.RowFault;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.spec.Data;
import org.pelate.spec.Sampling;

/**
 * How the units were sampled: the one description that every inference reads. Units are drawn independently within
 * strata, of which a sample without a design has one. An entry is a set of units that are alike: a unit with its
 * counted copies, or after those, a stratum's units that have no row here. Replicate weights, if any, replace all that.
 */
public final class Units {
  private final int present;
  private final boolean designed;
  private final double[] sizes;
  private final double[] fractions;
  private final double[][] multipliers;
  private final Sampling sampling;
  /** By entry; null for a sample without a design, and without counts. */
  private int[] strata;
  private double[] copies;
  private int degrees;
  /** By unit; null without a target's rows. */
  private final double[] inTarget;

  Units(Data data, Layout layout) {
    sampling = data.sampling();
    present = layout.unitCount();
    boolean stratified = sampling.unitCounts().hasRemaining();
    designed = stratified || sampling.scales().hasRemaining() || sampling.totalsCovariance().isPresent();
    if (sampling.frequencies().hasRemaining() && !layout.clustered()) {
      copies = byUnit(layout, sampling.frequencies()::get);
    }
    int people = layout.people(layout.allTiles());
    sizes = stratified ? array(sampling.unitCounts()) : new double[] {layout.clustered() ? present : people};
    fractions = stratified ? array(sampling.fractions()) : new double[1];
    degrees = sampling.degrees();
    inTarget = layout.hasTarget() ? byUnit(layout, row -> data.isTarget(row) ? 1 : 0) : null;
    if (stratified) {
      stratify(layout);
    }
    multipliers = new double[sampling.scales().remaining()][];
    DoubleBuffer replicated = sampling.replicateWeights();
    RowWeights rows = new RowWeights(data);
    for (int k = 0; k < multipliers.length; k++) {
      int first = k * data.rows();
      multipliers[k] = byUnit(layout, row -> Math.abs(replicated.get(first + row)) / rows.weight(row));
    }
  }

  public boolean designed() {
    return designed;
  }

  /** A design's degrees of freedom. */
  public double degrees() {
    return degrees == Integer.MAX_VALUE ? Double.POSITIVE_INFINITY : degrees;
  }

  public int entries() {
    return copies == null ? present : copies.length;
  }

  /** The entries before this one have rows. */
  public int present() {
    return present;
  }

  /** The study's units, and then any target's: each is a sample of its own. */
  public int[][] samples() {
    return IntStream.range(0, inTarget == null ? 1 : 2).mapToObj(sample ->
        IntStream.range(0, present).filter(unit -> inTarget == null || inTarget[unit] == sample).toArray())
        .toArray(int[][]::new);
  }

  public int stratumCount() {
    return sizes.length;
  }

  public int stratum(int entry) {
    return strata == null ? 0 : strata[entry];
  }

  public double copies(int entry) {
    return copies == null ? 1 : copies[entry];
  }

  /** The units drawn in a stratum. */
  public double size(int stratum) {
    return sizes[stratum];
  }

  /** The finite population correction, 1 - f. */
  public double undrawn(int stratum) {
    return 1 - fractions[stratum];
  }

  /** n / (n - 1), by which a stratum's other units make up for a deleted one. */
  public double inflation(int stratum) {
    return sizes[stratum] / Math.max(1, sizes[stratum] - 1);
  }

  /** By replicate and unit: the replicate weight over the sampling weight. Callers must not change them. */
  public double[][] multipliers() {
    return multipliers;
  }

  public Sampling sampling() {
    return sampling;
  }

  private void stratify(Layout layout) {
    IntBuffer ofRow = sampling.strata();
    double[] ofUnit = byUnit(layout, ofRow::get);
    for (int tile : layout.tiles()) {
      for (int i = 0; i < layout.size(tile); i++) {
        if (ofRow.get(layout.rows(tile)[i]) != ofUnit[layout.units(tile)[i]]) {
          throw RowFault.of("strata", ofRow.get(layout.rows(tile)[i]), layout.rows(tile)[i],
              "Its cluster has rows in another stratum too; give each stratum's clusters labels of their own.");
        }
      }
    }
    double[] absent = sizes.clone();
    Arrays.stream(ofUnit).forEach(stratum -> absent[(int) stratum]--);
    int[] inUse = IntStream.range(0, sizes.length).filter(stratum -> absent[stratum] < sizes[stratum]).toArray();
    for (int stratum : inUse) {
      Require.that(absent[stratum] >= 0 && (sizes[stratum] > 1 || fractions[stratum] == 1), "unitCounts",
          (int) sizes[stratum] + " for stratum " + stratum, "at least its units here, and 2 unless its fraction is 1");
    }
    if (Arrays.stream(inUse).allMatch(stratum -> fractions[stratum] == 1)) {
      throw new PelateException(Code.UNSUPPORTED, "Every primary unit of these strata was drawn, so the design gives "
          + "no variance. Leave out its finite population correction.");
    }
    degrees = present - inUse.length;
    if (degrees < 1) {
      throw new PelateException(Code.ARMS, "These rows lie in one primary unit of each stratum, which leaves no "
          + "degrees of freedom. Use a wider domain, or merge strata.");
    }
    strata = IntStream.concat(Arrays.stream(ofUnit).mapToInt(stratum -> (int) stratum),
        Arrays.stream(inUse).filter(stratum -> absent[stratum] > 0)).toArray();
    copies = new double[strata.length];
    Arrays.setAll(copies, entry -> entry < present ? 1 : absent[strata[entry]]);
  }

  private double[] byUnit(Layout layout, IntToDoubleFunction ofRow) {
    double[] values = new double[present];
    for (int tile : layout.allTiles()) {
      Cancellation.check();
      for (int i = 0; i < layout.size(tile); i++) {
        values[layout.units(tile)[i]] = ofRow.applyAsDouble(layout.rows(tile)[i]);
      }
    }
    return values;
  }

  private static double[] array(DoubleBuffer buffer) {
    double[] values = new double[buffer.remaining()];
    buffer.get(values);
    return values;
  }
}
