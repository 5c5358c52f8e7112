package org.pelate.bridge;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.inference.CurveBands;
import org.pelate.internal.inference.StepCurves;
import org.pelate.report.CurvePoint;

/** Whole curves as the {@code steps.*} keys of a message, which saved fits contain, and the call that reads them. */
final class CurveCalls {
  private static final String PREFIX = "steps.";

  private CurveCalls() {}

  static void put(Message reply, StepCurves curves) {
    EstimateKeys.put(reply, PREFIX, curves.grid());
    List<StepCurves.Line> lines = curves.lines();
    reply.putColumns(PREFIX + "times", lines.stream().map(StepCurves.Line::times).toArray(double[][]::new))
        .putColumns(PREFIX + "values", lines.stream().map(StepCurves.Line::values).toArray(double[][]::new))
        .putColumns(PREFIX + "at_risk", lines.stream().map(StepCurves.Line::atRisk).toArray(double[][]::new))
        .putColumns(PREFIX + "events", lines.stream().map(StepCurves.Line::events).toArray(double[][]::new))
        .putIntegers(PREFIX + "complete", lines.stream().mapToInt(line -> line.isComplete() ? 1 : 0).toArray());
  }

  static Message read(Message request) {
    StepCurves curves = stored(request);
    double[] at = request.has("at") ? request.numbers("at") : curves.times();
    List<CurvePoint> rows = new CurveBands(curves).read(request.string("what").equals("effect"), at,
        request.number("level"), request.integer("simultaneous", 0) == 1);
    return IntervalCalls.putLimits(new Message(), "", rows.stream().map(CurvePoint::interval).toList())
        .putStrings("term", rows.stream().map(CurvePoint::name).toArray(String[]::new))
        .put("time", rows.stream().mapToDouble(CurvePoint::time).toArray())
        .put("estimate", rows.stream().mapToDouble(CurvePoint::estimate).toArray())
        .put("std_error", rows.stream().mapToDouble(CurvePoint::standardError).toArray())
        .put("p_value", rows.stream().mapToDouble(CurvePoint::pValue).toArray())
        .putIntegers("at_risk", rows.stream().mapToInt(CurvePoint::atRisk).toArray())
        .putIntegers("events", rows.stream().mapToInt(CurvePoint::events).toArray());
  }

  private static StepCurves stored(Message request) {
    int[] complete = request.integers(PREFIX + "complete");
    List<StepCurves.Line> lines = new ArrayList<>();
    for (int k = 1; k <= complete.length; k++) {
      lines.add(new StepCurves.Line(request.numbers(PREFIX + "times." + k), request.numbers(PREFIX + "values." + k),
          request.numbers(PREFIX + "at_risk." + k), request.numbers(PREFIX + "events." + k), complete[k - 1] == 1));
    }
    return new StepCurves(EstimateKeys.read(request, PREFIX), lines);
  }
}
