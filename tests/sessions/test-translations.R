# Runs the pairs of calls in docs/translating.md, so that the page cannot go stale.

library(ctwedge)
source(file.path(root, "rpkg/tests/testthat/helper-trials.R"), local = TRUE)

page <- readLines(file.path(root, "docs/translating.md"), encoding = "UTF-8")
fences <- startsWith(page, "```")
in_r <- c("", page[fences])[cumsum(fences) + 1] == "```r" & !fences
from_r <- seq_along(page) > match("## lmer", page)
calls <- as.list(parse(text = page[in_r & from_r]))
models <- as.list(parse(text = page[in_r & !from_r]))
pairs <- Map(list, theirs = calls[c(TRUE, FALSE)], ours = calls[c(FALSE, TRUE)])
peers <- vapply(pairs, function(pair) as.character(pair$theirs[[1]]), "")
trials <- list(d = mixed_trial(), cohort = mixed_trial(cohort = TRUE))
trials <- lapply(trials, function(data) cbind(data, ward = data$cluster))

trials$d <- transform(trials$d, batch = (ward - 1) %/% 4, score = findInterval(y, c(-0.3, 0.5, 1.3)))
trials$totals <- aggregate(cbind(events = event, n = 1) ~ ward + period + trt + batch, trials$d, sum)

# The page's simpler models leave some of the counts' variation out, and are warned of that.
run <- function(call, package) {
  suppressWarnings(suppressMessages(eval(call, list2env(trials, parent = asNamespace(package)))), "ctwedge_warning")
}

effects <- function(fit, coefficients) {
  table <- sw_effect(fit)
  list(table$estimate[startsWith(table$term, "effect")], coefficients[endsWith(names(coefficients), "trt")])
}

test_that("every call on the page has a test", {
  expect_equal(c(table(peers)), c(geeglm = 2, glmer = 2, glsPower = 2, lmer = 5))
})

# The numbered models of SAS and Stata, as R packages fit them. None has restricted pseudo-likelihood, so
# that is written out with dense matrices.
references <- alist(
  lme4::lmer(y ~ trt + factor(period) + age + (1 | ward), d),
  lme4::lmer(y ~ trt + factor(period) + (1 | ward / period), d),
  glmmTMB::glmmTMB(y ~ trt + factor(period) + ar1(factor(period) + 0 | ward), d, REML = TRUE),
  lme4::lmer(y ~ trt + factor(period) + (1 | ward / id), cohort),
  glmmTMB::glmmTMB(cbind(events, n - events) ~ trt + factor(period) + (1 | ward), totals, binomial),
  geepack::geeglm(event ~ trt + factor(period), binomial, d, id = ward, corstr = "exchangeable"),
  glm(event ~ trt + factor(period) + factor(ward), binomial, d),
  glmmTMB::glmmTMB(event ~ trt + factor(period) + offset(log(days)) + (1 | ward), d, binomial("cloglog")),
  glmmTMB::glmmTMB(cbind(events, n - events) ~ trt + factor(period) + (1 | ward), totals, binomial("log"),
    start = list(beta = c(-1.2, rep(0, 5)), theta = -2)
  ),
  pseudo_likelihood(totals),
  glmmTMB::glmmTMB(falls ~ trt + factor(period) + offset(log(days)) + (1 | ward), d, poisson),
  glmmTMB::glmmTMB(falls ~ trt + factor(period) + offset(log(days)) + (1 | ward), d, glmmTMB::nbinom2),
  ordinal::clmm(ordered(score) ~ trt + factor(period) + (1 | ward), data = transform(d, ward = factor(ward))),
  survival::coxph(survival::Surv(days, event) ~ trt + strata(period), d)
)

pseudo_likelihood <- function(totals) {
  x <- model.matrix(~ trt + factor(paste(batch, period)), totals)
  ward <- outer(totals$ward, totals$ward, "==")
  eta <- rep(0, nrow(totals))
  sds <- c(0.5, 0.5)
  for (step in 1:10) {
    noise <- 1 / (totals$n * plogis(eta) * plogis(-eta))
    z <- eta + (totals$events - totals$n * plogis(eta)) * noise
    solved <- function(sds) {
      precision <- solve(sds[1]^2 * ward + diag(sds[2]^2 + noise))
      information <- t(x) %*% precision %*% x
      beta <- solve(information, t(x) %*% precision %*% z)
      scaled <- precision %*% (z - x %*% beta)
      deviance <- determinant(information)$modulus - determinant(precision)$modulus + sum(z * scaled)
      list(beta = beta[, 1], eta = c(z - noise * scaled), deviance = deviance)
    }
    sds <- optim(sds, function(sds) solved(sds)$deviance, method = "BFGS", control = list(reltol = 1e-12))$par
    fit <- solved(sds)
    eta <- fit$eta
  }
  list(coefficients = fit$beta)
}

test_that("the models of SAS and Stata give what R packages give for them", {
  for (package in c("lme4", "glmmTMB", "geepack", "ordinal", "survival")) skip_if_not_installed(package)
  expect_length(models, length(references))
  scope <- list2env(c(trials, strata = survival::strata))
  for (k in seq_along(models)) {
    # The optimiser of glmmTMB warns as it tries risks above 1 under the log link.
    theirs <- suppressWarnings(suppressMessages(eval(references[[k]], scope)))
    if (inherits(theirs, "geeglm")) models[[k]]$fixed <- c(icc = unname(theirs$geese$alpha))
    expected <- if (inherits(theirs, c("glmmTMB", "merMod"))) lme4::fixef(theirs) else coef(theirs)
    if (is.list(expected)) expected <- expected$cond
    expect_equal(coef(run(models[[k]], "ctwedge"))[["effect"]], expected[["trt"]], tolerance = 1e-3, info = k)
  }
})

test_that("the calls of lmer and glmer translate", {
  skip_if_not_installed("lme4")
  for (pair in pairs[peers %in% c("lmer", "glmer")]) {
    theirs <- run(pair$theirs, "lme4")
    ours <- run(pair$ours, "ctwedge")
    # At its default tolerance, glmer stops within about 1e-3 of the optimum.
    tolerance <- if (lme4::isGLMM(theirs)) 2e-3 else 1e-4
    do.call(expect_within, c(effects(ours, lme4::fixef(theirs)), tolerance))
    expect_equal(attr(logLik(ours), "df"), attr(logLik(theirs), "df"))
  }
})

test_that("the calls of geeglm translate", {
  skip_if_not_installed("geepack")
  for (pair in pairs[peers == "geeglm"]) {
    theirs <- run(pair$theirs, "geepack")
    if (theirs$corstr == "exchangeable") pair$ours$fixed <- c(icc = unname(theirs$geese$alpha))
    ours <- run(pair$ours, "ctwedge")
    do.call(expect_within, effects(ours, coef(theirs)))
    expect_within(sw_effect(ours, "CR0")$std.error, sqrt(vcov(theirs)["trt", "trt"]))
  }
})

test_that("the calls of SteppedPower translate", {
  planned <- pairs[peers == "glsPower"]
  ours <- vapply(planned, function(pair) run(pair$ours, "ctwedge")$power, 0)
  expect_within(ours, c(0.8074, 0.8524))
  if (requireNamespace("SteppedPower", quietly = TRUE)) {
    expect_within(ours, vapply(planned, function(pair) run(pair$theirs, "SteppedPower")$power, 0))
  }
})
