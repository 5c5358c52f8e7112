package org.pelate.internal.learning;

import java.util.List;
import java.util.function.UnaryOperator;
import org.pelate.spec.Data;

/**
 * Which of the data's supplied values a learner outside the engine has cross-fitted, as one written in R does.
 *
 * @param covariates those that it learned from
 * @param trimmed the rows that trimming dropped before it was fitted; null if the engine is to do any trimming
 * @param laterSplits each puts into the data what it learned from one more split into folds
 */
public record OutsideLearner(boolean scores, boolean predictions, List<String> covariates, List<Integer> trimmed,
    List<UnaryOperator<Data>> laterSplits) {
  /** Any supplied values are the user's own. */
  public static final OutsideLearner NONE = new OutsideLearner(false, false, List.of(), null, List.of());

  public boolean any() {
    return scores || predictions;
  }

  public OutsideLearner afterTrimming(List<Integer> rows) {
    return new OutsideLearner(scores, predictions, covariates, rows, laterSplits);
  }
}
