/** Treatment effects from observational data by pseudo-empirical likelihood. Start at {@link org.pelate.Pelate}. */
@SuppressWarnings("requires-automatic") // Commons Math 3 has no module name of its own.
module org.pelate {
  requires com.fasterxml.jackson.databind;
  requires commons.math3;

  exports org.pelate;
  exports org.pelate.error;
  exports org.pelate.report;
  exports org.pelate.spec;
  exports org.pelate.study;
  exports org.pelate.study.plan;

  // These have the records of the stored formats.
  opens org.pelate.internal.analysis to com.fasterxml.jackson.databind;
  opens org.pelate.internal.data to com.fasterxml.jackson.databind;
  opens org.pelate.internal.inference to com.fasterxml.jackson.databind;
  opens org.pelate.internal.likelihood to com.fasterxml.jackson.databind;
  opens org.pelate.internal.numeric to com.fasterxml.jackson.databind;
  opens org.pelate.internal.study to com.fasterxml.jackson.databind;
  opens org.pelate.internal.summary to com.fasterxml.jackson.databind;
}
