# One seeded sample with a column for every feature, and the other ways in which the same sample may be stored.

draw_sample <- function(n = 320) {
  withr::with_seed(20, {
    d <- data.frame(
      x1 = stats::rnorm(n), x2 = stats::runif(n), group = factor(sample(c("a", "b", "c"), n, TRUE)),
      sex = factor(sample(c("female", "male"), n, TRUE)), site = rep_len(1:32, n), w = stats::runif(n, 1, 3),
      copies = sample(1:3, n, TRUE)
    )
    d$stratum <- (d$site - 1) %/% 4
    d$third <- d$site %% 3
    d$treat <- stats::rbinom(n, 1, arm_probabilities(d, 2)[, 1])
    d$dose <- factor(apply(arm_probabilities(d, 3), 1, sample.int, n = 3, size = 1, replace = FALSE), 1:3)
    levels(d$dose) <- c("none", "some", "very much")
    d$y <- 5 + d$treat / 2 + d$x1 + d$x2 + stats::rnorm(n)
    d$event <- stats::rbinom(n, 1, stats::plogis(d$x1 / 2))
    ends <- stats::rexp(n, exp(d$x1 / 3) / 7)
    lost <- stats::rexp(n, 1 / 25)
    d$time <- ceiling(pmin(ends, lost))
    d$dead <- as.integer(ends <= lost)
    d$cause <- factor(d$dead * sample(1:2, n, TRUE, c(3, 1)), 0:2, c("censored", "relapse", "death"))
    d$gap <- stats::runif(n) < stats::plogis(d$x1 / 2 - 2)
    d$years <- stats::runif(n, 1, 3)
    d$count <- stats::rpois(n, d$years * exp(d$x1 / 3) * 0.7)
    d$amount <- 10 + d$x1 / 3 + stats::rnorm(n)
    d
  })
}

# Of two arms the treated come first, as pelate takes them.
arm_probabilities <- function(d, arms) {
  odds <- exp(cbind(0.4 * d$x1, 0, 0.3 * d$x2 - 0.2 * d$x1))[, seq_len(arms)]
  odds / rowSums(odds)
}

binary_columns <- c("treat", "event", "dead")

# Each returns the sample with the same meaning.
codings <- list(
  plain = identity,
  # As from SPSS, where "yes" is often the lower code.
  labelled = function(d) {
    d[c("treat", "event")] <- lapply(d[c("treat", "event")], function(x) haven::labelled(2 - x, c(Yes = 1, No = 2)))
    d$dead <- haven::labelled(d$dead + 1, c(Alive = 1, Dead = 2))
    d$sex <- haven::labelled(as.integer(d$sex), c(female = 1L, male = 2L))
    d$group <- haven::labelled(as.character(d$group), c(first = "a", second = "b", third = "c"))
    d$x1 <- haven::labelled(d$x1, c(unknown = 99))
    d
  },
  # As typed by hand. A status must be a factor, whose levels keep the slips.
  text = function(d) {
    untidy <- function(words) {
      words <- ifelse(d$site == 4, toupper(words), replace(words, is.na(words), ""))
      ifelse(d$site == 3, paste0(" ", words), words)
    }
    d[c("treat", "event")] <- lapply(d[c("treat", "event")], function(x) untidy(c("no", "yes")[x + 1]))
    d[c("dose", "sex")] <- lapply(d[c("dose", "sex")], function(x) untidy(as.character(x)))
    d$dead <- factor(untidy(c("alive", "dead")[d$dead + 1]))
    d$site <- paste("site", d$site)
    d
  },
  other_types = function(d) {
    d[binary_columns] <- lapply(d[binary_columns], as.logical)
    d[c("group", "sex")] <- lapply(d[c("group", "sex")], as.character)
    d$dose <- ordered(d$dose)
    d$time <- as.difftime(d$time, units = "days")
    d$site <- factor(d$site)
    d$copies <- as.double(d$copies)
    tibble::as_tibble(d)
  },
  relabelled = function(d) {
    d$treat <- c("unexposed", "exposed")[d$treat + 1]
    d$event <- factor(d$event, 1:0, c("true", "false"))
    levels(d$dose) <- c("z", "stop(\"run\")", "a, b")
    levels(d$sex) <- c("women", "men")
    levels(d$group) <- c("north", "east", "south")
    levels(d$cause) <- c("alive", "graft failure", "other")
    d$site <- 1000 - d$site
    d
  }
)

# The columns that a user would compute with other software.
with_supplied_values <- function(d, arms, is_binary) {
  d$scores <- arm_probabilities(d, arms)
  d$predicted <- matrix(if (is_binary) stats::plogis(d$x1 / 2) else 5.75 + d$x1, nrow(d), arms)
  d
}

as_sampled <- function(d, sampling) {
  if (sampling == "frame") return(d)
  design <- survey::svydesign(~site, strata = ~stratum, weights = ~w, data = d)
  switch(
    sampling,
    design = design,
    replicates = survey::as.svrepdesign(design),
    calibrated = survey::calibrate(design, ~ I(stratum > 3), c(1.02 * sum(d$w), 1.06 * sum(d$w[d$stratum > 3])))
  )
}
