# What the package insight tells other packages about a fit. Its generics pass on arguments that concern
# other models, so these methods do not refuse them.

# nolint start: object_name_linter. These are the names that insight uses.

#' @exportS3Method insight::get_data
get_data.sw_fit <- function(x, ...) {
  data <- given_rows(x, globalenv())
  coded <- trial_frame(x$trial)
  data[] <- lapply(data, function(column) if (is.null(dim(column))) plain_values(column) else column)
  # A typical row must have a real period and cluster, and not their mean.
  for (name in intersect(grouping_names(x), names(data))) {
    if (is.numeric(data[[name]])) data[[name]] <- factor(data[[name]], sort(unique(data[[name]])))
  }
  used <- which(!is.na(coded$period))
  data[rep(used, if (is.null(coded$frequency)) 1 else coded$frequency[used]), , drop = FALSE]
}

#' @exportS3Method insight::find_formula
find_formula.sw_fit <- function(x, ...) {
  summed <- function(names, last) Reduce(function(name, rest) call("+", as.name(name), rest), names, last, right = TRUE)
  columns <- function(roles) unlist(lapply(x$trial[intersect(roles, names(x$trial))], part_names))
  formula <- x$formula
  clock <- if (needs_time(x)) "time" else "period"
  formula[[3]] <- summed(columns(c("treatment", clock, "by", "trend_by")), formula[[3]])
  # These are no predictors to compare, but a grid of new rows must keep them.
  others <- stats::as.formula(call("~", summed(columns(c("cluster", "exposure", "start", "trials", "count")), 1)))
  structure(list(conditional = formula, random = others), class = c("insight_formula", "list"))
}

#' @exportS3Method insight::find_parameters
find_parameters.sw_fit <- function(x, flatten = FALSE, ...) if (flatten) x$terms else list(conditional = x$terms)

#' @exportS3Method insight::get_parameters
get_parameters.sw_fit <- function(x, ...) data.frame(Parameter = x$terms, Estimate = unname(coef(x)))

#' @exportS3Method insight::get_varcov
get_varcov.sw_fit <- function(x, vcov = NULL, ...) {
  vcov <- chosen_vcov(x, vcov)
  if (is.matrix(vcov)) vcov else stats::vcov(x, vcov)
}

#' @exportS3Method insight::get_statistic
get_statistic.sw_fit <- function(x, ...) {
  table <- coefficient_table(x)
  structure(data.frame(Parameter = table$term, Statistic = table$statistic), statistic = "t-statistic")
}

#' @exportS3Method insight::get_df
get_df.sw_fit <- function(x, type = "residual", ...) {
  switch(check_choice(type, c("residual", "wald", "analytical", "any", "normal", "model")),
    normal = Inf,
    model = x$summary$parameters,
    df.residual(x)
  )
}

#' @exportS3Method insight::n_obs
n_obs.sw_fit <- function(x, ...) stats::nobs(x)

# nolint end

# Only a trend within periods needs the time, if there is a period.
needs_time <- function(fit) {
  !is.null(fit$trial[["time"]]) && (is.null(fit$trial[["period"]]) || !fit$model$trend %in% c("period", "none"))
}

# The columns of labels that are no covariates too.
grouping_names <- function(fit) {
  roles <- fit$trial[intersect(c("cluster", "period", "person", "by", "trend_by"), names(fit$trial))]
  setdiff(unlist(lapply(roles, part_names)), setdiff(all.vars(fit$formula), fit$trial[["by"]]$name))
}

# Other packages ask for a variance by nothing, by a name, by a matrix, or by a function that gives one.
chosen_vcov <- function(fit, vcov) {
  if (is.null(vcov) || isTRUE(vcov)) return(default_vcov(fit))
  if (is.function(vcov)) vcov <- vcov(fit)
  if (!is.matrix(vcov)) return(check_text(vcov))
  if (!is.numeric(vcov) || !all(dim(vcov) == length(fit$terms))) {
    fail("`vcov` is not a matrix with a row and a column for each coefficient. Give one such as vcov(fit, \"CR2\").")
  }
  if (all(fit$terms %in% colnames(vcov))) vcov[fit$terms, fit$terms, drop = FALSE] else vcov
}

# The coefficients and the effects derived from them, as an effect table on the scale of the link.
coefficient_table <- function(fit, vcov = NULL, level = 0.95) {
  vcov <- chosen_vcov(fit, vcov)
  if (!is.matrix(vcov)) return(tidy(fit, vcov, conf.level = level, parametric = TRUE))
  estimate <- unname(coef(fit))
  error <- unname(sqrt(diag(vcov)))
  df <- df.residual(fit)
  reach <- stats::qt((1 + level) / 2, df) * error
  data.frame(
    term = fit$terms, vcov = "given", estimate = estimate, std.error = error, df = df, statistic = estimate / error,
    p.value = 2 * stats::pt(-abs(estimate / error), df), conf.low = estimate - reach, conf.high = estimate + reach
  )
}
