# The one list of features. Every pair of them is tested, for stability here and for truth in tests/truth. A new
# feature needs a line here, and one there if it changes what is estimated.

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
  curves = feature("whole curves", outcome = "times"),
  hazard = feature("hazard", outcome = "causes", arguments = alist(measure = "hazard")),
  quantiles = feature("quantile", outcome = "y", arguments = alist(measure = "quantile", probs = c(0.3, 0.5))),
  rates = feature("rates|offset", outcome = "count", arguments = alist(family = "poisson")),
  outcomes = feature("[sS]everal outcomes", outcome = "both", arguments = alist(family = c("gaussian", "binomial"))),
  target = feature("`target`", arguments = alist(target = other_rows, selection = ~ x1 + x2)),
  means = feature("`target`", arguments = alist(target = c(x1 = 0.2, x2 = 0.55))),
  projection = feature("`curve`|dose", arguments = alist(curve = ~ splines::ns(x2, 2))),
  dose = feature("dose|`curve`", treatment = "amount", arguments = alist(curve = ~ amount + I(amount^2))),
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
  weighting = feature("ipw2", arguments = alist(method = "ipw2")),
  bootstrap = feature("bootstrap", arguments = alist(inference = "bootstrap", B = 99, seed = 1)),
  labelled = feature("labelled", coding = "labelled"),
  text = feature("text", coding = "text"),
  dot = feature("`[.]`", dot = TRUE)
)

learner_features <- c("boosting", "learner", "one_learner", "repeats", "own_folds", "gaps")
without_curves <- c("competing", "grid", "curves", "hazard", "quantiles", "rates", "outcomes", "means")

# The pairs that have no meaning. Any other refusal is a failure.
refused_pairs <- c(
  "arms + atc",
  "weights + design", "cluster + design", "frequency + design",
  "weights + replicates", "cluster + replicates", "frequency + replicates", "replicates + bootstrap",
  "weights + linearised", "cluster + linearised", "frequency + linearised",
  paste("frequency +", learner_features),
  "competing + predictions", "grid + predictions", "one_learner + predictions", "one_learner + weighting",
  "predictions + weighting", "calibrate + weighting",
  "hazard + odds_ratio", "quantiles + odds_ratio", "rates + odds_ratio", "outcomes + predictions",
  paste("quantiles +", learner_features),
  paste("target +", c("predictions", "trim", "att", "atc", "ato")),
  "by + means",
  paste("means +", c("one_learner", "predictions", "trim", "calibrate", "att", "atc", "ato")),
  paste(without_curves, "+ projection"), paste("projection +", c("ratio", "odds_ratio")),
  paste(c(without_curves, "by", "times", "target"), "+ dose"),
  paste("dose +", c(learner_features, "propensity", "predictions", "trim", "att", "atc", "ato", "ratio", "odds_ratio"))
)

# These draw random numbers by the row, so another order of the rows is another draw.
random_features <- c(learner_features, "bootstrap")

regression_learner <- function(...) {
  given <- list(...)
  model <- suppressWarnings(stats::glm(given$Y ~ ., given$family, given$X, weights = given$obsWeights))
  list(pred = stats::predict(model, given$newX, type = "response"))
}
