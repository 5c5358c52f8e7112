package org.pelate.internal.model;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Estimand;

/**
 * What the estimand does. Its tilt h is 1 for the ATE, the chance of the target arm for the ATT and the ATC, and
 * 1 / sum(1 / chance) over the arms for the ATO. For another population's rows it is (1 - s) / s, where s is the chance
 * of being in the study and not among them. For its means, and for a dose, it is a {@link Tilt}.
 * A row's base weight is h over the chance of its own arm; the target weights
 * say over which rows predictions are averaged.
 */
public final class Population {
  /**
   * A row outside the target population has a base weight near 0, but the likelihood may still give it weight. The
   * solver would need more digits than a double has to do so from further down than this.
   */
  private static final double LEAST_RATIO = 1e-9;

  private final Layout layout;
  private final List<Predictor> scores;
  private final Predictor selection;
  private final Predictor fittedTilt;
  private final int target;
  private final boolean overlap;
  private final boolean byMeans;
  private final double[] scratch;

  /**
   * What the base weights come from.
   *
   * @param ofArms the chance of each arm
   * @param selection that of being in the study; null without a target's rows
   * @param tilt h itself, where it is fitted by moments; otherwise null
   */
  public record Scores(List<Predictor> ofArms, Predictor selection, Predictor tilt) {
    /** The base weights are then the case weights. */
    public static final Scores NONE = new Scores(List.of(), null, null);
  }

  public Population(Sample sample, Scores given) {
    layout = sample.layout();
    scores = given.ofArms();
    selection = given.selection();
    fittedTilt = given.tilt();
    target = layout.cells().target();
    overlap = layout.cells().estimand() == Estimand.ATO;
    byMeans = !sample.table().columns().targetMeans().isEmpty();
    scratch = sample.newScratch();
  }

  /** Whether the population is known by its means alone, so that no row has a target weight. */
  public boolean isKnownByMeans() {
    return byMeans;
  }

  public void baseWeights(Tile tile, double[] out) {
    int n = tile.size();
    if ((scores.isEmpty() && fittedTilt == null) || tile.arm() == target) {
      System.arraycopy(tile.weight(), 0, out, 0, n);
    } else if (!overlap && target == Cells.NONE && selection == null && fittedTilt == null) {
      Vectors.divide(tile.weight(), chance(tile.arm(), tile), n, out);
    } else {
      Vectors.divide(tilt(tile), scores.isEmpty() ? Vectors.indicator(true) : chance(tile.arm(), tile), n, out);
      double[] weights = tile.weight();
      for (int i = 0; i < n; i++) {
        out[i] = weights[i] * Math.max(LEAST_RATIO, out[i]);
      }
    }
  }

  /** Valid until the next call. */
  public double[] targetWeights(Tile tile) {
    if (overlap) {
      Vectors.multiply(overlapTilt(tile), tile.weight(), tile.size(), scratch);
      return scratch;
    }
    boolean belongs = layout.hasTarget() ? layout.isTarget(tile.index()) : target == Cells.NONE || tile.arm() == target;
    return belongs && !byMeans ? tile.weight() : Vectors.indicator(false);
  }

  /**
   * Adds what each row's log weight does to a statistic through the scores.
   *
   * @param own the one arm in which base weights matter to it, or {@link Layout#ANY}
   * @param inBase its derivative in the log base weights
   * @param inTarget its derivative in the log target weights
   */
  public void addInfluence(int own, Predictor.Adjoint inBase, Predictor.Adjoint inTarget, TileVector influence) {
    double[] base = new double[scratch.length];
    double[] tilted = new double[scratch.length];
    for (int k = 0; k < scores.size(); k++) {
      int arm = k;
      if (overlap || own == Layout.ANY || (own != target && (arm == own || arm == target))) {
        scores.get(arm).addInfluence((tile, out) -> {
          inBase.write(tile, base);
          inTarget.write(tile, tilted);
          chanceAdjoint(arm, tile, base, tilted, out);
        }, influence);
      }
    }
    if (fittedTilt != null) {
      fittedTilt.addInfluence((tile, out) -> {
        inBase.write(tile, out);
        Vectors.divide(out, fittedTilt.values(tile), tile.size(), out);
      }, influence);
    }
    if (selection != null) {
      selection.addInfluence((tile, out) -> {
        inBase.write(tile, out);
        double[] chance = selection.values(tile);
        for (int i = 0; i < tile.size(); i++) {
          out[i] = chance[i] < 1 ? -out[i] / (chance[i] * (1 - chance[i])) : 0;
        }
      }, influence);
    }
  }

  private double[] tilt(Tile tile) {
    if (fittedTilt != null) {
      return fittedTilt.values(tile);
    }
    if (selection == null) {
      return overlap ? overlapTilt(tile) : chance(target, tile);
    }
    Vectors.affine(selection.values(tile), -1, 1, tile.size(), scratch);
    Vectors.divide(scratch, selection.values(tile), tile.size(), scratch);
    return scratch;
  }

  private void chanceAdjoint(int arm, Tile tile, double[] inBase, double[] inTarget, double[] out) {
    double[] tilt = overlap ? overlapTilt(tile) : null;
    double[] chance = chance(arm, tile);
    double power = (arm == target ? 1 : 0) - (arm == tile.arm() ? 1 : 0);
    for (int i = 0; i < tile.size(); i++) {
      out[i] = (power * inBase[i] + (overlap ? (inBase[i] + inTarget[i]) * tilt[i] / chance[i] : 0)) / chance[i];
    }
  }

  private double[] overlapTilt(Tile tile) {
    int n = tile.size();
    Arrays.fill(scratch, 0, n, 0);
    for (int arm = 0; arm < scores.size(); arm++) {
      double[] chance = chance(arm, tile);
      for (int i = 0; i < n; i++) {
        scratch[i] += 1 / chance[i];
      }
    }
    Vectors.divide(Vectors.indicator(true), scratch, n, scratch);
    return scratch;
  }

  private double[] chance(int arm, Tile tile) {
    return scores.get(arm).values(tile);
  }
}
