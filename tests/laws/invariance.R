# Laws that say that one trial, written in two ways, gives the same figures.

# The search for the variances stops within a tolerance, so figures agree to a share of their standard error.
search_noise <- 5e-3

margins_of <- function(fit, case, ...) {
  do.call(sw_margins, c(list(fit, ...), if (case$kind == "time") list(at = 20)))
}

# As a table. A reassignment that all but ties with the real allocation may fall on either side of it.
score_test <- function(fit) {
  test <- sw_randomise(fit, reassignments = 39, interval = FALSE, statistic = "score", seed = 1, threads = 1)
  data.frame(estimate = test$p.value, std.error = 0.03 / search_noise, df = 1)
}

figures <- function(case, same_clusters) {
  fit <- fit_case(case)
  # Both routes get the same choices. A seed's reassignments follow the clusters' names.
  if (is.null(current$population)) {
    current$population <- one_of(c("clusters", "participants"))
    further <- c("sw_estimands", "sw_selection", if (same_clusters) "score_test")
    current$further <- one_of(c("none", "none", "none", further))
  }
  unless_refused <- function(code) tryCatch(code, ctwedge_input_error = function(refusal) NULL)
  list(
    effects = sw_effect(fit, case$vcov), summary = glance(fit),
    margins = unless_refused(margins_of(fit, case, population = current$population)),
    further = if (current$further != "none") unless_refused(do.call(current$further, list(fit)))
  )
}

demand_same_table <- function(found, expected, what, factor = 1) {
  demand(is.null(found) == is.null(expected), paste(what, "are refused on one route only"))
  if (is.null(found)) return()
  error <- expected$std.error * abs(factor)
  scale <- pmax(error, 1e-6 * abs(expected$estimate * factor), 1e-3 * is.na(error), na.rm = TRUE)
  demand_equal(found$estimate, expected$estimate * factor, what, scale, search_noise)
  demand_equal(found$std.error, error, paste("standard errors of", what), scale, search_noise)
  demand_equal(found$df, expected$df, paste("degrees of freedom of", what), expected$df, search_noise)
}

demand_same <- function(first, second, effects = 1, margins = 1, same_clusters = TRUE) {
  results <- both(figures(first, same_clusters), figures(second, same_clusters))
  demand_same_table(results[[2]]$effects, results[[1]]$effects, "effects", effects)
  if (!is.null(margins)) demand_same_table(results[[2]]$margins, results[[1]]$margins, "margins", margins)
  if (identical(c(effects, margins), c(1, 1))) {
    demand_same_table(results[[2]]$further, results[[1]]$further, paste("figures of", current$further))
  }
  demand_equal(results[[2]]$summary$icc, results[[1]]$summary$icc, "ICC", 1, search_noise)
  demand_equal(results[[2]]$summary$nobs, results[[1]]$summary$nobs, "number of participants")
}

law_representation <- function() {
  case <- draw_case(continuous_covariate = FALSE)
  rows <- stats::na.omit(case$data[intersect(names(case$data), c(all.vars(case$formula), unlist(case$arguments)))])
  case$data <- rows
  keys <- rows[names(rows) != "y"]
  # A quasi-family's dispersion is that between rows, so it belongs to their form.
  summed <- case$kind == "binary" && !startsWith(case$arguments$family, "quasi")
  forms <- c("frequency", if (summed) "trials", if (case$kind == "continuous") "means")
  form <- one_of(forms)
  if (form == "frequency") {
    # Ties make a frequency table worth having.
    if (case$kind == "continuous") case$data$y <- round(rows$y)
    keys <- case$data
  }
  key <- do.call(paste, keys)
  table <- keys[!duplicated(key), , drop = FALSE]
  over <- function(summarise) as.vector(tapply(rows$y, factor(key, unique(key)), summarise))
  table$n <- over(length)
  other <- switch(form,
    frequency = vary(case, table, frequency = "n"),
    trials = vary(case, cbind(table, y = over(sum)), trials = "n"),
    means = vary(case, cbind(table, y = over(mean), sd = over(stats::sd)), count = "n", sd = "sd")
  )
  # A form may be refused beside another option, as summaries are in a cohort.
  fit_case(other)
  demand_same(case, other)
}

# Two estimators are defined on the columns as they are coded, and so change with the coding.
free_of_coding <- function(case) if (case$vcov %in% c("FG", "MBN")) replace(case, "vcov", "CR3") else case

law_units <- function() {
  case <- free_of_coding(draw_case())
  data <- case$data
  symmetric <- case$kind %in% c("binary", "ordered") && case$arguments$link %in% c("logit", "probit", "identity")
  change <- one_of(c(
    "covariate", if (case$kind == "continuous") "outcome", if (!is.null(case$arguments$exposure)) "exposure",
    if (symmetric) "event", if (case$kind == "time" && is.null(case$arguments$crossover)) "follow_up"
  ))
  switch(change,
    covariate = demand_same(case, vary(case, replace(data, "age", list(12 * data$age - 1000)))),
    outcome = demand_same(case, vary(case, replace(data, "y", list(1000 * data$y))), 1000, c(1000, 1000, 1000, 1)),
    exposure = {
      demand_same(case, vary(case, replace(data, "days", list(24 * data$days))), margins = NULL)
    },
    follow_up = {
      in_hours <- case$formula
      in_hours[[2]][[2]] <- quote(24 * pmin(y, 30))
      breaks <- if (!is.null(case$arguments$breaks)) 24 * case$arguments$breaks
      demand_same(case, vary(case, formula = in_hours, breaks = breaks), margins = NULL)
    },
    event = {
      flipped <- if (is.factor(data$y)) factor(data$y, rev(levels(data$y))) else 1 - data$y
      demand_same(case, vary(case, replace(data, "y", list(flipped))), effects = -1, margins = NULL)
    }
  )
}

law_labels <- function() {
  case <- draw_case()
  # New names give fixed clusters another reference level.
  if (identical(case$arguments$cluster_effects, "fixed")) case <- free_of_coding(case)
  data <- case$data[sample(nrow(case$data)), ]
  data$ward <- paste0("Ward \u00c5", sample(100))[data$ward]
  data$sex <- c(female = "F (1)", male = "M `2`")[data$sex]
  data$trt <- c("Usual care", "Intervention")[data$trt + 1]
  data$period <- paste0("P", data$period)
  names(data)[match(c("ward", "trt"), names(data))] <- c("my ward", "effect")
  person <- case$arguments$person
  if (!is.null(person) && sometimes(0.5)) {
    person <- c("house", "child")
    data[person] <- list(data$id %/% 3, data$id %% 3)
  }
  demand_same(case, vary(case, data, cluster = "my ward", treatment = "effect", person = person), same_clusters = FALSE)
}

law_design_order <- function() {
  arguments <- draw_scenario()
  shuffled <- replace(arguments, "design", list(arguments$design[sample(nrow(arguments$design)), ]))
  powers <- both(sw_power(make_scenario(arguments), draws = 10), sw_power(make_scenario(shuffled), draws = 10))
  noise <- pmax(1e-4, 8 * powers[[1]]$power.mcse, 8 * powers[[2]]$power.mcse, na.rm = TRUE)
  demand_equal(powers[[2]]$power, powers[[1]]$power, "power", noise, 1)
}

law_filter <- function() {
  case <- free_of_coding(draw_case())
  # A function of a whole column, such as its mean, sees other rows on the two routes. Its span stays.
  keep <- case$data$age >= 62 | !duplicated(case$data[c("ward", "period")])
  case$data$keep <- keep
  demand_same(vary(case, case$data[keep, ]), vary(case, subset = quote(keep)))
}

law_update_fit <- function() {
  case <- draw_case()
  others <- draw_model()
  change <- others[one_of(setdiff(names(others), "family"))]
  formula <- if (sometimes(0.3)) stats::update(case$formula, . ~ . + days) else case$formula
  fit <- fit_case(case)
  # The Cox model has no breaks, and update() leaves them behind.
  if (identical(change$approach, "gee")) case <- vary(case, breaks = NULL)
  record(as.call(c(quote(update), quote(fit), formula, change)), change)
  wider <- if (!identical(formula, case$formula)) list(formula, data = case$data)
  fits <- both(
    do.call(stats::update, c(list(fit), wider, change)),
    fit_case(do.call(vary, c(list(case, formula = formula), change)))
  )
  tables <- both(sw_effect(fits[[1]]), sw_effect(fits[[2]]))
  demand_same_table(tables[[1]], tables[[2]], "effects")
}

law_update_scenario <- function() {
  arguments <- draw_scenario()
  links <- catalogue$links[[arguments$family]]
  others <- draw_scenario()
  others <- c(list(link = one_of(links)), others[names(others) %in% c("size", "trend", "recruitment", "size_cv")])
  if (length(arguments[["baseline"]]) == 1) others$baseline <- arguments$baseline / 2
  change <- others[if (sometimes(0.4)) "link" else one_of(names(others))]
  scenario <- make_scenario(arguments)
  record(as.call(c(quote(update), quote(scenario), change)), change)
  made <- both(do.call(stats::update, c(list(scenario), change)), make_scenario(utils::modifyList(arguments, change)))
  trials <- both(sw_simulate(made[[1]], 1), sw_simulate(made[[2]], 1))
  demand_equal(as.numeric(trials[[1]]$y), as.numeric(trials[[2]]$y), "simulated outcomes")
}
