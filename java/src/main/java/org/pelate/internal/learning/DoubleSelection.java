package org.pelate.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.pelate.internal.boost.Bins;
import org.pelate.internal.boost.Problem;
import org.pelate.internal.boost.Screen;
import org.pelate.internal.job.Workers;
import org.pelate.spec.Data;

/**
 * One unshrunk refit of the learned models, on the columns that clearly predict either the outcome or the arm. A
 * learner shrinks both of its models, so confounding that one misses is not removed by the other. The idea is that of
 * Belloni, Chernozhukov and Hansen (2014).
 */
final class DoubleSelection {
  /** In standard errors. */
  private static final double REFUTED = 7;

  private final int[] arms;
  private final int armCount;
  private final Screen screen;
  private final Workers workers;

  /** The problems say what the models learn, whether or not each is learned. */
  DoubleSelection(Bins bins, Data data, Problem ofScores, List<Problem> ofOutcomes, Workers workers) {
    this.workers = workers;
    armCount = data.armNames().size();
    arms = new int[data.rows()];
    data.arms().get(arms);
    List<double[]> indicators = armColumns(IntStream.range(0, arms.length).toArray(), row -> arms[row]);
    List<Screen.Target> targets = new ArrayList<>();
    ofOutcomes.forEach(outcome -> targets.add(new Screen.Target(outcome.target(), outcome.weights(), indicators)));
    for (int output = 0; output < ofScores.outputs(); output++) {
      int own = output;
      double[] values = IntStream.range(0, arms.length).mapToDouble(row -> ofScores.observed(row, own)).toArray();
      targets.add(new Screen.Target(values, ofScores.weights(), List.of()));
    }
    screen = new Screen(bins, targets);
  }

  /**
   * Changes the margins, which are by output and row. They keep the slope 1 unless the data clearly refute it, as
   * where the columns hold the whole truth and the learner adds only noise. A slope that is always fitted comes out too
   * flat in small samples, and brings the bias back.
   *
   * @return whether the slope was refuted
   */
  boolean refitScores(Problem problem, double[][] margins) {
    List<double[]> learned = Arrays.stream(margins).map(double[]::clone).toList();
    Function<int[], List<double[]>> withLearned = rows -> besideChosen(learned, rows);
    OffsetRegression free = new OffsetRegression(problem, margins, withLearned, workers);
    boolean refuted = IntStream.range(0, margins.length).allMatch(output -> free.z(output, output) < -REFUTED);
    Function<int[], List<double[]>> columns = refuted ? withLearned : screen::columns;
    OffsetRegression regression = refuted ? free : new OffsetRegression(problem, margins, columns, workers);
    for (int output = 0; output < margins.length; output++) {
      regression.addTo(margins[output], output, columns);
    }
    return refuted;
  }

  /**
   * Changes the margins, which are by arm and row.
   *
   * @param scores by row, of every arm but one; or none. Confounding runs through the scores, so they are worth a
   *     column where they are well determined
   */
  void refitOutcome(Problem problem, double[][] margins, List<double[]> scores) {
    double[][] own = {IntStream.range(0, arms.length).mapToDouble(row -> margins[arms[row]][row]).toArray()};
    OffsetRegression regression =
        new OffsetRegression(problem, own, rows -> withArm(scores, rows, row -> arms[row]), workers);
    for (int arm = 0; arm < armCount; arm++) {
      int everyones = arm;
      regression.addTo(margins[arm], 0, rows -> withArm(scores, rows, row -> everyones));
    }
  }

  private List<double[]> withArm(List<double[]> others, int[] rows, IntUnaryOperator armOfRow) {
    List<double[]> columns = besideChosen(others, rows);
    columns.addAll(armColumns(rows, armOfRow));
    return columns;
  }

  private List<double[]> besideChosen(List<double[]> others, int[] rows) {
    List<double[]> columns = new ArrayList<>();
    others.forEach(byRow -> columns.add(Arrays.stream(rows).mapToDouble(row -> byRow[row]).toArray()));
    columns.addAll(screen.columns(rows));
    return columns;
  }

  /** An indicator of each arm but the first. */
  private List<double[]> armColumns(int[] rows, IntUnaryOperator armOfRow) {
    List<double[]> columns = new ArrayList<>();
    for (int arm = 1; arm < armCount; arm++) {
      double[] column = new double[rows.length];
      for (int i = 0; i < rows.length; i++) {
        column[i] = armOfRow.applyAsInt(rows[i]) == arm ? 1 : 0;
      }
      columns.add(column);
    }
    return columns;
  }
}
