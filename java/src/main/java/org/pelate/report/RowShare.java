package org.pelate.report;

/**
 * One row's share of a total.
 *
 * @param row its index in the data, from 0
 * @param share from 0 to 1
 */
public record RowShare(int row, double share) {}
