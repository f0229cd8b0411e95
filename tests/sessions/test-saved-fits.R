library(ctwedge)

quietly <- function(code) suppressWarnings(suppressMessages(code))

test_that("fits saved in format 2 open whole", {
  for (fit in readRDS(file.path(root, "tests/fixtures/format-2/fits.rds"))) {
    expect_identical(fit$format, 2L)
    stored <- fit$effects[fit$effects$vcov == "CR3", ]
    expect_equal(quietly(sw_effect(fit, df = "clusters")), stored, tolerance = 1e-5, ignore_attr = TRUE)
    expect_equal(quietly(coef(update(fit, . ~ .))), coef(fit), tolerance = 1e-5)
    used <- !is.na(fitted(fit))
    predicted <- quietly(predict(fit, fit$data[used, ], re.form = NA, type = "response"))
    expect_equal(predicted, fitted(fit)[used], ignore_attr = TRUE)
    expect_output(quietly(print(summary(fit))), "Intervention: trt = 1")
  }
})

test_that("a fit saved in format 1 has the newer methods", {
  fit <- readRDS(file.path(root, "tests/fixtures/format-1/objects.rds"))$fit
  again <- quietly(update(fit, correlation = "ne"))
  expect_equal(c(nobs(again), again$format), c(nobs(fit), 1))
  expect_equal(again$model[-1], fit$model[-1])
  expect_equal(glance(fit)$df.residual, length(fit$clusters) - 2)
  expect_equal(tidy(fit, effects = "fixed")$estimate, unname(coef(fit)), tolerance = 1e-5)
  expect_error(update(fit, . ~ . + age), "Give `data`")
})
