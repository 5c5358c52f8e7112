package org.pelate.internal.guard;

import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;

/** The cause of an error about one row. It lets a caller with row names of its own word the message with those. */
public final class RowFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Its index, from 0. */
  private final int row;

  private RowFault(String withoutRow, int row) {
    super(withoutRow, null, false, false);
    this.row = row;
  }

  public static PelateException of(String name, Number value, int row, String remedy) {
    String fact = "`" + name + "` is " + value;
    return new PelateException(Code.DATA, fact + " in row " + (row + 1) + ". " + remedy,
        new RowFault(fact + ". " + remedy, row));
  }

  /** An error of any kind that one row is to blame for. */
  public static PelateException about(Code code, String message, int row) {
    return new PelateException(code, message + " See row " + (row + 1) + ".", new RowFault(message, row));
  }

  public int row() {
    return row;
  }
}
