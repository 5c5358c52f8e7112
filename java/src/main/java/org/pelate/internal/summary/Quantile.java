package org.pelate.internal.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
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
 */
final class Quantile implements Summary {
  private static final double WINDOW_Z = 1.96;
  /** With fewer distinct values in the window than this, and several rows at each, the outcome is heaped. */
  private static final int FEWEST_VALUES = 5;

  private final WorkingModels models;
  private final Sample sample;
  private final Cells cells;
  private final Quantile full;
  private final LifeTable[] tables;
  /** By cell; null for one that is not reached. */
  private final Tangent[] tangents;
  /** By cell: the slot of the quantile under the base weights. */
  private final int[] thresholds;
  /** Whether quantiles are sought afresh in each fit. */
  private final boolean searches;

  /**
   * The quantile function near the whole sample's estimate.
   *
   * @param share F at the slot
   * @param isCut whether the data end within the window
   */
  private record Tangent(int slot, double share, double slope, boolean isCut, boolean isHeaped) {}

  Quantile(WorkingModels models, Quantile full) {
    this.models = models;
    this.full = full;
    sample = models.sample();
    cells = models.cells();
    tables = LifeTable.of(models);
    tangents = full == null ? new Tangent[cells.count()] : full.tangents;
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
    for (int cell = 0; cell < values.length; cell++) {
      LifeTable table = table(cell);
      int slot = table.slotReaching(probability(cell));
      boolean reached = slot < table.risk.length;
      if (full == null) {
        tangents[cell] = reached ? tangent(cell, slot) : null;
      }
      Tangent tangent = tangents[cell];
      values[cell] = tangent == null ? Double.NaN : searches && reached ? table.time(slot)
          : table.time(tangent.slot) - tangent.slope * (table.risk[tangent.slot] - tangent.share);
    }
  }

  @Override
  public void addInfluence(int cell, Weights weights, TileVector influence) {
    Tangent tangent = tangents[cell];
    if (tangent != null) {
      table(cell).addInfluence(table(cell).slopesOfRisk(tangent.slot, -tangent.slope / unit(cell)), weights, influence);
    }
  }

  @Override
  public double unit(int cell) {
    return sample.table().scale(0).unit();
  }

  @Override
  public List<Notice> notices() {
    List<Notice> notices = new ArrayList<>();
    add(Notice.Kind.NOT_REACHED, cell -> tangents[cell] == null, notices, "Not reached: the risk stays below the "
        + "probability for %s, so there is no estimate. Choose a lower `probs`, or compare risks.");
    add(Notice.Kind.INTERVAL_AT_EDGE, cell -> tangents[cell] != null && tangents[cell].isCut, notices, "The data end "
        + "within the interval of %s, so that interval may be too short. Choose `probs` further from the end.");
    add(Notice.Kind.HEAPED, cell -> tangents[cell] != null && tangents[cell].isHeaped, notices, "The outcome is heaped "
        + "on a few values near %s, so the interval may not hold its level. Compare the shares below a value instead.");
    return notices;
  }

  private void add(Notice.Kind kind, IntPredicate applies, List<Notice> notices, String template) {
    List<String> places = IntStream.range(0, cells.count()).filter(applies).mapToObj(this::describe).toList();
    if (!places.isEmpty()) {
      notices.add(new Notice(kind, Names.format(template, Names.listed(places)), List.of()));
    }
  }

  private Tangent tangent(int cell, int slot) {
    LifeTable table = table(cell);
    double probability = probability(cell);
    double reach = WINDOW_Z * Math.sqrt(table.variance(slot));
    double lowest = Math.max(0, probability - reach);
    double highest = Math.min(table.finalRisk(), probability + reach);
    int from = table.slotReaching(lowest);
    int to = table.slotReaching(highest);
    boolean isCut = probability - reach < 0 || probability + reach > table.finalRisk();
    if (from == to) {
      throw new PelateException(Code.OUTCOME, "All rows near " + describe(cell) + " have the value "
          + Names.number(table.time(slot)) + ", so it has no standard error. Choose other `probs`; or if the outcome "
          + "has few values, compare the shares below one of them.");
    }
    long values = IntStream.rangeClosed(from, to).filter(each -> table.events[each] > 0).count();
    boolean isHeaped = values < FEWEST_VALUES && peopleWithin(cell, from, to) > 2 * values;
    double slope = (table.time(to) - table.time(from)) / (highest - lowest);
    return new Tangent(slot, table.risk[slot], slope, isCut, isHeaped);
  }

  private double peopleWithin(int cell, int from, int to) {
    RiskSets sets = sample.table().events();
    double people = 0;
    for (int index : sample.layout().cellTiles(cell)) {
      Tile tile = sample.tile(index);
      for (int i = 0; i < tile.size(); i++) {
        boolean within = sets.slots(tile)[i] >= from && sets.slots(tile)[i] <= to;
        people += within ? sets.marks(tile)[i] * sample.layout().copies(index)[i] : 0;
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
