import java.util.Locale;
import java.util.Random;
import org.pelate.Pelate;
import org.pelate.Result;
import org.pelate.error.PelateException;
import org.pelate.report.Interval;
import org.pelate.spec.Data;
import org.pelate.spec.Inference;
import org.pelate.spec.Options;

/** Estimates the effect of a drug on blood pressure from made-up data, in which the true effect is -5. */
public final class FirstAnalysis {
  private static final int ROWS = 500;

  private FirstAnalysis() {}

  /** Runs the analysis and prints its results. */
  public static void main(String[] args) {
    // Older patients have higher blood pressure, and get the drug more often.
    Random random = new Random(1);
    double[] age = random.doubles(ROWS, 40, 80).toArray();
    double[] weight = random.doubles(ROWS, 55, 105).toArray();
    double[][] covariates = new double[ROWS][];
    int[] drug = new int[ROWS];
    double[] pressure = new double[ROWS];
    for (int i = 0; i < ROWS; i++) {
      covariates[i] = new double[] {age[i], weight[i]};
      drug[i] = random.nextDouble() < 1 / (1 + Math.exp(-0.06 * (age[i] - 60))) ? 1 : 0;
      pressure[i] = 80 + 0.7 * age[i] + 0.2 * weight[i] - 5 * drug[i] + 8 * random.nextGaussian();
    }

    // The defaults: MCP with the jackknife, and every covariate in both models.
    Result result = Pelate.estimate(pressure, drug, covariates);
    report("Jackknife", result);
    System.out.printf(Locale.ROOT, "p-value for an effect of -5: %.2f%n", result.test(-5).pValue());

    // For anything else, name the columns and give options.
    Data data = Data.builder(pressure, drug).covariate("age", age).covariate("weight", weight).build();
    Options bootstrap = Options.builder()
        .addPropensityModel("age")
        .addOutcomeModel("age", "weight")
        .inference(Inference.BOOTSTRAP)
        .replicates(999)
        .seed(1)
        .build();
    report("Bootstrap", Pelate.estimate(data, bootstrap));

    report("From JSON", Result.fromJson(result.toJson()));

    try {
      Pelate.estimate(data, Options.builder().addOutcomeModel("height").build());
    } catch (PelateException refusal) {
      System.out.println(refusal.code() + ": " + refusal.getMessage());
    }
  }

  private static void report(String name, Result result) {
    Interval interval = result.interval();
    System.out.printf(
        Locale.ROOT, "%s: %.2f (%.2f to %.2f)%n", name, result.estimate(), interval.lower(), interval.upper());
    result.notices().forEach(notice -> System.out.println("  " + notice.message()));
  }
}
