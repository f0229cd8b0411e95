test_that("parameters gives the effect table of sw_effect()", {
  skip_if_not_installed("parameters")
  fit <- fit_small(mixed_trial(), event ~ age + sex, family = "binomial", effect = "exposure")
  for (vcov in c("CR3", "CR2")) {
    own <- sw_effect(fit, vcov, level = 0.9, exponentiate = TRUE)
    table <- parameters::model_parameters(fit, ci = 0.9, exponentiate = TRUE, vcov = vcov)
    columns <- c("Coefficient", "CI_low", "CI_high", "df_error", "p")
    table <- as.data.frame(table)[match(own$term, table$Parameter), columns]
    expect_equal(table, own[c("estimate", "conf.low", "conf.high", "df", "p.value")], ignore_attr = TRUE)
  }
  own <- tidy(fit)
  rows <- seq_len(nrow(own))
  expect_equal(parameters::standard_error(fit)$SE[rows], own$std.error)
  expect_equal(parameters::p_value(fit)$p[rows], own$p.value)
  expect_equal(parameters::ci(fit, vcov = vcov(fit))$CI_low, own$conf.low)
  expect_output(suppressMessages(print(parameters::model_parameters(fit))), "t\\(10\\)")
  expect_refused(parameters::model_parameters(fit, bootstrap = TRUE), "`bootstrap`")
})

test_that("modelsummary shows the same standard errors and intervals", {
  skip_if_not_installed("modelsummary")
  fit <- fit_events()
  own <- sw_effect(fit, exponentiate = TRUE)
  for (source in c("easystats", "broom")) {
    withr::local_options(modelsummary_get = source)
    expect_no_warning(
      table <- modelsummary::modelsummary(fit, "data.frame", fmt = 5, statistic = "conf.int", exponentiate = TRUE)
    )
    expected <- c(sprintf("%.5f", own$estimate), sprintf("[%.5f, %.5f]", own$conf.low, own$conf.high))
    expect_equal(table[table$term == "effect", 4], expected)
    expect_equal(table[table$term == "Num.Obs.", 4], format(nobs(fit)))
  }
})

test_that("marginaleffects gives the standardised means of sw_margins()", {
  skip_if_not_installed("marginaleffects", "0.30.0")
  data <- mixed_trial()
  cases <- list(
    list(fit_small(data, event ~ age + sex, family = "binomial", time = "time"), FALSE),
    list(fit_small(data, y ~ poly(age, 2), time = "time", trend = "linear", by = "sex"), FALSE),
    list(fit_events(approach = "gee"), "n")
  )
  for (case in cases) {
    own <- suppressWarnings(suppressMessages(sw_margins(case[[1]])))
    ask <- function(f) {
      as.data.frame(expect_no_warning(f(case[[1]], variables = "trt", wts = case[[2]], df = "residual")))
    }
    means <- ask(marginaleffects::avg_predictions)
    expect_within(c(means$estimate, means$std.error), c(own$estimate[1:2], own$std.error[1:2]), 1e-5)
    columns <- c("estimate", "std.error", "df", "p.value", "conf.low", "conf.high")
    expect_within(unlist(ask(marginaleffects::avg_comparisons)[columns]), unlist(own[3, columns]), 1e-5)
  }
  fit <- cases[[1]][[1]]
  grid <- marginaleffects::datagrid(model = fit, trt = 0:1)
  link <- marginaleffects::predictions(fit, grid, type = "link", df = "residual")
  expect_equal(diff(link$estimate), coef(fit)[["effect"]])
  expect_warning(marginaleffects::avg_comparisons(fit, variables = "trt"), class = "ctwedge_normal_intervals")
})

test_that("means for other packages average to those of sw_margins()", {
  data <- mixed_trial()
  fit <- fit_small(data, event ~ age, family = "binomial")
  risk <- function(fit, condition) mean(get_predict.sw_fit(fit, transform(data, trt = condition))$estimate)
  expect_within(c(risk(fit, 0), risk(fit, 1)), suppressWarnings(sw_margins(fit))$estimate[1:2], 1e-8)
  expect_equal(risk(set_coef.sw_fit(fit, replace(coef(fit), "effect", 0)), 1), risk(fit, 0))
})

test_that("each coefficient is given its variable, as lm() assigns them", {
  data <- transform(mixed_trial(), band = cut(days, 3))
  for (formula in list(y ~ age + band + sex, y ~ poly(age, 2) + band * sex)) {
    fit <- fit_small(data, formula)
    peer <- stats::model.matrix(formula, data)
    expect_equal(coefficient_assign(fit)[match(colnames(peer), fit$terms)], attr(peer, "assign"))
    found <- model_identify_variables.sw_fit(fit)
    type <- function(variable) unique(found$var_type[found$variable %in% variable])
    expect_equal(c(type("effect"), type("band"), type("sex")), c("continuous", "categorical", "dichotomous"))
  }
  expect_equal(type("band:sex"), "interaction")
  expect_equal(model_identify_variables.sw_fit(fit_small(data))$var_type[1:2], c("intercept", "continuous"))
})

test_that("habits from other packages are told what to write", {
  data <- mixed_trial()
  expect_refused(fit_small(data, falls ~ 1, offset = log(days)), "y ~ offset(log(days))")
  expect_refused(fit_small(data, nAGQ = 10), "Laplace")
  expect_refused(update(fit_small(data), REML = FALSE), "method = \"ml\"")
  expect_refused(fit_small(data, corelation = "ne"), "The nearest is `correlation`")
  expect_refused(fit_small(data, y ~ age + strata(sex)), "`trend_by`")
})
