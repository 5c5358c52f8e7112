package org.pelate.bridge;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.analysis.FormatOne;
import org.pelate.internal.data.Cells;
import org.pelate.internal.guard.Names;
import org.pelate.internal.inference.Curve;
import org.pelate.internal.likelihood.CellData;
import org.pelate.internal.numeric.Convergence;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Horizons;
import org.pelate.spec.Measure;

/** A curve as the {@code curve.*} keys of a message. Saved fits contain them, so they are a stored format. */
final class CurveKeys {
  private CurveKeys() {}

  static void put(Message reply, Curve curve) {
    Cells cells = curve.cells();
    reply.putStrings("curve.effect", Names.of(curve.effect())).putStrings("curve.estimand", cells.estimand().name())
        .putStrings("curve.arms", cells.arms().toArray(new String[0]))
        .putIntegers("curve.reference_and_target", cells.reference(), cells.target())
        .put("curve.means", curve.means()).put("curve.mean_errors", curve.meanErrors())
        .putColumns("curve.covariance", curve.covariance()).put("curve.degrees", curve.degrees());
    if (!cells.subgroups().isEmpty()) {
      reply.putStrings("curve.by", cells.variable())
          .putStrings("curve.subgroups", cells.subgroups().toArray(new String[0]));
    }
    if (cells.horizons() != null) {
      reply.putStrings("curve.measure", Names.of(cells.horizons().measure()))
          .put("curve.horizon", cells.horizons().times().stream().mapToDouble(time -> time).toArray());
    }
    Curve.Ratio ratio = curve.ratio();
    if (ratio != null) {
      reply.put("curve.scale", ratio.scales()).putColumns("curve.bootstrap", ratio.bootstrap())
          .put("curve.shares", ratio.shares()).put("curve.rows", ratio.rows())
          .put("curve.solver", ratio.convergence().tolerance(), ratio.convergence().maxIterations());
      for (int cell = 0; cell < cells.count(); cell++) {
        CellData data = ratio.cells().get(cell);
        String prefix = prefix(cell);
        reply.put(prefix + "base_weights", data.baseWeights()).put(prefix + "outcome", data.outcome())
            .put(prefix + "origin_and_unit", data.origin(), data.unit())
            .putColumns(prefix + "constraint", data.constraints());
      }
    }
  }

  static Curve read(Message request) {
    Effect effect = Names.parse(Effect.values(), request.string("curve.effect"), "effect");
    Estimand estimand = Names.parse(Estimand.values(), request.string("curve.estimand"), "estimand");
    if (request.has("curve.estimates")) {
      return readFormatOne(request, effect).upgrade(estimand);
    }
    int[] roles = request.integers("curve.reference_and_target");
    boolean divided = request.has("curve.by");
    Cells cells = new Cells(estimand, List.of(request.strings("curve.arms")), roles[0], roles[1],
        divided ? request.string("curve.by") : "", divided ? List.of(request.strings("curve.subgroups")) : List.of(),
        horizons(request, "curve."));
    Curve.Ratio ratio = null;
    if (request.has("curve.scale")) {
      List<CellData> stored = new ArrayList<>();
      double[][] bootstrap = new double[cells.termCount()][];
      for (int cell = 0; cell < cells.count(); cell++) {
        stored.add(readCell(request, prefix(cell)));
      }
      for (int term = 0; term < bootstrap.length; term++) {
        bootstrap[term] = optional(request, "curve.bootstrap." + (term + 1));
      }
      ratio = new Curve.Ratio(stored, request.numbers("curve.shares"), request.number("curve.rows"),
          readSolver(request), request.numbers("curve.scale"), bootstrap);
    }
    return new Curve(cells, effect, request.numbers("curve.means"), request.numbers("curve.mean_errors"),
        request.columns("curve.covariance"), request.number("curve.degrees"), ratio);
  }

  /** Null if the message has none. */
  static Horizons horizons(Message request, String prefix) {
    return !request.has(prefix + "horizon") ? null
        : Horizons.of(request.choice(prefix + "measure", Measure.RISK), request.numbers(prefix + "horizon"));
  }

  private static FormatOne.TwoArms readFormatOne(Message request, Effect effect) {
    FormatOne.Ratio ratio = !request.has("curve.scale") ? null
        : new FormatOne.Ratio(readCell(request, "curve.treated."), readCell(request, "curve.control."),
            readSolver(request), request.number("curve.scale"), optional(request, "curve.bootstrap"));
    double[] estimates = request.numbers("curve.estimates");
    double[] errors = request.numbers("curve.standard_errors");
    return new FormatOne.TwoArms(effect, new FormatOne.Point(estimates[0], errors[0]),
        new FormatOne.Point(estimates[1], errors[1]), new FormatOne.Point(estimates[2], errors[2]), ratio);
  }

  private static String prefix(int cell) {
    return "curve.cell." + (cell + 1) + ".";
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
