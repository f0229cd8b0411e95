# Whole-day follow-up gives heavy ties, and some participants enter late.
cox_trial <- function(seed) {
  set.seed(seed)
  d <- expand.grid(k = 1:8, period = 1:4, ward = 1:6)
  n <- nrow(d)
  d$trt <- as.integer(d$period > 1 + d$ward %% 3)
  d$age <- rnorm(n, 60, 10)
  d$sex <- sample(c("f", "m"), n, replace = TRUE)
  d$batch <- d$ward > 3
  wait <- rexp(n, 0.2 * exp(0.03 * (d$age - 60) - 0.3 * d$trt + rnorm(6, 0, 0.4)[d$ward]))
  d$exit <- ceiling(pmin(wait, 8))
  d$died <- as.integer(wait <= 8)
  d$entry <- floor(d$exit * runif(n)) * rbinom(n, 1, 0.3)
  d$w <- runif(n, 0.3, 3)
  d
}

test_that("Cox fits equal coxph, and CR3 equals its refits", {
  skip_if_not_installed("survival")
  strata <- survival::strata
  Surv <- survival::Surv # nolint: object_name_linter.
  cases <- list(
    list(~ strata(period)),
    list(~period, trend = "linear"),
    list(~ strata(period, batch), trend_by = "batch"),
    list(~ factor(period) + strata(ward), cluster_effects = "fixed"),
    list(~ strata(period), weights = "w")
  )
  for (k in seq_along(cases)) {
    d <- cox_trial(k)
    if (is.null(cases[[k]]$weights)) d$w <- 1
    fit <- suppressMessages(do.call(sw_fit, c(
      list(Surv(entry, exit, died) ~ age + sex, d, "ward", "trt", "period", approach = "gee"), cases[[k]][-1]
    )))
    formula <- update(cases[[k]][[1]], Surv(entry, exit, died) ~ trt + age + sex + .)
    peer <- survival::coxph(formula, d, weights = w, cluster = ward, eps = 1e-11, toler.chol = 1e-14)
    without <- vapply(1:6, function(i) coef(survival::coxph(formula, d[d$ward != i, ], weights = w))[[1]], 0)
    ours <- sw_effect(fit, c("CR0", "CR3"))
    expect_equal(ours$estimate[1], coef(peer)[[1]], tolerance = 1e-7)
    expect_equal(ours$std.error, sqrt(c(peer$var[1, 1], sum((without - coef(peer)[[1]])^2))), tolerance = 1e-6)
    expect_equal(coef(fit)[c("age", "sexm")], coef(peer)[c("age", "sexm")], tolerance = 1e-7)
    if (is.null(cases[[k]]$weights)) {
      expect_equal(sw_effect(fit, "model")$std.error, sqrt(peer$naive.var[1, 1]), tolerance = 1e-7)
      expect_equal(unname(residuals(fit)), unname(residuals(peer)), tolerance = 1e-7)
    }
  }
})

test_that("each subgroup's hazard ratio is that of its own Cox fit", {
  skip_if_not_installed("survival")
  strata <- survival::strata
  d <- cox_trial(6)
  fit <- suppressMessages(sw_fit(Surv(exit, died) ~ 1, d, "ward", "trt", "period", approach = "gee", by = "sex"))
  apart <- vapply(split(d, d$sex), function(own) {
    coef(survival::coxph(survival::Surv(exit, died) ~ trt + strata(period), own))[[1]]
  }, 0)
  expect_equal(sw_effect(fit)$estimate[1:2], unname(apart), tolerance = 1e-6)
})
