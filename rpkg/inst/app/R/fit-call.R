# Which of the Analysis view's inputs apply, and the call of sw_fit() that they make.

# Which inputs about the outcome apply.
outcome_flags <- function(input, levels) {
  facts <- family_facts(input$family, input$link)
  timed <- facts$time_to_event
  two <- length(levels) == 2
  counted <- isTruthy(input$count)
  totals <- all(counted, !input$frequency)
  trials <- all(facts$binary, !two || is.numeric(levels), !counted || totals)
  events <- if (timed) length(levels) > 0 else all(two, !facts$counts, !(trials && isTruthy(input$trials)))
  mixed <- facts$continuous || all(!facts$quasi, input$approach != "gee")
  list(
    two_valued = two && !timed, frequency = counted, logged = all(facts$continuous, !two, !totals),
    event = events && !all(names(levels) %in% 0:1), trials = trials, exposure = all(facts$exposure, !timed),
    sd = all(facts$continuous, totals), approach = all(!facts$continuous, !facts$quasi),
    link = length(catalogue()$families[[input$family]]) > 1, method = mixed, follow_up = timed,
    breaks = all(timed, mixed), category_order = all(facts$ordinal, is.character(levels))
  )
}

model_flags <- function(input) {
  facts <- family_facts(input$family)
  # The marginal models of these outcomes work under independence only.
  independent <- input$approach == "gee" && (facts$ordinal || facts$time_to_event)
  random <- input$cluster_effects == option("cluster_effects")$default && !independent
  clustered <- random && input$correlation %in% catalogue()$structures$clustered
  list(
    correlation = random,
    effect_number = grepl("[0-9]$", input$effect), trend_number = grepl("[0-9]$", input$trend),
    shared_trend = isTruthy(input$by), random = clustered, fixed_icc = clustered,
    fixed_cac = random && input$correlation %in% catalogue()$structures$process,
    fixed_iac = clustered && isTruthy(input$person)
  )
}

formula_of <- function(outcome, covariates) {
  add <- function(left, right) call("+", left, right)
  call("~", outcome, if (length(covariates) > 0) Reduce(add, covariates) else 1)
}

covariate_of <- function(name, x, categories) {
  if (has_labels(x)) return(bquote(haven::as_factor(.(as.name(name)))))
  if (name %in% categories) call("factor", as.name(name)) else as.name(name)
}

# What a row's number of participants is to this outcome, unless the user has named another column.
size_arguments <- function(input, given, size) {
  facts <- family_facts(input$family)
  sizes <- list(trials = given("trials"), exposure = given("exposure"))
  role <- if (isTRUE(given("frequency"))) "frequency" else if (facts$binary) "trials" else "count"
  if (role == "count" && facts$counts) role <- "exposure"
  if (is.null(sizes[[role]])) sizes[[role]] <- filled(size)
  sizes
}

fit_call <- function(input, given, data, levels) {
  roles <- data$roles()
  roles <- c(roles[names(roles) != "count"], size_arguments(input, given, roles$count))
  outcome <- as.name(input$outcome)
  if (isTRUE(given("logged"))) outcome <- call("log", outcome)
  follow_up <- c(given("follow_up_start", "follow_up"), given("follow_up"))
  if (length(follow_up) > 0) outcome <- as.call(c(quote(Surv), lapply(follow_up, as.name), outcome))
  covariates <- lapply(input$covariates, function(name) covariate_of(name, data$column(name), given("categories")))
  link <- if (!identical(given("link"), family_facts(input$family)$link)) given("link")
  call_with("sw_fit", c(formula_of(outcome, covariates), quote(data), roles, list(
    sd = given("sd"), family = unless_usual(input$family, option("family")), link = link,
    approach = if (family_facts(input$family)$quasi) "gee" else unless_usual(given("approach"), option("approach")),
    censored = chosen_values(levels, given("censored", "follow_up")), crossover = given("crossover", "follow_up"),
    breaks = numbers_in(given("breaks")),
    categories = if (!is.null(given("category_order"))) lines_of(input$category_order),
    event = chosen_values(levels, given("event")),
    correlation = given("correlation"),
    cluster_effects = unless_usual(input$cluster_effects, option("cluster_effects")),
    trend_by = input$trend_by, weights = input$weights,
    effect = unless_usual(renumbered(input$effect, given("effect_number")), option("effect")),
    trend = unless_usual(renumbered(input$trend, given("trend_number")), option("trend")),
    random_intervention = unless_usual(given("random"), option("random_intervention")),
    method = given("method"), by = input$by, shared_trend = given("shared_trend"),
    fixed = numbers_of(icc = given("fixed_icc"), cac = given("fixed_cac"), iac = given("fixed_iac"))
  )))
}

# The plot of the outcome that needs no fit, from the arguments of a fit that are about its data.
observed_call <- function(call) {
  arguments <- as.list(call)[-1]
  kept <- c("", names(formals(sw_trial)), "sd", "event", "trials", "exposure", "frequency")
  call_with("sw_plot_outcome", arguments[names(arguments) %in% kept])
}
