package org.pelate.internal.boost;

import java.nio.DoubleBuffer;

/**
 * A variable to predict from.
 *
 * @param levels for a factor, whose values are 0 to levels - 1; 0 for a number
 */
public record Feature(String name, DoubleBuffer values, int levels) {}
