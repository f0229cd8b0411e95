example <- sw_read(sw_example("recruitment"))

test_that("the example's shift is found, sized and drawn", {
  shift <- suppressMessages(sw_recruitment(example))
  expect_lt(shift$p.value, 0.05)
  position <- (as.numeric(example$cal - min(example$cal)) %% 28 + 0.5) / 28
  expect_equal(shift$overall$position.treated, mean(position[example$trt == 1]))
  expect_equal(shift$tests$shift[2], 10)
  expect_output(print(shift), "sw_sensitivity")
  for (type in c("curves", "timing", "design")) expect_draws(plot(shift, type))
  curves <- plot(shift)$data
  areas <- by(curves, curves$segment, function(one) sum(diff(one$time) * (one$rate[-1] + one$rate[-nrow(one)]) / 2))
  expect_equal(sum(areas), nrow(example))
  expect_refused(sw_recruitment(small_trial(), "cluster", "trt", "period"), "no times")
})

test_that("the sensitivity table holds each model's own result", {
  fit <- suppressMessages(sw_fit(y ~ 1, example, correlation = "ne", trend = "period+bins4"))
  table <- sw_sensitivity(fit)
  expect_equal(as.data.frame(table)[6, names(sw_effect(fit))], sw_effect(fit), ignore_attr = TRUE)
  expect_output(print(table), "who\\s+was\\s+recruited")
  expect_draws(plot(table))
})

test_that("the report stands alone, matches the model and keeps text as text", {
  skip_if_not_installed("htmltools")
  skip_if_not_installed("base64enc")
  data <- small_trial()
  data$cluster[data$cluster == 1] <- "<script>x</script>"
  fit <- fit_small(data, y ~ age, correlation = "ne", method = "ml")
  page <- paste(readLines(sw_report(fit, withr::local_tempfile())), collapse = " ")
  expect_match(page, "nested exchangeable correlation structure, adjusted for age. The model was fitted by maximum")
  expect_match(page, sprintf("%#.3g", coef(fit)[["effect"]]), fixed = TRUE)
  expect_match(page, "Not available. The data have no times")
  expect_match(page, "&lt;script&gt;")
  expect_false(grepl("<script|src=\"[^d]|href=", page))
})
