test_that("tidy() takes broom.mixed's arguments, and gives its figures", {
  for (package in c("lme4", "broom.mixed")) skip_if_not_installed(package)
  events <- read.csv(sw_example("events"))
  fit <- fit_events(long_stay ~ 1, correlation = "ne")
  peer <- lme4::glmer(
    cbind(long_stay, n - long_stay) ~ trt + factor(period) + (1 | ward) + (1 | ward:period), events, binomial
  )
  ours <- tidy(fit, effects = c("fixed", "ran_pars"), exponentiate = TRUE)
  theirs <- broom.mixed::tidy(peer, exponentiate = TRUE)
  expect_equal(ours$effect, theirs$effect)
  expect_within(ours$estimate, theirs$estimate[c(1:10, 12, 11)], 1e-3)
  expect_equal(ours$std.error[1:10], tidy(fit)$std.error * exp(coef(fit)), ignore_attr = TRUE)
  expect_false("conf.low" %in% names(tidy(fit, conf.int = FALSE)))
  expect_equal(nrow(tidy(fit, effects = "ran_vals")), 84)
  expect_refused(tidy(fit, effects = "random"), "ran_pars")
  expect_refused(tidy(fit, conf.method = "profile"), "`conf.method`")
  expect_refused(glance(fit, 1), "Unknown argument")
})

test_that("mice pools by Rubin's rules, with the clusters less 2 as complete degrees of freedom", {
  skip_if_not_installed("mice")
  data <- mixed_trial(size = 6)[c("cluster", "period", "trt", "age", "y")]
  data$y[seq(5, 360, by = 7)] <- NA
  imputed <- mice::mice(data, m = 4, maxit = 1, seed = 1, printFlag = FALSE)
  fits <- with(imputed, sw_fit(y ~ age, cluster = "cluster", treatment = "trt", period = "period", effect = "exposure"))
  each <- lapply(1:4, function(k) sw_effect(fit_small(mice::complete(imputed, k), y ~ age, effect = "exposure")))
  estimates <- sapply(each, `[[`, "estimate")
  between <- (1 + 1 / 4) * apply(estimates, 1, var)
  total <- rowMeans(sapply(each, `[[`, "std.error")^2) + between
  share <- between / total
  df <- 1 / (share^2 / 3 + 1 / (11 / 13 * 10 * (1 - share)))
  pooled <- summary(mice::pool(fits))
  pooled <- pooled[match(each[[1]]$term, pooled$term), ]
  expect_equal(c(pooled$estimate, pooled$std.error, pooled$df), c(rowMeans(estimates), sqrt(total), df))
  expect_equal(df.residual(fits$analyses[[1]]), 10)
})
