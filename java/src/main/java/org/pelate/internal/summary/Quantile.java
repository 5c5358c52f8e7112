package org.pelate.internal.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.RiskSets;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.guard.Names;
import org.pelate.internal.model.Glm;
import org.pelate.internal.model.Population;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.Response;
import org.pelate.internal.model.Summary;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;
import org.pelate.report.Notice;
import org.pelate.spec.Inference;

/**
 * The least value at which the weighted distribution F, or the risk of an event, reaches a probability. That is not
 * smooth, so its derivative is Woodruff's (1952): the derivative of F there, times the slope of the quantile function
 * across the confidence interval of F. Deleting a row tells nothing of a quantile, so every refit but the bootstrap's
 * moves along that slope too.
 *
 * <p>Each cell has a twin in the grid, whose value is F at a fixed slot near the quantile. So every inference gives the
 * standard error of that share, from which the cell has its own {@link QuantileLimits}.
 */
public final class Quantile implements Summary {
  private static final double WINDOW_Z = 1.96;
  /** The outcome is heaped if one value has this share of the weight within the window, and several rows. */
  private static final double HEAP_SHARE = 0.25;
  private static final int FEWEST_IN_HEAP = 3;

  private final WorkingModels models;
  private final Sample sample;
  private final Cells cells;
  private final Quantile full;
  private final LifeTable[] tables;
  /** By cell; null for one that is not reached. */
  private final Tangent[] tangents;
  /** By cell: the slot of its twin's share. */
  private final int[] anchors;
  /** By cell: the slot of the quantile under the base weights. */
  private final int[] thresholds;
  /** Whether quantiles are sought afresh in each fit. */
  private final boolean searches;

  /**
   * The quantile function near the whole sample's estimate.
   *
   * @param share F at the slot
   */
  private record Tangent(int slot, double share, double slope, boolean isHeaped) {}

  Quantile(WorkingModels models, Quantile full) {
    this.models = models;
    this.full = full;
    sample = models.sample();
    cells = models.cells();
    tables = LifeTable.of(models);
    tangents = full == null ? new Tangent[cells.count()] : full.tangents;
    anchors = full == null ? new int[cells.count()] : full.anchors;
    searches = full == null || models.options().inference() == Inference.BOOTSTRAP;
    thresholds = searches ? new int[cells.count()] : full.thresholds;
  }

  /** For a number, a logit for lying at or below the quantile under the base weights. */
  @Override
  public List<Predictor> predictions(OutcomeModel model) {
    if (cells.points().followsToEnd()) {
      return models.coxRisks(model);
    }
    int first = model.set() * cells.countAtPoint() + model.arm();
    TileVector below = new TileVector(sample.layout());
    Population population = new Population(sample, models.weighting());
    models.addStep(() -> {
      for (int group = 0; group < cells.groupCount(); group++) {
        markBelow(first + group * cells.armCount(), population, below);
      }
    });
    double rarerShare = Math.min(probability(first), 1 - probability(first));
    Glm.Form form = new Glm.Form(model.name(), "outcome", model.design(), Response.LOGIT, model.tiles(),
        tile -> below.get(tile.index()), true, null);
    return List.of(models.riskRegression(form, (int) (rarerShare * sample.layout().people(model.tiles()))));
  }

  @Override
  public void evaluate(Weights weights, double[] values) {
    for (LifeTable table : tables) {
      table.tally(weights);
    }
    for (int cell = 0; cell < cells.count(); cell++) {
      LifeTable table = table(cell);
      int slot = table.slotReaching(probability(cell));
      boolean reached = slot < table.risk.length;
      if (full == null) {
        tangents[cell] = reached ? tangent(cell, slot) : null;
        anchors[cell] = anchor(cell);
      }
      Tangent tangent = tangents[cell];
      values[cell] = tangent == null ? Double.NaN : searches && reached ? table.time(slot)
          : table.time(tangent.slot) - tangent.slope * (table.risk[tangent.slot] - tangent.share);
      values[cells.count() + cell] = table.risk[anchors[cell]];
    }
  }

  @Override
  public void addInfluence(int cell, Weights weights, TileVector influence) {
    LifeTable table = table(cell);
    if (cell >= cells.count()) {
      table.addInfluence(table.slopesOfRisk(anchors[cell - cells.count()], 1), weights, influence);
    } else if (tangents[cell] != null) {
      Tangent tangent = tangents[cell];
      table.addInfluence(table.slopesOfRisk(tangent.slot, -tangent.slope / unit(cell)), weights, influence);
    }
  }

  @Override
  public double unit(int cell) {
    return cell < cells.count() ? sample.table().scale(0).unit() : 1;
  }

  /** For the whole sample, from the standard errors of all cells and their twins. */
  public List<QuantileLimits> limits(double[] standardErrors) {
    List<QuantileLimits> limits = new ArrayList<>();
    for (int cell = 0; cell < cells.count(); cell++) {
      double error = standardErrors[cells.count() + cell];
      double[] deviates = cells.points().followsToEnd() ? deviatesOfCurve(cell, error) : deviatesOfShares(cell, error);
      limits.add(models.absences().has(cell) ? QuantileLimits.NONE
          : QuantileLimits.of(table(cell), deviates, tangents[cell] != null && tangents[cell].isHeaped));
    }
    return limits;
  }

  /** What the user must be told of these limits, at a critical value. */
  public List<Notice> notices(List<QuantileLimits> limits, double z) {
    List<Notice> notices = new ArrayList<>();
    add(Notice.Kind.NOT_REACHED, cell -> tangents[cell] == null, notices, "Not reached: the risk stays below the "
        + "probability for %s, so there is no estimate. Choose a lower `probs`, or compare risks.");
    add(Notice.Kind.INTERVAL_AT_EDGE, cell -> tangents[cell] != null && limits.get(cell).isCut(z), notices, "The data "
        + "end within the interval of %s, so the interval of an effect on it may be too short. Choose `probs` further "
        + "from the end.");
    add(Notice.Kind.HEAPED, cell -> limits.get(cell).isHeaped(), notices, "The outcome is heaped on a few values near "
        + "%s, so the standard error there means little. Report the interval and the test, which come from the arms' "
        + "own limits.");
    return notices;
  }

  private void add(Notice.Kind kind, IntPredicate applies, List<Notice> notices, String template) {
    List<String> places = IntStream.range(0, cells.count()).filter(cell -> !models.absences().has(cell)).filter(applies)
        .mapToObj(this::describe).toList();
    if (!places.isEmpty()) {
      notices.add(new Notice(kind, Names.format(template, Names.listed(places)), List.of()));
    }
  }

  /** By slot, (F - probability) / s. Limits where that reaches -z and z are Woodruff's Q(probability -+ z s). */
  private double[] deviatesOfShares(int cell, double error) {
    double probability = probability(cell) - LifeTable.ROUNDING;
    return Arrays.stream(table(cell).risk).map(share -> (share - probability) / error).toArray();
  }

  /**
   * The same on the logit scale of a curve's limits, each with its own standard error (Brookmeyer and Crowley 1982).
   * That is Greenwood's, times the ratio that the inference's has to it at the anchor. Independent rows of equal weight
   * need no such ratio, and so have the textbook's limits under any inference. A risk of 1 has no limits.
   */
  private double[] deviatesOfCurve(int cell, double error) {
    double[] risk = table(cell).risk;
    double[] variances = table(cell).greenwoodVariances();
    boolean isPlain = table(cell).isUnweighted() && !sample.layout().clustered() && !sample.table().units().designed();
    double ratio = isPlain ? 1 : error / Math.sqrt(variances[anchors[cell]]);
    double[] deviates = new double[risk.length];
    Arrays.setAll(deviates, slot -> (logit(risk[slot]) - logit(probability(cell))) * risk[slot] * (1 - risk[slot])
        / (ratio * Math.sqrt(variances[slot])));
    return deviates;
  }

  private static double logit(double share) {
    return StrictMath.log(share / (1 - share));
  }

  /**
   * The quantile's own slot as a rule. In a heap the step before it decides the lower limit, and may vary far more. If
   * the quantile is not reached, it is the slot where its lower limit is, or else the last with an event.
   */
  private int anchor(int cell) {
    LifeTable table = table(cell);
    Tangent tangent = tangents[cell];
    if (tangent == null) {
      double[] variances = table.greenwoodVariances();
      return IntStream.range(1, variances.length)
          .filter(slot -> table.risk[slot] + WINDOW_Z * Math.sqrt(variances[slot]) >= probability(cell)).findFirst()
          .orElse(variances.length - 1);
    }
    boolean isLast = tangent.share > 1 - LifeTable.ROUNDING;
    boolean looksBack = isLast || (tangent.isHeaped && table.variance(tangent.slot - 1) > table.variance(tangent.slot));
    return looksBack ? tangent.slot - 1 : tangent.slot;
  }

  private Tangent tangent(int cell, int slot) {
    LifeTable table = table(cell);
    double probability = probability(cell);
    double reach = WINDOW_Z * Math.sqrt(table.variance(slot));
    double lowest = Math.max(0, probability - reach);
    double highest = Math.min(table.finalRisk(), probability + reach);
    int from = table.slotReaching(lowest);
    int to = table.slotReaching(highest);
    if (from == to) {
      return new Tangent(slot, table.risk[slot], 0, true);
    }
    double[] people = peopleBySlot(cell);
    boolean isHeaped = IntStream.rangeClosed(from, to).anyMatch(each -> people[each] >= FEWEST_IN_HEAP
        && table.risk[each] - table.risk[each - 1] >= HEAP_SHARE * (highest - lowest));
    return new Tangent(slot, table.risk[slot], (table.time(to) - table.time(from)) / (highest - lowest), isHeaped);
  }

  private double[] peopleBySlot(int cell) {
    RiskSets sets = sample.table().events();
    double[] people = new double[sets.slotCount()];
    for (int index : sample.layout().cellTiles(cell)) {
      Tile tile = sample.tile(index);
      for (int i = 0; i < tile.size(); i++) {
        people[(int) sets.slots(tile)[i]] += sets.marks(tile)[i] * sample.layout().copies(index)[i];
      }
    }
    return people;
  }

  private void markBelow(int cell, Population population, TileVector below) {
    Predictor seen = models.seen(cells.arm(cell), cells.set(cell));
    if (searches) {
      table(cell).tally((tile, out) -> {
        population.baseWeights(tile, out);
        Vectors.divide(out, seen == null ? Vectors.indicator(true) : seen.values(tile), tile.size(), out);
      });
      thresholds[cell] = table(cell).slotReaching(probability(cell));
    }
    for (int index : sample.layout().cellTiles(cell)) {
      Tile tile = sample.tile(index);
      double[] slots = sample.table().events().slots(tile);
      double[] out = below.reserve(tile);
      for (int i = 0; i < tile.size(); i++) {
        out[i] = slots[i] <= thresholds[cell] ? 1 : 0;
      }
    }
  }

  private String describe(int cell) {
    return "the " + cells.points().label(cells.point(cell)) + " quantile of the " + cells.describeArmAndGroup(cell);
  }

  private double probability(int cell) {
    return cells.points().values().get(cells.point(cell));
  }

  private LifeTable table(int cell) {
    return tables[cells.weighting(cell)];
  }
}
