selective <- function(ratio = 1.6) {
  set.seed(26)
  cells <- expand.grid(period = 1:4, ward = 1:9)
  cells$trt <- 1 * (cells$period > 1 + cells$ward %% 3)
  cells$n <- stats::rpois(nrow(cells), 30 * ratio^cells$trt)
  rows <- cells[rep(seq_len(nrow(cells)), cells$n), 1:3]
  rows$age <- stats::rnorm(nrow(rows), 60 + 3 * rows$trt, 10)
  rows$y <- stats::rnorm(nrow(rows), 0.8 * rows$trt + 0.03 * rows$age + rows$ward / 20)
  rows$event <- 1 * (rows$y > 2.5)
  rows
}

fit_of <- function(formula, rows, ...) {
  suppressMessages(sw_fit(formula, rows, "ward", "trt", "period", correlation = "exch", ...))
}

by_hand <- function(rows, difference) {
  counts <- stats::aggregate(y ~ ward + period + trt, rows, length)
  ratio <- exp(stats::coef(stats::glm(y ~ trt + factor(ward) + factor(period), stats::poisson, counts))[["trt"]])
  coef(fit_of(y ~ 1, rows))[["effect"]] + if (ratio > 1) (1 / ratio - 1) * difference else (1 - ratio) * difference
}

test_that("the correction and its jackknife are those from glm and refits, for more recruits and for fewer", {
  for (ratio in c(1.6, 0.6)) {
    rows <- selective(ratio)
    found <- sw_selection(fit_of(y ~ 1, rows), 0.7)
    refits <- vapply(1:9, function(ward) by_hand(rows[rows$ward != ward, ], 0.7), 0)
    expect_equal(found$estimate, by_hand(rows, 0.7), tolerance = 1e-7)
    expect_equal(found$std.error, sqrt(8 / 9 * sum((refits - mean(refits))^2)), tolerance = 1e-4)
    expect_equal(names(found)[1:4], c("difference", "share", "term", "vcov"))
  }
})

test_that("a confidence limit is 0 at the tipping point, and the bounds trim the outcomes", {
  rows <- selective()
  fit <- fit_of(y ~ 1, rows)
  summary <- attr(sw_selection(fit), "summary")
  expect_equal(sw_selection(fit, summary$tipping.point)$conf.low, 0)
  treated <- sort(rows$y[rows$trt == 1])
  kept <- round((1 - summary$share) * length(treated))
  trimmed <- c(mean(utils::head(treated, kept)), mean(utils::tail(treated, kept)))
  expect_equal(c(summary$bound.lower, summary$bound.upper), coef(fit)[["effect"]] - mean(treated) + trimmed,
    tolerance = 2e-3
  )
})

test_that("a covariate's mark is its imbalance times its slope, over the share", {
  rows <- selective()
  found <- sw_selection(fit_of(y ~ age, rows))
  shift <- stats::coef(stats::lm(age ~ trt + factor(ward) + factor(period), rows))[["trt"]]
  slope <- stats::coef(stats::lm(y ~ age + interaction(ward, period), rows))[["age"]]
  expect_equal(attr(found, "covariates")$difference, shift * slope / found$share[1])
  expect_output(print(found), "one way only")
  expect_equal(nrow(ggplot2::layer_data(plot(found), 6)), 1)
})

test_that("events out of trials give what their participants' rows give", {
  rows <- selective()
  totals <- stats::aggregate(cbind(event, n = 1) ~ ward + period + trt, rows, sum)
  found <- sw_selection(fit_of(event ~ 1, totals, family = binomial, trials = "n"))
  expect_equal(found, sw_selection(fit_of(event ~ 1, rows, family = binomial)), tolerance = 1e-4)
  expect_equal(found$measure[1], "risk difference")
  expect_error(sw_selection(fit_of(event ~ 1, rows, family = binomial), 20), "proportion from -1 to 1")
})

test_that("trials whose numbers cannot show selection say why", {
  rows <- selective()
  rows$id <- stats::ave(rows$y, rows$ward, rows$period, FUN = seq_along)
  fixed <- rows[rows$id <= 10, ]
  found <- sw_selection(fit_of(y ~ 1, fixed[names(fixed) != "id"]))
  expect_equal(unique(found$share), 0)
  expect_match(attr(found, "description"), "fixed by design.*exchange")
  expect_match(attr(sw_selection(fit_of(y ~ 1, selective(1))), "description"), "no clear change.*exchange")
  planned <- rows[rows$id <= 10 + 5 * rows$trt, names(rows) != "id"]
  expect_warning(sw_selection(fit_of(y ~ 1, planned)), class = "ctwedge_selection_planned_sizes")
  expect_error(sw_selection(fit_of(y ~ 1, fixed, person = "id")), "closed cohort")
  totals <- stats::aggregate(cbind(event, days = 1) ~ ward + period + trt, rows, sum)
  expect_error(sw_selection(fit_of(event ~ 1, totals, family = poisson, exposure = "days")), "totals")
  parallel <- transform(selective(), trt = ward %% 2)
  expect_error(sw_selection(fit_of(y ~ 1, parallel)), "seen under both conditions")
})

test_that("a short transition, an impossible difference and an adjusted fit are pointed out", {
  rows <- selective(1)
  rows$time <- rows$period - stats::runif(nrow(rows))
  expect_no_warning(sw_selection(fit_of(y ~ 1, rows, time = "time")))
  settling <- rows$period == 2 + rows$ward %% 3 & rows$time < rows$period - 0.5
  expect_warning(sw_selection(fit_of(y ~ 1, rows[!settling, ], time = "time")), "short transition")
  expect_warning(sw_selection(fit_of(y ~ 1, rows), 10), class = "ctwedge_selection_impossible_difference")
  expect_match(attr(sw_selection(fit_of(y ~ age, rows)), "description"), "already allows for age")
})
