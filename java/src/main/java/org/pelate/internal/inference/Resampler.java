package org.pelate.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Units;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.RandomStream;

/** Draws how often each unit is in a bootstrap sample. All threads share it. */
final class Resampler {
  private final Units units;
  /** Each keeps its size. */
  private final int[][] samples;
  /** For a design, each stratum's units that have rows. */
  private final List<List<Integer>> members = new ArrayList<>();

  Resampler(Units units) {
    this.units = units;
    samples = units.samples();
    for (int stratum = 0; units.designed() && stratum < units.stratumCount(); stratum++) {
      members.add(new ArrayList<>());
    }
    for (int unit = 0; units.designed() && unit < units.present(); unit++) {
      members.get(units.stratum(unit)).add(unit);
    }
  }

  /** The counts must be 0. */
  void draw(RandomStream random, double[] counts) {
    if (units.designed()) {
      drawInStrata(random, counts);
      return;
    }
    for (int[] sample : samples) {
      if (units.size(0) > counts.length) {
        drawCopies(random, sample, counts);
      } else {
        drawUnits(random, sample, counts);
      }
    }
  }

  private static void drawUnits(RandomStream random, int[] sample, double[] counts) {
    boolean isAll = sample.length == counts.length;
    for (int left = sample.length; left > 0; left -= 1 << 16) {
      Cancellation.check();
      for (int i = Math.min(left, 1 << 16); i > 0; i--) {
        int drawn = random.nextInt(sample.length);
        counts[isAll ? drawn : sample[drawn]]++;
      }
    }
  }

  /** Rao and Wu (1988): n - 1 draws in each stratum, moved towards 1 by the root of the population correction. */
  private void drawInStrata(RandomStream random, double[] counts) {
    for (int stratum = 0; stratum < members.size(); stratum++) {
      Cancellation.check();
      List<Integer> own = members.get(stratum);
      double root = Math.sqrt(units.undrawn(stratum));
      own.forEach(unit -> counts[unit] = 1 - root);
      for (int left = own.isEmpty() ? 0 : (int) units.size(stratum) - 1; left > 0; left--) {
        int drawn = random.nextInt((int) units.size(stratum));
        if (drawn < own.size()) {
          counts[own.get(drawn)] += root * units.inflation(stratum);
        }
      }
    }
  }

  /** A multinomial draw as a chain of binomial ones, so that its time follows the distinct rows. */
  private void drawCopies(RandomStream random, int[] sample, double[] counts) {
    int draws = (int) Arrays.stream(sample).mapToDouble(units::copies).sum();
    double later = draws;
    for (int unit : sample) {
      Cancellation.check();
      int drawn = random.nextBinomial(draws, units.copies(unit) / later);
      counts[unit] = drawn / units.copies(unit);
      draws -= drawn;
      later -= units.copies(unit);
    }
  }
}
