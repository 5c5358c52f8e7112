package org.pelate.report;

/**
 * What was found for a cell: one arm, in one subgroup.
 *
 * @param arm the arm's name
 * @param subgroup the subgroup's name; empty if there are no subgroups
 * @param mean the mean outcome that the subgroup's target population would have in this arm
 * @param diagnostics the scores and weights of the cell's rows
 */
public record CellMean(String arm, String subgroup, ArmMean mean, ArmDiagnostics diagnostics) {}
