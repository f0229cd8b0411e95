# Counts false alarms, by code: the warnings on trials that are rightly described and rightly modelled.
# The part "data" checks the columns of untidy and very small trials. The part "analysis" runs sw_fit, sw_effect,
# sw_margins and sw_as_scenario.
# Usage: Rscript bench/warnings.R [TRIALS] [data] [analysis]
library(ctwedge)
given <- commandArgs(TRUE)
trials <- as.integer(c(grep("^[0-9]+$", given, value = TRUE), 1000)[1])
parts <- if (any(c("data", "analysis") %in% given)) given else c("data", "analysis")
pick <- function(x) x[[sample.int(length(x), 1)]]

kinds <- c("standard", "transition", "incomplete", "staircase", "crossover", "parallel", "gap")

random_design <- function(kind = pick(c(kinds, "long")), clusters = pick(4:24)) {
  periods <- if (kind == "long") pick(c(24, 40, 60, 100)) else pick(3:12) + 2 * (kind %in% c("transition", "gap"))
  steps <- round(seq(2, periods, length.out = min(clusters, periods - 1, pick(c(3, 5, 100)))))
  since <- outer(rep_len(steps, clusters), seq_len(periods), function(start, j) j - start)
  x <- 1 * (since >= 0)
  if (kind == "transition") x[since == 0 & col(x) < periods] <- NA
  if (kind == "incomplete") x[stats::runif(length(x)) < 0.2 & abs(since + 0.5) > 1] <- NA
  if (kind == "staircase") x[abs(since + 0.5) > pick(2:3)] <- NA
  if (kind == "crossover") x[] <- (row(x) + (col(x) - 1) %/% pick(1:2)) %% 2
  if (kind == "parallel") x[] <- row(x) %% 2 * (col(x) > pick(0:1))
  if (kind == "gap") x[, 1 + pick(seq_len(periods - 2))] <- NA
  structure(x[, colSums(!is.na(x)) > 0 | kind == "gap"], kind = kind)
}

# The columns of a trial, with the names and the clutter that real files have.
random_columns <- function(seed) {
  x <- random_design()
  size <- if (ncol(x) > 20) pick(1:3) else pick(c(1, 1, 2, 3, 5, 20))
  recruitment <- pick(c("uniform", "gaussian", "exponential", "cluster-period-mixed"))
  scenario <- sw_scenario(sw_design(x[, ]), size, icc = pick(c(0, 0.05, 0.3)), cac = 0.7, recruitment = recruitment)
  d <- sw_simulate(scenario, seed = seed)
  n <- nrow(d)
  d$y <- pick(list(d$y, 1 * (d$y > 0.5), stats::rpois(n, exp(1 + d$y / 2)), round(20 * exp(d$y)), round(15 * d$y)))
  d$age <- pmin(104, round(stats::rnorm(n, pick(c(30, 80)), 9)))
  if (stats::runif(1) < 0.5) d$id <- sample(n)
  if (stats::runif(1) < 0.5) d$hospital <- d$cluster %% 3
  if (stats::runif(1) < 0.3) d$y[stats::runif(n) < 0.1] <- NA
  if (stats::runif(1) < 0.5) d <- d[sample(n), ]
  d$date <- as.Date("2023-10-02") + pmin(floor(28 * d$time), 28 * d$period - 1)
  timing <- pick(list(
    list(period = "period"), list(period = "period"), list(period = "period", time = "time"),
    list(period = "period", time = "date"), list(time = "time")
  ))
  if (stats::runif(1) < 0.5) d$date <- if (identical(timing$time, "date")) d$date
  # A time on a boundary belongs to the earlier period, unless a period column says otherwise.
  if (is.null(timing$period)) d$time <- pmax(d$time, d$period - 1 + 1e-6)
  trial <- ctwedge:::trial_columns(d, c(list(cluster = "cluster", treatment = "trt"), timing), NULL, NULL, "common")
  ctwedge:::model_columns(y ~ age, d, trial)
}

# Participants whose cluster-periods follow the default model, on the scale of the link.
random_participants <- function(x, cohort) {
  cells <- data.frame(cluster = c(row(x)), period = c(col(x)), trt = c(x))
  decay <- pick(c(0.5, 0.8, 1))
  process <- matrix(stats::rnorm(length(x)), nrow(x))
  for (j in seq_len(ncol(x))[-1]) process[, j] <- decay * process[, j - 1] + sqrt(1 - decay^2) * process[, j]
  cells$level <- pick(c(0.1, 0.25, 0.45)) * c(process) + pick(c(0, 0.04)) * cells$period + pick(c(0, -0.3)) * cells$trt
  # Sizes vary between clusters, and do not go with the outcome.
  size <- pick(c(10, 20, 50)) * exp(pick(c(0, 0.3, 0.6)) * stats::rnorm(nrow(x)))
  cells$size <- if (cohort) ceiling(size[cells$cluster]) else 1 + stats::rpois(nrow(cells), size[cells$cluster])
  cells <- cells[!is.na(cells$trt), ]
  d <- cells[rep(seq_len(nrow(cells)), cells$size), c("cluster", "period", "trt", "level")]
  d$id <- if (cohort) sequence(cells$size) + 1000 * pick(0:1) * d$cluster else seq_len(nrow(d))
  key <- paste(d$cluster, d$id)
  each <- function(values) values[match(key, key)]
  d$age <- each(round(stats::rnorm(nrow(d), 65, 12)))
  d$sex <- each(sample(c("f", "m"), nrow(d), replace = TRUE))
  d$level <- d$level + cohort * each(stats::rnorm(nrow(d), sd = 0.5))
  d
}

later_families <- c("negbin", "ordinal", "survival")

# The arguments of sw_fit for one trial, in one of the forms that its rows can take.
random_analysis <- function() {
  form <- pick(c("participants", "participants", "participants", "cohort", "totals", "frequencies", "one period"))
  x <- if (form == "one period") cbind(seq_len(pick(10:40)) %% 2) else random_design(pick(kinds), pick(8:24))
  # A gap or a transition period may leave no period with both conditions.
  if (!any(colMeans(x, na.rm = TRUE) %% 1 > 0, na.rm = TRUE)) return(random_analysis())
  d <- random_participants(x, form == "cohort")
  family <- pick(c("gaussian", "binomial", "binomial", "poisson", if (form == "participants") later_families))
  covariates <- pick(list(NULL, "sex", if (!form %in% c("totals", "frequencies")) c("age", "sex")))
  level <- d$level + ("age" %in% covariates) * 0.02 * (d$age - 65) + ("sex" %in% covariates) * 0.3 * (d$sex == "m")
  d$days <- if (form == "frequencies") 10 else sample(3:20, nrow(d), replace = TRUE)
  d$y <- switch(family,
    gaussian = round(10 * (level + stats::rnorm(nrow(d))), if (form == "frequencies") -1 else 1),
    binomial = stats::rbinom(nrow(d), 1, stats::plogis(level + pick(c(-2, -1, 0)))),
    poisson = stats::rpois(nrow(d), d$days * exp(level + pick(c(-3.5, -2)))),
    negbin = stats::rnbinom(nrow(d), size = pick(c(0.5, 3)), mu = exp(level + pick(0:1))),
    ordinal = cut(level + stats::rlogis(nrow(d)), c(-Inf, -1, 0, 1.5, Inf), 1:4, ordered_result = TRUE),
    survival = ceiling(stats::rexp(nrow(d), exp(level) / pick(c(20, 80))))
  )
  outcome <- if (family == "survival") quote(Surv(pmin(y, 30), y <= 30)) else "y"
  arguments <- list(
    formula = stats::reformulate(c("1", covariates), outcome), cluster = "cluster", treatment = "trt",
    period = if (form != "one period") "period", family = family, exposure = if (family == "poisson") "days",
    approach = if (family %in% c("binomial", "poisson")) pick(c("mixed", "gee")) else "mixed",
    person = if (form == "cohort") "id"
  )
  c(arguments, in_form(d[names(d) != "level"], form, family, c("cluster", "period", "trt", covariates)))
}

in_form <- function(d, form, family, groups) {
  d$n <- 1
  if (form == "frequencies") {
    return(list(data = stats::aggregate(d["n"], d[c(groups, "y", "days")], sum), frequency = "n"))
  }
  if (form != "totals") return(list(data = d[names(d) != "n"]))
  totals <- stats::aggregate(d[c("y", "n", "days")], d[groups], sum)
  if (family != "gaussian") return(list(data = totals, trials = if (family == "binomial") "n"))
  totals$y <- totals$y / totals$n
  totals$sd <- stats::aggregate(d["y"], d[groups], stats::sd)$y
  list(data = totals, count = "n", sd = "sd")
}

# The codes of the warnings that each step gives, and "refused" for an error.
alarms <- function(steps, value) {
  found <- character()
  for (step in names(steps)) {
    note <- function(code) found <<- c(found, paste0(step, ": ", code))
    result <- withCallingHandlers(
      tryCatch(suppressMessages(steps[[step]](value)), ctwedge_input_error = function(problem) note("refused")),
      warning = function(w) {
        note(c(w$code, "no code")[1])
        invokeRestart("muffleWarning")
      }
    )
    if (inherits(result, "sw_fit")) value <- result
    if (identical(found, "sw_fit: refused")) break
  }
  unique(found)
}

count_alarms <- function(title, draw, steps) {
  found <- lapply(seq_len(trials), function(seed) {
    set.seed(seed)
    alarms(steps, suppressWarnings(suppressMessages(draw(seed))))
  })
  cat("\n", title, ": ", sum(lengths(found) > 0), " of ", trials, " trials gave a warning.\n", sep = "")
  seeds <- split(rep(seq_len(trials), lengths(found)), as.character(unlist(found)))
  first <- vapply(seeds, function(own) toString(utils::head(own, 5)), "")
  if (length(seeds) > 0) print(data.frame(trials = lengths(seeds), first.seeds = first))
}

if ("data" %in% parts) count_alarms("Checks of the data", random_columns, list(sw_trial = ctwedge:::describe_trial))
if ("analysis" %in% parts) {
  count_alarms("Whole analyses", function(seed) random_analysis(), list(
    sw_fit = function(arguments) do.call(sw_fit, arguments), sw_effect = sw_effect,
    sw_margins = function(fit) sw_margins(fit, at = if (!is.null(fit$horizon)) pick(c(7, 14, 30))),
    sw_as_scenario = sw_as_scenario
  ))
}
