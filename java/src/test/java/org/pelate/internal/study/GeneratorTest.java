package org.pelate.internal.study;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class GeneratorTest {
  /** The values that the paper's design implies, from an independent numerical integration. */
  @Test
  void constants() {
    assertEquals(-0.4299009, Generator.interceptFor(0.3), 1e-7);
    assertEquals(0.4547848, Generator.interceptFor(0.5), 1e-7);
    assertEquals(1.3511267, Generator.interceptFor(0.7), 1e-7);
    assertEquals(3.480345, Generator.deviation(new double[] {1, -2, 3}), 1e-6);
    assertEquals(2.881111, Generator.deviation(new double[] {1, 1, 2}), 1e-6);
  }
}
