wards <- function() sw_scenario(sw_design(12, 5), size = 20, icc = 0.05, cac = 0.8, effect = 0.45)

test_that("a search returns a scenario whose power is sw_power's", {
  analysis <- sw_analysis("ne", vcov = "CR3")
  found <- sw_search(wards(), 0.8, analysis, df = 20, end_treated = TRUE, effort = 0.05, simulate = 20)
  expect_identical(found$power, sw_power(found$scenario, analysis, df = 20)$power)
  expect_identical(found$power, sw_power(found$scenario, found$analysis)$power)
  expect_gte(found$power, 0.8)
  expect_identical(found$design, found$scenario$design)
  expect_equal(found$people, nrow(sw_simulate(found$scenario, 1)))
  expect_equal(found$comparison$power[2], sw_power(wards(), analysis, df = 20)$power)
  expect_identical(found$simulated$vcov, "CR3")
  expect_output(print(found), "What it rests on")
  expect_equal(sum(ggplot2::layer_data(plot(found))$fill == "#0072B2"), sum(found$design, na.rm = TRUE))
})

test_that("costs, budgets and ranges reach the search", {
  found <- sw_search(
    wards(), minimise = "cost", budget = 20000, costs = c(cluster = 1000, period = 50, control = 5, treated = 10),
    icc = c(0.02, 0.1), cac = c(0.5, 0.9), min_clusters = 6, effort = 0.05
  )
  cells <- found$design[!is.na(found$design)]
  expect_equal(found$cost, 1000 * nrow(found$design) + sum(50 + 20 * c(5, 10)[cells + 1]))
  expect_lte(found$cost, 20000)
  worst <- update(found$scenario, icc = found$worst$icc, cac = found$worst$cac)
  expect_equal(found$worst$power, sw_power(worst)$power)
})

test_that("a search checks its arguments", {
  expect_error(sw_search(wards(), 0.8, budget = 100), "only one", class = "ctwedge_input_error")
  expect_error(sw_search(wards(), minimise = "cost", costs = c(1, 2)), "needs a name")
  expect_error(sw_search(wards(), minimise = "time"), "people, clusters, cost")
  expect_error(sw_search(wards(), gaps = NA), "TRUE or FALSE")
  expect_error(sw_search(wards(), min_control = 5), "contradict")
})

test_that("designs come by name, and clusters are allocated to them", {
  design <- sw_design(4, 3, type = "staircase")
  expect_equal(unclass(design)[c(1, 3), ], rbind(c(0, 1, NA), c(NA, 0, 1)))
  expect_error(sw_design(diag(2), type = "parallel"), "Leave out `type`")
  strata <- data.frame(site = c("N", "N", "S", "S"), size = 1)
  table <- sw_allocate(design, c(1e5, 2, 3, 4), strata, seed = 7)
  expect_identical(table$cluster, c("100000", "2", "3", "4"))
  expect_true(all(table(table$stratum, table$start) == 1))
  expect_identical(table$first, table$start - 1L)
  drawn <- sw_allocate(design, letters[1:4])
  expect_identical(sw_allocate(design, letters[1:4], seed = drawn$seed[1]), drawn)
  expect_error(sw_allocate(design, c("a", NA, "c", "d")), "none missing")
})

test_that("beside a model-based search stands the design that the default fit's test needs", {
  found <- sw_search(wards(), 0.8, effort = 0.1, min_clusters = 10)
  robust <- sw_analysis(vcov = "CR3")
  expect_equal(found$power.CR3, sw_power(found$scenario, robust)$power)
  expect_lt(found$power.CR3, 0.8)
  expect_gte(sw_power(found$scenario.CR3, robust)$power, 0.8)
  expect_equal(found$people.CR3, nrow(sw_simulate(found$scenario.CR3, 1)))
  expect_match(found$description, paste("needs", found$people.CR3, "participants in", found$clusters.CR3))
  weak <- update(wards(), effect = 0.3)
  most <- sw_search(weak, budget = Inf, effort = 0.05)
  limited <- sw_search(weak, most$power - 0.01, effort = 0.05)
  expect_identical(limited$people.CR3, NA_real_)
  expect_match(limited$description, "no design that has .* with CR3")
})

test_that("a search keeps the scenario's attrition", {
  found <- sw_search(update(wards(), attrition = 0.25), 0.8, sw_analysis(vcov = "CR3"), effort = 0.05)
  expect_equal(found$scenario$attrition, 0.25)
  expect_gte(sw_power(found$scenario, found$analysis)$power, 0.8)
  expect_null(found$power.CR3)
})

test_that("strata that cannot balance anything draw a warning", {
  allocate <- function(strata) sw_allocate(sw_design(6, 4), letters[1:6], strata, seed = 1)
  expect_warning(allocate(c(20, 31, 18, 44, 25, 37)), "nothing is stratified", class = "ctwedge_not_stratified")
  expect_warning(allocate(c(20, 20, 18, 44, 25, 37)), "4 of the 6")
  expect_warning(allocate(rep("North", 6)), "one stratum")
  expect_silent(allocate(c(1, 1, 1, 2, 2, 3)))
})

test_that("a search for non-inferiority finds the design of the same distance from no effect", {
  scenario <- sw_scenario(sw_design(12, 5), size = 20, icc = 0.05, cac = 0.8)
  people <- function(...) suppressMessages(sw_search(..., power = 0.8))$people
  expect_equal(people(scenario, null = -0.35, alternative = "greater"), people(update(scenario, effect = 0.35)))
})
