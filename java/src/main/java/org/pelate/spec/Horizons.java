package org.pelate.spec;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.guard.Require;

/**
 * What is estimated of times to an event, and when.
 *
 * @param measure the quantity
 * @param times the horizons, in the outcome's units and in ascending order
 */
public record Horizons(Measure measure, List<Double> times) {
  /** Checks and copies the times. */
  public Horizons {
    Require.present(measure, "measure");
    times = Require.elements(Require.present(times, "horizon").toArray(new Double[0]), "horizon");
    boolean valid = !times.isEmpty();
    for (int k = 0; k < times.size(); k++) {
      valid &= (k == 0 ? times.get(k) >= 0 : times.get(k) > times.get(k - 1)) && Double.isFinite(times.get(k));
    }
    Require.that(valid && times.get(times.size() - 1) > 0, "horizon", times,
        "one or more times in ascending order, none below 0 and the last above 0");
  }

  /** Makes horizons from an array of times. */
  public static Horizons of(Measure measure, double... times) {
    return new Horizons(measure, Arrays.stream(Require.present(times, "horizon")).boxed().toList());
  }
}
