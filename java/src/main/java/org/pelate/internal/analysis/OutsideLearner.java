package org.pelate.internal.analysis;

import java.util.List;

/**
 * Which of the data's supplied values a learner outside the engine has cross-fitted, as one written in R does.
 *
 * @param trimmed the rows that trimming dropped before it was fitted; null if the engine is to do any trimming
 */
public record OutsideLearner(boolean scores, boolean predictions, List<Integer> trimmed) {
  /** Any supplied values are the user's own. */
  public static final OutsideLearner NONE = new OutsideLearner(false, false, null);
}
