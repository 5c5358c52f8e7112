package org.pelate.bridge;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.check.Names;
import org.pelate.internal.data.Arm;
import org.pelate.internal.inference.Curve;
import org.pelate.internal.inference.Intervals;
import org.pelate.internal.job.Progress;
import org.pelate.internal.likelihood.ArmData;
import org.pelate.internal.numeric.Convergence;
import org.pelate.report.ArmMean;
import org.pelate.report.EffectTest;
import org.pelate.report.Interval;
import org.pelate.spec.Effect;

/** Intervals and tests for a fit that R holds. Saved fits contain the {@code curve.*} keys, so they must not change. */
final class CurveCalls {
  private CurveCalls() {}

  static Message interval(Message request) {
    Intervals intervals = new Intervals(readCurve(request));
    double level = request.number("level");
    Message reply = new Message();
    putIntervals(reply, intervals.effect(level), intervals.mean(Arm.TREATED, level),
        intervals.mean(Arm.CONTROL, level));
    return reply;
  }

  static Message profile(Message request, Progress progress) {
    Intervals intervals = new Intervals(readCurve(request));
    double[] thetas = request.numbers("theta");
    double[] statistics = new double[thetas.length];
    double[] pValues = new double[thetas.length];
    double scale = Double.NaN;
    progress.expect(thetas.length);
    for (int k = 0; k < thetas.length; k++) {
      EffectTest test = intervals.test(thetas[k]);
      statistics[k] = test.statistic();
      pValues[k] = test.pValue();
      scale = test.scale();
      progress.advance(1);
    }
    return new Message().put("statistic", statistics).put("scale", scale).put("p_value", pValues);
  }

  static void putIntervals(Message reply, Interval effect, ArmMean treated, ArmMean control) {
    reply.put("interval", effect.lower(), effect.upper())
        .put("means.lower", treated.interval().lower(), control.interval().lower())
        .put("means.upper", treated.interval().upper(), control.interval().upper());
  }

  static void putCurve(Message reply, Curve curve) {
    reply.putStrings("curve.effect", Names.of(curve.effect()))
        .put("curve.estimates", curve.contrast().estimate(), curve.treated().estimate(), curve.control().estimate())
        .put("curve.standard_errors", curve.contrast().standardError(), curve.treated().standardError(),
            curve.control().standardError());
    Curve.Ratio ratio = curve.ratio();
    if (ratio != null) {
      reply.put("curve.scale", ratio.scale()).put("curve.bootstrap", ratio.bootstrap())
          .put("curve.solver", ratio.convergence().tolerance(), ratio.convergence().maxIterations());
      putArm(reply, "curve.treated.", ratio.treated());
      putArm(reply, "curve.control.", ratio.control());
    }
  }

  private static Curve readCurve(Message request) {
    Curve.Ratio ratio = null;
    if (request.has("curve.scale")) {
      double[] solver = request.numbers("curve.solver");
      ratio = new Curve.Ratio(readArm(request, "curve.treated."), readArm(request, "curve.control."),
          new Convergence(solver[0], (int) solver[1]), request.number("curve.scale"),
          request.has("curve.bootstrap") ? request.numbers("curve.bootstrap") : new double[0]);
    }
    double[] estimates = request.numbers("curve.estimates");
    double[] errors = request.numbers("curve.standard_errors");
    return new Curve(Names.parse(Effect.values(), request.strings("curve.effect")[0], "effect"),
        new Curve.Point(estimates[0], errors[0]), new Curve.Point(estimates[1], errors[1]),
        new Curve.Point(estimates[2], errors[2]), ratio);
  }

  private static void putArm(Message reply, String prefix, ArmData arm) {
    reply.put(prefix + "base_weights", arm.baseWeights()).put(prefix + "outcome", arm.outcome())
        .put(prefix + "origin_and_unit", arm.origin(), arm.unit());
    for (int k = 0; k < arm.constraints().length; k++) {
      reply.put(prefix + "constraint." + (k + 1), arm.constraints()[k]);
    }
  }

  private static ArmData readArm(Message request, String prefix) {
    List<double[]> constraints = new ArrayList<>();
    for (int k = 1; request.has(prefix + "constraint." + k); k++) {
      constraints.add(request.numbers(prefix + "constraint." + k));
    }
    double[] scale = request.numbers(prefix + "origin_and_unit");
    return new ArmData(request.numbers(prefix + "base_weights"), constraints.toArray(new double[0][]),
        request.numbers(prefix + "outcome"), scale[0], scale[1]);
  }
}
