skip_if_not_installed("survival")

# Discharge competes with death. `rising` makes the intervention's hazard ratio grow over follow-up.
followed_trial <- function(size = 25, rising = FALSE) {
  data <- expand.grid(k = seq_len(size), period = 1:5, cluster = 1:12)[-1]
  data$trt <- as.integer(data$period > (data$cluster - 1) %% 4 + 1)
  withr::with_seed(1, {
    data$age <- round(rnorm(nrow(data), 60, 10))
    level <- rnorm(12, 0, 0.3)[data$cluster] + 0.1 * data$period + 0.03 * (data$age - 60) - 0.5 * data$trt
    death <- 40 * (rexp(nrow(data)) / exp(level))^ifelse(rising & data$trt == 1, 0.5, 1)
    discharge <- rexp(nrow(data), 0.03 * exp(0.4 * data$trt))
    data$entered <- as.Date("2024-01-01") + 28 * (data$period - 1) + sample(0:27, nrow(data), TRUE)
  })
  data$days <- pmin(death, 30)
  data$died <- as.integer(death <= 30)
  data$stay <- pmin(death, discharge, 30)
  data$end <- factor((data$stay < 30) * (1 + (discharge < death)), 0:2, c("in ward", "dead", "discharged"))
  data
}

Surv <- survival::Surv # nolint: object_name_linter.
strata <- survival::strata

test_that("the Cox model's standardised risks and restricted means are those of survfit", {
  data <- transform(followed_trial(8), days = ceiling(days))
  standardised <- function(rows) {
    peer <- survival::coxph(Surv(days, died) ~ trt + age + strata(period), rows, model = TRUE)
    vapply(0:1, function(value) {
      expected <- function(day) predict(peer, transform(rows, trt = value, days = day), type = "expected")
      free <- vapply(1:20, function(day) mean(exp(-expected(day))), 0)
      c(1 - free[20], 1 + sum(free[-20]))
    }, c(0, 0))
  }
  fit <- fit_small(data, Surv(days, died) ~ age, approach = "gee")
  table <- sw_margins(fit, at = 20)
  expect_equal(table$estimate[c(1, 5, 2, 6)], c(standardised(data)), tolerance = 1e-6)
  expect_equal(table$term[7], "rmst_difference")
  each <- sapply(1:12, function(k) {
    sw_margins(fit_small(data[data$cluster != k, ], Surv(days, died) ~ age, approach = "gee"), at = 20)$estimate
  })
  expect_equal(table$std.error, sqrt(rowSums((each - table$estimate)^2)), tolerance = 1e-5)
  expect_refused(sw_margins(fit), "such as 30")
  expect_refused(sw_margins(fit, at = 31), "longest follow-up is 30")
  expect_refused(sw_margins(fit_events(), at = 30), "not a time to an event")
  expect_equal(sum(sw_influence(fit)$information), 1)
})

test_that("with competing events the risks are cumulative incidences", {
  data <- followed_trial(60)
  peer <- survival::survfit(Surv(stay, end) ~ trt, data)
  expected <- summary(peer, 25)$pstate[, 2]
  for (approach in c("gee", "mixed")) {
    fit <- fit_small(data, Surv(stay, end) ~ 1, event = "dead", trend = "none", approach = approach,
      correlation = "independence"
    )
    table <- suppressMessages(sw_margins(fit, at = 25))
    expect_within(table$estimate[1:2], expected, 0.01)
    expect_equal(table$measure[1], "cumulative incidence")
  }
  curves <- suppressMessages(sw_curves(fit, at = 25))
  observed <- curves[curves$curve == "observed" & curves$time > 0, ]
  expect_equal(observed$risk, peer$pstate[, 2], tolerance = 1e-6)
  expect_equal(observed$n.risk, peer$n.risk[, 1])
  expect_equal(curves$risk[curves$curve == "standardised" & curves$time == 25], table$estimate[1:2])
})

test_that("a frailty model's risks are averaged over the frailty", {
  data <- followed_trial()
  fit <- fit_small(data, Surv(days, died) ~ age, correlation = "exch")
  beta <- coef(fit)
  early <- c(0, beta[paste0("period", 2:5)])[data$period] + beta[["(Intercept)"]] + beta[["age"]] * data$age
  lengths <- diff(pmin(25, c(0, fit$breaks, Inf)))
  hazard <- exp(early + beta[["effect"]]) * sum(lengths * exp(c(0, beta[startsWith(names(beta), "follow-up")])))
  sd <- sqrt(fit$components$estimate[1])
  risk <- function(z) vapply(z, function(one) mean(1 - exp(-hazard * exp(sd * one))), 0) * dnorm(z)
  table <- sw_margins(fit, at = 25)
  expect_equal(table$estimate[2], integrate(risk, -8, 8)$value, tolerance = 1e-6)
  cox <- fit_small(data, Surv(days, died) ~ age, approach = "gee")
  expect_equal(sw_margins(fit, at = 25, population = "participants"), sw_margins(cox, at = 25))
  expect_draws(plot(fit, "residuals"))
  cells <- ask_about(fit, "look.outcomes")$table
  first <- data[data$cluster == cells$cluster[1] & data$period == 1, ]
  expect_equal(c(cells$observed[1], cells$people[1]), c(sum(first$died) / sum(first$days), nrow(first)))
})

test_that("periods that were not followed long enough are left out, unless the period is the current one", {
  data <- followed_trial()
  whole <- sw_margins(fit_small(data, Surv(days, died) ~ 1, approach = "gee"), at = 30)$estimate[1:2]
  for (crossover in c("switch", "censor")) {
    fit <- fit_small(data, Surv(days, died) ~ 1, time = "entered", approach = "gee", crossover = crossover)
    expect_within(mean(sw_margins(fit, at = 30)$estimate[1:2]), mean(whole), 0.04)
  }
  short <- transform(data, died = died * (period < 5 | days <= 10), days = ifelse(period < 5, days, pmin(days, 10)))
  fit <- fit_small(short, Surv(days, died) ~ 1, approach = "gee")
  expect_message(table <- sw_margins(fit, at = 30), "period 5", class = "ctwedge_margins_short_follow_up")
  rest <- sw_margins(fit_small(data[data$period < 5, ], Surv(days, died) ~ 1, approach = "gee"), at = 30)
  expect_equal(table$estimate[1:4], rest$estimate[1:4])
  expect_equal(table$estimate[5:6], rest$estimate[5:6], tolerance = 1e-4)
})

test_that("the check of proportional hazards finds a departure, and takes coxph's first step towards it", {
  expect_silent(table <- sw_proportional_hazards(fit_small(followed_trial(), Surv(days, died) ~ age, approach = "gee")))
  expect_equal(table$term, c("effect", "age"))
  data <- followed_trial(rising = TRUE)
  expect_message(table <- sw_proportional_hazards(fit_small(data, Surv(days, died) ~ 1)), "change over follow-up")
  events <- data$days[data$died == 1]
  share <- function(x, time, ...) x * (ecdf(events)(time) - 0.5 / length(events))
  plain <- coef(survival::coxph(Surv(days, died) ~ trt + strata(period), data))
  step <- suppressWarnings(survival::coxph(Surv(days, died) ~ trt + tt(trt) + strata(period), data,
    tt = share, init = c(plain, 0), iter.max = 1
  ))
  expect_equal(table$change, coef(step)[[2]], tolerance = 1e-6)
})

test_that("predictions are log hazards, with or without new data", {
  data <- followed_trial(8)
  for (approach in c("gee", "mixed")) {
    fit <- fit_small(data, Surv(days, died) ~ age, approach = approach)
    x <- model.matrix(fit)
    own <- predict(fit, re.form = NA, se.fit = TRUE)
    expect_equal(own$fit, drop(x %*% coef(fit)))
    expect_equal(own$se.fit, sqrt(rowSums(x %*% vcov(fit) * x)))
    expect_equal(predict(fit, data, se.fit = TRUE), predict(fit, se.fit = TRUE))
    expect_refused(predict(fit, data, type = "response"), "sw_margins")
  }
})

test_that("risks need somebody at risk from time 0", {
  data <- transform(followed_trial(8), start = as.numeric(entered - min(entered)))
  for (approach in c("gee", "mixed")) {
    fit <- fit_small(data, Surv(start, start + days, died) ~ 1, approach = approach, correlation = "independence")
    expect_refused(sw_margins(fit, at = 30), "own entry")
  }
  fit <- fit_small(data[data$days > 2, ], Surv(2 + 0 * days, days, died) ~ 1, approach = "gee")
  expect_warning(sw_margins(fit, at = 30), class = "ctwedge_margins_late_entry")
})

test_that("risks warn when the hazard is far from constant between the breaks, and the remedies work", {
  data <- followed_trial()
  data$days <- withr::with_seed(1, pmin(60, ceiling(rweibull(nrow(data), 3, 50))))
  data$died <- as.integer(data$days < 60)
  fit <- fit_small(data, Surv(days, died) ~ 1)
  expect_warning(sw_margins(fit, at = 14), "risks are too high", class = "ctwedge_calibration")
  expect_warning(sw_margins(update(fit, breaks = c(28, 45)), at = 28), "restricted mean times are too short")
  truth <- pweibull(14, 3, 50)
  expect_within(expect_no_warning(sw_margins(update(fit, breaks = c(7, 14, 30)), at = 14))$estimate[1], truth, 0.015)
  expect_within(expect_no_warning(sw_margins(fit, at = 14, population = "participants"))$estimate[1], truth, 0.015)
  expect_no_warning(sw_margins(fit_small(followed_trial(), Surv(days, died) ~ age), at = 4))
})

test_that("a frailty in continuous time does not become that of single participants", {
  plan <- function(clusters, ...) {
    design <- sw_design(clusters, 5)
    sw_scenario(design, family = "survival", risks = c(0.6, 0.35), follow_up = 30, cluster_sd = 0.3, ...)
  }
  ratios <- vapply(1:8, function(seed) {
    data <- sw_simulate(plan(12, size = 8, correlation = "ctd", cac = 0.8), seed)
    effect <- function(...) coef(fit_small(data, Surv(y, event) ~ 1, time = "time", ...))[["effect"]]
    effect(correlation = "ctd") - effect(correlation = "exch")
  }, 0)
  # Without a limit on the decay, the two estimates differed by 0.2 on average.
  expect_lt(mean(abs(ratios)), 0.06)
  warned <- vapply(1:8, function(seed) {
    data <- sw_simulate(plan(60, size = 1, correlation = "exch"), seed)
    fit <- suppressWarnings(fit_small(data, Surv(y, event) ~ 1, correlation = "ne"))
    exchangeable <- suppressWarnings(update(fit, correlation = "exch"))
    c("laplace_unreliable" %in% fit$notes$code, abs(coef(fit)[["effect"]] - coef(exchangeable)[["effect"]]))
  }, c(0, 0))
  expect_gt(sum(warned[1, ]), 0)
  expect_lt(max(0, warned[2, warned[1, ] == 0]), 0.15)
})

test_that("follow-up that is likely to be misread is warned of", {
  data <- transform(followed_trial(8), CNSR = 1 - died)
  expected <- coef(fit_small(data, Surv(days, died) ~ age))
  expect_warning(fit_small(data, Surv(days, CNSR) ~ age), "suggests that it marks censoring")
  expect_equal(coef(expect_no_warning(fit_small(data, Surv(days, CNSR) ~ age, censored = 1))), expected)
  data$fall <- factor(ifelse(data$died == 1, "fall", "no fall"))
  expect_equal(coef(expect_no_warning(fit_small(data, Surv(days, fall) ~ age))), expected)
  data$weeks <- as.difftime(data$days / 7, units = "weeks")
  expect_warning(fit_small(data, Surv(weeks, died) ~ age), "converted to days")
  blank <- function(rows) fit_small(transform(data, days = replace(days, rows, NA)), Surv(days, died) ~ age)
  expect_warning(blank(which(data$died == 0)[1:40]), "100% are censored")
  expect_no_warning(blank(1:40))
})

test_that("the methods and a scenario say what became of the follow-up", {
  fit <- fit_small(followed_trial(8), Surv(stay, end) ~ 1, time = "entered", event = "dead", crossover = "censor")
  text <- paste(follow_up_sentences(fit), collapse = " ")
  expect_match(text, "constant between the follow-up times.*competing events were: discharged[.].*censored when")
  told <- testthat::evaluate_promise(sw_as_scenario(fit, follow_up = 10))
  expect_match(told$messages, "crossover 'censor'", all = FALSE)
  expect_match(told$warnings, "changes the hazard", all = FALSE)
})
