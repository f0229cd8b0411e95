wards <- function(size = 40, clusters = 12) {
  rows <- expand.grid(k = seq_len(size), period = 1:5, ward = seq_len(clusters))
  rows$trt <- as.integer(rows$period > (rows$ward - 1) %% 4 + 1)
  rows$level <- stats::rnorm(clusters, 0, 0.3)[rows$ward]
  rows
}

fit_wards <- function(formula, data, ...) {
  suppressMessages(suppressWarnings(sw_fit(formula, data, "ward", "trt", "period", ...)))
}

planned_over_fitted <- function(scenario, fit, ...) {
  errors <- suppressMessages(suppressWarnings(list(sw_power(scenario, ...), sw_effect(fit, "model"))))
  utils::tail(errors[[1]]$std.error, 1) / utils::tail(errors[[2]]$std.error, 1)
}

expect_round_trip <- function(fit, within = 0.1) {
  expect_no_warning(scenario <- suppressMessages(sw_as_scenario(fit)))
  expect_equal(planned_over_fitted(scenario, fit), 1, tolerance = within)
  scenario
}

test_that("a risk ratio by Poisson GEE is planned as a binary outcome", {
  set.seed(1)
  data <- transform(wards(), y = stats::rbinom(2400, 1, 0.7 * exp(level / 5 - 0.2 * trt)))
  scenario <- expect_round_trip(fit_wards(y ~ 1, data, family = poisson, approach = "gee"))
  expect_equal(c(scenario$family, scenario$link), c("binomial", "log"))
})

test_that("a strong covariate keeps its cost in precision", {
  set.seed(1)
  data <- transform(wards(), x = stats::rnorm(2400))
  data$y <- stats::rbinom(2400, 1, stats::plogis(data$level + 2 * data$x - 0.5 * data$trt))
  for (approach in c("mixed", "gee")) {
    fit <- fit_wards(y ~ x, data, family = binomial, approach = approach)
    expect_equal(expect_round_trip(fit)$family, "binomial")
    suppressMessages(expect_message(sw_as_scenario(fit), class = "ctwedge_scenario_equivalent_baseline"))
    next_trial <- suppressMessages(sw_as_scenario(fit, design = sw_design(20, 5), size = 20))
    expect_equal(next_trial$average_baseline, suppressWarnings(sw_margins(fit))$estimate[1], tolerance = 1e-6)
    expect_match(attr(sw_power(next_trial), "description"), "average risk of 0.[45].*an adjusted")
  }
})

test_that("each cluster keeps its subgroup, also in a larger trial", {
  set.seed(1)
  data <- subset(wards(60, 16), ward <= 8 | k <= 3)
  data <- transform(data, site = ifelse(ward <= 8, "large", "small"))
  data <- transform(data, y = level / 3 + trt * (ward > 8) + stats::rnorm(k))
  scenario <- expect_round_trip(fit_wards(y ~ 1, data, by = "site"), 0.01)
  curve <- sw_power_curve(scenario, "clusters", c(16, 32))
  errors <- curve$std.error[curve$term == "difference:small"]
  expect_equal(errors[1] / errors[2], sqrt(2))
})

test_that("the trials of a visit are not participants", {
  set.seed(1)
  data <- transform(wards(10), trt = ward %% 2, nights = 28)
  person <- stats::rnorm(120)[10 * (data$ward - 1) + data$k]
  data$y <- stats::rbinom(600, 28, stats::plogis(data$level + person - 1))
  for (approach in c("mixed", "gee")) {
    fit <- fit_wards(y ~ 1, data, family = binomial, trials = "nights", person = "k", approach = approach)
    scenario <- expect_round_trip(fit)
    expect_equal(c(sum(scenario$size), sum(scenario$churn)), c(600, 0))
  }
})

test_that("count totals are planned in units of exposure, and Poisson counts draw no warning", {
  truth <- sw_scenario(sw_design(12, 5), size = 40, rates = c(20, 18), cluster_sd = 0.4, cac = 0.8)
  for (seed in 1:5) {
    data <- transform(sw_simulate(truth, seed), ward = cluster, one = 1)
    totals <- stats::aggregate(cbind(y, one) ~ ward + period + trt, data, sum)
    scenario <- expect_round_trip(fit_wards(y ~ 1, totals, family = poisson, approach = "gee", exposure = "one"), 0.15)
    expect_equal(unique(as.vector(scenario$size)), 40)
  }
  expect_round_trip(fit_wards(y ~ 1, data, family = poisson, approach = "gee"), 0.15)
})

test_that("overdispersed counts keep their precision under GEE, and are warned of under a Poisson model", {
  set.seed(1)
  data <- transform(wards(), y = stats::rnbinom(2400, mu = 3 * exp(level), size = 1))
  expect_round_trip(fit_wards(y ~ 1, data, family = poisson, approach = "gee"))
  mixed <- fit_wards(y ~ 1, data, family = poisson)
  expect_warning(suppressMessages(sw_as_scenario(mixed)), class = "ctwedge_scenario_overdispersion")
})

test_that("calendar effects, repeated measurements and one period survive the round trip", {
  set.seed(1)
  data <- transform(wards(), y = level + stats::rnorm(2400) + stats::rnorm(120)[10 * (ward - 1) + k %% 10 + 1])
  expect_equal(expect_round_trip(fit_wards(y ~ 1, data, effect = "calendar"), 0.01)$effect_type, "calendar")
  expect_round_trip(fit_wards(y ~ 1, transform(data, id = k %% 10), person = "id"), 0.01)
  expect_round_trip(suppressMessages(sw_fit(y ~ 1, subset(data, period == 3), "ward", "trt")), 0.01)
})

test_that("the check warns of a gap, and its remedies close it", {
  set.seed(1)
  data <- transform(wards(), y = level + stats::rnorm(2400))
  data <- transform(data, staff = trt + stats::rnorm(60, 0, 0.2)[5 * ward + period - 5])
  advised <- function(fit, pattern) {
    told <- expect_warning(scenario <- suppressMessages(sw_as_scenario(fit)), class = "ctwedge_round_trip")
    list(scenario = scenario, text = told$message, advice = eval(str2lang(sub(pattern, "\\1", told$message))))
  }
  untrended <- fit_wards(y ~ 1, data, trend = "none", correlation = "exch")
  found <- advised(untrended, ".*analysis = (.*)[.]$")
  expect_match(found$text, "too low")
  expect_equal(planned_over_fitted(found$scenario, untrended, found$advice), 1, tolerance = 0.01)
  collinear <- fit_wards(y ~ staff, data)
  found <- advised(collinear, ".*give sd = (.*)[.]$")
  expect_match(found$text, "too high.*covariates")
  expect_equal(planned_over_fitted(update(found$scenario, sd = found$advice), collinear), 1, tolerance = 0.01)
  independent <- fit_wards(y ~ 1, transform(data, y = y + 3 * level), correlation = "independence")
  expect_warning(suppressMessages(sw_as_scenario(independent)), class = "ctwedge_scenario_independence")
})

test_that("fits of the further families and links become scenarios of their own kind", {
  set.seed(1)
  data <- transform(wards(20), x = stats::rnorm(1200))
  data$score <- cut(data$level + data$x / 2 + 0.4 * data$trt + stats::rlogis(1200), c(-Inf, -1, 0, 2, Inf), FALSE)
  data$visits <- stats::rnbinom(1200, mu = 2 * exp(data$level), size = 1.2)
  data$died <- stats::rbinom(1200, 1, 0.25 * exp(data$level - 0.2 * data$trt))
  ordinal <- expect_round_trip(fit_wards(score ~ x, data, family = "ordinal"))
  expect_length(ordinal$baseline, 4)
  for (family in c("negbin", "quasipoisson")) {
    fit <- fit_wards(visits ~ 1, data, family = family, approach = if (family == "negbin") "mixed" else "gee")
    expect_equal(expect_round_trip(fit)$theta, 1.2, tolerance = 0.2)
  }
  for (link in c("probit", "cloglog", "log")) {
    expect_equal(expect_round_trip(fit_wards(died ~ 1, data, family = "binomial", link = link))$link, link)
  }
})

test_that("a censored time to an event is planned with as many events", {
  set.seed(1)
  data <- transform(wards(20), lost = stats::runif(1200, 5, 40))
  data$wait <- stats::rexp(1200, 0.02 * exp(data$level - 0.4 * data$trt))
  fit <- fit_wards(Surv(pmin(wait, lost), wait <= lost) ~ 1, data)
  expect_equal(expect_round_trip(fit)$family, "survival")
})

test_that("a weighted fit is told the design effect of its weights", {
  set.seed(1)
  data <- transform(wards(10), y = stats::rnorm(600), w = ifelse(k == 1, 10, 1))
  fit <- fit_wards(y ~ 1, data, weights = "w", correlation = "independence")
  expect_warning(suppressMessages(sw_as_scenario(fit)), "'size' by 3.02,", class = "ctwedge_round_trip")
})

test_that("count totals give one ICC for a unit of exposure by every route, or say why not", {
  data <- mixed_trial(size = 30)
  totals <- stats::aggregate(cbind(falls, days) ~ cluster + period + trt, data, sum)
  fit <- function(...) fit_small(totals, falls ~ 1, exposure = "days", ...)
  marginal <- fit(family = "poisson", approach = "gee", correlation = "exch")
  said <- testthat::capture_warnings(suppressMessages(sw_icc(marginal)))
  per_unit <- as.numeric(sub(".*it is about ([0-9.]+), with a CAC.*", "\\1", said))
  expect_equal(per_unit, suppressMessages(sw_as_scenario(marginal))$icc, tolerance = 0.25)
  expect_match(
    testthat::evaluate_promise(sw_as_scenario(fit(family = "negbin")))$warnings, "'size' counts totals", all = FALSE
  )
})

test_that("a strong covariate, and a value that changes its meaning, are pointed out", {
  data <- mixed_trial(size = 30)
  data$strong <- withr::with_seed(1, stats::rbinom(nrow(data), 1, stats::plogis((data$age - 65) / 4 + data$y / 3)))
  fit <- fit_small(data, strong ~ age, family = "binomial")
  said <- function(fit) paste(testthat::capture_messages(sw_icc(fit)), collapse = " ")
  expect_match(said(fit), "higher than the one among all participants")
  expect_match(said(fit_small(data, event ~ age, family = "binomial")), "the ones to plan with")
  expect_warning(suppressMessages(sw_as_scenario(fit, icc = 0.02)), "are now marginal")
  expect_no_warning(suppressMessages(sw_as_scenario(fit, cluster_sd = 0.2)))
  told <- testthat::evaluate_promise(sw_as_scenario(fit, baseline = 0.3))
  expect_match(told$warnings, "power may be too high")
  expect_no_match(told$messages, "average_baseline")
})

test_that("routine data give their correlations under a planned allocation", {
  data <- transform(mixed_trial(size = 30), planned = trt, trt = 0)
  expect_refused(fit_small(data), "the allocation that you plan")
  planned <- suppressMessages(sw_fit(age ~ 1, data, "cluster", "planned", "period"))
  expect_lt(glance(planned)$icc, 0.02)
})
