with_outcomes <- function(data) {
  withr::with_seed(2, {
    data$eggs <- stats::rnbinom(nrow(data), mu = exp(1 + data$y / 3), size = 1.5)
    data$grade <- findInterval(data$y, c(-0.3, 0.6, 1.5)) + 1
    data$of_ten <- stats::rbinom(nrow(data), 10, stats::plogis(data$y - 1))
  })
  cbind(data, ten = 10)
}

test_that("a negative binomial model equals glmmTMB, and its GEE glm.nb", {
  for (package in c("glmmTMB", "MASS")) skip_if_not_installed(package)
  data <- with_outcomes(mixed_trial())
  fit <- fit_small(data, eggs ~ age, family = "negbin", exposure = "days", correlation = "exch")
  peer <- glmmTMB::glmmTMB(
    eggs ~ trt + factor(period) + age + offset(log(days)) + (1 | cluster), data, glmmTMB::nbinom2
  )
  expect_within(c(coef(fit), logLik(fit), fit$summary$theta), c(glmmTMB::fixef(peer)$cond, logLik(peer), sigma(peer)))
  expect_equal(AIC(fit), AIC(peer), tolerance = 1e-7)
  expect_peer_agrees(update(fit, family = glmmTMB::nbinom2, correlation = "dtd"), "glmmTMB")
  expect_peer_agrees(update(fit, approach = "gee", correlation = "independence"), "glm.nb")
  expect_refused(update(fit, family = MASS::negative.binomial(2)), "negbin")
})

test_that("an ordinal model equals clmm and polr", {
  for (package in c("ordinal", "MASS")) skip_if_not_installed(package)
  data <- with_outcomes(mixed_trial())
  fit <- fit_small(data, grade ~ sex, family = "ordinal", correlation = "exch")
  expect_peer_agrees(fit, "clmm")
  marginal <- fit_small(data, grade ~ sex, family = "ordinal", approach = "gee")
  peer <- MASS::polr(factor(grade) ~ trt + factor(period) + sex, data, Hess = TRUE, control = list(reltol = 1e-14))
  slopes <- seq_along(coef(peer))
  expect_within(c(coef(marginal)[-1], vcov(marginal, "model")[-1, -1]), c(coef(peer), vcov(peer)[slopes, slopes]), 1e-5)
  expect_peer_agrees(marginal, "polr")
  expect_refused(sw_crosscheck(update(fit, correlation = "dtd")), "No other package")
})

test_that("the quasi-families have the dispersion of glm", {
  data <- with_outcomes(mixed_trial())
  marginal <- function(...) fit_small(data, ..., approach = "gee", correlation = "independence")
  fits <- list(
    marginal(of_ten ~ sex, family = quasibinomial, trials = "ten"), marginal(I(eggs / 2) ~ sex, family = quasipoisson)
  )
  peers <- list(
    glm(cbind(of_ten, 10 - of_ten) ~ trt + factor(period) + sex, quasibinomial, data, epsilon = 1e-14),
    glm(I(eggs / 2) ~ trt + factor(period) + sex, quasipoisson, data, epsilon = 1e-14)
  )
  for (k in 1:2) {
    expect_within(c(coef(fits[[k]]), vcov(fits[[k]], "model")), c(coef(peers[[k]]), vcov(peers[[k]])), 1e-7)
  }
  skip_if_not_installed("geepack")
  expect_peer_agrees(update(fits[[1]], correlation = "exch"), "geepack")
})

test_that("pseudo-likelihood equals the dense calculation, and has no likelihood", {
  data <- mixed_trial(size = 15)
  for (link in c("identity", "log")) {
    fit <- fit_small(data, event ~ 1, family = binomial(link), method = "pql", correlation = "exch")
    expect_peer_agrees(fit, "dense")
  }
  expect_true(is.na(fit$summary$AIC))
  expect_peer_agrees(fit_events(long_stay ~ 1, method = "pql", correlation = "ne"), "dense")
})

test_that("weighted fits equal glm", {
  data <- mixed_trial()
  fit <- fit_small(data, event ~ age, family = binomial, weights = "days", correlation = "independence")
  peer <- glm(event ~ trt + factor(period) + age, binomial, data, weights = days, epsilon = 1e-14)
  expect_within(coef(fit), coef(peer), 1e-7)
  expect_refused(simulate(fit), "weighted")
})

test_that("simulated ordinal outcomes are in the user's own categories", {
  data <- with_outcomes(mixed_trial())
  data$named <- factor(c("a", "b", "d", "e")[data$grade], letters[1:5], ordered = TRUE)
  data$tens <- 10 * data$grade
  draw <- function(formula) simulate(suppressMessages(fit_small(data, formula, family = "ordinal")), seed = 1)[[1]]
  named <- draw(named ~ 1)
  expect_equal(levels(named), letters[1:5])
  expect_equal(10 * match(named, c("a", "b", "d", "e")), draw(tens ~ 1))
})

test_that("a Cox model is checked against coxph, and a frailty model against glmer", {
  for (package in c("survival", "lme4")) skip_if_not_installed(package)
  data <- mixed_trial(size = 8)
  timed <- function(...) suppressMessages(fit_small(data, Surv(days, event) ~ sex, ...))
  expect_peer_agrees(timed(approach = "gee"), "coxph")
  expect_peer_agrees(timed(correlation = "exch", breaks = 12), "glmer")
})
