package org.pelate.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pelate.internal.analysis.FormatOne;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Points;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Require;
import org.pelate.internal.inference.Estimates;
import org.pelate.internal.inference.Support;
import org.pelate.internal.likelihood.CellData;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.summary.QuantileLimits;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Horizons;
import org.pelate.spec.Measure;

/** Estimates as the keys of a message, under a prefix. Saved fits contain them, so they are a stored format. */
final class EstimateKeys {
  /** The prefix of a fit's own estimates. */
  static final String OF_FIT = "curve.";

  private EstimateKeys() {}

  static void put(Message reply, String prefix, Estimates estimates) {
    Cells cells = estimates.cells();
    reply.putStrings(prefix + "effect", Names.of(estimates.effect()))
        .putStrings(prefix + "estimand", cells.estimand().name())
        .putStrings(prefix + "arms", cells.arms().toArray(new String[0]))
        .putIntegers(prefix + "reference_and_target", cells.reference(), cells.target())
        .put(prefix + "means", estimates.means()).put(prefix + "mean_errors", estimates.meanErrors())
        .put(prefix + "degrees", estimates.degrees())
        .put(prefix + "covariances", Arrays.stream(estimates.covariance()).flatMapToDouble(Arrays::stream).toArray());
    if (!cells.subgroups().isEmpty()) {
      reply.putStrings(prefix + "by", cells.variable())
          .putStrings(prefix + "subgroups", cells.subgroups().toArray(new String[0]));
    }
    putPoints(reply, prefix, cells.points());
    putMargins(reply, prefix, estimates);
    Estimates.Ratio ratio = estimates.ratio();
    if (ratio != null) {
      reply.put(prefix + "scale", ratio.scales()).putColumns(prefix + "bootstrap", ratio.bootstrap())
          .put(prefix + "shares", ratio.shares()).put(prefix + "rows", ratio.rows())
          .put(prefix + "solver", ratio.convergence().tolerance(), ratio.convergence().maxIterations());
      for (int cell = 0; cell < cells.count(); cell++) {
        CellData data = ratio.cells().get(cell);
        String own = ofCell(prefix, cell);
        reply.put(own + "base_weights", data.baseWeights()).put(own + "outcome", data.outcome())
            .put(own + "origin_and_unit", data.origin(), data.unit())
            .putColumns(own + "constraint", data.constraints());
      }
    }
  }

  static Estimates read(Message request) {
    return read(request, OF_FIT);
  }

  static Estimates read(Message request, String prefix) {
    Effect effect = Names.parse(Effect.values(), request.string(prefix + "effect"), "effect");
    Estimand estimand = Names.parse(Estimand.values(), request.string(prefix + "estimand"), "estimand");
    if (request.has(prefix + "estimates")) {
      return readFormatOne(request, effect).upgrade(estimand);
    }
    int[] roles = request.integers(prefix + "reference_and_target");
    String variable = request.has(prefix + "by") ? request.string(prefix + "by") : "";
    Cells cells = new Cells(estimand, List.of(request.strings(prefix + "arms")), roles[0], roles[1], variable,
        names(request, prefix + "subgroups"), readPoints(request, prefix));
    Estimates.Ratio ratio = null;
    if (request.has(prefix + "scale")) {
      List<CellData> stored = new ArrayList<>();
      double[][] bootstrap = new double[cells.termCount()][];
      for (int cell = 0; cell < cells.count(); cell++) {
        stored.add(readCell(request, ofCell(prefix, cell)));
      }
      for (int term = 0; term < bootstrap.length; term++) {
        bootstrap[term] = optional(request, prefix + "bootstrap." + (term + 1));
      }
      ratio = new Estimates.Ratio(stored, request.numbers(prefix + "shares"), request.number(prefix + "rows"),
          readSolver(request), request.numbers(prefix + "scale"), bootstrap);
    }
    return new Estimates(cells, effect, request.numbers(prefix + "means"), request.numbers(prefix + "mean_errors"),
        readCovariance(request, prefix, cells.count()), request.number(prefix + "degrees"), ratio,
        readSupports(request, prefix), readQuantiles(request, prefix));
  }

  private static void putMargins(Message reply, String prefix, Estimates estimates) {
    List<Support> supports = estimates.supports();
    reply.put(prefix + "lowest", supports.stream().mapToDouble(Support::lowest).toArray())
        .put(prefix + "highest", supports.stream().mapToDouble(Support::highest).toArray())
        .put(prefix + "rarer", supports.stream().mapToDouble(Support::rarer).toArray())
        .put(prefix + "effective_sizes", supports.stream().mapToDouble(Support::effectiveSize).toArray());
    List<QuantileLimits> quantiles = estimates.quantiles();
    if (!quantiles.isEmpty()) {
      reply.putColumns(prefix + "limit_values",
              quantiles.stream().map(QuantileLimits::values).toArray(double[][]::new))
          .putColumns(prefix + "deviates", quantiles.stream().map(QuantileLimits::deviates).toArray(double[][]::new))
          .putIntegers(prefix + "heaped", quantiles.stream().mapToInt(limits -> limits.isHeaped() ? 1 : 0).toArray());
    }
  }

  /** Formats before 4 have none of these, nor of the next. */
  private static List<Support> readSupports(Message request, String prefix) {
    double[] lowest = optional(request, prefix + "lowest");
    double[] highest = optional(request, prefix + "highest");
    double[] rarer = optional(request, prefix + "rarer");
    double[] sizes = optional(request, prefix + "effective_sizes");
    Require.intact(Stream.of(highest, rarer, sizes).allMatch(column -> column.length == lowest.length), "estimates");
    return IntStream.range(0, lowest.length)
        .mapToObj(cell -> new Support(lowest[cell], highest[cell], rarer[cell], sizes[cell])).toList();
  }

  private static List<QuantileLimits> readQuantiles(Message request, String prefix) {
    double[] heaped = optional(request, prefix + "heaped");
    return IntStream.range(0, heaped.length).mapToObj(cell -> new QuantileLimits(
        request.numbers(prefix + "limit_values." + (cell + 1)), request.numbers(prefix + "deviates." + (cell + 1)),
        heaped[cell] == 1)).toList();
  }

  private static void putPoints(Message reply, String prefix, Points points) {
    if (points.equals(Points.MEAN)) {
      return;
    }
    reply.putStrings(prefix + "summary", Names.of(points.kind()))
        .putStrings(prefix + "outcomes", points.names().toArray(new String[0]))
        .put(prefix + "points", points.values().stream().mapToDouble(value -> value).toArray());
    if (points.hasBasis()) {
      reply.putStrings(prefix + "basis", points.basis().toArray(new String[0]));
    }
    if (points.measure() != null) {
      reply.putStrings(prefix + "measure", Names.of(points.measure()));
    }
  }

  /** Format 2 knew only horizons. */
  private static Points readPoints(Message request, String prefix) {
    Measure measure = request.has(prefix + "measure") ? request.choice(prefix + "measure", Measure.RISK) : null;
    if (request.has(prefix + "horizon")) {
      return Points.at(Horizons.of(measure, request.numbers(prefix + "horizon")));
    }
    return new Points(request.choice(prefix + "summary", Points.Kind.MEAN), measure,
        names(request, prefix + "outcomes"), Arrays.stream(optional(request, prefix + "points")).boxed().toList(),
        List.of(), List.of(), names(request, prefix + "basis"));
  }

  /** Format 2 had a key for each column. */
  private static double[][] readCovariance(Message request, String prefix, int count) {
    if (!request.has(prefix + "covariances")) {
      return request.columns(prefix + "covariance");
    }
    double[] flat = request.numbers(prefix + "covariances");
    Require.intact(flat.length == count * count, "estimates");
    return IntStream.range(0, count).mapToObj(cell -> Arrays.copyOfRange(flat, cell * count, (cell + 1) * count))
        .toArray(double[][]::new);
  }

  private static List<String> names(Message request, String key) {
    return request.has(key) ? List.of(request.strings(key)) : List.of();
  }

  private static FormatOne.TwoArms readFormatOne(Message request, Effect effect) {
    FormatOne.Ratio ratio = !request.has("curve.scale") ? null
        : new FormatOne.Ratio(readCell(request, "curve.treated."), readCell(request, "curve.control."),
            readSolver(request), request.number("curve.scale"), optional(request, "curve.bootstrap"));
    double[] values = request.numbers("curve.estimates");
    double[] errors = request.numbers("curve.standard_errors");
    return new FormatOne.TwoArms(effect, new FormatOne.Point(values[0], errors[0]),
        new FormatOne.Point(values[1], errors[1]), new FormatOne.Point(values[2], errors[2]), ratio);
  }

  private static String ofCell(String prefix, int cell) {
    return prefix + "cell." + (cell + 1) + ".";
  }

  private static Convergence readSolver(Message request) {
    double[] solver = request.numbers("curve.solver");
    return new Convergence(solver[0], (int) solver[1]);
  }

  private static double[] optional(Message request, String key) {
    return request.has(key) ? request.numbers(key) : new double[0];
  }

  private static CellData readCell(Message request, String prefix) {
    double[] scale = request.numbers(prefix + "origin_and_unit");
    return new CellData(request.numbers(prefix + "base_weights"), request.columns(prefix + "constraint"),
        request.numbers(prefix + "outcome"), scale[0], scale[1]);
  }
}
