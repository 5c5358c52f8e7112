package org.pelate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.fails;

import java.nio.ReadOnlyBufferException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.job.Task;
import org.pelate.report.Interval;
import org.pelate.spec.Data;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Job;
import org.pelate.spec.Options;

/** Immutability, jobs, and use from several threads. */
class ApiTest {
  private final TestData rows = TestData.draw(300, Family.GAUSSIAN, 1);

  @Test
  void callersArraysAreNeitherChangedNorKept() {
    double[] y = rows.y.clone();
    double[] a = rows.x.get("a").clone();
    Data data = rows.data();
    Result before = Pelate.estimate(data, Options.builder().build());
    String json = before.toJson();
    assertArrayEquals(y, rows.y);
    assertArrayEquals(a, rows.x.get("a"));
    Arrays.fill(rows.y, 0);
    Arrays.fill(before.weights(), 0);
    assertThrows(ReadOnlyBufferException.class, () -> data.outcome().put(0, 0));
    assertEquals(json, before.toJson());
    assertEquals(json, Pelate.estimate(data, Options.builder().build()).toJson());
  }

  @Test
  void builtOptionsDoNotFollowTheirBuilder() {
    Options.Builder builder = Options.builder().addOutcomeModel("a");
    Options options = builder.build();
    builder.addOutcomeModel("b").level(0.5);
    assertEquals(List.of(List.of("a")), options.outcomeModels());
    assertEquals(0.95, options.toBuilder().build().level());
  }

  @Test
  void concurrentCallsAgreeWithOneAtATime() {
    Data data = rows.data();
    Options options = Options.builder().inference(Inference.BOOTSTRAP).replicates(200).build();
    Result alone = Pelate.estimate(data, options);
    List<Job<Result>> jobs = Stream.generate(() -> Pelate.start(data, options)).limit(6).toList();
    List<Job<Interval>> readers = Stream.<Job<Interval>>generate(() -> new Task<>(unused -> alone.interval(0.95)))
        .limit(6).toList();
    jobs.forEach(job -> assertEquals(alone.toJson(), job.result().toJson()));
    readers.forEach(reader -> assertEquals(alone.interval(), reader.result()));
    assertEquals(1, jobs.get(0).progress());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void jobReportsProgressAndStopsWhenCancelled(int threads) {
    Job<Result> job = Pelate.start(rows.data(),
        Options.builder().inference(Inference.BOOTSTRAP).replicates(2_000_000).threads(threads).build());
    while (job.progress() == 0) {
      assertFalse(job.await(Duration.ofMillis(5)));
    }
    job.cancel();
    fails(Code.CANCELLED, job::result);
    assertTrue(job.progress() < 1);
    assertTrue(Thread.getAllStackTraces().keySet().stream().noneMatch(t -> t.getName().equals("pelate-worker")));
  }

  @Test
  void interruptingTheCallerCancels() {
    Thread.currentThread().interrupt();
    fails(Code.CANCELLED, () -> rows.fit(Options.builder()));
    assertTrue(Thread.interrupted());
  }
}
