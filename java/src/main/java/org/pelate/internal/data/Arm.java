package org.pelate.internal.data;

import java.util.List;

/** One of the two treatment groups. */
public enum Arm {
  TREATED(0, "treated"),
  CONTROL(1, "control");

  /** Both arms, in the order in which they are stored and reported. */
  public static final List<Arm> BOTH = List.of(TREATED, CONTROL);

  private final int index;
  private final String label;

  Arm(int index, String label) {
    this.index = index;
    this.label = label;
  }

  public int index() {
    return index;
  }

  /** As in "the treated arm". */
  public String label() {
    return label;
  }

  /** The value of the treatment indicator. */
  public int indicator() {
    return 1 - index;
  }
}
