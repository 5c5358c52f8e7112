package org.pelate.internal.model;

import org.pelate.internal.data.TileVector;

/** A working model, which is fitted again under each set of case weights. */
public interface Model {
  /** As in "the propensity model", without the article. */
  String name();

  /** Fits under the sample's present case weights. */
  void fit();

  /** The steps that the last fit took. */
  int iterations();

  /** Adds each row's hat value. */
  void addLeverage(TileVector leverage);

  /** For a model of a binary outcome, the rows that it fits with probability 0 or 1. */
  default int separatedRows() {
    return 0;
  }
}
