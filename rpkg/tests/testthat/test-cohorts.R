test_that("cohorts with missed visits equal lmer with clubSandwich", {
  for (package in c("lmerTest", "clubSandwich")) skip_if_not_installed(package)
  data <- mixed_trial(cohort = TRUE, size = 8)
  fit <- fit_small(data, y ~ age, person = "id", correlation = "ne")
  peer <- lme4::lmer(y ~ trt + factor(period) + age + (1 | cluster) + (1 | cluster:period) + (1 | cluster:id), data)
  expect_within(c(coef(fit), logLik(fit)), c(lme4::fixef(peer), logLik(peer)))
  for (type in c("CR0", "CR2", "CR3")) {
    test <- clubSandwich::coef_test(peer, type, cluster = data$cluster)
    table <- tidy(fit, type, df = "satterthwaite")
    expect_within(c(table$std.error / test$SE, table$df / test$df_Satt), rep(1, 14))
  }
  variance <- c(lme4::VarCorr(peer)$`cluster:id`, sigma(peer)^2)
  icc <- sw_icc(fit)
  expect_within(icc$estimate[icc$parameter == "iac"], variance[1] / sum(variance))
  expect_output(print(fit), "IAC")
  random <- fit_small(data, person = "id", correlation = "exch", random_intervention = "independent")
  expect_peer_agrees(random, "lmerTest", c("model", "CR2", "CR3"))
})

test_that("cohorts equal glmmTMB under decay and for binary outcomes, and geepack under GEE", {
  for (package in c("glmmTMB", "geepack")) skip_if_not_installed(package)
  data <- mixed_trial(cohort = TRUE, size = 16)
  fit <- fit_small(data, event ~ 1, person = "id", family = binomial)
  peer <- glmmTMB::glmmTMB(
    event ~ trt + factor(period) + ar1(factor(period) + 0 | cluster) + (1 | cluster:id), data, binomial
  )
  expect_within(c(coef(fit), logLik(fit)), c(glmmTMB::fixef(peer)$cond, logLik(peer)))
  expect_peer_agrees(fit_small(data, person = "id"), "glmmTMB")
  expect_peer_agrees(fit_small(data, person = "id", time = "time", correlation = "ctd"), "glmmTMB")
  expect_peer_agrees(fit_small(data, event ~ 1, person = "id", family = binomial, approach = "gee"), "geepack")
})

test_that("subgroups equal lmer with the interactions written out", {
  for (package in c("lme4", "clubSandwich")) skip_if_not_installed(package)
  data <- mixed_trial(size = 10)
  data$band <- cut(data$age, c(0, 55, 65, Inf), c("young", "a: b", "old"))
  for (shared in c(FALSE, TRUE)) {
    fit <- fit_small(data, by = "band", correlation = "exch", shared_trend = shared)
    trend <- if (shared) "band + factor(period)" else "band * factor(period)"
    peer <- lme4::lmer(reformulate(c(trend, "band:trt", "(1 | cluster)"), "y"), data)
    weights <- t(vapply(paste0("band", levels(data$band), ":trt"), `==`, lme4::fixef(peer), names(lme4::fixef(peer))))
    weights <- rbind(weights, sweep(weights[-1, ], 2, weights[1, ]))
    variance <- clubSandwich::vcovCR(peer, type = "CR3")
    table <- sw_effect(fit)
    expect_equal(table$term, c(paste0("effect:", levels(data$band)), "difference:a: b", "difference:old"))
    expect_within(table$estimate, weights %*% lme4::fixef(peer))
    expect_within(table$std.error, sqrt(diag(weights %*% variance %*% t(weights))))
    test <- clubSandwich::Wald_test(peer, weights[4:5, ], variance, test = "HTZ")
    expect_within(unlist(sw_interaction(fit)[c("statistic", "den.df")]), c(test$Fstat, test$df_denom))
  }
  expect_equal(as.character(plot(fit)$data$name), levels(data$band))
  expect_draws(plot(fit))
  expect_draws(plot(fit_small(data, by = "sex", effect = "exposure")))
  expect_output(print(fit), "Test of interaction with band")
})

test_that("a subset keeps the whole trial's periods and exposure times", {
  data <- mixed_trial(size = 6)
  data$start <- 2 + (data$cluster - 1) %% 4
  later <- fit_small(data, effect = "exposure", subset = since != 1)
  expect_equal(sw_effect(later)$term, c(paste0("exposure", 2:4), "average"))
  expect_same_fit(later, fit_small(data[data$since != 1, ], effect = "exposure", start = "start"))
  expect_equal(is.na(fitted(later)), data$since == 1)
  expect_refused(fit_small(data, subset = age > 200), "leaves no rows")
})

test_that("an exposure spline equals lmer with ns() over the distinct exposure times", {
  for (package in c("lmerTest", "clubSandwich")) skip_if_not_installed(package)
  data <- mixed_trial(14, 8, 4)
  basis <- cbind(1, splines::ns(1:7, df = 3))
  data$curve <- rbind(0, basis)[data$since + 1, ]
  fit <- fit_small(data, effect = "exposure-spline3", correlation = "ne")
  peer <- lme4::lmer(y ~ curve + factor(period) + (1 | cluster) + (1 | cluster:period), data)
  weights <- rbind(basis, colMeans(basis))
  table <- sw_effect(fit)
  expect_equal(table$term, c(paste0("exposure", 1:7), "average"))
  expect_within(table$estimate, weights %*% lme4::fixef(peer)[2:5])
  variance <- clubSandwich::vcovCR(peer, data$cluster, "CR3")[2:5, 2:5]
  expect_within(table$std.error, sqrt(diag(weights %*% variance %*% t(weights))))
  expect_equal(sw_effect(fit, contrast = c(exposure7 = 1, exposure1 = -1))$estimate, diff(table$estimate[c(1, 7)]))
  expect_peer_agrees(fit, "lmerTest")
  expect_s3_class(plot(fit)$layers[[1]]$geom, "GeomRibbon")
  expect_draws(plot(fit))
})
