test_that("power equals the published value and a dense calculation", {
  published <- sw_scenario(sw_design(c(3, 3, 3)), size = 50, icc = 0, effect = 0.2, correlation = "exch")
  expect_equal(round(sw_power(published, df = Inf)$power, 4), 0.8074)
  time <- (1:40 - 0.5) / 8
  v <- diag(40) + 0.25 / 0.75 * 0.5^abs(outer(time, time, "-"))
  information <- Reduce(`+`, lapply(1:4, function(q) {
    x <- cbind(time > q, outer(ceiling(time), 1:5, "=="))
    2 * crossprod(x, solve(v, x))
  }))
  shift <- 0.4 / sqrt(solve(information)[1, 1])
  expected <- pt(qt(0.025, 6), 6, shift) + pt(qt(0.975, 6), 6, shift, lower.tail = FALSE)
  expect_equal(sw_power(small_scenario())$power, expected, tolerance = 1e-8)
  expect_output(print(sw_power(small_scenario())), "8 clusters in 4 sequences")
})

test_that("other recruitment and other analyses are accounted for", {
  drawn <- sw_power(small_scenario(recruitment = "cluster-mixed"), sw_analysis("exch"), simulate = 50)
  expect_gt(drawn$power.mcse, 0)
  expect_lt(drawn$efficiency, 1)
  expect_lt(drawn$power, drawn$power.best)
  expect_equal(drawn$simulated.CR3.mcse, sqrt(drawn$simulated.CR3 * (1 - drawn$simulated.CR3) / 50))
  expect_equal(sw_power(small_scenario(effect = 1:4))$effect, c(1:4, 2.5))
})

test_that("sizes, curves and maps are consistent with power", {
  size <- sw_size(small_scenario(), 0.9)
  expect_equal(sw_power(attr(size, "scenario"))$power, size$power)
  curve <- sw_power_curve(small_scenario(), "clusters", size$clusters - c(4, 0))
  expect_equal(curve$power >= 0.9, c(FALSE, TRUE))
  expect_equal(
    sw_power_curve(small_scenario(), "periods", 3)$power, sw_power(small_scenario(design = sw_design(8, 3)))$power
  )
  expect_warning(capped <- sw_size(small_scenario(correlation = "ne"), solve = "size"), "ceiling")
  expect_true(is.na(capped$size) && capped$ceiling < 0.8)
  expect_draws(plot(curve))
  expect_draws(plot(sw_information(small_scenario())))
  expect_refused(sw_size(small_scenario(effect = 0)), "'effect' to detect is 0")
  expect_refused(sw_size(small_scenario(), alfa = 0.1), "`alfa`")
})

test_that("one trial plans the next", {
  fit <- fit_cells()
  scenario <- suppressMessages(sw_as_scenario(fit))
  expect_equal(sw_power(scenario)$std.error, sw_effect(fit, "model")$std.error)
  expect_equal(sw_translate(0.1, 0.5, "ctd", "dtd")$icc, 0.1 * 2 * (log(2) - 0.5) / log(2)^2)
})

test_that("a term that rests on one cluster is warned of under every sandwich, and the remedy works", {
  scenario <- sw_scenario(sw_design(6, 7), size = 20, icc = 0.05, cac = 0.8, effect = 0.3)
  power <- function(...) utils::tail(suppressMessages(sw_power(scenario, sw_analysis(...)))$power, 1)
  expect_warning(power(effect = "exposure", vcov = "CR2"), "CR2 is too small")
  expect_no_warning(power(vcov = "CR2"))
  expect_gt(expect_no_warning(power(effect = "exposure-spline2", vcov = "CR3")), 0.025)
})
