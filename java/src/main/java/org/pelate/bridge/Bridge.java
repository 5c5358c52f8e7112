package org.pelate.bridge;

import java.time.Duration;
import java.util.List;
import org.pelate.error.Limits;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.estimator.Methods.Trait;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.RowFault;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Task;
import org.pelate.spec.Job;
import org.pelate.spec.Method;
import org.pelate.study.plan.Procedure;

/**
 * The one class that R calls; docs/bridge.md is its contract. An instance makes one call at a time. No method is void,
 * because rJava would report its exception at the next call, and all work runs on other threads, whose stacks are
 * Java's own.
 */
public final class Bridge {
  /** Not read from the manifest, which rJava's class loader cannot find in a path with a # in it. */
  private static final String VERSION = "0.4.0";

  private Message request = new Message();
  private Message reply;
  private Parcel parcel;
  private Job<Message> job;

  /** R asks this first, since a JVM keeps the engine that it first loaded when the package is upgraded under it. */
  public String version() {
    return VERSION;
  }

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

  /** Adds a {@link Parcel} to the request, starts the job, and waits for it as {@link #await} does. */
  public boolean start(String operation, String[] strings, double[] numbers, int millis) {
    Message sent = request;
    new Parcel(strings, numbers).addTo(sent);
    job = new Task<>(progress -> run(operation, sent, progress));
    return await(millis);
  }

  public boolean await(int millis) {
    return job.await(Duration.ofMillis(millis));
  }

  public double progress() {
    return job.progress();
  }

  public String[] parcelStrings() {
    return parcel().strings();
  }

  public double[] parcelNumbers() {
    return parcel().numbers();
  }

  public double[] numbers(String key) {
    return reply().numbers(key);
  }

  public int[] integers(String key) {
    return reply().integers(key);
  }

  /** Waits briefly for a cancelled job, so that its cores are free and its checkpoint is saved when R goes on. */
  public boolean release() {
    if (job != null) {
      job.cancel();
      await(300);
    }
    request = new Message();
    reply = null;
    parcel = null;
    job = null;
    return true;
  }

  private Parcel parcel() {
    parcel = parcel == null ? Parcel.of(reply()) : parcel;
    return parcel;
  }

  private Message reply() {
    if (reply == null) {
      try {
        reply = job.result();
      } catch (PelateException failure) {
        reply = new Message().putStrings("error.code", Names.of(failure.code()))
            .putStrings("error.message", failure.getMessage());
        if (failure.getCause() instanceof RowFault fault) {
          reply.putStrings("error.message", fault.getMessage()).putRows("error.rows", List.of(fault.row()));
        }
      }
    }
    return reply;
  }

  private static Message run(String operation, Message request, Progress progress) {
    Spelling.useR();
    return switch (operation) {
      case "info" -> info();
      case "check_size" -> FitCalls.checkSize(request);
      case "fit" -> FitCalls.fit(request, progress);
      case "replicates" -> FitCalls.replicates(request, progress);
      case "influence" -> FitCalls.influence(request, progress);
      case "folds" -> FitCalls.folds(request);
      case "trim" -> FitCalls.trim(request, progress);
      case "compare" -> FitCalls.compare(request);
      case "interval" -> IntervalCalls.interval(request);
      case "profile" -> IntervalCalls.profile(request, progress);
      case "contrast" -> IntervalCalls.contrast(request);
      case "test" -> IntervalCalls.test(request);
      case "quotient" -> IntervalCalls.quotient(request);
      case "curve" -> CurveCalls.read(request);
      case "basis_curve" -> IntervalCalls.basisCurve(request);
      case "simulate" -> StudyCalls.simulate(request);
      case "study" -> new StudyCalls(request, progress).study();
      case "study_pending" -> new StudyCalls(request, progress).pending();
      case "study_chunks" -> new StudyCalls(request, progress).chunks();
      case "study_record" -> new StudyCalls(request, progress).record();
      default -> throw new PelateException(Code.ARGUMENT, "The engine has no operation \"" + operation + "\".");
    };
  }

  private static Message info() {
    Rehearsal.begin();
    Runtime runtime = Runtime.getRuntime();
    return methods()
        .putStrings("java_version", System.getProperty("java.version"))
        .putStrings("java_vendor", System.getProperty("java.vendor"))
        .putStrings("engine_version", VERSION)
        .put("max_heap", (double) runtime.maxMemory())
        .put("free_heap", (double) (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory()))
        .putIntegers("processors", runtime.availableProcessors())
        .putIntegers("max_rows", Limits.ROWS)
        .putIntegers("max_columns", Limits.COLUMNS)
        .putIntegers("max_replicates", Limits.REPLICATES)
        .putIntegers("max_arms", Limits.ARMS)
        .putIntegers("max_cells", Limits.CELLS);
  }

  /** What each method is, and the intervals of a study by default. */
  private static Message methods() {
    Method[] methods = Method.values();
    String[] names = new String[methods.length];
    String[] descriptions = new String[methods.length];
    for (int k = 0; k < methods.length; k++) {
      names[k] = Names.of(methods[k]);
      descriptions[k] = Methods.description(methods[k]);
    }
    Message reply = new Message().putStrings("methods.name", names).putStrings("methods.description", descriptions);
    for (Trait trait : Trait.values()) {
      int[] flags = new int[methods.length];
      for (int k = 0; k < methods.length; k++) {
        flags[k] = Methods.has(methods[k], trait) ? 1 : 0;
      }
      reply.putIntegers("methods." + Names.of(trait), flags);
    }
    String[][] usual = new String[2][Procedure.DEFAULTS.size()];
    for (int k = 0; k < usual[0].length; k++) {
      usual[0][k] = Names.of(Procedure.DEFAULTS.get(k).method());
      usual[1][k] = Names.of(Procedure.DEFAULTS.get(k).inference());
    }
    return reply.putStrings("study.method", usual[0]).putStrings("study.inference", usual[1]);
  }
}
