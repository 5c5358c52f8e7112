package org.pelate.internal.inference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pelate.TestData;
import org.pelate.internal.analysis.Analysis;
import org.pelate.internal.analysis.Preparation;
import org.pelate.internal.job.Progress;
import org.pelate.internal.learning.OutsideLearner;
import org.pelate.spec.Data;
import org.pelate.spec.Effect;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Options;

class AllocationTest {
  @ParameterizedTest
  @EnumSource(Link.class)
  void replicatesAllocateNothingPerRow(Link link) {
    Options options = Options.builder().inference(Inference.BOOTSTRAP).family(Family.BINOMIAL).effect(Effect.RATIO)
        .link(link).threads(1).build();
    Data data = TestData.draw(20_000, Family.BINOMIAL, 1).data();
    Analysis analysis =
        new Analysis(Preparation.of(data, options, OutsideLearner.NONE, 0, true, new Progress()), new Progress());
    long few = bytesFor(analysis, 20);
    long perReplicate = (bytesFor(analysis, 120) - few) / 100;
    assertTrue(perReplicate < 2000, perReplicate + " bytes for each replicate of 20,000 rows");
  }

  private static long bytesFor(Analysis analysis, int replicates) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    assertEquals(Map.of(), analysis.replicates(0, replicates).failures());
    return threads.getCurrentThreadAllocatedBytes() - before;
  }
}
