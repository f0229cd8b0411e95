ward_outcomes <- function() {
  set.seed(1)
  data <- expand.grid(k = 1:20, period = 1:4, ward = 1:9)
  data$trt <- as.integer(data$period > (data$ward - 1) %% 3 + 1)
  level <- stats::rnorm(9, 0, 0.3)[data$ward]
  data$sex <- rep(c("f", "m"), 360)
  data$age <- round(stats::rnorm(720, 70, 10))
  data$died <- stats::rbinom(720, 1, stats::plogis(level - 0.5 * data$trt))
  data$days <- round(exp(2 + level / 2 - 0.1 * data$trt + stats::rnorm(720, 0, 0.5)), 2)
  data$falls <- stats::rpois(720, 0.1 * data$days * exp(level))
  data
}

silently <- function(code) suppressMessages(suppressWarnings(code))

outcome_fits <- function(data) {
  fit <- function(formula, ...) silently(sw_fit(formula, data, "ward", "trt", "period", correlation = "exch", ...))
  list(
    died = fit(died ~ age, family = binomial), stay = fit(log(days) ~ 1), days = fit(days ~ 1),
    falls = fit(falls ~ 1, family = poisson, exposure = "days")
  )
}

ward_analysis <- function(..., outcomes = list(list(outcome = "days"))) {
  list(cluster = "ward", treatment = "trt", period = "period", correlation = "exch", outcomes = outcomes, ...)
}

test_that("each row holds its fit's effect, standardised difference and observed figures", {
  data <- ward_outcomes()
  attr(data$died, "label") <- "Death <b>"
  fits <- outcome_fits(data)
  results <- silently(sw_results(fits, "holm", level = c(died = 0.99)))
  own <- rbind(
    sw_effect(fits$died, exponentiate = TRUE, level = 0.99)[1:9], sw_effect(fits$stay, exponentiate = TRUE)[1:9],
    sw_effect(fits$days)[1:9], sw_effect(fits$falls, exponentiate = TRUE)[1:9]
  )
  for (name in c("estimate", "std.error", "conf.low", "conf.high", "p.value")) {
    expect_equal(results[[name]], own[[name]])
  }
  expect_equal(results$p.adjusted, stats::p.adjust(own$p.value, "holm"))
  expect_equal(results$label, c("Death <b>", "stay", "days", "falls"))
  margins <- silently(sw_margins(fits$died, level = 0.99))
  expect_equal(results$difference.low[1], margins$conf.low[margins$term == "difference"])
  control <- data[data$trt == 0, ]
  expect_equal(results$control[1], sprintf("%d/360 (%.1f%%)", sum(control$died), 100 * mean(control$died)))
  expect_equal(results$control.mean[2:4], with(control, c(exp(mean(log(days))), mean(days), sum(falls) / sum(days))))
  expect_equal(results$control.sd[3], stats::sd(control$days))
  expect_output(print(results), "Holm")
  expect_draws(plot(results))
  expect_identical(class(results[c("outcome", "estimate")]), "data.frame")
})

test_that("the family, the margins and Romano and Wolf's test are as named", {
  fits <- outcome_fits(ward_outcomes())
  primary <- silently(sw_results(fits, "bonferroni", primary = c("died", "stay")))
  expect_equal(primary$p.adjusted, c(pmin(1, 2 * primary$p.value[1:2]), NA, NA))
  margin <- silently(sw_results(fits[1:2], null = c(stay = 1.3), null_difference = c(died = 0.2), alternative = "less"))
  stay <- silently(sw_effect(fits$stay, exponentiate = TRUE, null = 1.3, alternative = "less"))
  expect_equal(margin$p.value[2], stay$p.value)
  expect_equal(margin$verdict[1] == "non-inferiority shown", margin$difference.high[1] < 0.2)
  # Copies of one outcome cost nothing, and the others can only cost.
  alone <- sw_randomise(fits$stay, statistic = "score", interval = FALSE)$p.value
  expect_equal(silently(sw_results(list(a = fits$stay, b = fits$stay), "romano-wolf"))$p.adjusted, c(alone, alone))
  expect_gte(silently(sw_results(fits, "romano-wolf"))$p.adjusted[2], alone)
  expect_refused(sw_results(fits, primary = "dead"), "no outcome")
  expect_refused(sw_results(fits, "holm", seed = 1), "only for")
  expect_refused(sw_results(list(1)), "result of sw_fit")
})

test_that("an analysis file gives the published results of the antenatal trial", {
  path <- Filter(file.exists, paste0(strrep("../", 4:6), "shared/data/antenatal.csv"))
  skip_if(length(path) == 0, "The antenatal trial's data are not here")
  analysis <- list(
    cluster = "clinic", treatment = "trt", period = "step", family = "binomial", trials = "n", correlation = "exch",
    vcov = "model", df = "Inf", level = 0.99,
    outcomes = list(list(outcome = "anaemia"), list(outcome = "protein"), list(outcome = "worms", trials = "worms_n"))
  )
  results <- silently(sw_analyse(analysis, path[1]))
  expect_equal(results$estimate / c(832.40, 1875.18, 1.88), rep(1, 3), tolerance = 2e-3)
  expect_equal(round(c(results$conf.low[3], results$conf.high[3]), 2), c(1.70, 2.09))
})

test_that("keys are inherited, filters add up, and a failure stays in its row", {
  data <- ward_outcomes()
  data$`stop("run")` <- data$age
  analysis <- ward_analysis(where = "age>=60", covariates = "stop(\"run\")", outcomes = list(
    list(
      outcome = "days", transform = "log", subgroups = "sex",
      sensitivity = list(list(name = "Women", where = "sex=f", covariates = NA))
    ),
    list(outcome = "absent"), list(outcome = "falls", transform = "log")
  ))
  path <- withr::local_tempfile(fileext = ".json")
  checksum <- sw_write_analysis(analysis, path)
  expect_equal(sw_write_analysis(sw_read_analysis(path), path), checksum)
  results <- silently(sw_analyse(path, data))
  fit <- function(...) {
    silently(sw_effect(sw_fit(..., "ward", "trt", "period", correlation = "exch"), exponentiate = TRUE))
  }
  older <- data[data$age >= 60, ]
  expect_equal(results$estimate, c(fit(log(days) ~ age, older)$estimate, NA, NA))
  expect_equal(grepl("no column|not finite", results$problem), c(FALSE, TRUE, TRUE))
  expect_equal(
    attr(results, "further")$estimate,
    c(fit(log(days) ~ age, older, by = "sex")$estimate[1:2], fit(log(days) ~ 1, older[older$sex == "f", ])$estimate)
  )
  record <- function(data) attr(silently(sw_analyse(path, data)), "record")
  expect_equal(attr(results, "record")$file.checksum, checksum)
  expect_equal(record(cbind(data, unused = 1))$data.checksum, attr(results, "record")$data.checksum)
  data$days[1] <- data$days[1] + 0.01
  expect_false(record(data)$data.checksum == attr(results, "record")$data.checksum)
})

test_that("a faulty analysis file is refused without data", {
  expect_message(sw_analyse(ward_analysis()), class = "ctwedge_analysis_valid")
  expect_refused(sw_analyse(ward_analysis(corelation = "ne")), "Unknown key 'corelation'")
  expect_refused(sw_analyse(ward_analysis(transform = "system")), "Unknown transform")
  expect_refused(sw_analyse(ward_analysis(where = "q()")), "Give a condition")
  expect_refused(sw_analyse(ward_analysis(family = "binomal")), "In the outcome 'days'")
  expect_refused(sw_analyse(ward_analysis(adjust = "holm", adjust_for = "day")), "no outcome")
  expect_refused(sw_analyse(ward_analysis(format = 2)), "Upgrade")
})

test_that("a rehearsal hides the effect, and is marked", {
  data <- transform(ward_outcomes(), days = days + 50 * trt)
  expect_warning(results <- suppressMessages(sw_analyse(ward_analysis(), data, 1)), class = "ctwedge_rehearsal")
  expect_lt(abs(results$estimate), 10)
  expect_equal(c(results$control.n, results$treated.n), c(360, 360))
  expect_output(print(results), "REHEARSAL")
})

test_that("times to an event, ordinal outcomes and overdispersed counts have their rows", {
  data <- ward_outcomes()
  data$grade <- c("mild", "moderate", "severe")[findInterval(data$days, c(5, 9)) + 1]
  results <- silently(sw_analyse(data = data, ward_analysis(outcomes = list(
    list(outcome = "died", follow_up = "days", at = 7), list(outcome = "falls", family = "negbin"),
    list(outcome = "grade", categories = c("mild", "moderate", "severe"))
  ))))
  expect_equal(results$measure, paste("conditional", c("hazard", "rate", "odds"), "ratio"))
  risks <- silently(sw_margins(attr(results, "fits")$died, at = 7))
  expect_equal(results$difference[1], risks$estimate[risks$term == "difference"])
  expect_equal(results$control.events[1], sum(data$died[data$trt == 0]))
  expect_match(results$control[3], "^moderate \\(")
  expect_match(format(results)[1, "Absolute effect (95% CI)"], "%")
})

test_that("a margin is never carried to another measure", {
  logged <- function(...) {
    changed <- list(list(name = "Raw", transform = NA, ...))
    ward_analysis(outcomes = list(list(outcome = "days", transform = "log", null = 1.05, sensitivity = changed)))
  }
  expect_refused(sw_analyse(logged()), "'Raw' would take it for the mean difference")
  expect_equal(nrow(silently(sw_analyse(logged(null = 0.5)))), 2)
  two <- list(list(outcome = "days"), list(outcome = "died", family = "binomial"))
  expect_refused(sw_analyse(ward_analysis(null = 1.2, outcomes = two)), "would take it for the odds ratio")
  expect_refused(sw_analyse(ward_analysis(family = "binomial", null_difference = 5)), "between -1 and 1")
  data <- ward_outcomes()
  expect_refused(sw_results(outcome_fits(data)[1:2], null = 1.2), "different measures")
  linear <- silently(sw_fit(died ~ 1, data, "ward", "trt", "period"))
  expect_match(silently(sw_results(linear, null = 1.2))$problem, "risk difference")
})

test_that("a verdict says when the adjustment undoes it, and the plot shows what was tested", {
  fits <- outcome_fits(ward_outcomes())
  limits <- silently(sw_results(fits))
  margins <- function(adjust) {
    silently(sw_results(
      fits, adjust, null = c(stay = 1.001 * limits$conf.high[2]), null_difference = c(died = 0.5),
      alternative = c(stay = "less", died = "less")
    ))
  }
  expect_equal(margins("none")$verdict[2], "non-inferiority shown")
  adjusted <- margins("bonferroni")
  expect_equal(adjusted$verdict[1:2], paste0("non-inferiority shown", c("", " before adjustment, not after")))
  expect_match(with(attr(adjusted, "notes"), text[code == "verdict" & outcome == "stay"]), "margin is not met")
  expect_true(is.na(with(attr(adjusted, "notes"), outcome[code == "mixed_alternatives"])))
  drawn <- plot(adjusted)$data
  expect_equal(drawn$null[drawn$risk], 50)
  expect_equal(sum(endsWith(drawn$p, "*")), 2)
})

test_that("one `at` applies to the times to an event alone, and subgroups are told of the margin", {
  data <- ward_outcomes()
  outcomes <- list(list(outcome = "died", follow_up = "days"), list(outcome = "age", null = 3, subgroups = "sex"))
  results <- silently(sw_analyse(ward_analysis(at = 7, outcomes = outcomes), data))
  expect_equal(results$at, c(7, NA))
  expect_equal(silently(sw_results(attr(results, "fits"), at = 7))$difference, results$difference)
  expect_true("subgroups_without_margin" %in% attr(results, "notes")$code)
  expect_refused(sw_analyse(ward_analysis(at = 7)), "no outcome is a time")
})
