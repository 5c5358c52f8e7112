package org.pelate.internal.boost;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What is to be predicted, for every row.
 *
 * @param target the values; for {@link Loss#MULTICLASS}, classes from 0
 * @param weights case weights of about 1; a row of weight 0 is predicted but not learned from
 * @param outputs the classes of {@link Loss#MULTICLASS}, and 1 for the other losses
 * @param start whether the trees begin at a {@link Start}, and not at the mean
 * @param varied a factor at each of whose levels every row is predicted, or {@link #NONE}; for one output
 */
public record Problem(Bins bins, Loss loss, double[] target, double[] weights, int outputs, boolean start, int varied) {
  public static final int NONE = -1;

  /** The value that an output predicts. */
  public double observed(int row, int output) {
    return loss != Loss.MULTICLASS ? target[row] : target[row] == output ? 1 : 0;
  }

  /** The features, with the varied factor at each of its levels in turn. */
  List<Bins> variants() {
    int levels = varied == NONE ? 0 : bins.features().get(varied).levels();
    return IntStream.range(0, levels).mapToObj(level -> bins.withLevel(varied, level)).toList();
  }
}
