#' The truth about a trial that is yet to be run
#'
#' A scenario is what [sw_simulate()], [sw_study()] and [sw_power()] start from. `update()` changes
#' some of its arguments.
#'
#' @param design The result of [sw_design()], or a matrix as it takes.
#' @param size The people in each cluster-period: one number; a vector (control, then by exposure
#'   time, the last value repeating); or a matrix.
#' @param icc The ICC under control.
#' @param icc_treated The ICC under intervention. Above `icc`, it adds a random intervention effect.
#' @param cac The cluster autocorrelation under control; not needed under `"exch"`.
#' @param sd The residual standard deviation.
#' @param correlation The true structure: `"dtd"`, `"exch"`, `"ne"` or `"ctd"`.
#' @param effect The true effect: one value, or one for each exposure time or, with `effect_type =
#'   "calendar"`, for each period in which anyone is treated.
#' @param trend The true trend: `"none"`; `"discrete"` or `"continuous"`, as in Wang et al.; a data
#'   frame of `time` and `value`, joined by straight lines; or a function of time.
#' @param recruitment `"uniform"`, `"gaussian"`, `"exponential"`, `"cluster-mixed"` or
#'   `"cluster-period-mixed"`. A second value applies under intervention.
#' @param effect_type `"constant"`, `"exposure"` or `"calendar"`.
#' @param season A relative rate of recruitment that all clusters share, as a data frame or function
#'   like `trend`. It scales the sizes and bends the patterns.
#' @param times A real trial, from [sw_trial()] or [sw_fit()], whose recruitment times the clusters
#'   take in turn. They are used as they are or, if `size` is given, resampled.
#' @param days The days in a period, to which times are rounded.
#' @param start_date With `days`, the first day of the trial. Simulated trials then have a `date`.
#' @return An `sw_scenario`, which is a plain list.
#' @examples
#' scenario <- sw_scenario(sw_design(32, 5), size = 50, icc = 0.01, icc_treated = 0.1, cac = 0.5,
#'                         correlation = "ctd", trend = "continuous",
#'                         recruitment = c("uniform", "cluster-period-mixed"))
#' update(scenario, effect = 0.2)
#' @export
sw_scenario <- function(design, size = NULL, icc, icc_treated = icc, cac = NULL, sd = 1,
                        correlation = "dtd", effect = 0, trend = "none", recruitment = "uniform",
                        effect_type = NULL, season = NULL, times = NULL, days = NULL,
                        start_date = NULL) {
  if (missing(icc)) fail("`icc` is missing. Give the ICC under control.")
  design <- check_matrix(design)
  spec <- list(
    design = design,
    size = if (is.null(dim(size))) check_number(size, TRUE, TRUE) else check_matrix(size),
    icc = check_number(icc),
    icc_treated = check_number(icc_treated),
    cac = check_number(cac, optional = TRUE),
    sd = check_number(sd),
    correlation = check_text(correlation),
    effect = check_number(effect, several = TRUE),
    effect_type = check_text(effect_type, optional = TRUE),
    trend = if (is.character(trend)) check_text(trend) else check_points(trend, ncol(design)),
    recruitment = check_text(recruitment, several = TRUE),
    season = check_points(season, ncol(design)),
    times = check_times(times),
    days = check_number(days, optional = TRUE),
    start_date = if (!is.null(start_date)) check_text(format(start_date), name = "start_date")
  )
  as_scenario(ask_java("plan.scenario", list(scenario = spec), slow = FALSE)$scenario)
}

as_scenario <- function(spec) {
  spec$design <- as_design(spec$design)
  if (is.list(spec[["size"]])) spec$size <- do.call(rbind, spec$size)
  structure(c(list(format = 1L), spec), class = "sw_scenario")
}

scenario_spec <- function(scenario) {
  spec <- unclass(check_class(scenario, "sw_scenario"))
  spec$format <- NULL
  spec
}

check_points <- function(x, periods, name = deparse1(substitute(x))) {
  if (is.null(x)) return(NULL)
  force(name)
  if (is.function(x)) {
    time <- seq(0, 200 * periods) / 200
    x <- list(time = time, value = vapply(time, function(t) as.double(x(t)), 0))
  }
  if (!is.list(x) || !setequal(names(x), c("time", "value"))) {
    fail("`", name, "` is ", shown(x), ". Give a function, or a data frame of `time` and `value`.")
  }
  lapply(x[c("time", "value")], check_number, several = TRUE, name = name)
}

check_times <- function(times) {
  if (is.null(times) || (is.list(times) && !is.object(times))) {
    return(if (!is.null(times)) unname(lapply(times, check_number, several = TRUE, name = "times")))
  }
  columns <- if (inherits(times, "sw_fit")) times$trial else check_class(times, "sw_trial")$columns
  ask_java("data.times", list(trial = columns))$times
}

#' @export
print.sw_scenario <- function(x, ...) {
  check_no_more(...)
  say(ask_java("plan.scenario", list(scenario = scenario_spec(x)), slow = FALSE)$description)
  invisible(x)
}

#' @rdname sw_scenario
#' @param object A scenario.
#' @param ... The arguments to change.
#' @export
update.sw_scenario <- function(object, ...) {
  changes <- list(...)
  known <- if (is.null(names(changes))) logical(length(changes)) else names(changes) %in% names(formals(sw_scenario))
  do.call(check_no_more, changes[!known])
  spec <- scenario_spec(object)
  # What was only implied by an old value must not outlive it.
  if (spec$icc_treated == spec$icc) spec$icc_treated <- NULL
  if (spec$effect_type == "constant" || length(changes[["effect"]]) == 1) spec$effect_type <- NULL
  if (identical(changes[["correlation"]], "exch")) spec$cac <- NULL
  spec[names(changes)] <- changes
  do.call(sw_scenario, spec)
}

#' Plan the next trial from a fit
#'
#' Takes a fit's design, cell sizes, variance components and effect as the truth.
#'
#' @inheritParams sw_effect
#' @param ... Arguments of [sw_scenario()] to change. A new `design` needs a new `size` too.
#' @return An `sw_scenario`.
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd")
#' sw_power(sw_as_scenario(fit, design = sw_design(20, 6), size = 100, effect = 1))
#' @export
sw_as_scenario <- function(fit, ...) {
  stats::update(as_scenario(ask_about(fit, "fit.scenario")$scenario), ...)
}

#' Simulate a trial
#'
#' @param scenario The result of [sw_scenario()].
#' @param seed A whole number. Without one, [set.seed()] governs the result.
#' @param replicate Which replicate of a study with this seed to draw.
#' @return A data frame with the columns `cluster`, `period`, `time`, `trt` and `y`, and `date` if
#'   the scenario has a `start_date`.
#' @examples
#' scenario <- sw_scenario(sw_design(8, 5), size = 10, icc = 0.05, cac = 0.5, correlation = "ctd")
#' head(sw_simulate(scenario, seed = 1))
#' @export
sw_simulate <- function(scenario, seed = NULL, replicate = 1) {
  ask_java("plan.simulate", list(
    scenario = scenario_spec(scenario), seed = check_seed(seed), replicate = check_number(replicate)
  ))$table
}
