package org.pelate.internal.model;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.internal.data.Cells;

/**
 * The cells that have no estimate, and why. Such a cell keeps its place, so that it does not cost the user the others.
 * The whole sample decides which they are: a refit that fails in any other cell has failed.
 */
public final class Absences {
  private final Cells cells;
  private final boolean ofRefit;
  /** By cell, or null: why it has no value, and why it has one for which the effect's link is not defined. */
  private final PelateException[] ofValue;
  private final PelateException[] ofLink;

  /** None yet. */
  public Absences(Cells cells) {
    this(cells, false, new PelateException[cells.count()], new PelateException[cells.count()]);
  }

  private Absences(Cells cells, boolean ofRefit, PelateException[] ofValue, PelateException[] ofLink) {
    this.cells = cells;
    this.ofRefit = ofRefit;
    this.ofValue = ofValue;
    this.ofLink = ofLink;
  }

  Absences forRefits() {
    return new Absences(cells, true, ofValue, ofLink);
  }

  /** Whether a cell has no value. A cell of a grid has none if the first with its weights has none. */
  public boolean has(int cell) {
    return ofValue[cell < ofValue.length ? cell : cells.weighting(cell)] != null;
  }

  /** Records that a cell has no value. */
  public void add(int cell, PelateException cause) {
    record(ofValue, cell, cause);
  }

  /** The same for every cell that rests on these weights. */
  public void addAllOf(int weighting, PelateException cause) {
    for (int cell = weighting; cell < cells.count(); cell += cells.weightingCount()) {
      add(cell, cause);
    }
  }

  /** For values that are relative to the reference: no other arm of its subgroup has one when this cell has none. */
  public void spreadFromReference(int reference) {
    int first = reference - cells.reference();
    for (int cell = first; cell < first + cells.armCount(); cell++) {
      add(cell, ofValue[reference]);
    }
  }

  /** Records that a cell's value has no ratio, as a risk of 0 has none. */
  public void addUndefinedEffect(int cell, PelateException cause) {
    record(ofLink, cell, cause);
  }

  /** Throws the first cause, unless some term has an estimate. */
  public void requireAnyTerm() {
    for (int term = 0; term < cells.termCount(); term++) {
      int cell = cells.cellOf(term);
      if (cause(cell) == null && (cells.ofDose() || cause(cells.referenceOf(cell)) == null)) {
        return;
      }
    }
    throw IntStream.range(0, cells.count()).mapToObj(this::cause).filter(Objects::nonNull).findFirst().orElseThrow();
  }

  /** By cell, in words; empty for one that lacks nothing. */
  public List<String> reasons() {
    return IntStream.range(0, cells.count()).mapToObj(cell -> cause(cell) == null ? "" : cause(cell).getMessage())
        .toList();
  }

  private PelateException cause(int cell) {
    return ofValue[cell] != null ? ofValue[cell] : ofLink[cell];
  }

  /** With one term there is nothing else to give, and several estimators may share these models. */
  private void record(PelateException[] causes, int cell, PelateException cause) {
    if (cells.termCount() == 1 || (ofRefit && cause(cell) == null)) {
      throw cause;
    }
    if (!ofRefit && causes[cell] == null) {
      causes[cell] = cause;
    }
  }
}
