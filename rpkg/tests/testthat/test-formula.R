d <- tidy_trial()
d$grade <- ordered(c("low", "mid", "high")[d$age %% 3 + 1], c("low", "mid", "high"))
d$unit <- c("b10", "b2", "A", "c")[d$age %% 4 + 1]

# With no correlation the fit is least squares, so its coefficients are lm()'s, names and all.
expect_as_lm <- function(formula, data = d, ...) {
  fit <- suppressMessages(sw_fit(formula, data, "cluster", "trt", "period", correlation = "exch", ...))
  frame <- model.frame(formula, data, drop.unused.levels = TRUE, ...)
  x <- model.matrix(attr(frame, "terms"), frame)[, -1, drop = FALSE]
  plain <- data.frame(data[rownames(frame), c("cluster", "trt", "period")], y = frame[[1]], unname(x))
  expected <- sw_fit(y ~ ., plain, "cluster", "trt", "period", correlation = "exch")
  expect_equal(names(coef(fit))[-(1:6)], colnames(x))
  expect_equal(unname(coef(fit)), unname(coef(expected)), tolerance = 1e-6)
}

test_that("what works in lm() gives the same columns", {
  base <- "m"
  limits <- list(old = 65)
  centre <- function(x) x - mean(x)
  for (formula in c(
    y ~ poly(age, 2, raw = T), y ~ ave(age, cluster, FUN = mean), y ~ relevel(factor(sex), ref = base), # nolint
    y ~ I(age > limits$old), y ~ centre(age), y ~ sapply(age, function(a) a %% 7), y ~ splines::ns(age, 3),
    y ~ grade + unit, y ~ unit + age, y ~ sex / age, y ~ (age + sex + unit)^2, y ~ age:sex, y ~ scale(age),
    y ~ I(age < 50 | age > 70), y ~ cut(age, c(0, 55, 65, Inf)), y ~ age + sex - sex, scale(y) ~ C(factor(unit), sum)
  )) {
    expect_as_lm(formula)
  }
})

test_that("contrasts are lm()'s, over the levels that are used", {
  own <- d
  own$unit <- factor(d$unit)
  contrasts(own$unit) <- contr.sum(4)
  expect_as_lm(y ~ unit, own)
  withr::with_options(list(contrasts = c("contr.helmert", "contr.poly")), expect_as_lm(y ~ unit + sex + I(age > 60)))
  own <- d
  own$y[d$unit == "A"] <- NA
  expect_as_lm(y ~ unit * age, own)
  expect_as_lm(y ~ unit + age, own)
  own$y[d$grade == "mid"] <- NA
  expect_as_lm(y ~ grade, own)
})

test_that("a level of NA is a level in every term", {
  d$sex <- addNA(replace(d$sex, seq(10, 1200, 40), NA))
  for (formula in c(y ~ sex, y ~ sex * age)) expect_as_lm(formula, d)
  expect_equal(nobs(fit_small(d, y ~ sex)), 1200)
})

test_that("what has no meaning here is refused by name", {
  beside <- d$age
  expect_refused(fit_small(d, y ~ beside), "no column 'beside'")
  expect_refused(fit_small(d, y ~ weights), "no column 'weights'")
  expect_refused(fit_small(d, y ~ trt * sex), "by = \"sex\"")
  expect_refused(fit_small(d, y ~ trt:factor(period)), "effect = \"calendar\"")
  expect_refused(fit_small(d, y ~ age + (1 | cluster)), "random effects")
  expect_refused(fit_small(d, y ~ 0 + sex), "intercept")
  expect_refused(fit_small(d, y ~ y + age), "outcome")
  expect_refused(fit_small(d, y ~ nothing(age)), "could not find function")
  expect_refused(fit_small(d, y ~ 1, time = d$time), "column's name")
})

test_that("a subset is lm()'s, and exposure time is counted before it", {
  expect_same_fit(fit_small(d, y ~ sex, subset = age >= 65), fit_small(d[d$age >= 65, ], y ~ sex))
  expect_same_fit(fit_small(d, subset = c("age>=65", "sex=f")), fit_small(d[d$age >= 65 & d$sex == "f", ]))
  expect_same_fit(fit_small(d, subset = -(1:30)), fit_small(d[-(1:30), ]))
  d$los[1] <- 0
  d$trt[2] <- 9
  expect_equal(nobs(fit_small(d, log(los) ~ 1, subset = los > 0 & trt != 9)), 1198)
  late <- suppressWarnings(fit_small(d[-2, ], effect = "exposure", subset = period >= 3))
  expect_true("exposure4" %in% names(coef(late)))
  expect_refused(fit_small(d, subset = age > 200), "The filter leaves no rows")
  expect_refused(fit_small(d, subset = trt), "write a condition")
  expect_refused(fit_small(d, subset = agee > 60), "nearest are: age")
})

test_that("the flow accounts for every row", {
  d$cluster[1] <- NA
  d$trt[d$cluster %in% 12 & d$period == 2] <- NA
  trial <- suppressMessages(sw_trial(d, "cluster", "trt", "period", subset = age < 75))
  flow <- trial$flow
  expect_equal(sum(flow$rows), 1200)
  expect_equal(sum(flow$rows[flow$reason == "not in 'age < 75'"]), sum(d$age >= 75))
  expect_equal(unlist(flow[flow$reason == "missing 'trt'", c("sequence", "period")]), c(sequence = 4, period = 2))
  used <- d[-trial$left_out, ]
  expected <- table((used$cluster - 1) %/% 3, used$period)
  expect_equal(c(xtabs(rows ~ sequence + period, flow[flow$reason == "used", ])), c(expected))
  expect_equal(trial$design$sequence, (as.integer(trial$design$cluster) - 1) %/% 3 + 1)
})

test_that("a call within with() needs no data", {
  age <- "not this one"
  within <- suppressMessages(
    with(d, sw_fit(y ~ age + sex, cluster = "cluster", treatment = "trt", period = "period", subset = los > 4))
  )
  expect_same_fit(within, fit_small(d, y ~ age + sex, subset = los > 4))
  expect_refused(with(d, sw_fit(y ~ 1, cluster = "ward", treatment = "trt", period = "period")), "no variable 'ward'")
  d$id <- ave(d$y, d$cluster, d$period, FUN = seq_along)
  expect_warns(with(d, sw_fit(y ~ 1, cluster = "cluster", treatment = "trt", period = "period")), "'person'")
})

test_that("new rows get the columns that predict.lm() would give them", {
  degree <- 3
  formula <- y ~ poly(age, degree) + splines::ns(los, 2) * sex + grade + scale(time)
  trial <- unserialize(serialize(fit_small(d, formula)$trial, NULL))
  expected <- model.matrix(formula, d)[c(5, 900), -1]
  rm(degree)
  new <- transform(d[c(5, 900), ], grade = as.character(grade))
  columns <- new_columns(trial, new)$covariates
  expect_equal(vapply(columns, `[[`, c(0, 0), "numbers"), unname(expected))
  expect_equal(vapply(columns, `[[`, "", "name"), colnames(expected))
  expect_refused(new_columns(trial, transform(new, sex = "x")), "level 'x' of 'sex'")
  expect_refused(new_columns(trial, new[names(new) != "age"]), "no column 'age'")
})
