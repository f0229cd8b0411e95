patients <- function() {
  scenario <- sw_scenario(sw_design(9, 4), size = 25, icc = 0.15, cac = 0.5, effect = 0.4, correlation = "ne")
  data <- sw_simulate(scenario, seed = 2)
  withr::local_seed(2)
  data$age <- rnorm(nrow(data), 60, 10)
  data$sex <- sample(c("f", "m"), nrow(data), TRUE)
  data$days <- runif(nrow(data), 1, 3)
  data$fell <- as.integer(data$y + 0.02 * (data$age - 60) > 0.5)
  data$falls <- rpois(nrow(data), data$days * exp(data$y / 2))
  data$month <- month.abb[data$period]
  data$month <- factor(data$month, unique(data$month), ordered = TRUE)
  data$age[c(3, 50)] <- NA
  data[sample(nrow(data)), ]
}

ours <- function(formula, data, ...) {
  suppressMessages(sw_fit(formula, data, "cluster", "trt", "period", correlation = "ne", ...))
}

theirs <- function(formula, data, family = NULL) {
  formula <- update(formula, . ~ . + trt + factor(period) + (1 | cluster) + (1 | cluster:period))
  if (is.null(family)) return(lme4::lmer(formula, data, na.action = na.exclude))
  control <- lme4::glmerControl("bobyqa", tolPwrss = 1e-10, calc.derivs = FALSE)
  lme4::glmer(formula, data, family, control = control, na.action = na.exclude)
}

means <- function(fit, ...) as.data.frame(suppressMessages(summary(emmeans::emmeans(fit, ...))))

test_that("predictions and marginal means equal lmer's", {
  skip_if_not_installed("lme4")
  data <- patients()
  k <- 2
  fit <- ours(y ~ splines::ns(age, k) + sex, data)
  peer <- theirs(y ~ splines::ns(age, 2) + sex, data)
  new <- transform(data[11:30, ], trt = 1 - trt, age = age + 3)
  expect_equal(predict(fit), predict(peer), tolerance = 1e-4)
  expect_equal(predict(fit, new), predict(peer, new), tolerance = 1e-4)
  anywhere <- new[names(new) != "cluster"]
  expect_equal(predict(fit, anywhere, re.form = ~0), predict(peer, new, re.form = NA), tolerance = 1e-4)
  x <- model.matrix(fit)
  errors <- predict(fit, se.fit = TRUE)$se.fit
  expect_equal(errors[rownames(x)], sqrt(rowSums(x %*% vcov(fit) * x)))
  new$cluster <- replace(as.character(new$cluster), 2, "elsewhere")
  expect_refused(predict(fit, new), "allow.new.levels")
  expected <- predict(peer, new, allow.new.levels = TRUE)
  expect_equal(predict(fit, new, allow.new.levels = TRUE), expected, tolerance = 1e-4)
  new$cluster[2] <- NA
  expect_equal(which(is.na(predict(fit, new))), 2, ignore_attr = TRUE)
  effects <- lme4::ranef(fit)
  own <- ranef(peer)
  expected <- own$cluster[effects$cluster, 1] + own$`cluster:period`[paste0(effects$cluster, ":", effects$period), 1]
  expect_equal(effects$estimate, expected, tolerance = 1e-3)

  skip_if_not_installed("emmeans")
  for (spec in list("trt", c("sex", "period"))) {
    expected <- means(peer, spec, lmer.df = "asymptotic", at = list(age = 70))
    found <- means(fit, spec, vcov = "model", at = list(age = 70))
    expect_equal(found[c("emmean", "SE")], expected[c("emmean", "SE")], tolerance = 1e-4, ignore_attr = TRUE)
  }
  for (vcov in c("CR3", "CR2")) {
    found <- summary(pairs(emmeans::emmeans(fit, "trt", vcov = vcov), reverse = TRUE))
    expected <- sw_effect(fit, vcov)[c("estimate", "std.error", "df", "p.value")]
    expect_equal(unlist(found[c("estimate", "SE", "df", "p.value")]), unlist(expected), ignore_attr = TRUE)
  }
})

test_that("predictions and marginal means equal glmer's", {
  skip_if_not_installed("lme4")
  skip_if_not_installed("emmeans")
  data <- patients()
  data <- data[!is.na(data$age), ]
  for (case in list(list(fell ~ sex, binomial()), list(falls ~ offset(log(days)), poisson()))) {
    fit <- ours(case[[1]], data, family = case[[2]])
    peer <- theirs(case[[1]], data, case[[2]])
    new <- transform(data[1:20, ], trt = 1 - trt, days = 5)
    expect_equal(predict(fit, new, type = "response"), predict(peer, new, type = "response"), tolerance = 1e-3)
    expect_equal(predict(fit, re.form = NA), predict(peer, re.form = NA), tolerance = 1e-3)
    expect_equal(means(fit, "trt", type = "response")[2], means(peer, "trt", type = "response")[2], tolerance = 1e-3)
    expect_equal(family(fit)[c("family", "link")], family(peer)[c("family", "link")])
  }
})

test_that("marginal means know exposure time, subgroups and trends within periods", {
  skip_if_not_installed("emmeans")
  data <- patients()
  data$arm <- c("usual", "new")[data$trt + 1]
  difference <- function(fit, spec) summary(pairs(suppressMessages(emmeans::emmeans(fit, spec)), reverse = TRUE))
  fit <- ours(y ~ 1, data, effect = "exposure")
  expect_equal(unlist(difference(fit, "trt")[2:3]), unlist(sw_effect(fit)[4, 3:4]), ignore_attr = TRUE)
  started <- predict(fit, data.frame(trt = c(0, 1, 1), period = 4, start = c(4, 4, 2)), re.form = NA)
  expect_equal(started[-1] - started[1], coef(fit)[c("exposure1", "exposure3")], ignore_attr = TRUE)
  fit <- suppressMessages(sw_fit(y ~ 1, data, "cluster", "arm", "month", treated = "new", by = "sex"))
  expect_equal(difference(fit, ~ arm | sex)$estimate, sw_effect(fit)$estimate[1:2])
  fit <- ours(y ~ 1, data, effect = "calendar")
  expect_equal(difference(fit, ~ trt | period)$estimate, c(NA, sw_effect(fit)$estimate[1:2], NA))
  fit <- sw_fit(y ~ 1, data, "cluster", "trt", time = "time", trend = "period+bins3")
  control <- tapply(predict(fit, transform(data, trt = 0), re.form = NA), data$period, mean)
  expect_equal(means(fit, "trt")$emmean[1], mean(control))
})

test_that("the model's parts describe the rows used", {
  data <- patients()
  fit <- ours(log(days) ~ scale(age) + sex, data)
  peer <- lm(log(days) ~ scale(age) + sex, data)
  expect_equal(model.frame(fit)[1:3], model.frame(peer), ignore_attr = TRUE)
  expect_equal(names(model.frame(fit))[-(1:3)], c("cluster", "trt", "period"))
  expect_equal(attr(terms(fit), "predvars"), attr(terms(peer), "predvars"))
  expect_equal(formula(fit), log(days) ~ scale(age) + sex, ignore_attr = TRUE)
  expect_equal(drop(model.matrix(fit) %*% coef(fit)), predict(fit, re.form = NA)[rownames(model.frame(peer))])
  rows <- augment(fit, se_fit = TRUE)
  expect_equal(rows$.fitted + rows$.resid, rows$`log(days)`)
  expect_equal(augment(fit, data)$.fixed, unname(fitted(fit)))
  expect_equal(augment(fit, newdata = data[4:5, ])$.fitted, unname(predict(fit)[4:5]))
  expect_refused(augment(fit, data[rev(seq_len(nrow(data))), ]), "their order")
  expect_refused(predict(fit, interval = "confidence"), "`interval`")
  expect_refused(predict(fit, re.form = ~ (1 | cluster)), "all the random effects or none")
})

test_that("a fit that kept only its coded columns has a frame too", {
  data <- patients()
  fit <- ours(y ~ age + sex, data)
  fit$data <- fit$trial$recipe <- fit$call$data <- NULL
  expect_equal(model.frame(fit)$age, data$age[!is.na(data$age)])
  expect_equal(predict(fit, se.fit = TRUE), predict(ours(y ~ age + sex, data), se.fit = TRUE), ignore_attr = TRUE)
})

test_that("simulations have the fit's mean and follow the seed", {
  cells <- read.csv(sw_example("events"))
  fit <- sw_fit(cbind(adverse, n - adverse) ~ 1, cells, "ward", "trt", "period",
    correlation = "exch", family = binomial()
  )
  drawn <- simulate(fit, 200, seed = 1)
  expect_equal(drawn[1:2], simulate(fit, 2, seed = 1), ignore_attr = TRUE)
  expect_equal(mean(colSums(drawn)), sum(cells$adverse), tolerance = 0.25)
  expect_equal(withr::with_seed(1, simulate(fit)), withr::with_seed(1, simulate(fit)))
  expect_refused(simulate(update(fit, approach = "gee")), "GEE")
})

test_that("the outcome is drawn before and after a fit, and residuals suit the family", {
  data <- patients()
  before <- sw_plot_outcome(falls ~ offset(log(days)), data, "cluster", "trt", "period")
  first <- data[data$cluster == before$data$cluster[1] & data$period == 1, ]
  expect_equal(before$data$observed[1], sum(first$falls) / sum(first$days))
  expect_equal(before$data$switch[1:4], c(NA, 1, NA, NA))
  expect_refused(sw_plot_outcome(y ~ 1, data, "cluster", "trt", "period", correlation = "ne"), "`correlation`")
  fits <- list(
    People = ours(y ~ 1, data, time = "time"),
    "Cluster-periods" = ours(fell ~ 1, data, family = binomial(), approach = "gee"),
    Counts = ours(falls ~ 1, data, family = poisson(), exposure = "days")
  )
  for (unit in names(fits)) {
    checks <- plot(fits[[unit]], "residuals")
    quantiles <- checks$data[checks$data$quantiles, ]
    expect_match(as.character(quantiles$panel[1]), unit)
    expect_equal(sd(quantiles$residual), 1, tolerance = 0.2)
  }
  after <- plot(fits$People, "outcome")
  cell <- data$cluster == after$data$cluster[1] & data$period == 1
  expect_equal(after$data$fitted[1], mean(predict(fits$People)[cell]))
  for (plot in list(after, checks, plot(ranef(fits$People)))) expect_draws(plot)
})

test_that("standard errors of the fit's own rows rest on the columns that were fitted", {
  data <- na.omit(patients())
  formula <- fell ~ I(age - mean(age)) + rank(days)
  fit <- suppressMessages(sw_fit(formula, data, "cluster", "trt", "period",
    correlation = "independence", family = binomial, subset = age >= 65
  ))
  peer <- glm(update(formula, . ~ . + trt + factor(period)), binomial, data, subset = age >= 65, epsilon = 1e-12)
  expected <- predict(peer, type = "response", se.fit = TRUE)$se.fit
  found <- predict(fit, type = "response", se.fit = TRUE, vcov = "model")$se.fit
  expect_equal(found[names(expected)], expected, tolerance = 1e-5)
  expect_warning(predict(fit, data[1:5, ]), class = "ctwedge_term_uses_other_rows")
})

test_that("marginal means take bases, totals and exposures as other models do", {
  skip_if_not_installed("emmeans")
  data <- transform(na.omit(patients()), one = 1, band = round(age / 20))
  fit <- suppressMessages(sw_fit(y ~ poly(age, 2), data, "cluster", "trt", "period", correlation = "independence"))
  peer <- lm(y ~ poly(age, 2) + factor(trt) + factor(period), data)
  expect_equal(means(fit, "trt", at = list(age = 80))$emmean, means(peer, "trt", at = list(age = 80))$emmean)
  expect_refused(emmeans::emmeans(fit, "trt", vcov.method = "robust"), "`vcov.method`")
  totals <- aggregate(cbind(fell, one) ~ cluster + period + trt + band + sex, data, sum)
  for (formula in c(fell ~ band, fell ~ sex)) {
    expected <- means(ours(formula, data, family = binomial), "trt", weights = "proportional")
    found <- means(ours(formula, totals, family = binomial, trials = "one"), "trt", weights = "proportional")
    expect_equal(found[2:3], expected[2:3], tolerance = 1e-5, ignore_attr = TRUE)
  }
  fit <- ours(falls ~ 1, data, family = poisson, exposure = "days")
  unit <- means(fit, "trt", offset = 0, type = "response")$rate
  expect_equal(means(fit, ~ trt | days, at = list(days = c(1, 1000)), type = "response")$rate, c(unit, 1000 * unit))
})

test_that("simulated outcomes are in the user's own codes", {
  data <- transform(patients(), state = ifelse(fell == 1, "fell", "stood"))
  plain <- simulate(ours(I(1 - fell) ~ 1, data, family = binomial), seed = 1)[[1]]
  expect_equal(simulate(ours(fell ~ 1, data, family = binomial, event = 0), seed = 1)[[1]], 1 - c(plain))
  worded <- simulate(ours(state ~ 1, data, family = binomial, event = "stood"), seed = 1)[[1]]
  expect_equal(worded, c("fell", "stood")[plain + 1])
})

test_that("a cohort's participants have lmer's random effects", {
  skip_if_not_installed("lme4")
  data <- mixed_trial(8, size = 6, cohort = TRUE)
  found <- ranef(fit_small(data, person = "id", correlation = "exch"), level = "person")
  peer <- lme4::ranef(lme4::lmer(y ~ trt + factor(period) + (1 | cluster) + (1 | cluster:id), data))$`cluster:id`
  expect_within(found$estimate, peer[paste0(found$cluster, ":", found$person), 1], 1e-3)
  expect_equal(nrow(found), nrow(peer))
  expect_refused(ranef(fit_small(), level = "person"), "'person' column")
})

test_that("predictions for many rows have the standard errors of every adjusted sandwich", {
  fit <- fit_small(mixed_trial(size = 100), y ~ age)
  x <- model.matrix(fit)
  for (type in c("CR2", "KC", "FG")) {
    errors <- predict(fit, re.form = NA, se.fit = TRUE, vcov = type)$se.fit
    expect_within(errors, sqrt(rowSums((x %*% vcov(fit, type)) * x)), 1e-8)
  }
})
