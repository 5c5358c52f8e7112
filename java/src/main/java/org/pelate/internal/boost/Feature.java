package org.pelate.internal.boost;

import java.nio.DoubleBuffer;

/**
 * A variable to predict from.
 *
 * @param levels for a factor, whose values are 0 to levels - 1; 0 for a number
 * @param incomplete whether it is a number with NaN for missing values
 */
public record Feature(String name, DoubleBuffer values, int levels, boolean incomplete) {
  public Feature(String name, DoubleBuffer values, int levels) {
    this(name, values, levels, false);
  }
}
