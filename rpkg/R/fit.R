#' Fit a stepped wedge trial
#'
#' Fits a linear mixed model exactly, in time linear in the number of people.
#'
#' @inheritParams sw_trial
#' @param formula The outcome on the left, and any covariates on the right, as in `los ~ 1` or
#'   `los ~ age + sex`. The treatment and the trend come from the other arguments.
#' @param correlation `"dtd"` (discrete-time decay), `"exch"` (exchangeable), `"ne"` (nested
#'   exchangeable) or `"ctd"` (continuous-time decay, which needs `time`).
#' @param effect `"constant"`, `"exposure"` (one for each period since the start) or `"calendar"`.
#' @param trend `"period"`, `"period+linear"`, `"period+bins4"` (any count), `"linear"`, `"poly2"`
#'   (any degree), `"spline4"` (any degrees of freedom) or `"none"`.
#' @param random_intervention `"none"`, `"independent"` or, under `"exch"` and `"ne"`, `"correlated"`.
#' @param method `"reml"` or `"ml"`.
#' @param count,sd For a row per cluster-period: the names of the columns with the number of people
#'   and their standard deviation. The outcome is then their mean.
#' @return An `sw_fit`, which is plain R data and can be saved. Its `status` is `"converged"`,
#'   `"boundary"` (a valid fit) or `"failed"`. It holds a copy of the columns that it used.
#' @seealso [sw_effect()], [sw_icc()], [sw_crosscheck()], and [sw_fit-methods].
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd")
#'
#' people <- sw_read(sw_example("recruitment"))
#' fit <- sw_fit(y ~ 1, people, "id_cluster", "trt", period = "time", time = "cal",
#'               correlation = "ctd")
#' summary(fit)
#' @export
sw_fit <- function(formula, data, cluster = NULL, treatment = NULL, period = NULL, time = NULL,
                   correlation = "dtd", effect = "constant", trend = "period",
                   random_intervention = "none", method = NULL, count = NULL, sd = NULL,
                   treated = NULL, period_starts = NULL, calendar = "common", start = NULL,
                   family = "gaussian", link = NULL, approach = "mixed", person = NULL, by = NULL,
                   subset = NULL, fixed = NULL, shared_trend = FALSE, event = NULL, trials = NULL,
                   exposure = NULL) {
  pending <- list(person, by, substitute(subset), event, trials, exposure)
  if (any(lengths(pending) > 0)) fail("The data cannot yet be read with that option.")
  roles <- list(
    cluster = cluster, treatment = treatment, period = period, time = time, count = count, sd = sd,
    start = start
  )
  trial <- trial_columns(data, roles, treated, period_starts, calendar)
  request <- list(
    trial = model_columns(formula, data, trial),
    model = model_options(
      correlation, effect, trend, random_intervention, method, family, link, approach, fixed, shared_trend
    )
  )
  fit <- ask_java("fit.fit", request, slow = nrow(data) > 20000 || length(request$trial$covariates) > 0)
  names(fit$coefficients) <- fit$terms
  # A formula's environment would drag the caller's objects into a saved fit.
  environment(formula) <- globalenv()
  call <- match.call()
  call$formula <- formula
  own <- list(format = as.integer(fit$format), call = call, formula = formula, status = fit$summary$status)
  fit$format <- NULL
  structure(c(own, request["trial"], fit), class = "sw_fit")
}

ask_about <- function(fit, op, ...) {
  check_class(fit, "sw_fit")
  ask_java(op, list(trial = fit$trial, model = fit$model, ...))
}
