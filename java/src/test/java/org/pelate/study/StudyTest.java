package org.pelate.study;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelate.Pelate;
import org.pelate.Result;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.job.Workers;
import org.pelate.internal.study.StudyRun;
import org.pelate.spec.Inference;
import org.pelate.spec.Job;
import org.pelate.spec.Method;
import org.pelate.spec.Shares;
import org.pelate.study.plan.Procedure;
import org.pelate.study.plan.Scenario;
import org.pelate.study.plan.Setting;
import org.pelate.study.plan.StudyPlan;
import org.pelate.study.plan.StudyPopulation;
import org.pelate.study.plan.StudyRow;

class StudyTest {
  private static final Setting SETTING = new Setting(100, StudyPopulation.of(0.5, 0.5), Scenario.TT);
  private static final Setting OTHER = new Setting(60, StudyPopulation.of(0.3, 0.7, 0), Scenario.FT);
  private static final StudyPlan SMALL = new StudyPlan(List.of(SETTING, OTHER), Procedure.DEFAULTS, 25, 39, 0.95, 1);

  @TempDir
  private Path folder;

  /** Intervals a fifth too short would cover 88%, and miss the length by 20%. */
  @Test
  void defaultIntervalHoldsItsLevel() {
    Procedure jackknife = new Procedure(Method.MCP, Inference.JACKKNIFE);
    StudyPlan plan = new StudyPlan(List.of(SETTING), List.of(jackknife), 1000, 2, 0.95, 1);
    StudyRow row = Study.start(plan, 2).result().get(0);
    double coverage = row.coverage().value();
    assertEquals(0.95, coverage, 0.025);
    assertEquals(Math.sqrt(coverage * (1 - coverage) / 1000), row.coverage().standardError(), 1e-12);
    assertEquals(1, row.length().value() / (2 * 1.96 * Math.sqrt(row.meanSquaredError().value())), 0.1);
    assertEquals(0, row.relativeBiasPercent().value(), 3.5 * row.relativeBiasPercent().standardError());
    assertEquals(0, row.failed());
  }

  @Test
  void samplesHaveTheStatedShareAndEffect() {
    for (StudyPopulation population : List.of(StudyPopulation.of(0.3, 0.7), StudyPopulation.of(0.6, 0.5, 1))) {
      Result result = Pelate.estimate(Study.draw(100_000, population, 3), sandwich(Method.AIPW2).build());
      assertEquals(population.t(), result.diagnostics().treated().rows() / 1e5, 0.005);
      assertEquals(population.theta(), result.estimate(), 3.5 * result.standardError());
    }
  }

  @Test
  void rowsDependNeitherOnThreadsNorOnTheRestOfThePlan() {
    List<StudyRow> rows = Study.start(SMALL, 1).result();
    assertEquals(rows, Study.start(SMALL, 7).result());
    StudyPlan part = new StudyPlan(List.of(OTHER), List.of(Procedure.DEFAULTS.get(5)), 25, 39, 0.95, 1);
    assertEquals(rows.get(13), Study.start(part, 2).result().get(0));
  }

  @Test
  void failedSamplesAreCounted() {
    Setting tiny = new Setting(12, StudyPopulation.of(0.3, 0.5), Scenario.TT);
    StudyRow row = Study.start(new StudyPlan(List.of(tiny), Procedure.DEFAULTS, 50, 39, 0.95, 1), 2).result().get(7);
    assertTrue(row.failed() > 25 && row.failed() < 50, "failed: " + row.failed());
  }

  @Test
  void cancelledStudyResumesToTheSameBits() {
    StudyPlan plan = new StudyPlan(List.of(SETTING), Procedure.DEFAULTS, 300, 99, 0.95, 2);
    Path file = folder.resolve("study.json");
    Job<List<StudyRow>> job = Study.start(plan, 2, file);
    while (job.progress() == 0) {
      assertFalse(job.await(Duration.ofMillis(1)));
    }
    job.cancel();
    fails(Code.CANCELLED, job::result);
    int pending = new StudyRun(plan, file, Shares.AUTO).pending().length;
    assertTrue(pending > 0 && pending < 30, "pending: " + pending);
    assertEquals(Study.start(plan, 2).result(), Study.start(plan, 1, file).result());
  }

  /** Every later release must pass this test with these files, which hold four of the plan's six chunks. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void everyFormatVersionResumesWithItsOwnShares(int version) throws IOException {
    Path file = Files.copy(Path.of("java/src/test/resources/checkpoint-v" + version + ".json"),
        folder.resolve("study.json"));
    assertArrayEquals(new int[] {2, 5}, new StudyRun(SMALL, file, Shares.AUTO).pending());
    List<StudyRow> resumed = Study.start(SMALL, 2, file).result();
    assertEquals(resumed, Study.start(SMALL, 2, file).result());
    List<StudyRow> fresh = new StudyRun(SMALL, null, version == 1 ? Shares.EQUAL : Shares.AUTO)
        .finish(Workers.serial());
    for (int k = 0; k < fresh.size(); k++) {
      assertEquals(fresh.get(k).coverage(), resumed.get(k).coverage());
      assertEquals(fresh.get(k).length().value(), resumed.get(k).length().value(), 1e-4);
    }
  }

  @Test
  void foreignFilesAreRefusedAndLeftAlone() throws IOException {
    Path file = folder.resolve("study.json");
    assertEquals(16, Study.start(SMALL, 2, file).result().size());
    String saved = Files.readString(file);
    StudyPlan reseeded = new StudyPlan(SMALL.settings(), SMALL.procedures(), 25, 39, 0.95, 2);
    fails(Code.CHECKPOINT, () -> Study.start(reseeded, 1, file).result(), "other settings", "seed = 1");
    assertEquals(saved, Files.readString(file));
    for (String text : List.of("a,b\n1,2\n", saved.replace("\"formatVersion\":2", "\"formatVersion\":9"),
        saved.replace("\"0\":[", "\"0\":[1,"))) {
      Files.writeString(file, text);
      fails(Code.CHECKPOINT, () -> Study.start(SMALL, 1, file).result(), "study.json");
      assertEquals(text, Files.readString(file));
    }
    fails(Code.CHECKPOINT, () -> Study.start(SMALL, 1, folder.resolve("no/folder.json")).result(), "cannot be written");
  }
}
