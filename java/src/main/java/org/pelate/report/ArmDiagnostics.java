package org.pelate.report;

/**
 * The scores and weights of one cell. With three or more arms, a score is the chance of the cell's own arm.
 *
 * @param rows the rows used
 * @param lowestScore the lowest propensity score
 * @param highestScore the highest propensity score
 * @param effectiveSize Kish's effective sample size: the squared sum of the weights over their sum of squares
 * @param largestWeight the row with the largest share of the arm's weight
 */
public record ArmDiagnostics(int rows, double lowestScore, double highestScore, double effectiveSize,
    RowShare largestWeight) {}
