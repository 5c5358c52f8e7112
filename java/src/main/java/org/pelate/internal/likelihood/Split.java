package org.pelate.internal.likelihood;

import org.pelate.internal.numeric.Crossing;

/**
 * The statistic for the sum of two quantities that rest on different cells: the least sum of their statistics. It finds
 * the part of the shift that the first must take for both to rise equally fast.
 */
final class Split extends Crossing implements Statistic {
  private final Statistic first;
  private final Statistic second;
  private double shift;
  private double least;
  private double leastSlope;
  private double leastSecondDerivative;

  Split(Statistic first, Statistic second) {
    this.first = first;
    this.second = second;
  }

  @Override
  public double at(double total) {
    if (Double.isInfinite(first.curvature()) || Double.isInfinite(second.curvature())) {
      Statistic free = Double.isInfinite(first.curvature()) ? second : first;
      least = free.at(total);
      leastSlope = free.slope();
      leastSecondDerivative = free.secondDerivative();
      return least;
    }
    shift = total;
    least = Double.POSITIVE_INFINITY;
    find(curvature() / first.curvature(), 1, 1e-6, Double.POSITIVE_INFINITY);
    return least;
  }

  @Override
  public double slope() {
    return leastSlope;
  }

  @Override
  public double secondDerivative() {
    return leastSecondDerivative;
  }

  @Override
  public double curvature() {
    return 1 / (1 / first.curvature() + 1 / second.curvature());
  }

  @Override
  protected double valueAt(double part) {
    double ofFirst = first.at(part * shift);
    double ofSecond = second.at((1 - part) * shift);
    if (Double.isInfinite(ofFirst + ofSecond)) {
      // A side outside its hull has too large a part. If both are, no split will do, and NaN ends the search.
      return ofFirst - ofSecond;
    }
    double bend = first.secondDerivative() + second.secondDerivative();
    if (ofFirst + ofSecond < least) {
      least = ofFirst + ofSecond;
      // The slope after one more Newton step, so that a search above this one does not feel its tolerance.
      double ofStep = bend > 0 ? second.secondDerivative() / bend : part;
      leastSlope = ofStep * first.slope() + (1 - ofStep) * second.slope();
      leastSecondDerivative = ofStep * first.secondDerivative();
    }
    slope = shift * shift * bend;
    return shift * (first.slope() - second.slope());
  }
}
