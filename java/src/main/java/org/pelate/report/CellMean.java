package org.pelate.report;

/**
 * What was found for a cell: one arm, in one subgroup, at one horizon.
 *
 * @param arm the arm's name
 * @param subgroup the subgroup's name; empty if there are no subgroups
 * @param horizon the time; NaN unless the outcomes are times to an event
 * @param mean the mean outcome that the subgroup's target population would have in this arm
 * @param diagnostics the scores and weights of the cell's rows, which are those whose outcome is seen
 * @param followUp how many were seen
 */
public record CellMean(String arm, String subgroup, double horizon, ArmMean mean, ArmDiagnostics diagnostics,
    FollowUp followUp) {}
