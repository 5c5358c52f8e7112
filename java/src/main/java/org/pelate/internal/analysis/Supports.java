package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Outcomes;
import org.pelate.internal.data.Points;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.inference.Support;
import org.pelate.spec.Data;
import org.pelate.spec.Family;
import org.pelate.spec.Horizons;
import org.pelate.spec.Measure;

/** Finds each cell's {@link Support}: its range and its events while the data are at hand, and later its size. */
final class Supports {
  private Supports() {}

  /** One for each cell, with those of any grid. An effective size is as yet that of one person. */
  static List<Support> of(Data data, Layout layout, Family family) {
    Cells cells = layout.cells();
    return switch (cells.points().kind()) {
      case QUANTILE -> Collections.nCopies(cells.withGrid().count(), Support.ANY);
      case HAZARD -> Collections.nCopies(cells.count(), Support.between(0, Double.POSITIVE_INFINITY));
      case CURVE -> ofCurves(data, layout);
      case MEAN, HORIZON, RATE -> ofMeans(data, layout, family);
    };
  }

  static List<Support> withEffectiveSizes(List<Support> supports, Estimator estimator) {
    Cells cells = estimator.cells();
    Map<Integer, Double> sizes = new HashMap<>();
    List<Support> sized = new ArrayList<>();
    for (Support each : supports) {
      double size = Double.isFinite(each.rarer())
          ? sizes.computeIfAbsent(cells.weighting(sized.size()), estimator::effectiveSize) : 1;
      sized.add(new Support(each.lowest(), each.highest(), each.rarer(), size * each.effectiveSize()));
    }
    return sized;
  }

  /** The events of a curve's own terms are counted here. A reader of the curve counts those at other times. */
  private static List<Support> ofCurves(Data data, Layout layout) {
    Cells cells = layout.cells();
    Points atTerms = Points.at(new Horizons(cells.points().measure(), cells.points().values()));
    Outcomes outcomes = new Outcomes(data, cells.at(atTerms));
    double event = cells.points().measure() == Measure.SURVIVAL ? 0 : 1;
    List<Support> supports = new ArrayList<>();
    for (int cell = 0; cell < cells.count(); cell++) {
      int point = cells.point(cell);
      int[] tiles = layout.cellTiles(cell);
      double events = total(layout, tiles, row -> outcomes.at(row, point) == event ? 1 : 0);
      supports.add(new Support(0, 1, Math.min(events, layout.people(tiles) - events), 1));
    }
    supports.addAll(Collections.nCopies(cells.withGrid().count() - cells.count(), Support.between(0, 1)));
    return supports;
  }

  private static List<Support> ofMeans(Data data, Layout layout, Family ofFirst) {
    Cells cells = layout.cells();
    Outcomes outcomes = new Outcomes(data, cells);
    boolean[] isBinary = new boolean[cells.setCount()];
    for (int set = 0; set < isBinary.length; set++) {
      isBinary[set] = isBinary(layout, outcomes, set);
    }
    return IntStream.range(0, cells.count()).mapToObj(cell -> {
      int set = cells.set(cell);
      return ofMean(data, layout, outcomes, cell, outcomes.family(set, ofFirst), isBinary[set]);
    }).toList();
  }

  private static boolean isBinary(Layout layout, Outcomes outcomes, int set) {
    return layout.rows(layout.seen(layout.tiles(), set)).mapToDouble(row -> outcomes.at(row, set))
        .allMatch(y -> y * (1 - y) == 0);
  }

  private static Support ofMean(Data data, Layout layout, Outcomes outcomes, int cell, Family family,
      boolean isBinary) {
    Cells cells = layout.cells();
    int set = cells.set(cell);
    int[] tiles = layout.cellTiles(cell);
    IntToDoubleFunction outcome = row -> outcomes.at(row, set);
    double horizon = cells.points().time(cells.point(cell));
    if (cells.points().measure() == Measure.RMST) {
      // Wald's interval of a restricted mean fails only if nobody has an event.
      boolean anyEvent = layout.rows(tiles).anyMatch(row -> outcome.applyAsDouble(row) < horizon);
      return anyEvent ? Support.between(0, horizon) : new Support(0, horizon, 0, 1);
    }
    int people = layout.people(tiles);
    if (family == Family.POISSON) {
      double time = data.exposure().map(times -> total(layout, tiles, times::get) / people).orElse(1.0);
      return new Support(0, Double.POSITIVE_INFINITY, total(layout, tiles, outcome), time);
    }
    if (!isBinary) {
      return family == Family.BINOMIAL ? Support.between(0, 1) : Support.ANY;
    }
    double ones = total(layout, tiles, outcome);
    // That nothing has happened by time 0 is certain.
    return horizon == 0 ? Support.between(0, 1) : new Support(0, 1, Math.min(ones, people - ones), 1);
  }

  private static double total(Layout layout, int[] tiles, IntToDoubleFunction ofRow) {
    double total = 0;
    for (int tile : tiles) {
      for (int i = 0; i < layout.size(tile); i++) {
        total += layout.copies(tile)[i] * ofRow.applyAsDouble(layout.rows(tile)[i]);
      }
    }
    return total;
  }
}
