package org.pelate.spec;

import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Spelling;

/**
 * The settings of boosted trees. The {@link #DEFAULTS} are meant for all data.
 *
 * @param maxTrees the most trees in a model; fewer are used once the held-out loss stops falling
 * @param depth the splits from a tree's root to a leaf
 * @param learningRate the share of each tree's fit that is kept
 * @param subsample the share of the rows that each tree sees
 * @param leafSize the least weight of a leaf, in rows
 * @param patience the trees without a gain after which growing stops
 */
public record Boosting(int maxTrees, int depth, double learningRate, double subsample, int leafSize, int patience) {
  /** At most 2,000 trees of depth 3, a rate of 0.1, half the rows, leaves of 10 rows, and a patience of 30. */
  public static final Boosting DEFAULTS = new Boosting(2000, 3, 0.1, 0.5, 10, 30);

  /** Checks the values. */
  public Boosting {
    Require.count(maxTrees, 0, 1_000_000, Spelling.of("max_trees"));
    Require.count(depth, 1, 8, "depth");
    Require.that(learningRate > 0 && learningRate <= 1, Spelling.of("learning_rate"), learningRate,
        "above 0 and at most 1");
    Require.that(subsample > 0 && subsample <= 1, "subsample", subsample, "above 0 and at most 1");
    Require.count(leafSize, 1, Integer.MAX_VALUE, Spelling.of("leaf_size"));
    Require.count(patience, 1, Integer.MAX_VALUE, "patience");
  }
}
