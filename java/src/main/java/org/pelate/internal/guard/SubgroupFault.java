package org.pelate.internal.guard;

/** The cause of an error that only one subgroup is to blame for. It lets an analysis go on without that subgroup. */
public final class SubgroupFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Its position, from 0. */
  private final int group;

  public SubgroupFault(int group) {
    super(null, null, false, false);
    this.group = group;
  }

  public int group() {
    return group;
  }
}
