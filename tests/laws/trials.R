# Random trials with the flaws of real ones. They are drawn in plain code, and not by ctwedge's generator.

# A matrix of clusters by periods, with NA where a cluster is not observed.
draw_design <- function(clusters, periods) {
  kind <- sample(c("stepped", "transition", "baseline", "parallel"), 1, prob = c(12, 4, 2, 1))
  start <- 2 + (seq_len(clusters) - 1) %% max(1, periods - 1)
  if (kind == "baseline") start <- rep_len(c(2, Inf), clusters)
  if (kind == "parallel" || periods == 1) start <- rep_len(c(1, Inf), clusters)
  design <- 1 * outer(start, seq_len(periods), `<=`)
  if (kind == "transition" && periods > 3) design[outer(start, seq_len(periods), `==`) & start < periods] <- NA
  design
}

# One row for each participant or, in a cohort, each visit. `eta` is the linear predictor that drew `y`.
draw_rows <- function(cohort, least_periods) {
  clusters <- sample(6:14, 1)
  periods <- if (sometimes(0.1) && clusters < 9) clusters + 1 else sample(least_periods + 0:3, 1)
  if (least_periods == 3 && !cohort && sometimes(0.04)) periods <- 1
  design <- draw_design(clusters, periods)
  level <- stats::rnorm(clusters, 0, one_of(c(0, 0.2, 0.4)))
  spread <- if (sometimes(0.2)) 0.5 * sign(level) else stats::rnorm(clusters, 0, one_of(c(0, 0.4)))
  size <- pmax(3, round(sample(8:16, 1) * exp(spread)))
  cells <- which(!is.na(design), arr.ind = TRUE)
  cell <- rep(seq_len(nrow(cells)), size[cells[, 1]])
  rows <- data.frame(ward = cells[cell, 1], period = cells[cell, 2], trt = design[cells][cell])
  n <- nrow(rows)
  rows$id <- sequence(size[cells[, 1]])
  person <- if (cohort) match(paste(rows$ward, rows$id), paste(rows$ward, rows$id)) else seq_len(n)
  rows$time <- rows$period - sample(1:7, n, TRUE) / 8
  rows$age <- round(stats::rnorm(n, 70, 10))[person]
  rows$sex <- sample(c("female", "male"), n, TRUE)[person]
  rows$site <- c("north", "south")[1 + (rank(size, ties.method = "random") > clusters / 2)][rows$ward]
  rows$weight <- sample(1:3, n, TRUE)
  rows$days <- sample(1:4, n, TRUE) / 2
  eta <- level[rows$ward] + stats::rnorm(nrow(cells), 0, one_of(c(0, 0.2)))[cell] +
    one_of(c(0, 0.1)) * (rows$period - 2) + stats::runif(1, -0.5, 0.5) * rows$trt +
    if (cohort) stats::rnorm(n, 0, 0.6)[person] else 0
  list(rows = rows, eta = eta)
}

draw_roles <- function(options, cohort, at_risk) {
  timed <- any(grepl("ctd|\\+", c(options$correlation, options$trend))) || sometimes(0.2)
  roles <- list(
    cluster = "ward", treatment = "trt", period = "period", time = if (timed) "time", person = if (cohort) "id",
    by = if (isTRUE(options$shared_trend) || sometimes(0.15)) one_of(c("site", "sex")),
    exposure = if (at_risk) "days", trend_by = if (sometimes(0.08)) "site",
    weights = if (identical(options$correlation, "independence") && sometimes(0.3)) "weight"
  )
  roles[lengths(roles) > 0]
}

# The options of a time to an event that have no list of values to draw from, or that need dates.
draw_follow_up <- function(options) {
  c(
    if (sometimes(0.25)) list(event = 1, censored = 0),
    if (!identical(options$approach, "gee") && sometimes(0.3)) list(breaks = one_of(list(0, 10, c(8, 16)))),
    if (sometimes(0.3)) list(crossover = one_of(c("entry", "switch", "censor")))
  )
}

# A case is a call of sw_fit(), as `formula`, `data` and `arguments`, and a variance estimator.
draw_case <- function(options = draw_model(), continuous_covariate = TRUE) {
  kind <- kind_of(options$family)
  cohort <- sometimes(if (kind == "time") 0.02 else 0.15)
  drawn <- draw_rows(cohort, if (any(grepl("spline", options))) 6 else 3)
  data <- drawn$rows
  covariates <- one_of(list(NULL, NULL, "sex", "age", c("age", "sex"), "poly(age, 2)", "I(age - mean(age))"))
  if (!continuous_covariate) covariates <- intersect(covariates, "sex")
  strength <- if (any(grepl("age", covariates))) one_of(c(0.2, 0.8)) else 0
  at_risk <- kind == "count" && sometimes(0.5)
  data$y <- samplers[[kind]](drawn$eta + strength * (data$age - 70) / 10, if (at_risk) data$days else 1)
  if (sometimes(0.3)) data$y[sample(nrow(data), 5)] <- NA
  if (sometimes(0.2)) data$sex[sample(nrow(data), 5)] <- NA
  roles <- draw_roles(options, cohort, at_risk)
  if (kind == "time") options <- utils::modifyList(options, as.list(draw_follow_up(options)))
  if (!is.null(options$crossover)) {
    roles$time <- "time"
    data$time <- as.Date("2023-12-31") + 16 * data$time
  }
  if (max(data$period) == 1 && is.null(roles$time) && sometimes(0.5)) roles$period <- NULL
  data[setdiff(c("id", "time"), roles)] <- NULL
  outcome <- outcome_term(kind, competing = !is.null(options$censored))
  list(
    formula = stats::reformulate(c("1", setdiff(covariates, roles[["by"]])), outcome),
    data = data, kind = kind, arguments = c(roles, options), vcov = draw_vcov()
  )
}

# The case with other data, or with some arguments changed. NULL removes an argument.
vary <- function(case, data = case$data, formula = case$formula, ...) {
  case[c("data", "formula", "arguments")] <- list(data, formula, utils::modifyList(case$arguments, list(...)))
  case
}

fit_case <- function(case) {
  call <- as.call(c(list(quote(sw_fit), case$formula, quote(data)), case$arguments))
  record(call, case)
  eval(call, list(data = case$data))
}

# How many participants come and stay, and whether that goes with the outcome.
draw_numbers <- function() {
  informative <- one_of(list(list(baseline_by_size = 0.1), list(effect_by_size = -0.05)))
  c(
    if (sometimes(0.15)) list(iac = 0.3), if (sometimes(0.1)) list(attrition = 0.2),
    if (sometimes(0.25)) c(list(size_cv = 0.5), if (sometimes(0.3)) informative),
    if (sometimes(0.08)) list(recruitment_ratio = one_of(c(0.8, 1.25)), extra_difference = 0.1)
  )
}

# The arguments of a random scenario. Its options that have named values come from the core's description.
draw_scenario <- function() {
  family <- draw_family()
  kind <- kind_of(family$family)
  described <- ctwedge:::scenario_catalogue()
  options <- draw_options(described[c("correlation", "trend", "recruitment")], sw_scenario, 0.3)
  outcome <- switch(kind,
    continuous = list(effect = 0.3, icc = 0.05),
    time = list(
      risks = c(0.3, 0.22), follow_up = 30, cluster_sd = 0.3, censoring = one_of(c(0, 0.2)),
      competing_risk = one_of(c(0, 0.1))
    ),
    ordered = list(baseline = c(0.2, 0.5, 0.3), ratio = 1.5, cluster_sd = 0.3),
    c(
      one_of(list(list(icc = 0.03), list(cluster_sd = 0.2))),
      one_of(list(
        if (kind == "binary") list(risks = c(0.3, 0.2)) else list(rates = c(2, 1.5)),
        list(baseline = 0.3, effect = -0.1), list(baseline = 0.3, ratio = 0.7)
      ))
    )
  )
  if (identical(options$correlation, "independence")) outcome[names(outcome) %in% c("icc", "cluster_sd")] <- 0
  if (family$family == "negbin") outcome$theta <- 2
  design <- draw_design(sample(8:12, 1), sample(3:5, 1))
  c(
    list(design = design, size = sample(10:30, 1)), family, options, outcome,
    if (!isTRUE(options$correlation %in% c("exch", "independence"))) list(cac = 0.8),
    draw_numbers(),
    if (sometimes(0.3)) {
      unit <- one_of(c("cluster", "person"))
      list(subgroups = c(a = 0.4, b = 0.6), subgroup_effects = c(0, -0.05), subgroup_unit = unit)
    }
  )
}

make_scenario <- function(arguments) {
  record(as.call(c(quote(sw_scenario), replace(arguments, "design", list(quote(design))))), arguments)
  do.call(sw_scenario, arguments)
}
