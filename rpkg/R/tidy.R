#' A fit as data frames, for broom and mice
#'
#' `tidy()` gives every coefficient as an effect table, and `glance()` one row about the fit.
#'
#' `mice::pool()` pools the CR3 variances, and takes `df.residual()`, the number of clusters minus 2, as the
#' degrees of freedom of complete data. It pools the average and the differences between subgroups
#' too, where the model has them.
#'
#' @inheritParams sw_fit-methods
#' @param ... For `tidy()`, as in broom.mixed:
#'   * `effects`: any of `"fixed"`, `"ran_pars"` (standard deviations, correlations, theta and cut points) and
#'     `"ran_vals"` (the predicted random effects). It adds the columns `effect` and `group`.
#'   * `exponentiate`: whether to give ratios. As in broom.mixed, and unlike [sw_effect()],
#'     `std.error` is then that of the ratio.
#'   * `conf.int` (by default `TRUE`) and `conf.level`.
#' @return A data frame, or for `df.residual()` a number.
#' @examples
#' events <- read.csv(sw_example("events"))
#' fit <- sw_fit(adverse ~ 1, events, "ward", "trt", "period", trials = "n", family = binomial())
#' tidy(fit, effects = c("fixed", "ran_pars"), exponentiate = TRUE)
#' glance(fit)
#' @export
tidy.sw_fit <- function(x, vcov = "CR3", df = NULL, ...) {
  options <- tidy_options(...)
  if (missing(vcov) || is.null(vcov)) vcov <- default_vcov(x)
  effects <- check_text(options$effects, several = TRUE, optional = TRUE, name = "effects")
  for (one in effects) check_choice(one, c("fixed", "ran_pars", "ran_vals"), "effects")
  fixed <- function() tidy_fixed(x, if (is.matrix(vcov)) vcov else check_text(vcov), check_df(df), options)
  if (is.null(effects)) return(fixed())
  stacked(list(
    if ("fixed" %in% effects) data.frame(effect = "fixed", group = NA_character_, fixed()),
    if ("ran_pars" %in% effects) tidy_variances(x),
    if ("ran_pars" %in% effects && !is.null(x[["parameters"]])) {
      data.frame(effect = "ran_pars", group = "Residual", term = x$parameters$parameter, x$parameters["estimate"])
    },
    if ("ran_vals" %in% effects) tidy_random(x)
  ))
}

# mice passes `parametric`, and modelsummary `coef_rename`, which it applies itself.
tidy_options <- function(...) {
  options <- list(
    conf.level = 0.95, conf.int = TRUE, exponentiate = FALSE, parametric = FALSE, effects = NULL,
    coef_rename = NULL
  )
  given <- list(...)
  do.call(check_no_more, if (is.null(names(given))) given else given[!names(given) %in% names(options)])
  options[names(given)] <- given
  for (name in c("conf.int", "exponentiate", "parametric")) check_flag(options[[name]], name)
  options
}

tidy_fixed <- function(fit, vcov, df, options) {
  ask <- function(op) {
    level <- check_number(options$conf.level, name = "conf.level")
    ask_about(fit, op, vcov = vcov, df = df, level = level, exponentiate = options$exponentiate)$table
  }
  if (is.matrix(vcov) && (options$exponentiate || !is.null(df))) {
    fail("A matrix as `vcov` does not go with `exponentiate` or `df`. Name an estimator, such as \"CR2\".")
  }
  table <- if (is.matrix(vcov)) coefficient_table(fit, vcov, options$conf.level) else ask("fit.coefficients")
  if (options$parametric && !is.matrix(vcov)) table <- with_derived_terms(table, function() ask("fit.effects"), fit)
  if (options$exponentiate) table$std.error <- table$std.error * table$estimate
  if (options$conf.int) table else table[!startsWith(names(table), "conf.")]
}

tidy_variances <- function(fit) {
  if (!has_random_effects(fit)) fail("GEE has no random effects. Its working correlation is in sw_icc().")
  variance <- stats::setNames(fit$components$estimate, fit$components$component)
  if (length(variance) == 0) return(NULL)
  names <- rbind(
    cluster = c("cluster", "sd__(Intercept)"),
    process = c(if ("decay" %in% names(variance)) "cluster" else "cluster:period", "sd__(Intercept)"),
    decay = c("cluster", "cor__decay"),
    intervention = c("cluster", "sd__treatment"),
    covariance = c("cluster", "cor__(Intercept).treatment"),
    person = c("person", "sd__(Intercept)"),
    residual = c("Residual", "sd__Observation")
  )[names(variance), , drop = FALSE]
  estimate <- variance
  spread <- startsWith(names[, 2], "sd")
  estimate[spread] <- sqrt(variance[spread])
  if ("covariance" %in% names(variance)) {
    estimate["covariance"] <- variance["covariance"] / (estimate["cluster"] * estimate["intervention"])
  }
  data.frame(effect = "ran_pars", group = names[, 1], term = names[, 2], estimate = estimate, row.names = NULL)
}

tidy_random <- function(fit) {
  cells <- ask_about(fit, "fit.random")$table
  at <- if (fit$model$correlation == "ctd") paste0("time", cells$time) else paste0("period", cells$period)
  clusters <- data.frame(
    effect = "ran_vals", group = "cluster", level = cells$cluster, term = at, cells[c("estimate", "std.error")]
  )
  if (!isTRUE(fit[["cohort"]])) return(clusters)
  people <- ask_about(fit, "look.people")$table
  stacked(list(clusters, data.frame(
    effect = "ran_vals", group = "person", level = paste(people$cluster, people$person, sep = ":"),
    term = "(Intercept)", estimate = people$estimate
  )))
}

# Binds tables whose columns differ.
stacked <- function(tables) {
  tables <- Filter(Negate(is.null), tables)
  columns <- unique(unlist(lapply(tables, names)))
  filled <- lapply(tables, function(table) replace(table, setdiff(columns, names(table)), NA)[columns])
  do.call(rbind, c(filled, make.row.names = FALSE))
}

#' @rdname tidy.sw_fit
#' @export
glance.sw_fit <- function(x, ...) {
  # modelsummary passes these to every glance(), and applies them itself.
  passed <- c("gof_map", "gof_function", "vcov", "vcov_type", "coef_rename", "exponentiate", "effects", "metrics")
  given <- list(...)
  do.call(check_no_more, if (is.null(names(given))) given else given[!names(given) %in% passed])
  about <- check_class(x, "sw_fit")$summary
  about$df.residual <- df.residual(x)
  about
}
