package org.pelate.report;

/**
 * How much of a cell's outcome was seen. The counts add up to the rows of its arm and subgroup.
 *
 * @param events the rows with an event of any cause by the horizon; 0 unless the outcomes are times
 * @param lost the rows that were censored before the horizon, or whose outcome is missing
 * @param remaining the others: those still at risk at the horizon, or with an outcome
 * @param lowestChance the least chance of being seen, among the rows that were; NaN for times that are followed to
 *     their end
 */
public record FollowUp(int events, int lost, int remaining, double lowestChance) {}
