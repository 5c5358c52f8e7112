package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.RowWeights;
import org.pelate.internal.guard.Names;
import org.pelate.report.Notice;
import org.pelate.spec.Data;

/** Whether weights can give the study a target's means, as far as each covariate alone can tell. */
final class TargetMeans {
  private TargetMeans() {}

  /**
   * The data that can reach the means.
   *
   * @param data in which the rows of a kind that the target lacks have the weight 0
   */
  record Reached(Data data, List<Notice> notices) {}

  /** A mean at the end of a covariate's range, such as a share of 0 or 1, leaves no weight for the other rows. */
  static Reached reach(Data data, Map<String, Double> means) {
    if (means.isEmpty()) {
      return new Reached(data, List.of());
    }
    RowWeights weights = new RowWeights(data);
    int[] all = IntStream.range(0, data.rows()).filter(weights::hasWeight).toArray();
    BitSet unlike = new BitSet();
    List<String> names = new ArrayList<>();
    means.forEach((name, mean) -> {
      DoubleBuffer values = data.covariate(name);
      DoubleSummaryStatistics range = requireWithin(name, mean, values, Arrays.stream(all));
      if (range.getMin() < range.getMax() && (mean == range.getMin() || mean == range.getMax())) {
        Arrays.stream(all).filter(row -> values.get(row) != mean).forEach(unlike::set);
        names.add(name);
      }
    });
    if (unlike.isEmpty()) {
      return new Reached(data, List.of());
    }
    means.forEach((name, mean) ->
        requireWithin(name, mean, data.covariate(name), Arrays.stream(all).filter(row -> !unlike.get(row))));
    Notice notice = new Notice(Notice.Kind.OUTSIDE_TARGET, "Left out " + Names.counted(unlike.cardinality(), "row")
        + ", since the target has nobody like them in " + Names.quoted(names) + ".", List.of());
    return new Reached(data.toBuilder().weights(weights.where(row -> !unlike.get(row), data.rows())).build(),
        List.of(notice));
  }

  private static DoubleSummaryStatistics requireWithin(String name, double mean, DoubleBuffer values, IntStream rows) {
    DoubleSummaryStatistics range = rows.mapToDouble(values::get).summaryStatistics();
    if (mean < range.getMin() || mean > range.getMax()) {
      String inStudy = range.getCount() == 0 ? "no row of the study meets all of its shares of 0 or 1"
          : Names.format("in the study it runs from %.4g to %.4g", range.getMin(), range.getMax());
      throw new PelateException(Code.CALIBRATION, Names.format("No weights can meet the target's mean of `%s`, which "
          + "is %.4g: %s. Check its units and codes, and give a share as a fraction and not a percentage.", name, mean,
          inStudy));
    }
    return range;
  }
}
