quiet_fit <- function(...) suppressWarnings(fit_small(...))

tallied <- function(data, columns) {
  data$n <- 1
  stats::aggregate(data["n"], data[c("cluster", "period", "trt", columns)], sum)
}

test_that("a frequency table gives what its participants' rows give, in every family", {
  data <- mixed_trial(size = 20)
  data$score <- round(data$y)
  data$days <- 5 * (data$days %/% 5)
  cases <- list(
    list(score ~ sex), list(event ~ sex, family = "binomial"), list(event ~ 1, family = "binomial", approach = "gee"),
    list(event ~ 1, family = "binomial", by = "sex"), list(falls ~ 1, family = "poisson", exposure = "days")
  )
  for (case in cases) {
    table <- tallied(data, c(all.vars(case[[1]]), case$by, case$exposure))
    table <- rbind(table, transform(table[1, ], n = 0))
    whole <- do.call(quiet_fit, c(list(data), case))
    short <- do.call(quiet_fit, c(list(table), case, frequency = "n"))
    expect_equal(nobs(short), nrow(data))
    expect_identical(short$rows$kind, "frequency")
    for (figure in list(function(fit) sw_effect(fit, c("model", "CR3")), sw_icc, sw_margins)) {
      expect_equal(suppressWarnings(suppressMessages(figure(short))), suppressWarnings(suppressMessages(figure(whole))),
        tolerance = 1e-4
      )
    }
  }
  table <- tallied(data, "event")
  expect_equal(sum(sw_trial(table, "cluster", "trt", "period", frequency = "n")$flow$people), nrow(data))
  expect_refused(fit_small(transform(table, n = n / 2), event ~ 1, frequency = "n"), "give the column as 'weights'")
  expect_refused(fit_small(transform(table, n = -n), event ~ 1, frequency = "n"), "whole number of participants")
  expect_refused(fit_small(transform(table, n = n * 1e5), event ~ 1, frequency = "n"), "the limit is 10000000")
  expect_refused(fit_small(transform(table, id = 1), event ~ 1, frequency = "n", person = "id"), "one 'person'")
})

test_that("a frequency table is noticed in any other role, and true totals are not", {
  data <- mixed_trial(size = 20)
  table <- tallied(data, "event")
  like_table <- function(code) expect_warning(code, class = "ctwedge_frequency_table")
  like_table(fit_small(table, event ~ 1, family = "binomial", trials = "n"))
  like_table(fit_small(table, event ~ 1, family = "binomial"))
  like_table(fit_small(tallied(data, c("event", "sex")), event ~ 1, family = "binomial", trials = "n"))
  counts <- tallied(data, "falls")
  expect_true("frequency_table" %in% quiet_fit(counts, falls ~ 1, family = "poisson", exposure = "n")$notes$code)
  expect_refused(fit_small(table, event ~ 1, count = "n"), "`frequency`")
  data$n <- 1
  totals <- stats::aggregate(cbind(event, n) ~ cluster + period + trt + sex, data, sum)
  expect_no_warning(fit_small(totals, event ~ 1, family = "binomial", trials = "n"))
})

test_that("a fit knows what its rows stand for", {
  data <- mixed_trial()
  data$n <- 1
  words <- function(...) unlist(quiet_fit(...)$rows[c("kind", "words")], use.names = FALSE)
  totals <- stats::aggregate(cbind(event, falls, n) ~ cluster + period + trt, data, sum)
  by_sex <- stats::aggregate(cbind(falls, n) ~ cluster + period + trt + sex, data, sum)
  expect_equal(words(data), c("participant", "720 participants"))
  expect_equal(words(data, falls ~ sex, family = "poisson", exposure = "days"), c("participant", "720 participants"))
  expect_equal(words(data, event ~ 1, family = "poisson", exposure = "days"), c("time_at_risk", "720 participants"))
  expect_equal(words(totals, event ~ 1, family = "binomial", trials = "n"), c("events", "720 participants"))
  expect_equal(words(totals, falls ~ 1, family = "poisson", exposure = "n"), c("total", "60 rows"))
  expect_equal(words(by_sex, falls ~ sex, family = "poisson", exposure = "n")[1], "total")
  cohort <- mixed_trial(cohort = TRUE)
  people <- nrow(unique(cohort[c("cluster", "id")]))
  expect_equal(words(cohort, person = "id"), c("visit", paste(nrow(cohort), "visits of", people, "participants")))
  cohort$n <- 28
  expect_equal(quiet_fit(cohort, event ~ 1, family = "binomial", trials = "n", person = "id")$rows$participants, people)
})

test_that("a matrix outcome is read by its class", {
  data <- mixed_trial()
  data$pair <- structure(cbind(data$days, data$event), class = "Hist")
  expect_refused(fit_small(data, pair ~ 1, family = "binomial"), "the class Hist")
  expect_refused(fit_small(data, cbind(days, event, falls) ~ 1), "has 3 columns")
  expect_warning(fit_small(data, cbind(days, event) ~ 1, family = "binomial"), class = "ctwedge_non_events_doubtful")
  data$pair <- I(cbind(data$event, 1 - data$event))
  expect_same_fit(fit_small(data, pair ~ 1, family = "binomial"), fit_small(data, event ~ 1, family = "binomial"))
})

test_that("two columns name a participant together", {
  data <- mixed_trial(cohort = TRUE, size = 24)
  data$house <- (data$id - 1) %/% 3
  data$child <- (data$id - 1) %% 3
  expected <- fit_small(data, person = "id")
  data$id <- NULL
  expect_no_warning(fit <- fit_small(data, person = c("house", "child")))
  expect_same_fit(fit, expected)
  expect_equal(predict(fit, data), predict(expected))
  expect_warning(fit_small(data, person = "child"), "both 'house' and 'child'", class = "ctwedge_person_many_rows")
  expect_warning(fit_small(data, person = "house"), "both 'child' and 'house'", class = "ctwedge_person_many_rows")
  expect_warning(fit_small(data[names(data) != "house"], person = "child"), class = "ctwedge_person_many_rows")
  expect_warning(fit_small(data), "both 'house' and 'child'", class = "ctwedge_person_overlooked")
  expect_no_warning(fit_small(transform(data, house = house + 100 * period)))
})

test_that("a parallel trial needs no period, and a stepped wedge does", {
  skip_if_not_installed("lme4")
  data <- mixed_trial(size = 30)
  expect_refused(sw_fit(y ~ 1, data, "cluster", "trt"), "a period column or a time column")
  data <- data[data$period == 3, c("cluster", "trt", "y", "age", "falls", "days")]
  fit <- suppressMessages(sw_fit(y ~ age, data, "cluster", "trt"))
  peer <- lme4::lmer(y ~ trt + age + (1 | cluster), data)
  expect_within(unname(coef(fit)[c("effect", "age")]), unname(lme4::fixef(peer)[-1]))
  expect_within(unname(predict(fit, data)), unname(predict(peer)))
  expect_output(print(fit), "360 participants, 12 clusters, 1 period\\.")
  follow_up <- function(...) sw_fit(data = data, cluster = "cluster", treatment = "trt", family = "poisson", ...)
  expect_refused(follow_up(falls ~ 1, time = "days", exposure = "days"), "needs no time and no period")
  expect_refused(follow_up(falls ~ offset(log(days / 7)), period = "days"), "needs no time and no period")
})

test_that("a column has two roles only where that has a meaning", {
  data <- mixed_trial()
  data$site <- data$cluster %% 2
  expect_refused(fit_small(data, falls ~ 1, family = "poisson", exposure = "falls"), "the outcome and the exposure")
  expect_refused(fit_small(data, frequency = "days", weights = "days"), "both the frequency and the weights")
  expect_refused(fit_small(data, person = "period"), "both the period and the person")
  expect_s3_class(fit_small(data, falls ~ days, family = "poisson", exposure = "days"), "sw_fit")
  expect_s3_class(quiet_fit(data, y ~ site, by = "site"), "sw_fit")
})

test_that("a covariate of a few whole numbers gets a note", {
  data <- mixed_trial()
  data$race <- data$days %% 5 + 1
  data$male <- 1 + (data$sex == "m")
  noted <- function(formula) "covariate_few_values" %in% fit_small(data, formula)$notes$code
  expect_true(noted(y ~ race))
  expect_false(noted(y ~ factor(race) + male + age + days))
})

test_that("the advice for a third arm, for an ordered outcome and for a common switch is sound", {
  data <- mixed_trial()
  data$arm <- ifelse(data$trt == 0, "control", ifelse(data$cluster > 8, "other", "intervention"))
  by_arm <- function(...) suppressMessages(sw_fit(y ~ 1, data, "cluster", "arm", "period", ...))
  expect_refused(by_arm(), "third arm, keep the control and one intervention with a filter ('subset'")
  expect_same_fit(by_arm(subset = arm != "other"), fit_small(data[data$arm != "other", ]))
  data$grade <- cut(data$y, c(-Inf, 0, 1, Inf), c("low", "middle", "high"), ordered_result = TRUE)
  expect_refused(fit_small(data, grade ~ 1, family = "gaussian"), "Use the family ordinal")
  data$trt <- as.numeric(data$period > 2)
  expect_refused(fit_small(data), "cannot be told apart from the trend")
  expect_refused(fit_small(data, trend = "none"), "the comparison is not randomised")
})

test_that("notes are short, and are not repeated in print", {
  data <- mixed_trial(clusters = 60, size = 2)
  fit <- fit_small(data, subset = cluster <= 12)
  expect_match(fit$notes$text[fit$notes$code == "clusters_left_out"], "'20' and 40 more; 12 clusters remain")
  expect_no_match(paste(utils::capture.output(print(fit)), collapse = " "), "left")
  expect_match(paste(utils::capture.output(suppressMessages(summary(fit))), collapse = " "), "clusters remain")
})

test_that("names in the wrong encoding stay distinct", {
  data <- mixed_trial()
  expected <- fit_small(data)
  names <- c("\xc5", "\xc4", "\xd6", letters[1:9])
  Encoding(names) <- "UTF-8"
  data$cluster <- names[data$cluster]
  fit <- fit_small(data)
  expect_length(unique(fit$clusters), 12)
  expect_message(own <- predict(fit, data), "Column 'cluster'.*Latin-1", class = "ctwedge_text_encoding")
  expect_within(own, predict(expected))
})

test_that("what a formula computes from a whole column is kept for new rows", {
  data <- mixed_trial()
  fit <- fit_small(data, y ~ I(age - mean(age)) + I(scale(days)^2) + cut(falls, c(-1, stats::median(falls), Inf)))
  expect_equal(predict(fit, data[1:7, ]), predict(fit)[1:7])
  expect_null(attr(trial_terms(fit$trial), "whole_column"))
  ranked <- fit_small(data, y ~ rank(age) + factor(sex) + poly(days, 2))
  expect_identical(attr(trial_terms(ranked$trial), "whole_column"), "rank(age)")
})

test_that("plain covariates take a short way to the same columns", {
  data <- transform(mixed_trial(), sex = factor(sex, c("m", "f", "x")))
  trial <- trial_columns(data, list(cluster = "cluster", treatment = "trt", period = "period"), NULL, NULL, "common")
  short <- plain_covariates(y ~ age + sex + days, data, c("age", "sex", "days"))
  long <- computed_covariates(y ~ age + sex + days, data, trial)
  expect_equal(short$covariates, long$covariates)
  expect_equal(attributes(trial_terms(short)), attributes(trial_terms(long)), ignore_formula_env = TRUE,
    ignore_function_env = TRUE, list_as_map = TRUE
  )
})

test_that("a request is never answered from another fit's data or model", {
  data <- mixed_trial()
  fit <- fit_small(data)
  before <- sw_effect(fit, "CR2")
  edited <- fit
  data$y[720] <- edited$trial$outcome$numbers[720] <- 5
  expect_equal(sw_effect(edited, "CR2"), sw_effect(fit_small(data), "CR2"))
  expect_gt(abs(sw_effect(edited, "CR2")$estimate - before$estimate), 1e-4)
  edited$model$correlation <- "exch"
  expect_equal(sw_effect(edited, "CR2"), sw_effect(fit_small(data, correlation = "exch"), "CR2"))
  expect_identical(sw_effect(fit, "CR2"), before)
})

test_that("totals are told to use exposure, and are noticed under frequency", {
  data <- transform(mixed_trial(), n = 1)
  totals <- stats::aggregate(cbind(falls, n) ~ cluster + period + trt, data, sum)
  counts <- function(...) fit_small(totals, falls ~ 1, family = "poisson", ...)
  expect_refused(counts(count = "n"), "give it as `exposure`")
  expect_refused(counts(trials = "n"), "as the 'exposure' of a poisson model, and leave out 'trials'")
  expect_true("frequency_of_totals" %in% suppressWarnings(counts(frequency = "n"))$notes$code)
  table <- tallied(data, c("event", "sex"))
  expect_no_warning(fit_small(table, event ~ sex, family = "binomial", frequency = "n"))
})

test_that("a row of totals and a name that is not filled down are noticed", {
  data <- mixed_trial()
  named <- transform(data, cluster = ifelse(cluster == 12, "Total", cluster))
  expect_warning(fit_small(named), class = "ctwedge_cluster_named_total")
  data$cluster[duplicated(data$cluster)] <- NA
  expect_refused(fit_small(data), "708 of 720 rows are left out: 708 missing 'cluster'. If a value is written only")
})

test_that("a total in place of the non-events is noticed under any name", {
  data <- transform(mixed_trial(), seen = 1)
  totals <- stats::aggregate(cbind(event, seen) ~ cluster + period + trt, data, sum)
  binary <- function(formula, data) sw_fit(formula, data, "cluster", "trt", "period", family = "binomial")
  doubt <- "ctwedge_non_events_doubtful"
  expect_warning(suppressMessages(binary(cbind(event, seen) ~ 1, totals)), class = doubt)
  totals$seen <- totals$seen + 20 + totals$cluster
  suppressMessages(expect_message(binary(cbind(event, seen) ~ 1, totals), class = doubt))
  totals$well <- totals$seen - totals$event
  expect_warning(suppressMessages(binary(cbind(event, seen) ~ 1, totals)), class = doubt)
  suppressMessages(expect_no_condition(binary(cbind(event, well) ~ 1, totals), class = doubt))
})

test_that("an ordinal outcome takes its order from wherever it is clear", {
  data <- mixed_trial()
  names <- c("poor", "fair", "good", "great")
  data$score <- findInterval(data$y, c(-0.3, 0.5, 1.3)) + 1
  data$word <- names[data$score]
  ordinal <- function(formula, ...) fit_small(data, formula, correlation = "independence", ...)
  expected <- ordinal(score ~ 1, family = "ordinal")
  expect_same_fit(ordinal(ordered(word, names) ~ 1), expected)
  expect_same_fit(ordinal(factor(word, names) ~ 1, family = "ordinal"), expected)
  expect_same_fit(ordinal(paste(5 * score, word) ~ 1, family = "ordinal"), expected)
  expect_same_fit(ordinal(word ~ 1, categories = names), expected)
  expect_equal(coef(ordinal(score ~ 1, categories = 4:1))[["effect"]], -coef(expected)[["effect"]], tolerance = 1e-6)
  expect_true("category_empty" %in% ordinal(word ~ 1, categories = c(names, "superb"))$notes$code)
  expect_warning(ordinal(ordered(word) ~ 1), "fair < good < great < poor", class = "ctwedge_categories_alphabetical")
  expect_no_warning(ordinal(ordered(c("mild", "moderate", "severe", "severe")[score]) ~ 1))
  expect_refused(ordinal(word ~ 1, family = "ordinal"), "no clear order")
  expect_refused(ordinal(factor(word) ~ 1, family = "ordinal"), "no clear order")
  expect_refused(ordinal(word ~ 1, categories = names[-1]), "not among the 'categories'")
  expect_refused(ordinal(event ~ 1, family = "ordinal"), "at least three categories")
  expect_refused(ordinal(y ~ 1, family = "ordinal"), "an ordinal outcome may have 50")
})

test_that("weights and the strata of a trend are checked", {
  data <- transform(mixed_trial(), w = days / 10, batch = 1)
  weighted <- function(data) fit_small(data, weights = "w", correlation = "independence")
  expect_refused(weighted(transform(data, w = w - 1)), "a weight cannot be negative")
  expect_equal(sw_effect(weighted(transform(data, w = w * (age > 50)))), sw_effect(weighted(data[data$age > 50, ])))
  expect_no_match(paste(utils::capture.output(suppressMessages(summary(weighted(data)))), collapse = " "), "Deviance")
  expect_refused(fit_small(data, trend_by = "batch"), "only one trend")
})
