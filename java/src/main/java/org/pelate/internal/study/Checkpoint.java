package org.pelate.internal.study;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.storage.AtomicFile;
import org.pelate.internal.storage.Json;
import org.pelate.spec.Shares;
import org.pelate.study.plan.StudyPlan;

/** A file with a study's plan and the sums of its finished chunks. */
record Checkpoint(Path path, StudyPlan plan) {
  /** The stored format. A study keeps the shares that it began with, so that its chunks are of one interval. */
  record Content(StudyPlan plan, Shares shares, int chunkSize, SortedMap<Integer, double[]> chunks) {}

  /** Format 1 had equal shares under every inference. */
  record ContentOne(StudyPlan plan, int chunkSize, SortedMap<Integer, double[]> chunks) {
    Content upgrade() {
      return new Content(plan, Shares.EQUAL, chunkSize, chunks);
    }
  }

  /** What the file has; null if there is no file yet, or an empty one. */
  Content read(int chunkSize, int chunkCount) {
    String source = "The checkpoint file " + path;
    Content content;
    try {
      if (!Files.exists(path) || (Files.isRegularFile(path) && Files.size(path) == 0)) {
        return null;
      }
      content = format().read(Files.readString(path), source);
    } catch (IOException e) {
      throw new PelateException(Code.CHECKPOINT, source + " cannot be read as text (" + e + "). Give another path.", e);
    }
    if (!plan.equals(content.plan())) {
      throw new PelateException(Code.CHECKPOINT, source + " belongs to a study with other settings: "
          + difference(content.plan()) + ". Use the same settings to resume it, or give another path.");
    }
    int length = plan.procedures().size() * Tally.SIZE;
    if (content.chunkSize() != chunkSize || content.chunks() == null || content.shares() == null
        || !content.chunks().keySet().stream().allMatch(chunk -> chunk >= 0 && chunk < chunkCount)
        || !content.chunks().values().stream().allMatch(sums -> sums != null && sums.length == length)) {
      throw new PelateException(Code.CHECKPOINT, source + " is damaged. Give another path.");
    }
    return content;
  }

  void write(Shares shares, int chunkSize, SortedMap<Integer, double[]> chunks) {
    byte[] bytes = format().write(new Content(plan, shares, chunkSize, chunks)).getBytes(StandardCharsets.UTF_8);
    try {
      AtomicFile.write(path, bytes);
    } catch (IOException e) {
      throw new PelateException(Code.CHECKPOINT, "The checkpoint file " + path + " cannot be written (" + e
          + "). Give a path in a folder that exists and is writable.", e);
    }
  }

  private String difference(StudyPlan stored) {
    if (stored == null || !stored.settings().equals(plan.settings())) {
      return "its n, t, rho, scenario or theta differ";
    }
    return !stored.procedures().equals(plan.procedures()) ? "its methods or inferences differ"
        : "it has nsim = " + stored.samples() + ", B = " + stored.replicates() + ", level = " + stored.level()
            + " and seed = " + stored.seed();
  }

  private static Json<Content> format() {
    return new Json<>("pelate study checkpoint", Content.class,
        List.of(new Json.Earlier<>(ContentOne.class, ContentOne::upgrade)), Code.CHECKPOINT);
  }
}
