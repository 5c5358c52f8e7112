package org.pelate.error;

/** Why there is no result. The message names the cause and a remedy; programs should look at the {@link #code()}. */
public final class PelateException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The kinds of failure. Later releases may add more. */
  public enum Code {
    /** An option has a value that it cannot take. */
    ARGUMENT,
    /** The data have unequal lengths, missing or infinite values, or invalid codes. */
    DATA,
    /** The options make a combination that has no meaning. */
    UNSUPPORTED,
    /** An arm or a cell has too few rows or clusters. */
    ARMS,
    /** The outcome is constant, fitted exactly, or outside the range of the family or the effect scale. */
    OUTCOME,
    /** The covariates predict the treatment or a binary outcome perfectly. */
    SEPARATION,
    /** No positive weights meet the calibration constraints. */
    CALIBRATION,
    /** A solver ran out of iterations or of precision. */
    CONVERGENCE,
    /** Too few bootstrap replicates or jackknife refits are usable. */
    REPLICATES,
    /** The job is past one of the {@link Limits}. */
    LIMIT,
    /** The Java heap is too small. */
    MEMORY,
    /** The job was cancelled, or its thread interrupted. */
    CANCELLED,
    /** A stored result is malformed, or comes from a newer release. */
    FORMAT,
    /** A study's checkpoint cannot be read or written, or belongs to other settings. */
    CHECKPOINT,
    /** A bug in the library. */
    INTERNAL
  }

  /** The kind of failure. */
  private final Code code;

  /** Makes an exception without an underlying cause. */
  public PelateException(Code code, String message) {
    this(code, message, null);
  }

  /** Makes an exception with an underlying cause. */
  public PelateException(Code code, String message, Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  /** Returns the kind of failure. */
  public Code code() {
    return code;
  }
}
