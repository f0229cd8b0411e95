plan <- function(...) sw_scenario(sw_design(12, 5), size = 40, icc = 0.03, cac = 0.8, ...)
afresh <- function(arguments) {
  tryCatch(suppressMessages(suppressWarnings(do.call(sw_scenario, arguments))), ctwedge_input_error = function(e) NULL)
}

test_that("update() gives the scenario that is built afresh, whenever there is one", {
  choices <- list(
    design = list(sw_design(12, 5), sw_design(6, 4)), size = list(20, c(20, 30), 1:5 * 10), size_by = list("period"),
    icc = list(0.02, 0.05), icc_treated = list(0.05), cac = list(0.8, 1), correlation = list("exch", "ne"),
    family = list("binomial", poisson(), binomial("log")), link = list("log", "identity"), baseline = list(0.2, 0.3),
    effect = list(-0.1, -0.05), ratio = list(0.7), risks = list(c(0.4, 0.3)), rates = list(c(2, 1)),
    trend = list(function(t) t / 50, "none"), iac = list(0.1), churn = list(0.5), attrition = list(0.1),
    subgroups = list(c(a = 0.5, b = 0.5)), subgroup_unit = list("cluster")
  )
  draw <- function(count) lapply(sample(choices, count), function(values) sample(values, 1)[[1]])
  set.seed(1)
  compared <- 0
  while (compared < 40) {
    old <- list(design = sw_design(12, 5), size = 10, icc = 0.05, cac = 1)
    first <- draw(3)
    old[names(first)] <- first
    changes <- draw(2)
    scenario <- afresh(old)
    wanted <- if (!is.null(scenario)) afresh(replace(old, names(changes), changes))
    if (is.null(wanted)) next
    compared <- compared + 1
    expect_identical(suppressMessages(suppressWarnings(do.call(update, c(list(scenario), changes)))), wanted)
  }
})

test_that("a new link keeps what was given, and a derived scenario keeps its risks", {
  risks <- plan(risks = c(0.4, 0.3))
  expect_equal(update(risks, link = "log")$effect, log(0.75))
  expect_equal(update(plan(family = binomial, baseline = 0.4, ratio = 0.7), link = "log")$effect, log(0.7))
  derived <- structure(plan(risks = c(0.4, 0.3), trend = c(0, 0, 0, 0, -qlogis(0.4))), arguments = NULL)
  moved <- expect_silent(update(update(derived, size = 30), link = "identity"))
  expect_equal(c(moved$effect, moved$trend[5]), c(-0.1, 0.1))
  expect_equal(update(risks, ratio = 0.5), plan(family = "binomial", baseline = 0.4, ratio = 0.5))
  risks$cac <- 0.5
  expect_equal(update(risks, size = 10)$cac, 0.5)
  expect_refused(update(sw_scenario(sw_design(12, 5), 9, 0.1, correlation = "exch"), correlation = "ne"), "'cac'")
})

test_that("analyses can be updated, and designs say that they cannot", {
  analysis <- sw_analysis("ne", family = binomial("log"), approach = "gee", df = 8, fixed = c(icc = 0.1))
  expect_identical(update(analysis), analysis)
  expect_identical(
    update(analysis, family = "poisson", df = NULL, approach = NULL, fixed = NULL),
    sw_analysis("ne", family = "poisson")
  )
  expect_refused(update(analysis, corelation = "ne"), "Unknown argument `corelation`")
  expect_refused(update(sw_design(4, 5), periods = 3), "Call sw_design")
})

test_that("names say which value is the control's, or are refused", {
  for (names in list(c("Intervention", "Usual"), c("new", "usualCare"), c("1", "0"), c("Treated", "No treatment"))) {
    expect_equal(plan(risks = setNames(c(0.06, 0.11), names))$baseline, 0.11)
    expect_equal(plan(rates = setNames(c(0.11, 0.06), rev(names)))$baseline, 0.11)
  }
  expect_refused(plan(risks = c(a = 0.06, b = 0.11)), "do not say which")
  expect_refused(plan(recruitment = c(treated = "gaussian")), "only one condition")
  expect_equal(sum(sw_design(c(Control = 5, Intervention = 3), type = "parallel")), 3)
})

test_that("an effect's scale and a baseline without a family are pointed out", {
  expect_message(plan(family = binomial, baseline = 0.3, effect = 0.7), "odds ratio 2.01, .* 0.3 to 0.463")
  ratio <- expect_silent(plan(family = binomial, baseline = 0.3, ratio = 0.7))
  expect_equal(ratio$effect, log(0.7))
  expect_message(expect_equal(plan(baseline = 0.3, ratio = 0.7), ratio), class = "ctwedge_family_implied")
  expect_warning(plan(baseline = 0.3, effect = log(0.7)), class = "ctwedge_continuous_baseline")
  expect_silent(plan(family = gaussian, baseline = 0.3))
  expect_refused(plan(ratio = 0.7), "is not a ratio")
  expect_refused(plan(family = binomial, baseline = 0.3, ratio = log(0.7)), "not its logarithm")
})

test_that("the order of a design's rows changes neither subgroups nor sizes", {
  design <- sw_design(12, 5)
  rows <- c(1, 4, 2, 5, 3, 6, 12, 7, 11, 8, 10, 9)
  power <- function(design, size, ...) {
    sw_power(sw_scenario(
      design, size, 0.03, cac = 0.8, subgroups = c(0.5, 0.5), subgroup_effects = c(0, 0.4),
      subgroup_unit = "cluster", ...
    ))$power
  }
  expect_equal(power(design[rows, ], 40, size_cv = 0.6), power(design, 40, size_cv = 0.6))
  expect_equal(power(design[rows, ], 5 * rows, size_by = "cluster"), power(design, 5 * 1:12, size_by = "cluster"))
})

test_that("clusters keep the subgroups that they are given, in a file too", {
  kind <- rep(c("urban", "rural"), c(4, 8))
  scenario <- plan(cluster_subgroups = kind, subgroup_effects = c(urban = 1, rural = 0), attrition = 0.1)
  data <- sw_simulate(scenario, 1)
  expect_equal(as.character(data$subgroup), kind[data$cluster])
  expect_equal(c(scenario$format, scenario$subgroup_effects, nrow(data)), c(3, 0, 1, 60 * 36))
  file <- withr::local_tempfile(fileext = ".json")
  expect_equal(update(read_scenario(write_scenario(scenario, file))), scenario)
  expect_message(expect_equal(update(scenario, design = sw_design(6, 4))$subgroups, c(2, 1) / 3), "same shares")
})

test_that("attrition is the same as analysing fewer participants", {
  fewer <- sw_scenario(sw_design(12, 5), 30, 0.03, cac = 0.8, effect = 0.2)
  expect_equal(sw_power(plan(effect = 0.2, attrition = 0.25))$power, sw_power(fewer)$power)
  expect_equal(nrow(sw_simulate(update(fewer, size = 4, attrition = 0.1), 1)), 0.9 * 4 * 60)
  expect_warning(update(fewer, size = 1, attrition = 0.2), class = "ctwedge_attrition_rounded")
  expect_refused(plan(attrition = 10), "0.1 for 10%")
})

test_that("a step may last several periods, and the error offers the one that fits", {
  expect_equal(unclass(sw_design(11, 24, step = 2)), unclass(sw_design(11, 12))[, rep(1:12, each = 2)])
  expect_refused(sw_design(11, 24), "set 'step' to 2.")
  expect_refused(sw_design(11, 23), "set 'step' to 2 and 'before' to 3.")
  expect_refused(sw_design(11, 23, step = 2), "Give 22, or set 'before' to 3.")
  expect_equal(rowSums(sw_design(3, 9, step = 2, before = 3)), c(6, 4, 2))
  expect_equal(dim(sw_design(c(1, 1, 1), step = 3, type = "staircase")), c(3, 8))
  expect_equal(dim(sw_design(c(1, 1), step = 2, type = "batched")), c(4, 7))
})
