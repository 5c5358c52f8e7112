package org.pelate.spec;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.guard.Require;

/**
 * A linear combination of the cells' means, on the scale of the effect: for ratios, of their logarithms.
 *
 * @param name what the result is called
 * @param coefficients one for each cell, in the order of {@code Result.means()}
 */
public record Contrast(String name, List<Double> coefficients) {
  /** Checks the values and copies the list. */
  public Contrast {
    Require.present(name, "name");
    coefficients = Require.elements(Require.present(coefficients, "coefficients").toArray(new Double[0]), "contrasts");
    boolean finite = true;
    boolean some = false;
    for (double coefficient : coefficients) {
      finite &= Double.isFinite(coefficient);
      some |= coefficient != 0;
    }
    Require.that(finite && some, "contrasts", coefficients, "finite numbers that are not all 0");
  }

  /** Returns the contrast with these coefficients. */
  public static Contrast of(String name, double... coefficients) {
    List<Double> boxed = new ArrayList<>();
    for (double coefficient : Require.present(coefficients, "coefficients")) {
      boxed.add(coefficient);
    }
    return new Contrast(name, boxed);
  }
}
