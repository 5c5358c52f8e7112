# The one list of features. Every pair of them is tested, so a new feature needs only a line here.

# * `named`: a pattern for how a refusal names the feature.
# * `arguments`: expressions to add to the call. They may use the columns of the data.
# * The other parts replace those of plain_analysis, and two features that set the same part are alternatives.
feature <- function(named, ..., arguments = list()) list(named = named, parts = list(...), arguments = arguments)

plain_analysis <- list(outcome = "y", treatment = "treat", coding = "plain", sampling = "frame", dot = FALSE)

features <- list(
  arms = feature("arms", treatment = "dose"),
  by = feature("`by`", arguments = alist(by = ~sex)),
  weights = feature("`weights`", arguments = alist(weights = w)),
  cluster = feature("`cluster`", arguments = alist(cluster = ~site)),
  frequency = feature("`frequency`", arguments = alist(frequency = copies)),
  design = feature("survey design", sampling = "design"),
  replicates = feature("survey design|replicate weights", sampling = "replicates"),
  linearised = feature("survey design", sampling = "calibrated"),
  subset = feature("`subset`", arguments = alist(subset = x2 > 0.1)),
  dropout = feature("`dropout`", arguments = alist(dropout = ~x1)),
  binary = feature("binomial", outcome = "event"),
  times = feature("times", outcome = "times", arguments = alist(horizon = 6)),
  competing = feature("horizon", outcome = "causes", arguments = alist(horizon = c(4, 7))),
  grid = feature("horizon", outcome = "times", arguments = alist(horizon = c(0, 0.5, 1, 6))),
  boosting = feature("learner", arguments = alist(learner = "boosting", seed = 1)),
  learner = feature("learner", arguments = alist(learner = regression_learner, seed = 1)),
  one_learner = feature("learner", arguments = alist(learner = list(outcome = regression_learner), seed = 1)),
  repeats = feature("`repeats`|learner", arguments = alist(learner = "boosting", repeats = 2, folds = 2, seed = 1)),
  own_folds = feature("`folds`|learner", arguments = alist(learner = "boosting", folds = third, seed = 1)),
  gaps = feature("missing values|learner", arguments = alist(learner = "boosting", na.action = na.pass, seed = 1)),
  propensity = feature("`propensity`|supplied", arguments = alist(propensity = scores)),
  predictions = feature("`predictions`|supplied", arguments = alist(predictions = predicted)),
  trim = feature("`trim`", arguments = alist(trim = c(0.22, 0.7))),
  calibrate = feature("`calibrate`", arguments = alist(calibrate = ~x2)),
  att = feature("ATT", arguments = alist(estimand = "ATT")),
  atc = feature("ATC", arguments = alist(estimand = "ATC")),
  ato = feature("ATO", arguments = alist(estimand = "ATO")),
  ratio = feature("ratio", arguments = alist(effect = "ratio")),
  odds_ratio = feature("odds_ratio", arguments = alist(effect = "odds_ratio")),
  weighting = feature("ipw2|the method", arguments = alist(method = "ipw2")),
  bootstrap = feature("bootstrap", arguments = alist(inference = "bootstrap", B = 99, seed = 1)),
  labelled = feature("labelled", coding = "labelled"),
  text = feature("text", coding = "text"),
  dot = feature("`[.]`", dot = TRUE)
)

# The pairs that have no meaning. Any other refusal is a failure.
refused_pairs <- c(
  "arms + atc",
  "weights + design", "cluster + design", "frequency + design",
  "weights + replicates", "cluster + replicates", "frequency + replicates", "replicates + bootstrap",
  "weights + linearised", "cluster + linearised", "frequency + linearised",
  "frequency + boosting", "frequency + learner", "frequency + one_learner", "frequency + repeats",
  "frequency + own_folds", "frequency + gaps",
  "competing + predictions", "grid + predictions", "one_learner + predictions", "one_learner + weighting",
  "predictions + weighting", "calibrate + weighting"
)

# These draw random numbers by the row, so another order of the rows is another draw.
random_features <- c("boosting", "learner", "one_learner", "repeats", "own_folds", "gaps", "bootstrap")

regression_learner <- function(...) {
  given <- list(...)
  model <- suppressWarnings(stats::glm(given$Y ~ ., given$family, given$X, weights = given$obsWeights))
  list(pred = stats::predict(model, given$newX, type = "response"))
}
