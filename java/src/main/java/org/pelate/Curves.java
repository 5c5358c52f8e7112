package org.pelate;

import java.util.List;
import org.pelate.internal.inference.CurveBands;
import org.pelate.internal.inference.StepCurves;
import org.pelate.report.CurvePoint;

/** The whole curves of a {@link Result}, which can be read at any time. Immutable. */
public final class Curves {
  private final StepCurves curves;

  Curves(StepCurves curves) {
    this.curves = curves;
  }

  /** Returns time 0, and every time at which a curve steps. */
  public double[] times() {
    return curves.times();
  }

  /**
   * Returns each arm's risk or survival at these times, one curve after another.
   *
   * @param simultaneous whether the intervals of one curve hold at all these times at once
   */
  public List<CurvePoint> means(double[] times, double level, boolean simultaneous) {
    return new CurveBands(curves).read(false, times, level, simultaneous);
  }

  /** Returns the same for each arm's effect against the reference. */
  public List<CurvePoint> effects(double[] times, double level, boolean simultaneous) {
    return new CurveBands(curves).read(true, times, level, simultaneous);
  }
}
