test_that("update() of a fit made in a function keeps its rows and options", {
  data <- small_trial()
  structure <- "exch"
  k <- 3
  make <- function(data, structure, k) {
    sw_fit(y ~ poly(age, k), data, "cluster", "trt", "period", correlation = structure, subset = age > 40 + k)
  }
  women <- data[data$sex == "f", ]
  fit <- suppressMessages(make(women, "ne", 2))
  again <- function(...) suppressMessages(suppressWarnings(update(fit, ...)))
  direct <- function(rows, formula = y ~ poly(age, 2), ...) {
    fit_small(rows, formula, correlation = "ne", subset = age > 42, ...)
  }
  expect_warning(suppressMessages(update(fit, method = "ml")), "give data = data")
  expect_same_fit(again(method = "ml"), direct(women, method = "ml"))
  expect_same_fit(again(. ~ 1), direct(women, y ~ 1))
  expect_same_fit(again(treated = 1), direct(women, treated = 1))
  expect_same_fit(again(data = data), direct(data))
  expect_equal(nobs(again(subset = NULL)), nrow(women))
  expect_equal(nobs(again(subset = age > 60)), sum(women$age > 60))
  expect_refused(again(. ~ . + time), "column 'time'")
  expect_refused(again(corelation = "ne"), "`corelation`")
  expect_refused(again("ne"), "formula")
})

test_that("update() finds further columns in data that give the same fit", {
  data <- small_trial()
  fit <- sw_fit(y ~ 1, data, "cluster", "trt", "period")
  expect_named(fit$data, c("cluster", "period", "trt", "y"))
  expect_same_fit(update(fit, . ~ . + age), fit_small(data, y ~ age))
  expect_same_fit(update(fit, time = "time", correlation = "ctd"), fit_small(data, time = "time", correlation = "ctd"))
  expect_equal(update(fit, correlation = "ne", evaluate = FALSE)$correlation, "ne")
  expect_same_fit(update(fit, by = NULL), fit)
  dotted <- fit_small(data[names(data) != "time"], y ~ .)
  expect_same_fit(suppressWarnings(update(dotted, . ~ . - sex)), fit_small(data, y ~ age))
})

test_that("a new family brings its own link and method", {
  fit <- fit_small(mixed_trial(), event ~ 1, correlation = "exch")
  shown <- function(fit) unlist(fit$summary[c("family", "link", "approach", "method")], use.names = FALSE)
  mixed <- suppressMessages(update(fit, family = binomial))
  expect_equal(shown(mixed), c("binomial", "logit", "mixed", "ml"))
  gee <- suppressMessages(update(mixed, approach = "gee", link = "log"))
  expect_equal(shown(gee), c("binomial", "log", "gee", "reml"))
  expect_equal(shown(suppressMessages(update(gee, family = gaussian()))), c("gaussian", "identity", "gee", "reml"))
})

test_that("a subset that is passed on is read where it was written", {
  data <- small_trial()
  least <- 100
  older <- function(least) fit_small(data, subset = age >= least)
  expect_equal(nobs(older(55)), sum(data$age >= 55))
})

test_that("strata are named by their columns, in a fit that has outlived its data", {
  fit <- unserialize(serialize(fit_cells(correlation = "exch"), NULL))
  test <- function(strata) sw_randomise(fit, strata, 49, FALSE, seed = 1, threads = 1)
  expect_identical(test("hospital"), test(read.csv(sw_example("disinvestment"))$hospital))
  expect_identical(test(c("hospital", "hospital")), test("hospital"))
  expect_refused(test("hospitl"), "'hospitl'")
})

test_that("R's defaults are those of the core", {
  options <- model_catalogue()$options
  usual <- Filter(Negate(is.null), lapply(options, `[[`, "default"))
  own <- c(formals(sw_fit), formals(sw_effect))[names(options)]
  expect_equal(lapply(Filter(Negate(is.null), own), tolower), lapply(usual, tolower))
  data <- small_trial()
  for (name in options$correlation$values) {
    expect_equal(fit_small(data, time = "time", correlation = name)$summary$correlation, name)
  }
})

test_that("what a hurried user may mean is noticed", {
  data <- small_trial()
  fit <- fit_small(data)
  expect_refused(sw_fit(y ~ 1, data, ward, "trt", "period"), "cluster = \"ward\"")
  expect_refused(sw_fit(data, y ~ 1), "formula comes first")
  expect_refused(fit_small(data, fixed = ~age), "Covariates go in the formula")
  expect_refused(fit_small(data, fixed = 0.05), "each named once")
  expect_refused(fit_small(data, family = quasipoisson), "approach = \"gee\"")
  expect_refused(fit_small(data, family = binomial("log"), link = "identity"), "link once")
  expect_refused(fit_small(data, family = gaussian("log")), "does not take the link")
  expect_refused(fit_small(data, shared_trend = TRUE), "'by'")
  expect_warning(sw_effect(fit, level = 0.05), "give 0.95")
  expect_refused(confint(fit, 0.9), "`level`")
  expect_refused(sw_effect(fit, contrast = "effect"), "weights")
  expect_refused(sw_effect(fit, exponentiate = TRUE), "identity link")
  expect_refused(plot(fit, colour = "red"), "`colour`")
  expect_warning(vcov(fit_small(data[data$cluster != 2, ], effect = "exposure")), "cluster '1'")
})

test_that("anova() refuses comparisons that mean nothing", {
  data <- mixed_trial(8, size = 6)
  data$half <- ceiling(data$time * 2)
  data$later <- data$period - 1 + (data$time %% 1)^2
  small <- fit_small(data, correlation = "ne")
  halves <- suppressWarnings(sw_fit(y ~ age, data, "cluster", "trt", "half", correlation = "ne"))
  expect_refused(anova(small, halves), "period")
  decay <- function(...) fit_small(data, ..., correlation = "ctd")
  expect_refused(anova(decay(time = "time"), decay(y ~ age, time = "later")), "time")
  expect_refused(anova(small, fit_small(data, y ~ age, correlation = "ne", subset = age > 50)), "different data")
  expect_refused(anova(small, fit_small(data, y ~ age, correlation = "dtd")), "not nested")
  expect_refused(anova(fit_small(data, event ~ 1), fit_small(data, event ~ age, family = binomial)), "famil")
  expect_refused(anova(small, fit_small(data, y ~ age, correlation = "ne", approach = "gee")), "sw_constancy")
  rate <- fit_small(data, falls ~ age + offset(log(days)), family = poisson)
  expect_refused(anova(fit_small(data, falls ~ 1, family = poisson), rate), "not nested")
})
