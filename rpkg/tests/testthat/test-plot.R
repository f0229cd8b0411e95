set.seed(1)
rows <- expand.grid(k = 1:15, period = 1:4, ward = 1:6)
rows$trt <- +(rows$period > (rows$ward - 1) %% 3 + 1)
rows$grade <- ordered(sample(c("none", "mild", "severe"), nrow(rows), TRUE), c("none", "mild", "severe"))
rows$days <- pmin(ceiling(rexp(nrow(rows), 0.05)), 30)
rows$died <- +(rows$days < 30)

# The words of a report's result, its model check and its methods.
result_text <- function(fit) {
  report <- new_report("", "html", exported = FALSE)
  outcome <- new_outcome(fit, report_settings(fit), NULL, NULL, environment())
  report_result(report, outcome)
  report_model_check(report, outcome)
  paste(c(unlist(lapply(report$blocks, `[`, c("text", "table"))), methods_paragraph(outcome)), collapse = " ")
}

test_that("the stacked bars hold the observed and the standardised shares, in the categories' order", {
  fit <- quietly(sw_fit(grade ~ 1, rows, "ward", "trt", "period", correlation = "exch"))
  bars <- plot(fit, "outcome")$data
  expect_equal(levels(bars$category), levels(rows$grade))
  expect_equal(bars$share[bars$panel == "Observed"], c(prop.table(table(rows$trt, rows$grade), 1)))
  margins <- quietly(sw_margins(fit))
  expect_equal(bars$share[bars$panel != "Observed" & bars$y == 2], margins$estimate[margins$term == "control"])
  text <- result_text(fit)
  expect_match(text, "Standardised probabilities.*Test of proportional odds")
  expect_false(grepl("not available", text))
})

test_that("the numbers at risk are those still followed", {
  fit <- quietly(sw_fit(Surv(days, died) ~ 1, rows, "ward", "trt", "period", approach = "gee"))
  shown <- plot(fit, "outcome")$layers[[2]]$data
  followed <- function(time, condition) sum(rows$days >= time & as_condition(rows$trt) == condition)
  expect_gt(nrow(shown), 8)
  expect_equal(shown$n, mapply(followed, shown$time, shown$condition))
  text <- result_text(fit)
  expect_match(text, "marginal hazard ratio.*by time 30.*Restricted mean time.*proportional hazards.*partial")
  expect_false(grepl("not available", text))
})
