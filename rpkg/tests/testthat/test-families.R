test_that("a binary outcome gives one fit however it is held", {
  data <- mixed_trial()
  binary <- function(rows, formula, ...) fit_small(rows, formula, correlation = "ne", ...)
  data$status <- c("alive", "dead")[data$event + 1]
  data$n <- 1
  cells <- aggregate(cbind(event, n) ~ cluster + period + trt, data, sum)
  for (approach in c("mixed", "gee")) {
    fits <- list(
      binary(data, event ~ 1, family = "binomial", approach = approach),
      binary(data, event == 1 ~ 1, family = binomial, approach = approach),
      binary(data, status ~ 1, family = binomial(), approach = approach, event = "dead"),
      binary(cells, cbind(event, n - event) ~ 1, family = binomial, approach = approach),
      binary(cells, event ~ 1, family = binomial, approach = approach, trials = "n")
    )
    for (fit in fits[-1]) expect_equal(sw_effect(fit), sw_effect(fits[[1]]), tolerance = 1e-5)
  }
  expect_output(print(fits[[3]]), "status = dead")
  expect_same_fit(
    fit_small(data, falls ~ offset(log(days)), family = poisson),
    fit_small(data, falls ~ 1, family = poisson, exposure = "days")
  )
})

test_that("every table, print and plot says what it holds", {
  mixed <- fit_events()
  gee <- fit_events(family = binomial("log"), approach = "gee")
  expect_equal(sw_effect(mixed)$measure, "conditional log odds ratio")
  expect_equal(sw_effect(gee, exponentiate = TRUE)$measure, "marginal risk ratio")
  expect_equal(tidy(mixed)$measure[1:2], c("conditional log odds", "conditional log odds ratio"))
  expect_equal(sw_influence(gee)$measure[1], "marginal log risk ratio")
  expect_output(print(mixed), "Conditional odds ratio")
  expect_output(print(suppressMessages(summary(gee))), "Marginal risk ratio")
  expect_match(plot(mixed)$labels$x, "Conditional odds ratio")
  expect_draws(plot(fit_events(effect = "exposure")))
  link <- sw_effect(mixed, c("CR3", "model"))
  ratio <- sw_effect(mixed, c("CR3", "model"), exponentiate = TRUE)
  limits <- c("estimate", "conf.low", "conf.high")
  expect_equal(ratio[limits], exp(link[limits]))
  expect_equal(ratio[c("std.error", "p.value")], link[c("std.error", "p.value")])
  expect_identical(ratio, sw_effect(mixed, c("CR3", "model"), "clusters", exponentiate = TRUE))
  test <- function(...) sw_randomise(fit_events(correlation = "exch"), "hospital", 49, seed = 1, threads = 1, ...)
  expect_equal(test(exponentiate = TRUE)[limits], exp(test()[limits]))
  expect_setequal(suppressMessages(sw_icc(mixed))$parameter, c("icc", "cac", "icc_link", "cac_link"))
})

test_that("what has no meaning for a model is refused", {
  gee <- fit_events(approach = "gee")
  for (generic in c(logLik, AIC, BIC, deviance)) expect_refused(generic(gee), "no likelihood")
  expect_refused(fit_events(family = binomial("identity")), "sw_margins")
  expect_refused(fit_events(approach = "gee", method = "ml"), "no likelihood")
  expect_refused(sw_interaction(gee), "'by'")
  expect_refused(sw_crosscheck(fit_events(fixed = c(icc = 0.01))), "`fixed`")
  expect_refused(sw_crosscheck(gee, "MBN"), "no 'MBN'")
})

test_that("margins are the standardised risks, with the delta method's errors", {
  data <- mixed_trial()
  fit <- fit_small(data, event ~ age, family = binomial, approach = "gee")
  x <- model.matrix(~ trt + factor(period) + age, data)
  under <- function(trt) {
    x[, "trt"] <- trt
    risk <- plogis(drop(x %*% coef(fit)))
    list(risk = mean(risk), slope = colMeans(x * risk * (1 - risk)))
  }
  control <- under(0)
  treated <- under(1)
  table <- sw_margins(fit)
  expect_equal(table$term, c("control", "treated", "difference", "ratio"))
  expect_equal(table$estimate, c(control$risk, treated$risk, treated$risk - control$risk, treated$risk / control$risk))
  slope <- treated$slope - control$slope
  expect_equal(table$std.error[3], sqrt(drop(slope %*% vcov(fit) %*% slope)), tolerance = 1e-6)
  expect_equal(table$measure[3:4], c("marginal risk difference", "marginal risk ratio"))
})

test_that("mixed models equal glmer and glmmTMB", {
  for (package in c("lme4", "glmmTMB", "clubSandwich")) skip_if_not_installed(package)
  data <- mixed_trial(size = 15)
  fit <- fit_small(data, event ~ age, family = binomial, time = "time", correlation = "ctd")
  data$moment <- glmmTMB::numFactor(data$time)
  peer <- glmmTMB::glmmTMB(event ~ trt + factor(period) + age + ou(moment + 0 | cluster), data, binomial)
  expect_within(c(coef(fit), logLik(fit)), c(glmmTMB::fixef(peer)$cond, logLik(peer)))
  expect_within(residuals(fit, "pearson"), residuals(peer, "pearson"), 1e-3)
  expect_peer_agrees(fit, "glmmTMB")
  expect_peer_agrees(fit_small(data, event ~ age, family = binomial, correlation = "independence"), "glm")
  expect_peer_agrees(fit_events(long_stay ~ 1, correlation = "ne"), "glmer")
  expect_peer_agrees(fit_small(data, falls ~ offset(log(days)), family = poisson, method = "reml"), "glmmTMB")
})

test_that("with no events in a period, the fit and its check are those of the limit", {
  skip_if_not_installed("lme4")
  data <- mixed_trial()
  data$event[data$period == 1] <- 0
  expect_warning(fit <- fit_small(data, event ~ 1, family = binomial, correlation = "exch"), "period 1")
  later <- fit_small(data, event ~ 1, family = binomial, correlation = "exch", subset = period > 1)
  expect_equal(sw_effect(fit), sw_effect(later), tolerance = 1e-5)
  expect_peer_agrees(fit, "glmer")
})

test_that("GEE equals geepack given the same working correlation", {
  skip_if_not_installed("geepack")
  data <- mixed_trial()
  fixed <- c(icc = 0.1, cac = 0.6)
  fit <- fit_small(data, event ~ age, "time", family = binomial, approach = "gee", correlation = "ctd", fixed = fixed)
  pairs <- unlist(lapply(split(data$time, data$cluster), function(time) 0.1 * 0.6^c(dist(time))))
  peer <- geepack::geeglm(
    event ~ trt + factor(period) + age, binomial, data, id = cluster, corstr = "fixed", zcor = pairs,
    control = geepack::geese.control(1e-10)
  )
  expect_within(c(coef(fit), vcov(fit, "CR0")), c(coef(peer), vcov(peer)), 1e-6)
  gee <- function(...) expect_peer_agrees(fit_small(data, ..., approach = "gee"), "geepack")
  gee(event ~ 1, family = binomial("log"), correlation = "ne")
  gee(event ~ sex, family = binomial("identity"), correlation = "exch")
  gee(falls ~ offset(log(days)), family = poisson, random_intervention = "independent")
  expect_peer_agrees(fit_events(long_stay ~ 1, approach = "gee"), "geepack")
})

test_that("FG and MBN equal their formulas", {
  data <- mixed_trial(24, size = 4)
  fit <- fit_small(data, event ~ age, family = binomial, approach = "gee", correlation = "exch")
  x <- model.matrix(~ trt + factor(period) + age, data)
  risk <- plogis(drop(x %*% coef(fit)))
  variance <- setNames(fit$components$estimate, fit$components$component)
  parts <- lapply(split(seq_along(risk), data$cluster), function(rows) {
    root <- sqrt(risk * (1 - risk))[rows]
    solved <- solve(diag(variance[["residual"]], length(rows)) + variance[["cluster"]], x[rows, ] * root)
    list(b = crossprod(x[rows, ] * root, solved), u = drop(crossprod(solved, (data$event - risk)[rows] / root)))
  })
  m <- solve(Reduce(`+`, lapply(parts, `[[`, "b")))
  meat <- function(scale) Reduce(`+`, lapply(parts, function(part) tcrossprod(scale(part) * part$u)))
  fg <- m %*% meat(function(part) (1 - pmin(0.75, diag(part$b %*% m)))^-0.5) %*% m
  o <- meat(function(part) 1)
  p <- ncol(x)
  mbn <- (nrow(x) - 1) / (nrow(x) - p) * 24 / 23 * m %*% o %*% m + p / (24 - p) * max(1, sum(diag(o %*% m)) / p) * m
  expect_equal(vcov(fit, "FG"), fg, tolerance = 1e-6, ignore_attr = TRUE)
  expect_equal(vcov(fit, "MBN"), mbn, tolerance = 1e-6, ignore_attr = TRUE)
})

test_that("only a fit that uses something new has format 2", {
  data <- mixed_trial(cohort = TRUE)
  format <- function(...) suppressWarnings(fit_small(data, ...))$format
  expect_identical(format(y ~ age, family = gaussian(), approach = "mixed", effect = "exposure"), 1L)
  expect_identical(
    c(
      format(event ~ 1, family = binomial), format(approach = "gee"), format(person = "id"), format(by = "sex"),
      format(subset = age > 50), format(fixed = c(cac = 0.5)), format(effect = "exposure-spline2")
    ),
    rep(2L, 7)
  )
})
