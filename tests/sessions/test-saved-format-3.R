library(ctwedge)

quietly <- function(code) suppressWarnings(suppressMessages(code))

test_that("fits and results saved in format 3 open whole", {
  saved <- readRDS(file.path(root, "tests/fixtures/format-3/fits.rds"))
  expect_length(saved$fits, 11)
  for (name in names(saved$fits)) {
    fit <- saved$fits[[name]]
    expect_identical(fit$format, 3L, info = name)
    expect_equal(quietly(sw_effect(fit, df = "clusters")), saved$effects[[name]], tolerance = 1e-5, info = name)
    expect_equal(quietly(coef(update(fit, . ~ .))), coef(fit), tolerance = 1e-5, info = name)
    expect_output(quietly(print(fit)), "Intervention: trt = 1")
  }
  expect_output(print(saved$results), "ordinal")
  again <- quietly(sw_results(saved$fits[c("probit", "ordinal")], adjust = "holm"))
  columns <- c("outcome", "estimate", "p.value", "p.adjusted")
  expect_equal(as.data.frame(again)[columns], as.data.frame(saved$results)[columns], tolerance = 1e-5)
})
