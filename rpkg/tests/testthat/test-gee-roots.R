test_that("estimating equations without a root are refused, with remedies that work", {
  set.seed(1)
  d <- expand.grid(k = 1:40, period = 1:5, ward = 1:12)
  d$trt <- as.integer(d$period > (d$ward - 1) %% 4 + 1)
  d$falls <- rpois(2400, 0.2)
  d$days <- rexp(2400, 0.1)
  fit <- function(...) {
    suppressWarnings(sw_fit(falls ~ 1, d, "ward", "trt", "period", family = "poisson", exposure = "days", ...))
  }
  expect_error(fit(approach = "gee"), "not proportional to the exposure")
  expect_equal(fit(approach = "gee", correlation = "independence")$status, "converged")
  expect_true(fit(approach = "mixed")$status != "failed")
})
