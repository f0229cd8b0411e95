test_that("the real trial gives the published figures", {
  table <- sw_effect(fit_cells(correlation = "ne"), c("CR3", "model", "CR0"))
  expect_named(table, c(
    "term", "vcov", "estimate", "std.error", "df", "statistic", "p.value", "conf.low", "conf.high"
  ))
  expect_equal(table$estimate[1], 1.741945, tolerance = 1e-5)
  expect_equal(table$std.error, c(0.477345, 0.403938, 0.391097), tolerance = 1e-5)
  expect_message(test <- anova(fit_cells(effect = "exposure"), fit_cells()), "refitted by ML")
  expect_equal(round(test$p.value[2], 4), 0.1847)
})

test_that("the stored effect table equals the one that Java gives", {
  fit <- fit_cells(effect = "exposure")
  for (vcov in list("CR3", c("CR1", "model"), c("CR3", "CR0"))) {
    expect_identical(sw_effect(fit, vcov), sw_effect(fit, vcov, df = "clusters"))
  }
})

test_that("the methods agree with one another", {
  data <- small_trial()[320:1, ]
  data$age[3] <- NA
  expect_message(fit <- sw_fit(y ~ age + sex, data, "cluster", "trt", "period"), "1 of 320 rows")
  expect_named(coef(fit), c("(Intercept)", "effect", paste0("period", 2:5), "age", "sexm"))
  expect_equal(nobs(fit), 319)
  expect_equal(sqrt(diag(vcov(fit, "CR2"))), tidy(fit, "CR2")$std.error, ignore_attr = TRUE)
  expect_equal(c(confint(fit, "effect", 0.9)), unlist(sw_effect(fit, level = 0.9)[8:9]), ignore_attr = TRUE)
  expect_equal(c(AIC(fit), BIC(fit)), c(glance(fit)$AIC, glance(fit)$BIC))
  x <- model.matrix(~ trt + factor(period) + age + sex, data)
  expect_equal(fitted(fit)[-3], drop(x %*% coef(fit)), ignore_attr = TRUE)
  expect_equal(fitted(fit, "conditional") + residuals(fit, "conditional"), replace(data$y, 3, NA))
  expect_equal(sw_icc(fit)$estimate, c(glance(fit)$icc, glance(fit)$cac))
  expect_output(print(summary(fit)), "profile likelihood")
  expect_equal(suppressMessages(update(fit, correlation = "ne"))$summary$correlation, "ne")
})

test_that("a formula means what it does in lm()", {
  data <- small_trial()
  for (right in c("age * sex", "poly(age, 2)", "log(age) + I(age > 60)", "factor(age %% 3)")) {
    fit <- fit_small(data, reformulate(right, "exp(y)"))
    x <- model.matrix(reformulate(right), data)[, -1]
    plain <- data.frame(data[c("cluster", "period", "trt")], y = exp(data$y), x)
    expect_same_fit(fit, fit_small(plain, y ~ .))
  }
})

test_that("renaming a column changes no number", {
  data <- small_trial()
  expected <- fit_small(data, y ~ age, effect = "exposure")
  names(data)[names(data) == "period"] <- "month"
  for (name in c("exposure1", "period", "my var")) {
    data[[name]] <- data$age
    formula <- as.formula(call("~", quote(y), as.name(name)))
    expect_same_fit(sw_fit(formula, data, "cluster", "trt", "month", effect = "exposure"), expected)
  }
})

test_that("every usual type of column gives the same fit", {
  data <- small_trial()
  expected <- fit_small(data)
  variants <- list(
    list(period = paste0("P", data$period + 7)), list(period = factor(sprintf("2024-%02d", data$period))),
    list(period = ordered(letters[6 - data$period], rev(letters[1:5]))),
    list(trt = data$trt == 1), list(trt = factor(data$trt, 1:0, c("intervention", "control"))),
    list(cluster = paste0("\u75c5\u68df", data$cluster)), list(cluster = factor(data$cluster, 20:1)),
    list(cluster = iconv(paste0("Z\u00fcrich", data$cluster), "UTF-8", "latin1"))
  )
  for (variant in variants) expect_same_fit(fit_small(replace(data, names(variant), variant)), expected)
  data$trt <- ifelse(data$trt == 1, "A", "B")
  expect_refused(fit_small(data), "option 'treated'")
  expect_same_fit(fit_small(data, treated = "A"), expected)
})

test_that("tibbles and labelled columns give the same fit", {
  skip_if_not_installed("haven")
  data <- small_trial()
  labelled <- tibble::as_tibble(data)
  labelled$trt <- haven::labelled(1 - data$trt, c(intervention = 0, control = 1))
  labelled$cluster <- haven::labelled(data$cluster, c(North = 1))
  labelled$y <- haven::labelled_spss(replace(data$y, 1, -99), c(refused = -99), na_values = -99)
  expect_same_fit(fit_small(labelled), fit_small(data[-1, ]))
})

test_that("missing values of every type go through one filter", {
  data <- small_trial()
  data$cluster <- as.character(data$cluster)
  holes <- data
  holes$period[1] <- NA_integer_
  holes$trt[2] <- NA
  holes$cluster[3:4] <- c(NA, "")
  holes$y[holes$cluster %in% "8"] <- NaN
  expect_same_fit(fit_small(holes), fit_small(data[5:280, ]))
  expect_equal(suppressMessages(sw_trial(holes, "cluster", "trt", "period"))$left_out, 1:4)
})

test_that("dates, date-times and times are one path", {
  data <- small_trial(size = 30, days = 7, start_date = "2024-03-04")
  expected <- fit_small(data, time = "time", correlation = "ctd")
  # The clocks change within this trial, which must move nobody.
  data$noon <- as.POSIXct(paste(data$date, "12:00"), tz = "America/New_York")
  data$text <- format(data$date)
  for (time in c("date", "noon", "text")) expect_same_fit(fit_small(data, time = time, correlation = "ctd"), expected)
  starts <- as.Date("2024-03-04") + 7 * 0:4
  expect_message(
    given <- sw_fit(y ~ 1, data, "cluster", "trt", time = "date", period_starts = starts, correlation = "ctd"),
    "2 is 2024-03-11 to 2024-03-17"
  )
  expect_same_fit(given, expected)
})

test_that("warnings name what they are about", {
  data <- small_trial()
  data$twice <- 2 * data$age
  data$one <- "same"
  expect_warning(fit <- fit_small(data, y ~ age + twice), "'twice'")
  expect_same_fit(fit, fit_small(data, y ~ age))
  expect_warning(fit_small(data, y ~ one), "'one'")
  lone <- fit_small(data[data$cluster != 2, ], effect = "exposure")
  expect_warning(table <- sw_effect(lone), "cluster '1'")
  expect_equal(is.na(table$std.error), c(FALSE, FALSE, FALSE, TRUE, TRUE))
  expect_silent(sw_effect(lone, "model"))
  expect_output(print(fit_small(data, y > 0 ~ 1)), "Risk difference")
})

test_that("no argument is ignored, and errors say what to do", {
  data <- small_trial()
  fit <- fit_small(data)
  expect_error(fit_small(data, corelation = "ne"), "unused argument")
  expect_refused(fit_small(data, correlation = "ar1"), "exch, ne, dtd, ctd")
  expect_refused(fit_small(data, correlation = c("ne", "dtd")), "one string")
  expect_refused(fit_small(data, random_intervention = "correlated"), "cluster intercept")
  expect_refused(fit_small(data, time = "tme"), "nearest are: time")
  expect_refused(fit_small(data, y ~ agee), "nearest are: age")
  expect_refused(fit_small(data, y ~ trt), "covariates only")
  expect_refused(fit_small(data, y ~ (1 | cluster)), "covariates only")
  expect_refused(fit_small(data, y ~ offset(age)), "offset")
  expect_refused(fit_small(data, sex ~ 1), "Row 1 of column 'sex'")
  expect_refused(fit_small(data[0, ]), "no rows")
  expect_refused(sw_effect(fit, "HC3"), "Unknown vcov")
  expect_refused(sw_effect(fit, level = 95), "level is 95")
  expect_refused(summary(fit, vcv = "CR0"), "`vcv`")
  expect_refused(tidy(fit, conf.levl = 0.9), "`conf.levl`")
  expect_refused(anova(fit, test = "F"), "sw_fit()")
})

test_that("the further tests and tables come through", {
  fit <- fit_cells(effect = "exposure", correlation = "ne")
  table <- sw_effect(fit, contrast = list(all = c(average = 1), last = c(exposure6 = 1)))
  expect_equal(table[-1], sw_effect(fit)[7:6, -1], ignore_attr = TRUE)
  expect_equal(sw_constancy(fit)$num.df, 5)
  expect_equal(sum(sw_influence(fit)$information), 1)
  hospital <- read.csv(sw_example("disinvestment"))$hospital
  again <- function() sw_randomise(fit_cells(), hospital, 99, threads = 1)
  expect_identical(withr::with_seed(1, again()), withr::with_seed(1, again()))
  expect_refused(sw_randomise(fit), "strata")
  expect_draws(plot(fit))
  expect_draws(plot(fit_cells()))
  expect_draws(plot(fit, "design"))
  expect_draws(plot(sw_influence(fit)))
})
