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

test_that("the complementary log-log link in continuous time gives no participant a random effect of their own", {
  scenario <- sw_scenario(
    sw_design(12, 5), size = 8, link = "cloglog", risks = c(0.1, 0.3), cluster_sd = 0.3, cac = 0.8, correlation = "ctd"
  )
  ratios <- vapply(1:10, function(seed) {
    data <- sw_simulate(scenario, seed)
    fit <- function(...) suppressWarnings(fit_small(data, time = "time", family = binomial("cloglog"), ...))
    coef(fit(correlation = "ctd"))[["effect"]] / coef(fit(correlation = "exch"))[["effect"]]
  }, 0)
  # Without a limit on the decay, the median was 1.2.
  expect_lt(stats::median(ratios), 1.06)
})
