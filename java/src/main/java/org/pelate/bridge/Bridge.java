package org.pelate.bridge;

import java.time.Duration;
import org.pelate.error.Limits;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.check.Names;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Task;
import org.pelate.spec.Job;

/**
 * The one class that R calls; docs/bridge.md is its contract. An instance is one call. No method is void, because rJava
 * would report its exception at the next call, and all work runs on other threads, whose stacks are Java's own.
 */
public final class Bridge {
  /** Not read from the manifest, which rJava's class loader cannot find in a path with a # in it. */
  private static final String VERSION = "0.1.0";

  private Message request = new Message();
  private Message reply;
  private Job<Message> job;

  /** Makes a call with an empty request. */
  public Bridge() {}

  public boolean putNumbers(String key, double[] values) {
    request.put(key, values);
    return true;
  }

  public boolean putIntegers(String key, int[] values) {
    request.putIntegers(key, values);
    return true;
  }

  public boolean putStrings(String key, String[] values) {
    request.putStrings(key, values);
    return true;
  }

  public boolean start(String operation) {
    Message sent = request;
    job = new Task<>(progress -> run(operation, sent, progress));
    return true;
  }

  public boolean await(int millis) {
    return job.await(Duration.ofMillis(millis));
  }

  public double progress() {
    return job.progress();
  }

  public String[] keys() {
    return reply().keys();
  }

  public String[] types() {
    return reply().types();
  }

  public double[] numbers(String key) {
    return reply().numbers(key);
  }

  public int[] integers(String key) {
    return reply().integers(key);
  }

  public String[] strings(String key) {
    return reply().strings(key);
  }

  /** Waits briefly for a cancelled job, so that its cores are free and its checkpoint is saved when R goes on. */
  public boolean release() {
    if (job != null) {
      job.cancel();
      await(300);
    }
    request = null;
    reply = null;
    job = null;
    return true;
  }

  private Message reply() {
    if (reply == null) {
      try {
        reply = job.result();
      } catch (PelateException failure) {
        reply = new Message().putStrings("error.code", Names.of(failure.code()))
            .putStrings("error.message", failure.getMessage());
      }
    }
    return reply;
  }

  private static Message run(String operation, Message request, Progress progress) {
    return switch (operation) {
      case "info" -> info();
      case "check_size" -> FitCalls.checkSize(request);
      case "fit" -> FitCalls.fit(request, progress);
      case "replicates" -> FitCalls.replicates(request, progress);
      case "interval" -> CurveCalls.interval(request);
      case "profile" -> CurveCalls.profile(request, progress);
      case "simulate" -> StudyCalls.simulate(request);
      case "study" -> new StudyCalls(request, progress).study();
      case "study_pending" -> new StudyCalls(request, progress).pending();
      case "study_chunks" -> new StudyCalls(request, progress).chunks();
      case "study_record" -> new StudyCalls(request, progress).record();
      default -> throw new PelateException(Code.ARGUMENT, "The engine has no operation \"" + operation + "\".");
    };
  }

  private static Message info() {
    Runtime runtime = Runtime.getRuntime();
    return new Message()
        .putStrings("java_version", System.getProperty("java.version"))
        .putStrings("java_vendor", System.getProperty("java.vendor"))
        .putStrings("engine_version", VERSION)
        .put("max_heap", (double) runtime.maxMemory())
        .put("free_heap", (double) (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory()))
        .putIntegers("processors", runtime.availableProcessors())
        .putIntegers("max_rows", Limits.ROWS)
        .putIntegers("max_columns", Limits.COLUMNS)
        .putIntegers("max_replicates", Limits.REPLICATES);
  }
}
