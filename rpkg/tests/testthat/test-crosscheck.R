test_that("every peer agrees", {
  for (package in c("lmerTest", "glmmTMB", "nlme", "clubSandwich")) skip_if_not_installed(package)
  data <- small_trial(icc_treated = 0.5)
  gap <- data[data$period != 3, ]
  fits <- list(
    lmerTest = fit_small(data, y ~ age + sex, correlation = "ne", effect = "exposure"),
    lmerTest = fit_small(data, correlation = "exch", random_intervention = "correlated", method = "ml"),
    glmmTMB = fit_small(data, random_intervention = "independent"),
    glmmTMB = fit_small(gap),
    glmmTMB = fit_small(small_trial(days = 4), time = "time", correlation = "ctd", trend = "spline3"),
    nlme = fit_small(small_trial(recruitment = "gaussian"), time = "time", correlation = "ctd"),
    nlme = fit_small(data, time = "time", correlation = "ctd", random_intervention = "independent")
  )
  for (k in seq_along(fits)) {
    check <- suppressMessages(sw_crosscheck(fits[[k]]))
    expect_match(check$peer, names(fits)[k])
    expect_lt(max(abs(check$comparison$difference)), 1e-4)
  }
  expect_output(print(check), "Seconds")
})

test_that("a slow peer is announced before it starts", {
  skip_if_not_installed("clubSandwich")
  fit <- fit_small(small_trial(size = 200), time = "time", correlation = "ctd")
  expect_match(tryCatch(sw_crosscheck(fit), message = conditionMessage), "may take minutes")
  expect_refused(sw_crosscheck(fit_cells()), "summaries")
})
