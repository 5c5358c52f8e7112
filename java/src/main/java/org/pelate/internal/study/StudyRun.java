package org.pelate.internal.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.pelate.internal.job.Workers;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Shares;
import org.pelate.study.plan.Setting;
import org.pelate.study.plan.StudyPlan;
import org.pelate.study.plan.StudyRow;

/**
 * A study as a numbered list of chunks, each a range of one setting's samples. Chunks are summed in their own order,
 * whoever ran them and whenever, so threads, machines and restarts change no bit.
 */
public final class StudyRun {
  private static final int LEAST_CHUNK = 10;
  /** Keeps the checkpoint small. With the constant above, it is part of the checkpoint's format. */
  private static final int MOST_CHUNKS_PER_SETTING = 100;
  private static final long SAVE_EVERY_NANOS = 1_000_000_000;

  private final StudyPlan plan;
  private final Checkpoint checkpoint;
  private final Shares shares;
  private final int chunkSize;
  private final int chunksPerSetting;
  private final SortedMap<Integer, double[]> finished;
  private long nextSave = System.nanoTime();
  private boolean unsaved;

  /** Reads what the checkpoint has; the path may be null. {@code shares} are for a study that has not begun. */
  public StudyRun(StudyPlan plan, Path path, Shares shares) {
    this.plan = plan;
    chunkSize = Math.max(LEAST_CHUNK, (plan.samples() - 1) / MOST_CHUNKS_PER_SETTING + 1);
    chunksPerSetting = (plan.samples() - 1) / chunkSize + 1;
    checkpoint = path == null ? null : new Checkpoint(path, plan);
    Checkpoint.Content stored = path == null ? null : checkpoint.read(chunkSize, chunkCount());
    finished = stored == null ? new TreeMap<>() : stored.chunks();
    this.shares = finished.isEmpty() ? shares : stored.shares();
    // Writing at once finds a bad path before any work is done.
    unsaved = finished.isEmpty();
    save();
  }

  public Shares shares() {
    return shares;
  }

  public int chunkCount() {
    return chunksPerSetting * plan.settings().size();
  }

  /** The numbers in a chunk's sums. */
  public int chunkLength() {
    return Tally.SIZE * plan.procedures().size();
  }

  public synchronized int[] pending() {
    return IntStream.range(0, chunkCount()).filter(chunk -> !finished.containsKey(chunk)).toArray();
  }

  /** Runs the pending chunks, and sums up. */
  public List<StudyRow> finish(Workers workers) {
    run(pending(), workers);
    List<StudyRow> rows = new ArrayList<>();
    for (int index = 0; index < plan.settings().size(); index++) {
      double[] total = new double[chunkLength()];
      for (int chunk = index * chunksPerSetting; chunk < (index + 1) * chunksPerSetting; chunk++) {
        Vectors.addScaled(sums(chunk), 1, total.length, total);
      }
      for (int procedure = 0; procedure < plan.procedures().size(); procedure++) {
        rows.add(Tally.row(plan, plan.settings().get(index), procedure, total));
      }
    }
    return List.copyOf(rows);
  }

  /** Runs some chunks. What is finished is saved even if the run is cancelled. */
  public void run(int[] chunks, Workers workers) {
    Map<Setting, Trial> trials = new ConcurrentHashMap<>();
    try {
      workers.run(chunks.length, () -> task -> {
        int chunk = chunks[task];
        int first = chunk % chunksPerSetting * chunkSize;
        Trial trial = trials.computeIfAbsent(plan.settings().get(chunk / chunksPerSetting),
            setting -> new Trial(plan, setting, shares));
        double[] sums = new double[chunkLength()];
        for (int sample = first; sample < Math.min(plan.samples(), first + chunkSize); sample++) {
          trial.run(sample, sums);
        }
        record(chunk, sums);
      });
    } finally {
      save();
    }
  }

  public synchronized double[] sums(int chunk) {
    return finished.get(chunk);
  }

  /** Takes a finished chunk, and saves if it is time to. */
  public synchronized void record(int chunk, double[] sums) {
    finished.put(chunk, sums);
    unsaved = true;
    if (System.nanoTime() - nextSave >= 0) {
      save();
    }
  }

  public synchronized void save() {
    if (checkpoint != null && unsaved) {
      long start = System.nanoTime();
      checkpoint.write(shares, chunkSize, finished);
      unsaved = false;
      // However large the file, saving takes at most a fiftieth of the time; but at least every half minute.
      long pause = Math.min(30 * SAVE_EVERY_NANOS, 50 * (System.nanoTime() - start));
      nextSave = System.nanoTime() + (finished.isEmpty() ? 0 : Math.max(SAVE_EVERY_NANOS, pause));
    }
  }
}
