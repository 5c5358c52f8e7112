package org.pelate.report;

/**
 * A curve at one time. Past the end of an arm's follow-up, or where a ratio is not defined, its values are NaN.
 *
 * @param name that of the arm, or of the comparison
 * @param subgroup the subgroup's name; empty if there are no subgroups
 * @param time when
 * @param estimate the risk or survival, or the effect; ratios are on the log scale
 * @param standardError its standard error
 * @param interval Wald's; for a risk or survival it is made on the logit scale
 * @param pValue the two-sided p-value for no effect; NaN for an arm's own curve
 * @param atRisk the people still followed and free of events, in the arm or in the two that are compared
 * @param events the people there who have had the event by then
 */
public record CurvePoint(String name, String subgroup, double time, double estimate, double standardError,
    Interval interval, double pValue, int atRisk, int events) {}
