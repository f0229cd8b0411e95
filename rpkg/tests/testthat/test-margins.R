ward_trial <- function(size = rep(40, 12), risk = rep(0.4, 12), odds_ratio = rep(0.5, 12), seed = 1) {
  cells <- expand.grid(period = 1:5, cluster = seq_along(size))
  cells$trt <- as.integer(cells$period > (cells$cluster - 1) %% 4 + 1)
  rows <- cells[rep(seq_len(nrow(cells)), size[cells$cluster]), ]
  withr::with_seed(seed, {
    rows$y <- rbinom(nrow(rows), 1, plogis(qlogis(risk[rows$cluster]) + rows$trt * log(odds_ratio[rows$cluster])))
    rows$days <- rlnorm(nrow(rows), 2 + 0.2 * rows$trt)
    rows$eggs <- rnbinom(nrow(rows), mu = 40, size = 0.015)
  })
  rows
}

standardised <- function(model, rows) {
  vapply(0:1, function(value) mean(predict(model, transform(rows, trt = value), type = "response")), 0)
}

test_that("under a calendar effect, only the periods with an effect count", {
  data <- ward_trial()
  fit <- fit_small(data, family = binomial, effect = "calendar", correlation = "independence")
  inner <- data[data$period %in% 2:4, ]
  expect_message(table <- sw_margins(fit), "2, 3 and 4", class = "ctwedge_margins_periods")
  expect_equal(table$estimate[1:2], standardised(glm(y ~ trt * factor(period), binomial, inner), inner))
})

test_that("sizes that go with the risk are found, and the participants' risks are theirs", {
  data <- ward_trial(rep(c(4, 40), c(4, 8)), rep(c(0.6, 0.1), c(4, 8)), rep(1, 12))
  within <- standardised(glm(y ~ trt + factor(period) + factor(cluster), binomial, data), data)
  for (approach in c("mixed", "gee")) {
    fit <- fit_small(data, family = binomial, approach = approach)
    expect_warning(table <- sw_margins(fit), "participants", class = "ctwedge_informative_size")
    expect_equal(table$population[1], "average cluster")
    expect_no_warning(table <- sw_margins(fit, population = "participants"))
    expect_within(table$estimate[1:2], within, 0.005)
  }
  each <- sapply(1:12, function(k) {
    sw_margins(fit_small(data[data$cluster != k, ], family = binomial), population = "participants")$estimate
  })
  expect_equal(table$std.error, sqrt(rowSums((each - table$estimate)^2)), tolerance = 1e-4)
  expect_refused(sw_margins(fit, "CR2", population = "participants"), "CR3 or jackknife")
})

test_that("sizes that go with the effect are found", {
  data <- ward_trial(rep(c(20, 200), each = 12), rep(c(0.4, 0.55), each = 12), rep(c(1.2, 0.3), each = 12))
  fit <- fit_small(data, family = binomial)
  expect_warning(sw_margins(fit), class = "ctwedge_informative_size")
  treated <- weighted.mean(plogis(qlogis(c(0.4, 0.55)) + log(c(1.2, 0.3))), c(20, 200))
  expect_within(sw_margins(fit, population = "participants")$estimate[2], treated, 0.015)
})

test_that("a model that misses the observed means says so, and the remedy mends it", {
  data <- ward_trial()
  fit <- suppressWarnings(fit_small(data, eggs ~ 1, family = poisson))
  expect_warning(sw_margins(fit), class = "ctwedge_calibration")
  within <- standardised(glm(eggs ~ trt + factor(period) + factor(cluster), poisson, data), data)
  expect_equal(sw_margins(fit, population = "participants")$estimate[1:2], within, tolerance = 1e-3)
  expect_no_warning(sw_margins(fit_small(data, family = binomial)))
})

test_that("a logged outcome has a ratio of geometric means, in any unit and base", {
  data <- ward_trial()
  ratio <- exp(sw_effect(fit_small(data, log(days) ~ 1))[c("estimate", "conf.low")])
  for (formula in c(log(days) ~ 1, log(24 * days) ~ 1, log10(days) ~ 1, log(days, base = 2) ~ 1)) {
    fit <- fit_small(data, formula)
    effect <- sw_effect(fit, exponentiate = TRUE)
    expect_equal(effect[names(ratio)], ratio, tolerance = 1e-6)
    expect_equal(effect$measure, "ratio of geometric means")
    expect_equal(unlist(suppressMessages(sw_margins(fit))[4, names(ratio)]), unlist(ratio), tolerance = 1e-6)
  }
  fit <- fit_small(data, 100 * log(days) ~ 1)
  expect_message(table <- sw_margins(fit), class = "ctwedge_margins_no_ratio")
  expect_true(is.na(table$estimate[4]))
  expect_error(sw_effect(fit, exponentiate = TRUE), class = "ctwedge_input_error")
})

test_that("a margin gives a one-sided test, and a verdict from the confidence interval", {
  fit <- fit_events()
  usual <- sw_effect(fit)
  margin <- exp(usual$conf.high) + 0.01
  expect_message(table <- sw_effect(fit, exponentiate = TRUE, null = margin, alternative = "less"), "ty is shown")
  expect_equal(table$p.value, pt((usual$estimate - log(margin)) / usual$std.error, 10))
  expect_equal(c(table$conf.high, table$null), c(margin - 0.01, margin))
  expect_message(table <- sw_effect(fit, null = usual$conf.low + 0.01, alternative = "greater"), "is not shown")
  expect_equal(table$verdict, "non-inferiority not shown")
  usual <- sw_margins(fit)
  table <- suppressMessages(sw_margins(fit, null = c(ratio = 1.5, difference = 0.02), alternative = "less"))
  shifts <- c(usual$estimate[3] - 0.02, log(usual$estimate[4] / 1.5) * usual$estimate[4])
  expect_equal(table$p.value[3:4], pt(shifts / usual$std.error[3:4], 10))
  expect_refused(sw_margins(fit, null = 1.2), "ratio = 1.2")
  expect_refused(sw_margins(fit, null = c(risk = 0.1)), "Name each value")
  expect_refused(sw_effect(fit, exponentiate = TRUE, null = 0), "above 0")
})

test_that("the jackknife is that of full refits, and the default for a binary cohort", {
  data <- mixed_trial(8, size = 10, cohort = TRUE)
  fit <- fit_small(data, event ~ age, family = binomial, person = "id", correlation = "exch")
  each <- t(sapply(1:8, function(k) coef(suppressMessages(update(fit, data = data[data$cluster != k, ])))))
  expect_equal(vcov(fit), cov(each) * 7^2 / 8, tolerance = 1e-3)
  expect_equal(sw_effect(fit)$vcov, "jackknife")
  expect_equal(sw_margins(fit)$vcov[1], "jackknife")
  expect_equal(suppressMessages(sw_effect(fit, vcov = "CR3"))$vcov, "CR3")
  expect_within(sw_effect(fit_cells(correlation = "ne"), "jackknife")$std.error, 0.479444)
  lone <- fit_small(mixed_trial(4), effect = "exposure")
  expect_warning(table <- sw_effect(lone, "jackknife"), class = "ctwedge_rests_on_one_cluster")
  expect_true(is.na(table$std.error[table$term == "exposure4"]))
})

test_that("a subgroup of few clusters gets a warning, which its remedy ends", {
  data <- mixed_trial(16, size = 4)
  fit <- fit_small(transform(data, kind = ifelse(cluster <= 3, "a", "b")), by = "kind")
  expect_warning(sw_effect(fit), "3 of the 16", class = "ctwedge_few_clusters_in_group")
  expect_no_warning(sw_effect(fit, df = "satterthwaite"))
  expect_no_warning(sw_effect(fit_small(transform(data, kind = cluster <= 7), by = "kind")))
})

test_that("mice pools standardised risks", {
  skip_if_not_installed("mice")
  each <- lapply(1:3, function(seed) sw_margins(fit_small(ward_trial(rep(8, 12), seed = seed), family = binomial)))
  pooled <- mice::pool(each)$pooled
  estimates <- sapply(each, `[[`, "estimate")
  expect_equal(pooled$estimate, rowMeans(estimates))
  expect_equal(pooled$t, rowMeans(sapply(each, `[[`, "std.error")^2) + 4 / 3 * apply(estimates, 1, var))
  expect_equal(pooled$dfcom[1], 10)
})

test_that("a count's ICC says which exposure it refers to", {
  data <- transform(mixed_trial(), one = 1)
  own <- suppressWarnings(fit_small(data, falls ~ 1, family = poisson, correlation = "exch"))$summary$icc
  totals <- aggregate(cbind(falls, one) ~ cluster + period + trt, data, sum)
  fit <- suppressWarnings(fit_small(totals, falls ~ 1, family = poisson, exposure = "one", correlation = "exch"))
  expect_warning(suppressMessages(sw_icc(fit)), paste("about", signif(own, 2)))
})

test_that("Kenward and Roger's tests equal pbkrtest's", {
  for (package in c("lme4", "pbkrtest")) skip_if_not_installed(package)
  data <- mixed_trial(8, size = 5)[-(1:3), ]
  fit <- fit_small(data, correlation = "ne", effect = "exposure")
  peer <- lme4::lmer(y ~ factor(since) + factor(period) + (1 | cluster) + (1 | cluster:period), data)
  test <- function(weights) pbkrtest::KRmodcomp(peer, cbind(0, weights, 0, 0, 0, 0))$stats
  average <- sw_effect(fit, "KR")[5, ]
  expected <- test(matrix(0.25, 1, 4))
  expect_equal(c(average$df, average$p.value), c(expected$ddf, expected$p.value), tolerance = 1e-3)
  joint <- sw_constancy(fit, "KR")
  expected <- test(cbind(-1, diag(3)))
  expect_equal(c(joint$statistic, joint$den.df), c(expected$Fstat, expected$ddf), tolerance = 1e-3)
  expect_refused(sw_effect(suppressMessages(update(fit, method = "ml")), "KR"), "'reml'")
  expect_refused(sw_effect(fit_events(approach = "gee"), "KR"), "mixed models")
})

test_that("the advice for a test of interaction leads to a test of the interaction alone", {
  data <- transform(mixed_trial(size = 4), kind = ifelse(cluster %in% c(1, 4), "rural", "urban"))
  fit <- fit_small(data, by = "kind", method = "ml")
  expect_match(capture_warnings(sw_interaction(fit)), "'kind' as its 'trend_by'", all = FALSE)
  expect_no_match(capture_warnings(sw_effect(fit)), "satterthwaite")
  expect_warning(anova(fit_small(data, y ~ kind, method = "ml"), fit), class = "ctwedge_test_of_several_parts")
  expect_no_warning(table <- anova(fit_small(data, trend_by = "kind", method = "ml"), fit))
  expect_equal(table$df[2], 1)
})

test_that("a margin on the wrong scale is doubted or refused", {
  test <- function(fit, ...) suppressMessages(sw_effect(fit, alternative = "less", ...))
  expect_warning(test(fit_events(), null = 1.2), "exponentiate", class = "ctwedge_null_looks_like_ratio")
  expect_no_warning(test(fit_events(), null = log(1.2)))
  expect_no_warning(test(fit_events(), null = 2.5, exponentiate = TRUE))
  expect_refused(test(fit_events(link = "identity", approach = "gee"), null = 1.2), "risk difference is 1.2")
  expect_refused(test(fit_small(ward_trial()), null = 5), "5 percentage points")
  expect_no_warning(test(fit_cells(), null = 5))
})
