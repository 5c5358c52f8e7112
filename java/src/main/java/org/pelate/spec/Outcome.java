package org.pelate.spec;

import java.nio.DoubleBuffer;
import org.pelate.internal.guard.Columns;
import org.pelate.internal.guard.Require;

/** One of several outcomes of the same rows. Immutable. */
public final class Outcome {
  private final String name;
  private final double[] values;
  private final Family family;

  private Outcome(String name, double[] values, Family family) {
    this.name = name;
    this.values = values;
    this.family = family;
  }

  /** Copies the values. The family is that of this outcome's models. */
  public static Outcome of(String name, double[] values, Family family) {
    Columns check = new Columns(Require.present(values, Require.present(name, "name")).length);
    return new Outcome(name, check.numbers(values, name), Require.present(family, "family"));
  }

  /** Returns its name. */
  public String name() {
    return name;
  }

  /** Returns a read-only view of its values. */
  public DoubleBuffer values() {
    return DoubleBuffer.wrap(values).asReadOnlyBuffer();
  }

  /** Returns the family of its models. */
  public Family family() {
    return family;
  }
}
