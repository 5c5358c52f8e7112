package org.pelate.internal.job;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.pelate.error.PelateException;
import org.pelate.internal.numeric.Cancellation;

/**
 * Runs numbered tasks on threads that live for one loop, so that an idle engine holds no thread and no memory. A task's
 * result must depend on its number alone.
 */
public record Workers(int threads, Progress progress) {
  /** Batches for each thread: enough to finish together, few enough that threads rarely touch shared counters. */
  private static final int BATCHES_PER_THREAD = 256;

  /** The calling thread alone, with nobody watching. */
  public static Workers serial() {
    return new Workers(1, new Progress());
  }

  /**
   * Runs the parts of one step, which report no progress. Of several refusals it throws that of the first part, as one
   * thread would.
   */
  public void each(int count, IntConsumer part) {
    if (Math.min(threads, count) <= 1) {
      for (int index = 0; index < count; index++) {
        part.accept(index);
      }
      return;
    }
    PelateException[] refusals = new PelateException[count];
    new Workers(threads, new Progress()).run(count, () -> index -> {
      try {
        part.accept(index);
      } catch (PelateException refusal) {
        refusals[index] = refusal;
      }
    });
    for (PelateException refusal : refusals) {
      if (refusal != null) {
        throw refusal;
      }
    }
  }

  /** The same for parts that are not alike. */
  public void all(Runnable... parts) {
    each(parts.length, index -> parts[index].run());
  }

  /** Runs tasks 0 to count - 1. Each thread gets a worker of its own from the supplier. */
  public void run(int count, Supplier<IntConsumer> newWorker) {
    progress.expect(count);
    Loop loop = new Loop(count, Math.max(1, count / (threads * BATCHES_PER_THREAD)), newWorker, progress);
    loop.runOn(Math.min(threads, count));
    Throwable failure = loop.failure.get();
    if (failure != null) {
      throw Task.rethrown(failure);
    }
  }

  private static final class Loop implements Runnable {
    private final AtomicLong next = new AtomicLong();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();
    private final int count;
    private final int batch;
    private final Supplier<IntConsumer> newWorker;
    private final Progress progress;

    Loop(int count, int batch, Supplier<IntConsumer> newWorker, Progress progress) {
      this.count = count;
      this.batch = batch;
      this.newWorker = newWorker;
      this.progress = progress;
    }

    @Override
    public void run() {
      try {
        IntConsumer worker = newWorker.get();
        for (long from = next.getAndAdd(batch); from < count; from = next.getAndAdd(batch)) {
          int to = (int) Math.min(count, from + batch);
          for (int task = (int) from; task < to && failure.get() == null; task++) {
            Cancellation.check();
            worker.accept(task);
          }
          progress.advance(to - from);
        }
      } catch (RuntimeException | Error e) {
        stop(e);
      }
    }

    private void stop(Throwable cause) {
      failure.compareAndSet(null, cause);
      next.set(count);
    }

    /** The caller is one of the threads. It returns only once every thread has ended, even when interrupted. */
    void runOn(int threadCount) {
      List<Thread> started = new ArrayList<>();
      try {
        for (int i = 1; i < threadCount; i++) {
          started.add(Task.startThread(this, "pelate-worker"));
        }
      } catch (OutOfMemoryError noMoreThreads) {
        stop(noMoreThreads);
      }
      run();
      boolean interrupted = false;
      for (Thread thread : started) {
        while (thread.isAlive()) {
          try {
            thread.join();
          } catch (InterruptedException e) {
            interrupted = true;
            stop(Cancellation.exception());
            started.forEach(Thread::interrupt);
          }
        }
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
