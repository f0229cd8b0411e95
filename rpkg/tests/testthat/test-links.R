test_that("the probit link equals glmmTMB and geepack", {
  for (package in c("glmmTMB", "geepack")) skip_if_not_installed(package)
  data <- mixed_trial()
  fit <- fit_small(data, event ~ age, family = binomial("probit"), correlation = "ne")
  peer <- glmmTMB::glmmTMB(event ~ trt + factor(period) + age + (1 | cluster / period), data, binomial("probit"))
  expect_within(c(coef(fit), logLik(fit)), c(glmmTMB::fixef(peer)$cond, logLik(peer)))
  expect_peer_agrees(fit, "glmmTMB")
  expect_peer_agrees(update(fit, approach = "gee"), "geepack")
  expect_equal(sw_effect(fit)$measure, "conditional probit difference")
  expect_refused(sw_effect(fit, exponentiate = TRUE), "exponentiate")
})

test_that("the cloglog link gives a hazard ratio, with a time at risk", {
  for (package in c("glmmTMB", "geepack")) skip_if_not_installed(package)
  data <- mixed_trial()
  fit <- fit_small(data, event ~ age, family = binomial("cloglog"), exposure = "days", correlation = "exch")
  peer <- glmmTMB::glmmTMB(
    event ~ trt + factor(period) + age + offset(log(days)) + (1 | cluster), data, binomial("cloglog")
  )
  expect_within(c(coef(fit), logLik(fit)), c(glmmTMB::fixef(peer)$cond, logLik(peer)))
  expect_equal(sw_effect(fit, exponentiate = TRUE)$measure, "conditional hazard ratio")
  expect_peer_agrees(update(fit, approach = "gee", correlation = "dtd"), "geepack")
  cohort <- mixed_trial(size = 8, cohort = TRUE)
  fit <- fit_small(cohort, event ~ 1, family = binomial("cloglog"), person = "id", correlation = "exch")
  peer <- glmmTMB::glmmTMB(event ~ trt + factor(period) + (1 | cluster / id), cohort, binomial("cloglog"))
  expect_within(c(coef(fit), logLik(fit)), c(glmmTMB::fixef(peer)$cond, logLik(peer)))
})

test_that("a mixed model takes the log link, as glmmTMB does", {
  skip_if_not_installed("glmmTMB")
  fit <- fit_events(long_stay ~ 1, family = binomial("log"), correlation = "ne")
  suppressWarnings(expect_peer_agrees(fit, "glmmTMB"))
  expect_equal(sw_effect(fit, exponentiate = TRUE)$measure, "conditional risk ratio")
})
