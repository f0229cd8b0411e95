graded <- function(data) {
  data$grade <- cut(data$y, c(-Inf, 0, 1, 2, Inf), c("none", "mild", "moderate", "severe"), ordered_result = TRUE)
  data
}

test_that("each category's standardised probability and its standard error are polr's", {
  skip_if_not_installed("MASS")
  data <- graded(mixed_trial())
  fit <- fit_small(data, grade ~ age, correlation = "independence")
  peer <- MASS::polr(grade ~ trt + factor(period) + scale(age), data, Hess = TRUE, control = list(reltol = 1e-14))
  treated <- function(values) {
    peer$coefficients[] <- values[1:6]
    peer$zeta[] <- values[7:9]
    colMeans(predict(peer, transform(data, trt = 1), type = "probs"))
  }
  at <- c(coef(peer), peer$zeta)
  slopes <- sapply(1:9, function(k) (treated(at + 1e-5 * (1:9 == k)) - treated(at - 1e-5 * (1:9 == k))) / 2e-5)
  table <- sw_margins(fit, "model")
  rows <- table[table$term == "treated", ]
  expect_equal(rows$category, levels(data$grade))
  expect_within(rows$estimate, treated(at), 1e-5)
  expect_within(rows$std.error, sqrt(diag(slopes %*% vcov(peer) %*% t(slopes))), 1e-5)
  expect_equal(predict(fit, data[1:5, ], type = "probs"), predict(peer, data[1:5, ], type = "probs"), tolerance = 1e-4)
  expect_equal(predict(fit, data, type = "response"), predict(fit, type = "response"))
  expect_refused(sw_margins(fit, null = 0.1), "every category")
})

test_that("an ordinal mixed model has probabilities for either population, and simulates its own categories", {
  data <- graded(mixed_trial())
  fit <- fit_small(data, grade ~ 1, correlation = "ne")
  table <- sw_margins(fit, c("CR3", "jackknife"))
  expect_equal(sum(table$estimate[table$term == "control"]), 2)
  expect_equal(table$std.error[table$vcov == "CR3"], table$std.error[table$vcov == "jackknife"], tolerance = 0.2)
  own <- sw_margins(fit, population = "participants")
  expect_within(own$estimate[own$term == "treated"], subset(table, term == "treated" & vcov == "CR3")$estimate, 0.03)
  drawn <- simulate(fit, 20, seed = 1)
  expect_equal(levels(drawn[[1]]), levels(data$grade))
  expect_within(c(proportions(table(unlist(drawn)))), c(proportions(table(data$grade))), 0.05)
  expect_equal(suppressMessages(sw_icc(fit))$parameter, c("icc", "cac"))
  expect_no_match(capture_messages(sw_icc(fit)), "REML")
  residuals <- plot(fit, "residuals")$data
  expect_equal(sd(residuals$residual[residuals$quantiles]), 1, tolerance = 0.2)
})

test_that("the check of proportional odds has each cut point's logistic regression, and finds a departure", {
  data <- graded(mixed_trial())
  table <- suppressMessages(sw_proportional_odds(fit_small(data, grade ~ age)))
  binary <- fit_small(data, I(grade > "mild") ~ age, family = binomial, correlation = "independence")
  columns <- c("estimate", "std.error", "conf.low")
  expect_equal(table[2, columns], sw_effect(binary, exponentiate = TRUE)[columns], ignore_attr = TRUE)
  data <- graded(mixed_trial(24, size = 20))
  data$grade[data$trt == 1 & data$grade == "mild" & data$age > 55] <- "none"
  expect_message(table <- sw_proportional_odds(fit_small(data, grade ~ 1)), "is then an average")
  expect_equal(unlist(attr(table, "test")[c("num.df", "den.df")]), c(2, 21), ignore_attr = TRUE)
  expect_refused(sw_proportional_odds(binary), "'ordinal'")
})

test_that("a negative binomial fit has theta, quantile residuals, rates and a test against Poisson", {
  data <- mixed_trial()
  data$falls <- withr::with_seed(1, rnbinom(nrow(data), mu = data$days * exp(0.2 * data$trt - 1), size = 1))
  fit <- fit_small(data, falls ~ 1, family = "negbin", exposure = "days", correlation = "exch")
  theta <- suppressMessages(sw_icc(fit))
  theta <- theta[theta$parameter == "theta", ]
  expect_true(theta$conf.low < 1 && 1 < theta$conf.high)
  expect_no_warning(table <- sw_margins(fit))
  expect_equal(table$estimate[1:2], exp(c(-1, -0.8)), tolerance = 0.15)
  residuals <- plot(fit, "residuals")$data
  expect_equal(sd(residuals$residual[residuals$quantiles]), 1, tolerance = 0.1)
  poisson <- suppressWarnings(suppressMessages(update(fit, family = "poisson")))
  expect_equal(suppressMessages(anova(poisson, fit))$statistic[2], deviance(poisson) - deviance(fit))
  expect_refused(anova(fit_events(), fit_events(family = binomial("probit"), effect = "exposure")), "links")
})

test_that("an ordinal term that rests on one cluster has no CR3, whichever way the categories run", {
  data <- mixed_trial(clusters = 4, periods = 5, size = 30)
  for (sign in c(1, -1)) {
    data$grade <- cut(sign * data$y, sign * c(-Inf, 0, 0.7, 1.5, Inf), labels = 1:4, ordered_result = TRUE)
    fit <- suppressWarnings(fit_small(data, grade ~ 1, family = "ordinal", effect = "exposure", correlation = "exch"))
    expect_warning(effects <- sw_effect(fit), class = "ctwedge_rests_on_one_cluster")
    expect_equal(effects$term[is.na(effects$std.error)], c("exposure4", "average"))
  }
})
