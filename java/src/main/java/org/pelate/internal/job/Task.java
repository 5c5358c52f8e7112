package org.pelate.internal.job;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.pelate.error.PelateException;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.spec.Job;

/** A job on a thread of its own. */
public final class Task<T> implements Job<T> {
  private final Progress progress = new Progress();
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Thread thread;
  private volatile T result;
  private volatile Throwable failure;

  public Task(Function<Progress, T> work) {
    thread = startThread(() -> run(work), "pelate-job");
  }

  @Override
  public double progress() {
    return ended.getCount() == 0 && failure == null ? 1 : progress.fraction();
  }

  @Override
  public boolean await(Duration timeout) {
    try {
      return ended.await(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      cancel();
      Thread.currentThread().interrupt();
      throw Cancellation.exception();
    }
  }

  @Override
  public void cancel() {
    thread.interrupt();
  }

  @Override
  public T result() {
    boolean done = false;
    while (!done) {
      done = await(Duration.ofDays(1));
    }
    if (failure != null) {
      throw withOwnFrames(rethrown(failure));
    }
    return result;
  }

  /** A copy whose stack trace goes on from the engine's thread to the caller's. */
  private static PelateException withOwnFrames(PelateException failure) {
    PelateException copy = new PelateException(failure.code(), failure.getMessage(), failure.getCause());
    List<StackTraceElement> frames = new ArrayList<>(Arrays.asList(failure.getStackTrace()));
    frames.addAll(Arrays.asList(copy.getStackTrace()));
    copy.setStackTrace(frames.toArray(new StackTraceElement[0]));
    return copy;
  }

  private void run(Function<Progress, T> work) {
    try {
      result = work.apply(progress);
    } catch (RuntimeException | Error e) {
      failure = e;
    } finally {
      ended.countDown();
    }
  }

  /** A daemon, so that a forgotten job never keeps R or the JVM from ending. */
  static Thread startThread(Runnable work, String name) {
    Thread started = new Thread(work, name);
    started.setDaemon(true);
    started.start();
    return started;
  }

  /** What another thread's failure looks like to the caller. */
  static PelateException rethrown(Throwable failure) {
    if (failure instanceof PelateException known) {
      return known;
    }
    if (failure instanceof OutOfMemoryError) {
      return Heap.tooSmall("Java ran out of memory", 2 * Runtime.getRuntime().maxMemory());
    }
    return new PelateException(PelateException.Code.INTERNAL,
        "The engine failed unexpectedly (" + failure + "). Please report this as a bug.", failure);
  }
}
