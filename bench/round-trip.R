# How near the standard error that is planned from sw_as_scenario() is to the fit's own, and how often the
# check of that warns, on varied trials whose model is right.
#   Rscript bench/round-trip.R [TRIALS] [FIRST SEED]
library(ctwedge)
arguments <- as.integer(c(commandArgs(TRUE), NA, NA))
trials <- if (is.na(arguments[1])) 1000 else arguments[1]
first <- if (is.na(arguments[2])) 1 else arguments[2]

one_of <- function(...) list(...)[[sample.int(...length(), 1)]]
sometimes <- function(chance) runif(1) < chance

draw_rows <- function(cohort, decay) {
  clusters <- sample(8:24, 1)
  periods <- sample(3:6, 1)
  start <- if (sometimes(0.85)) 2 + seq_len(clusters) %% (periods - 1) else rep_len(c(one_of(1, 2), Inf), clusters)
  size <- pmax(5, round(sample(15:40, 1) * exp(rnorm(clusters, 0, one_of(0, 0.5)))))
  rows <- data.frame(ward = rep(seq_len(clusters), size), id = sequence(size))
  rows <- merge(rows, data.frame(period = seq_len(periods)))
  rows$trt <- as.integer(rows$period >= start[rows$ward])
  n <- nrow(rows)
  person <- if (cohort) match(paste(rows$ward, rows$id), paste(rows$ward, rows$id)) else seq_len(n)
  rows$x <- rnorm(n)[person]
  rows$sex <- sample(c("female", "male"), n, TRUE)[person]
  rows$site <- c("small", "large")[1 + (rank(size, ties.method = "random") > clusters / 2)][rows$ward]
  level <- matrix(rnorm(clusters * periods), clusters)
  for (j in 2:periods) level[, j] <- decay * level[, j - 1] + sqrt(1 - decay^2) * level[, j]
  rows$eta <- one_of(0.1, 0.25, 0.5) * level[cbind(rows$ward, rows$period)] + one_of(0, 0.15) * (rows$period - 2) +
    runif(1, -0.5, 0.5) * rows$trt + if (cohort) rnorm(n, 0, 0.5)[person] else 0
  rows[runif(n) > one_of(0, 0.15), ]
}

draw_options <- function(kind, correlation, cohort) {
  counts <- kind %in% c("count", "totals")
  list(
    correlation = correlation, effect = if (sometimes(0.75)) "constant" else one_of("exposure", "calendar"),
    family = if (kind == "continuous") "gaussian" else if (counts || kind == "risk ratio") "poisson" else "binomial",
    approach = if (kind == "risk ratio" || (kind != "continuous" && sometimes(0.5))) "gee" else "mixed",
    person = if (cohort) "id", exposure = if (counts) "days", trials = if (kind == "trials a visit") "trials",
    by = if (sometimes(0.15)) one_of("site", if (kind != "totals") "sex")
  )
}

draw_fit <- function() {
  kind <- one_of("continuous", "binary", "binary", "count", "risk ratio", "totals", "trials a visit")
  cohort <- kind == "trials a visit" || (kind != "totals" && sometimes(0.2))
  correlation <- one_of("exch", "dtd", "dtd")
  data <- draw_rows(cohort, if (correlation == "exch") 1 else 0.8)
  n <- nrow(data)
  strength <- if (kind %in% c("risk ratio", "totals")) 0 else one_of(0, 0.3, if (kind == "count") 0.6 else 1.5)
  eta <- data$eta + strength * data$x
  data$days <- runif(n, 0.5, 2)
  data$trials <- 20
  data$y <- switch(kind,
    continuous = eta + rnorm(n),
    binary = rbinom(n, 1, plogis(eta + one_of(-2, -0.5))),
    "risk ratio" = rbinom(n, 1, pmin(1, 0.35 * exp(eta / 2))),
    "trials a visit" = rbinom(n, 20, plogis(eta - 1)),
    rpois(n, data$days * exp(eta + one_of(-1.5, 1)))
  )
  if (kind == "totals") data <- aggregate(cbind(y, days) ~ ward + period + trt + site, data, sum)
  options <- draw_options(kind, correlation, cohort)
  formula <- if (strength > 0) y ~ x else y ~ 1
  call <- c(list(formula, quote(data), "ward", "trt", "period"), options[lengths(options) > 0])
  list(kind = kind, fit = do.call(sw_fit, call), approach = options$approach)
}

round_trip <- function(seed) {
  set.seed(seed)
  drawn <- tryCatch(suppressWarnings(draw_fit()), ctwedge_error = function(refused) NULL)
  if (is.null(drawn)) return(NULL)
  warned <- character()
  keep <- function(warning) {
    warned <<- c(warned, conditionMessage(warning))
    invokeRestart("muffleWarning")
  }
  scenario <- withCallingHandlers(sw_as_scenario(drawn$fit), warning = keep)
  own <- tail(suppressWarnings(sw_effect(drawn$fit, "model"))$std.error, 1)
  planned <- tail(suppressWarnings(sw_power(scenario, df = Inf))$std.error, 1)
  if (length(warned) > 0) cat("Seed", seed, drawn$kind, drawn$approach, warned, "\n")
  data.frame(kind = paste(drawn$kind, drawn$approach), ratio = planned / own, warned = length(warned) > 0)
}

found <- do.call(rbind, suppressMessages(lapply(first + seq_len(trials) - 1, round_trip)))
summarise <- function(rows) {
  c(trials = nrow(rows), warned = sum(rows$warned), quantile(rows$ratio, c(0, 0.05, 0.5, 0.95, 1), na.rm = TRUE))
}
print(round(t(vapply(c(split(found, found$kind), list(all = found)), summarise, numeric(7))), 2))
