package org.pelate.error;

/** The largest jobs that are accepted. The Java heap usually runs out first. Later releases may raise them. */
public final class Limits {
  /** Rows of data. */
  public static final int ROWS = 500_000_000;
  /** Covariate columns, over all models. */
  public static final int COLUMNS = 2_000;
  /** Arms of the treatment. */
  public static final int ARMS = 20;
  /** Cells: arms times subgroups times horizons. */
  public static final int CELLS = 400;
  /** Bootstrap replicates, and samples in each setting of a study. */
  public static final int REPLICATES = 10_000_000;
  /** Folds of a cross-fitted model. */
  public static final int FOLDS = 100;
  /** Threads. */
  public static final int THREADS = 1_024;

  private Limits() {}
}
