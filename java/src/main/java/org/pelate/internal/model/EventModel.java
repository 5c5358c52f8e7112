package org.pelate.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pelate.internal.data.RiskSets;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.guard.Names;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Elementary;
import org.pelate.internal.numeric.Vectors;

/**
 * An arm's Cox model of its events, which predicts every row's risk by each knot. With competing events those have a
 * second Cox model, and follow-up is cut into periods within which the two hazards are taken as proportional. With a
 * and b the row's cumulative hazards in a period, its risk grows there by S a (1 - exp(-a - b)) / (a + b), where S is
 * its survival so far.
 */
final class EventModel implements Model, Dispensable {
  private static final int PERIODS_PER_KNOT = 6;

  private final Sample sample;
  private final Cox.Form form;
  private final EventModel full;
  private final int events;
  /** The event's own model, and then any of the competing events. */
  private final List<Cox> causes = new ArrayList<>();
  private final int periodsPerKnot;
  /** The slot before the first period, and then the last of each. */
  private final int[] ends;
  private final TileVector[] risks;
  private boolean dropped;

  /** {@code full} is this model of the whole sample, or null. */
  EventModel(Sample sample, Cox.Form form, EventModel full, Convergence convergence) {
    this.sample = sample;
    this.form = form;
    this.full = full;
    RiskSets sets = form.sets();
    events = full != null ? full.events : markedPeople(sets);
    causes.add(new Cox(sample, form, full == null ? null : full.causes.get(0), convergence));
    if (full != null ? full.causes.size() > 1 : sets.hasCompeting() && markedPeople(sets.ofCompeting()) > 0) {
      // Competing events that are too few for the covariates get one hazard for all rows.
      boolean adjusted = full != null ? full.causes.get(1).hasCovariates()
          : markedPeople(sets.ofCompeting()) > 2 * form.design().count();
      Cox.Form other = new Cox.Form(form.name(), adjusted ? form.design() : null, sets.ofCompeting(), form.tiles(),
          form.scores());
      causes.add(new Cox(sample, other, full == null ? null : full.causes.get(1), convergence));
    }
    List<Double> knots = sample.layout().cells().points().knots();
    periodsPerKnot = causes.size() == 1 ? 1 : PERIODS_PER_KNOT;
    ends = new int[knots.size() * periodsPerKnot + 1];
    for (int period = 0; period + 1 < ends.length; period++) {
      int knot = sets.slotAt(0, knots.get(period / periodsPerKnot));
      ends[period + 1] = ends[period] + (knot - ends[period]) / (periodsPerKnot - period % periodsPerKnot);
    }
    risks = new TileVector[knots.size()];
    Arrays.setAll(risks, knot -> new TileVector(sample.layout()));
  }

  List<Predictor> predictions() {
    return IntStream.range(0, risks.length).<Predictor>mapToObj(Risk::new).toList();
  }

  @Override
  public String name() {
    return form.name();
  }

  @Override
  public int iterations() {
    return dropped ? 0 : causes.get(0).iterations();
  }

  @Override
  public void fit() {
    dropped = false;
    if (events <= form.design().count() || (full != null && full.dropped)) {
      drop();
      return;
    }
    fitOrDrop(() -> causes.forEach(Cox::fit));
    Walk walk = new Walk();
    for (int index = 0; !dropped && index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      walk.start();
      for (int period = 0; period + 1 < ends.length; period++) {
        walk.enter(tile, period);
        walk.leave(tile);
        System.arraycopy(walk.risk, 0, risks[period / periodsPerKnot].reserve(tile), 0, tile.size());
      }
    }
  }

  @Override
  public void addLeverage(TileVector leverage) {
    if (!dropped) {
      causes.get(0).addLeverage(leverage);
    }
  }

  @Override
  public boolean hasFewEvents() {
    return Dispensable.areFew(events, form.design());
  }

  @Override
  public void drop() {
    dropped = true;
    for (TileVector risk : risks) {
      for (int index = 0; index < sample.tileCount(); index++) {
        Arrays.fill(risk.reserve(sample.tile(index)), 0);
      }
    }
  }

  @Override
  public boolean isDropped() {
    return dropped;
  }

  private int markedPeople(RiskSets sets) {
    return (int) Arrays.stream(form.tiles()).mapToDouble(index ->
        Vectors.dot(sets.marks(sample.tile(index)), sample.layout().copies(index), sample.layout().size(index))).sum();
  }

  /** One tile's rows, as they go through the periods. */
  private final class Walk {
    private final double[] survival = sample.newScratch();
    private final double[] risk = sample.newScratch();
    /** In the present period: a and b; exp(-a - b); and (1 - that) / (a + b). */
    private final double[][] rises = {sample.newScratch(), sample.newScratch()};
    private final double[] staying = sample.newScratch();
    private final double[] leaving = sample.newScratch();

    void start() {
      Arrays.fill(survival, 1);
      Arrays.fill(risk, 0);
    }

    void enter(Tile tile, int period) {
      int n = tile.size();
      for (int cause = 0; cause < causes.size(); cause++) {
        Hazards hazards = causes.get(cause).hazards;
        double baseline = hazards.cumulative[ends[period + 1]] - hazards.cumulative[ends[period]];
        Vectors.affine(hazards.risks(tile), baseline, 0, n, rises[cause]);
      }
      Vectors.affine(rises[0], -1, 0, n, staying);
      Vectors.addScaled(rises[1], -1, n, staying);
      Elementary.exp(staying, n, staying);
      for (int i = 0; i < n; i++) {
        double total = rises[0][i] + rises[1][i];
        leaving[i] = total < 1e-5 ? 1 - total / 2 : (1 - staying[i]) / total;
      }
    }

    void leave(Tile tile) {
      for (int i = 0; i < tile.size(); i++) {
        risk[i] += survival[i] * rises[0][i] * leaving[i];
        survival[i] *= staying[i];
      }
    }

    /** The derivative of a row's final risk in a cause's rise, between {@link #enter} and {@link #leave}. */
    double slope(int cause, int i, double finalRisk) {
      double total = rises[0][i] + rises[1][i];
      double leavingSlope = total < 1e-5 ? -0.5 : (staying[i] - leaving[i]) / total;
      double later = finalRisk - risk[i] - survival[i] * rises[0][i] * leaving[i];
      return survival[i] * ((cause == 0 ? leaving[i] : 0) + rises[0][i] * leavingSlope) - later;
    }
  }

  private final class Risk implements Predictor {
    private final int knot;

    Risk(int knot) {
      this.knot = knot;
    }

    @Override
    public String description() {
      return "the risk by time " + Names.number(sample.layout().cells().points().knots().get(knot)) + " under the "
          + name();
    }

    @Override
    public double[] values(Tile tile) {
      return risks[knot].get(tile.index());
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {
      for (int cause = 0; !dropped && cause < causes.size(); cause++) {
        addInfluence(cause, adjoint, influence);
      }
    }

    private void addInfluence(int cause, Adjoint adjoint, TileVector influence) {
      Hazards hazards = causes.get(cause).hazards;
      double[] inBaselines = new double[(knot + 1) * periodsPerKnot];
      TileVector inLogRisks = new TileVector(sample.layout());
      double[] inRisks = sample.newScratch();
      Walk walk = new Walk();
      for (int index = 0; index < sample.tileCount(); index++) {
        Tile tile = sample.tile(index);
        adjoint.write(tile, inRisks);
        double[] finalRisks = values(tile);
        double[] relative = hazards.risks(tile);
        double[] out = inLogRisks.reserve(tile);
        walk.start();
        for (int period = 0; period < inBaselines.length; period++) {
          walk.enter(tile, period);
          for (int i = 0; i < tile.size(); i++) {
            double slope = inRisks[i] * walk.slope(cause, i, finalRisks[i]);
            inBaselines[period] += slope * relative[i];
            out[i] += slope * walk.rises[cause][i];
          }
          walk.leave(tile);
        }
      }
      double[] inHazards = new double[form.sets().slotCount()];
      for (int period = 0; period < inBaselines.length; period++) {
        Arrays.fill(inHazards, ends[period] + 1, ends[period + 1] + 1, inBaselines[period]);
      }
      causes.get(cause).addInfluence(hazards.slopesOfHazards(inHazards), inLogRisks, influence);
    }
  }
}
