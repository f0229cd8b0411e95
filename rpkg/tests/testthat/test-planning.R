planned <- function(clusters = 12, ...) {
  suppressMessages(sw_scenario(sw_design(clusters, 5), size = 20, icc = 0.05, cac = 0.8, ...))
}

test_that("power names its variance estimator, and gives CR3 beside the model's", {
  usual <- sw_power(planned(effect = 0.36))
  robust <- sw_power(planned(effect = 0.36), sw_analysis(vcov = c("CR3", "model")))
  expect_equal(c(usual$vcov, robust$vcov), c("model", "CR3"))
  expect_equal(usual$power.CR3, robust$power)
  expect_equal(usual$std.error, robust$std.error)
  expect_equal(sw_power(planned(effect = 0.36), sw_analysis())$power, usual$power)
  expect_match(attr(usual, "description"), "model-based variance.*With the CR3 variance")
  uneven <- planned(size_cv = 0.8)
  held <- sw_fit(y ~ 1, sw_simulate(uneven, 1), "cluster", "trt", "period", fixed = c(icc = 0.05, cac = 0.8))
  expect_equal(sw_power(uneven, sw_analysis(vcov = "CR2"))$df, sw_effect(held, "CR2")$df, tolerance = 0.02)
})

test_that("simulated power counts the trials without an answer", {
  found <- suppressWarnings(sw_power(planned(4, effect = 1:4 / 4), simulate = 20))
  expect_equal(found$simulated.model.failed, rep(0, 5))
  expect_equal(found$simulated.CR3.failed[found$term == "exposure4"], 20)
  expect_refused(sw_power(planned(), simulate = TRUE), "number of trials")
})

test_that("sw_size gives the fewest clusters, and the fewest in equal sequences", {
  size <- sw_size(planned(13, effect = 0.36), 0.9)
  expect_equal(c(size$clusters, size$clusters.equal), c(15, 16))
  curve <- sw_power_curve(planned(13, effect = 0.36), "clusters", 14:16)
  expect_equal(curve$power[2:3], c(size$power, size$power.equal))
  expect_lt(curve$power[1], 0.9)
})

test_that("a planner works in risks", {
  binary <- planned(24, risks = c(0.3, 0.2))
  power <- sw_power(binary, simulate = 10)
  expect_equal(c(power$control, power$treated), c(0.3, 0.2))
  expect_equal(power$measure, "marginal log odds ratio")
  expect_equal(sw_power(binary, sw_analysis(approach = "gee"))$power, power$power)
  curve <- sw_power_curve(binary, "treated", c(0.2, 0.25))
  expect_equal(curve$power[1], power$power)
  expect_equal(sw_size(binary, power$power, "effect")$treated, 0.2, tolerance = 1e-6)
  expect_draws(plot(curve))
  expect_draws(plot(sw_information(binary)))
  expect_refused(sw_power_curve(planned(), "treated", 0.2), "vary 'effect'")
})

test_that("no argument is ignored in silence", {
  scenario <- planned(effect = 0.3)
  expect_warning(sw_power(scenario, alpha = 0.95), "give 'alpha' as 0.05")
  expect_message(sw_power(scenario, draws = 50), "'draws' is not used")
  expect_warning(sw_power(scenario, sw_analysis(extras = "randomisation")), "'extras'")
  expect_warning(sw_information(scenario, df = Inf), "'df'")
  expect_warning(sw_power_curve(scenario, "alpha", 0.01, alpha = 0.1), "take the place")
  expect_message(sw_translate(0.05, 0.5, "ctd", "dtd", periods = 5), "'periods' is not used")
  expect_warning(sw_translate(0.05, from = "exch", to = "dtd"), "nothing of decay")
})

test_that("a model-based size comes with the size for the default test of a fit", {
  scenario <- suppressMessages(sw_scenario(sw_design(11, 6), size = 40, risks = c(0.2, 0.14), icc = 0.02, cac = 0.8))
  size <- sw_size(scenario, solve = "size")
  expect_equal(c(size$size, size$size.CR3, size$people.CR3), c(118, 167, 167 * 66))
  expect_output(print(size), "size\\s+of\\s+167")
  robust <- sw_analysis(approach = "gee", vcov = "CR3")
  expect_equal(sw_size(scenario)$clusters.CR3, sw_size(scenario, analysis = robust)$clusters)
  effect <- sw_size(scenario, solve = "effect")
  expect_equal(sw_power(update(scenario, risks = c(0.2, effect$treated.CR3)), robust)$power, 0.8, tolerance = 1e-6)
})

test_that("a curve without values passes through the scenario and the answers", {
  scenario <- planned(11, effect = 0.3)
  size <- sw_size(scenario, 0.9)
  curve <- sw_power_curve(scenario, "clusters", power = 0.9)
  expect_gt(nrow(curve), 8)
  expect_equal(curve$power[match(c(11, size$clusters), curve$value)], c(sw_power(scenario)$power, size$power))
  expect_gte(curve$power.CR3[curve$value == size$clusters.CR3], 0.9)
  expect_refused(sw_power_curve(scenario, "icc"), "Give the values")
  expect_refused(sw_power_curve(scenario, "size", 10, power = 0.9), "only one")
})

test_that("the order of a design's rows changes no sample size", {
  set.seed(1)
  design <- unclass(sw_design(12, 5))
  sizes <- matrix(sample(5:60, 12), 12, 5)
  solved <- function(rows) {
    scenario <- sw_scenario(design[rows, ], size = sizes[rows, ], icc = 0.05, cac = 0.8, effect = 0.25)
    unlist(sw_size(scenario)[c("clusters", "people", "power", "power.equal", "clusters.CR3")])
  }
  expect_equal(solved(sample(12)), solved(1:12))
})

test_that("attrition costs the power of those who are lost, and sizes count the recruited", {
  lossy <- sw_scenario(sw_design(12, 5), size = 40, icc = 0.05, cac = 0.8, effect = 0.3, attrition = 0.25)
  whole <- update(lossy, size = 30, attrition = NULL)
  expect_equal(sw_power(lossy)$power, sw_power(whole)$power)
  expect_equal(sw_power(update(lossy, correlation = "ctd"))$power, sw_power(update(whole, correlation = "ctd"))$power)
  size <- sw_size(lossy)
  expect_equal(c(size$people, size$analysed), size$clusters * 5 * c(40, 30))
})

test_that("non-inferiority has the power of the noncentral t, on the side that is named", {
  scenario <- planned(effect = 0.05)
  for (margin in c(-0.3, 0.1)) {
    power <- suppressWarnings(sw_power(scenario, null = margin, alternative = "greater", alpha = 0.05))
    expect_equal(power$power, stats::pt(stats::qt(0.95, 10), 10, (0.05 - margin) / power$std.error, lower.tail = FALSE))
  }
  usual <- sw_power(scenario, null = 0.4, alternative = "less", df = Inf)
  expect_equal(c(usual$alpha, usual$power), c(0.025, stats::pnorm(0.35 / usual$std.error - stats::qnorm(0.975))))
  expect_match(attr(usual, "description"), "one-sided.*non-inferiority.*95% confidence interval.*below 0.4")
  expect_warning(sw_power(scenario, null = 0.4, alternative = "greater"), class = "ctwedge_effect_in_null")
  expect_refused(sw_size(scenario, null = 0.4, alternative = "greater"), "only in error")
  expect_refused(sw_power(scenario, null_risk = 0.3), "give the margin as 'null'")
  mirrored <- sw_size(planned(effect = 0.35))
  expect_equal(sw_size(scenario, null = 0.4, alternative = "less")$clusters, mirrored$clusters)
  detectable <- sw_size(scenario, solve = "effect", null = 0.4, alternative = "less")$effect
  expect_equal(0.4 - detectable, sw_size(scenario, solve = "effect")$effect, tolerance = 1e-4)
})

test_that("a margin in risks is put on the analysis's scale, and its power is that of simulation", {
  scenario <- planned(risks = c(0.3, 0.3))
  margin <- function(...) sw_power(scenario, sw_analysis(approach = "gee", ...), null_risk = 0.45, alternative = "less")
  expect_equal(c(margin()$null, margin(link = "identity")$null), c(stats::qlogis(0.45) - stats::qlogis(0.3), 0.15))
  expect_warning(sw_power(scenario, null = 1.2, alternative = "less"), class = "ctwedge_null_looks_like_ratio")
  robust <- sw_analysis(approach = "gee", vcov = "CR3")
  power <- sw_power(scenario, robust, null_risk = 0.47, alternative = "less", simulate = 2000)
  expect_lt(abs(power$power - power$simulated.CR3), 0.03)
})

test_that("Kenward and Roger's test has the power of simulation, and the jackknife that of CR3", {
  power <- sw_power(planned(8, effect = 0.42), sw_analysis(vcov = "KR"), simulate = 2000)
  expect_lt(abs(power$power - power$simulated.KR), 0.03)
  under <- function(vcov) sw_power(planned(16, effect = 0.3), sw_analysis(vcov = vcov))$power
  expect_equal(under("jackknife"), under("CR3"))
  expect_refused(sw_power(planned(risks = c(0.3, 0.2)), sw_analysis(approach = "gee", vcov = "KR")), "mixed models")
})

test_that("without clustering, ordinal and negative binomial outcomes have their textbook variances", {
  two_arms <- function(...) sw_scenario(sw_design(20, type = "parallel"), size = 50, cluster_sd = 0, cac = 1, ...)
  shares <- c(0.1, 0.2, 0.3, 0.4)
  ordinal <- sw_power(two_arms(family = "ordinal", baseline = shares), df = Inf)
  expect_equal(ordinal$std.error, sqrt(12 / (1000 * (1 - sum(shares^3)))))
  counts <- sw_power(two_arms(family = "negbin", rates = c(2, 1.5), theta = 1.2), df = Inf)
  expect_equal(counts$std.error, sqrt((1 / 2 + 1 / 1.5 + 2 / 1.2) / 500))
  expect_match(attr(ordinal, "description"), "0.1, 0.2, 0.3, 0.4")
  expect_match(attr(counts, "description"), "theta of 1.2")
})

test_that("fixed cluster effects have the variance of least squares", {
  scenario <- planned(effect = 0.4)
  data <- sw_simulate(scenario, 1)
  x <- stats::model.matrix(~ trt + factor(period) + factor(cluster), data)
  weights <- solve(crossprod(x), t(x))["trt", ]
  shared <- outer(data$cluster, data$cluster, "==") * 0.8^abs(outer(data$period, data$period, "-")) * 0.05 / 0.95
  power <- sw_power(scenario, sw_analysis(cluster_effects = "fixed", vcov = "CR3"))
  expect_equal(power$std.error^2, sum(weights^2) + drop(weights %*% shared %*% weights))
  fit <- suppressMessages(sw_fit(y ~ 1, data, "cluster", "trt", "period", cluster_effects = "fixed"))
  expect_warning(suppressMessages(sw_as_scenario(fit)), "cluster_effects = \"fixed\"", class = "ctwedge_round_trip")
})

test_that("without clustering, a time to an event has the variance of its expected events", {
  scenario <- sw_scenario(
    sw_design(20, type = "parallel"), size = 50, family = "survival", risks = c(0.3, 0.2), follow_up = 30,
    cluster_sd = 0, cac = 1
  )
  power <- sw_power(scenario, df = Inf)
  expect_equal(c(power$std.error, power$treated), c(sqrt(1 / 150 + 1 / 100), 0.2))
  size <- sw_size(scenario, solve = "size")
  expect_equal(size$events, size$people / 4)
  expect_equal(sw_power(scenario, null_risk = 0.4, alternative = "less")$null, log(log(0.6) / log(0.7)))
})
