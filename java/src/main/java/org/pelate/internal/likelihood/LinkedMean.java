package org.pelate.internal.likelihood;

/** The statistic for c g(mean) of one cell, from that of its mean. */
final class LinkedMean implements Statistic {
  private final CellLikelihood cell;
  private final Statistic ofMean;
  private final double coefficient;
  private final EffectScale scale;
  private double mean;

  LinkedMean(CellLikelihood cell, Statistic ofMean, double coefficient, EffectScale scale) {
    this.cell = cell;
    this.ofMean = ofMean;
    this.coefficient = coefficient;
    this.scale = scale;
  }

  @Override
  public double at(double shift) {
    mean = shift == 0 ? cell.mean() : scale.inverse(scale.link(cell.mean()) + shift / coefficient);
    return ofMean.at(mean - cell.mean());
  }

  @Override
  public double slope() {
    return ofMean.slope() * scale.meanSlope(mean) / coefficient;
  }

  @Override
  public double secondDerivative() {
    double meanSlope = scale.meanSlope(mean);
    return (ofMean.secondDerivative() * meanSlope * meanSlope + ofMean.slope() * scale.meanCurvature(mean))
        / (coefficient * coefficient);
  }

  @Override
  public double curvature() {
    double meanSlope = scale.meanSlope(cell.mean()) / coefficient;
    return ofMean.curvature() * meanSlope * meanSlope;
  }
}
