package org.pelate.internal.model;

import java.util.List;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.report.Notice;

/**
 * What is estimated of the arms' weighted rows. A summary names the predictions that the weights are calibrated on, and
 * gives its value and its derivative. Every inference, estimand, subgroup and design follows from those.
 */
public interface Summary {
  /** Makes the summary of some models. {@code full} is that of the whole sample, or null if this is it. */
  interface Factory {
    Summary of(WorkingModels models, Summary full);
  }

  /** One outcome model of an arm, in one set of weights. It is fitted to the tiles. */
  record OutcomeModel(String name, Design design, int arm, int set, int[] tiles) {}

  /** The final weights p of the cells, which sum to 1 in each. */
  interface Weights {
    /** For one of the cell's own tiles. */
    void write(int cell, Tile tile, double[] out);

    /** The method's estimate of the mean of the cell's outcome. */
    double mean(int cell);

    /** Adds the derivative of that mean in each row's log weight, on the engine's scale. */
    void addInfluenceOfMean(int cell, TileVector influence);

    /** The same for a statistic whose derivative in a row's log p is p g. */
    void addInfluence(int cell, TileVector g, TileVector influence);

    /** Until the next fit, these values stand for the outcome in the cell's mean and in its likelihood. */
    void replaceOutcome(int cell, TileVector values);
  }

  /** Adds what it needs to the working models, and returns the predictions to calibrate on. */
  List<Predictor> predictions(OutcomeModel model);

  /** What to calibrate on so that these covariates are balanced. */
  default List<Predictor> balancing(List<Predictor> covariates) {
    return covariates;
  }

  /** Writes the value of every cell, with those of any grid. NaN stands for a quantile that is not reached. */
  void evaluate(Weights weights, double[] values);

  /** Adds the derivative of a cell's value, in its {@link #unit}, in each row's log weight, on any thread. */
  void addInfluence(int cell, Weights weights, TileVector influence);

  /** About the size of a large change in a cell's value. */
  default double unit(int cell) {
    return 1;
  }

  /** Whether each value is the mean of its cell's outcome, or of what replaced it, and so has a likelihood ratio. */
  default boolean hasLikelihood() {
    return false;
  }

  /** What the user must be told of the whole sample's values. */
  default List<Notice> notices() {
    return List.of();
  }
}
