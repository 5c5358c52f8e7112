package org.pelate.internal.boost;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pelate.internal.numeric.Vectors;

/**
 * One regression tree at a time, grown on histograms by Newton's method (Chen and Guestrin 2016). With G and H a
 * leaf's sums of gradients and curvatures, its value is -G / (H + 1), and a split gains the rise in G^2 / (H + 1). Node
 * k has the children 2k and 2k + 1. Missing values go to whichever side gains more.
 */
final class Tree {
  static final double PENALTY = 1;

  private final Bins bins;
  private final int depth;
  private final double leastCurvature;
  /** For each level: the histogram of a node, and of its sibling. */
  private final double[][][] histograms;
  private final int[] features;
  /** For each node and bin, 1 if it goes right. */
  private final byte[][] sides;
  private final double[] values;
  private final boolean[] isSplit;
  private final int[] order;
  private final int[] binOrder = new int[Bins.MOST];
  private final double[] keys = new double[Bins.MOST];
  private Bins.Draw draw;
  private double[] gains;
  private double bestGain;
  private int bestCount;

  /** {@code rows} is the most that a draw has. */
  Tree(Bins bins, int depth, double leastCurvature, int rows) {
    this.bins = bins;
    this.depth = depth;
    this.leastCurvature = leastCurvature;
    histograms = new double[depth][2][bins.newHistogram().length];
    features = new int[1 << depth];
    sides = new byte[1 << depth][Bins.MOST + 1];
    values = new double[2 << depth];
    isSplit = new boolean[2 << depth];
    order = new int[rows];
  }

  /** Grows on the first {@code count} entries, and adds each split's gain to its feature's. */
  void grow(Bins.Draw sample, int count, double[] gainByFeature) {
    draw = sample;
    gains = gainByFeature;
    for (int entry = 0; entry < count; entry++) {
      order[entry] = entry;
    }
    bins.fill(histograms[0][0], draw, order, 0, count);
    grow(1, 0, histograms[0][0], 0, count);
  }

  /** Adds the rate times the tree's value for each of the rows to its margin. */
  void addTo(double[] margins, Bins source, int[] rows, double rate) {
    byte[][] columns = new byte[features.length][];
    for (int node = 1; node < columns.length; node++) {
      columns[node] = source.column(features[node]);
    }
    for (int i = 0; i < rows.length; i++) {
      int node = 1;
      while (node < columns.length) {
        node = 2 * node + sides[node][columns[node][rows[i]] & 0xff];
      }
      margins[i] += rate * values[node];
    }
  }

  /** Every node below the root, as the steps that lead to it. */
  List<List<Piece>> nodes() {
    List<List<Piece>> nodes = new ArrayList<>();
    addChildren(1, List.of(), nodes);
    return nodes;
  }

  private void addChildren(int node, List<Piece> path, List<List<Piece>> nodes) {
    for (int side = 0; isSplit[node] && side < 2; side++) {
      List<Piece> longer = new ArrayList<>(path);
      longer.add(new Piece.Step(features[node], sides[node].clone(), side));
      nodes.add(longer);
      addChildren(2 * node + side, longer, nodes);
    }
  }

  private void grow(int node, int level, double[] histogram, int from, int to) {
    double gradient = histogram[histogram.length - 2];
    double curvature = histogram[histogram.length - 1];
    isSplit[node] = split(node, histogram);
    if (!isSplit[node]) {
      // Every row goes left from here on, to a leaf with this node's value.
      for (int below = node; below < sides.length; below *= 2) {
        Arrays.fill(sides[below], (byte) 0);
        values[2 * below] = -gradient / (curvature + PENALTY);
      }
    } else if (level + 1 == depth) {
      double[] right = sumsOnRight(node, histogram);
      values[2 * node] = -(gradient - right[0]) / (curvature - right[1] + PENALTY);
      values[2 * node + 1] = -right[0] / (right[1] + PENALTY);
    } else {
      int middle = partition(node, from, to);
      double[][] children = histograms[level + 1];
      // The larger child's histogram is its parent's less the smaller one's.
      int smaller = middle - from <= to - middle ? 0 : 1;
      bins.fill(children[smaller], draw, order, smaller == 0 ? from : middle, smaller == 0 ? middle : to);
      System.arraycopy(histogram, 0, children[1 - smaller], 0, histogram.length);
      Vectors.addScaled(children[smaller], -1, histogram.length, children[1 - smaller]);
      grow(2 * node, level + 1, children[0], from, middle);
      grow(2 * node + 1, level + 1, children[1], middle, to);
    }
  }

  /** Sets the node's best split, and returns whether there is one. */
  private boolean split(int node, double[] histogram) {
    double gradient = histogram[histogram.length - 2];
    double whole = gradient * gradient / (histogram[histogram.length - 1] + PENALTY);
    bestGain = whole + 1e-12;
    int best = -1;
    boolean missingFirst = false;
    for (int feature = 0; feature < bins.features().size(); feature++) {
      if (scan(feature, histogram, false)) {
        best = feature;
        missingFirst = false;
      }
      if (bins.isIncomplete(feature) && scan(feature, histogram, true)) {
        best = feature;
        missingFirst = true;
      }
    }
    if (best < 0) {
      return false;
    }
    features[node] = best;
    gains[best] += bestGain - whole;
    orderBins(best, histogram, missingFirst);
    Arrays.fill(sides[node], (byte) 1);
    for (int k = 0; k < bestCount; k++) {
      sides[node][binOrder[k]] = 0;
    }
    return true;
  }

  /** Tries the first bins of a feature against the rest, for every count. Returns whether one is the best so far. */
  private boolean scan(int feature, double[] histogram, boolean missingFirst) {
    double gradient = histogram[histogram.length - 2];
    double curvature = histogram[histogram.length - 1];
    int first = 2 * bins.firstSlot(feature);
    int count = bins.binCount(feature);
    boolean sorted = missingFirst || bins.features().get(feature).levels() > 0;
    if (sorted) {
      orderBins(feature, histogram, missingFirst);
    }
    boolean improved = false;
    double leftGradient = 0;
    double leftCurvature = 0;
    for (int k = 0; k < count - 1; k++) {
      int slot = first + 2 * (sorted ? binOrder[k] : k);
      leftGradient += histogram[slot];
      leftCurvature += histogram[slot + 1];
      double left = leftCurvature + PENALTY;
      double right = curvature - leftCurvature + PENALTY;
      double rightGradient = gradient - leftGradient;
      // Compared over a common denominator, as a division would cost more than all the rest.
      double numerator = leftGradient * leftGradient * right + rightGradient * rightGradient * left;
      if (numerator > bestGain * left * right && Math.min(left, right) >= leastCurvature + PENALTY - 1e-9) {
        bestGain = numerator / (left * right);
        bestCount = k + 1;
        improved = true;
      }
    }
    return improved;
  }

  /** A number's bins keep their order. Sorted by their values, a factor's hold its best split too (Fisher 1958). */
  private void orderBins(int feature, double[] histogram, boolean missingFirst) {
    boolean factor = bins.features().get(feature).levels() > 0;
    for (int bin = 0; bin < bins.binCount(feature); bin++) {
      int slot = 2 * (bins.firstSlot(feature) + bin);
      int place = missingFirst && bin == bins.binCount(feature) - 1 ? -1 : bin;
      double key = factor ? histogram[slot] / (histogram[slot + 1] + PENALTY) : place;
      int at = bin;
      for (; at > 0 && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        binOrder[at] = binOrder[at - 1];
      }
      keys[at] = key;
      binOrder[at] = bin;
    }
  }

  private double[] sumsOnRight(int node, double[] histogram) {
    double[] sums = new double[2];
    for (int bin = 0; bin < bins.binCount(features[node]); bin++) {
      int slot = 2 * (bins.firstSlot(features[node]) + bin);
      sums[0] += sides[node][bin] * histogram[slot];
      sums[1] += sides[node][bin] * histogram[slot + 1];
    }
    return sums;
  }

  /** Moves the entries that go left to the front, and returns where the others begin. */
  private int partition(int node, int from, int to) {
    byte[] column = bins.column(features[node]);
    int middle = from;
    for (int position = from; position < to; position++) {
      int entry = order[position];
      order[position] = order[middle];
      order[middle] = entry;
      middle += 1 - sides[node][column[draw.rows()[entry]] & 0xff];
    }
    return middle;
  }
}
