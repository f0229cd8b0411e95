#' The truth about a trial that is yet to be run
#'
#' A scenario is what [sw_simulate()], [sw_study()] and [sw_power()] start from. `update()` changes
#' some of its arguments.
#'
#' @param design The result of [sw_design()], or a matrix as it takes.
#' @param size The people in each cluster-period: one number; a vector (control, then by exposure
#'   time, the last value repeating, unless `size_by` says otherwise); or a matrix.
#' @param icc The ICC under control, on the outcome's own scale. With it, `baseline` and `effect` are
#'   marginal: those of the whole population.
#' @param icc_treated The ICC under intervention. Above `icc`, it adds a random intervention effect.
#' @param cac The cluster autocorrelation under control; not needed under `"exch"`.
#' @param sd The standard deviation of a continuous outcome within a cluster-period. In a cohort it
#'   covers the person and the residual.
#' @param correlation The true structure: `"dtd"`, `"exch"`, `"ne"` or `"ctd"`.
#' @param effect The true effect on the link scale, such as `log(0.8)` for an odds ratio of 0.8: one
#'   value, or one for each exposure time or, with `effect_type = "calendar"`, for each period in
#'   which anyone is treated.
#' @param trend The true trend, added on the link scale: `"none"`; `"discrete"` or `"continuous"`, as
#'   in Wang et al.; one value a period; a data frame of `time` and `value`, joined by straight
#'   lines; or a function of time in periods.
#' @param recruitment `"uniform"`, `"gaussian"`, `"exponential"`, `"cluster-mixed"` or
#'   `"cluster-period-mixed"`. A second value applies under intervention.
#' @param effect_type `"constant"`, `"exposure"` or `"calendar"`.
#' @param season A relative rate of recruitment that all clusters share, as a data frame or function
#'   like `trend`. It scales the sizes and bends the patterns.
#' @param times A real trial, from [sw_trial()] or [sw_fit()], whose recruitment times the clusters
#'   take in turn. They are used as they are or, if `size` is given, resampled.
#' @param days The days in a period, to which times are rounded.
#' @param start_date With `days`, the first day of the trial. Simulated trials then have a `date`.
#' @param family,link `gaussian()`, `binomial()` or `poisson()`, or a name. A binary outcome may have
#'   the link `"logit"`, `"log"` or `"identity"`.
#' @param baseline The mean, risk or rate under control where the trend is 0.
#' @param cluster_sd In place of `icc`, the clusters' standard deviation on the link scale, where
#'   `cac` then applies. `baseline` and `effect` are then conditional: those of the median cluster.
#' @param iac The individual autocorrelation, on the outcome's own scale. It makes the trial a cohort.
#' @param churn In a cohort, the share of a cluster-period's people who are seen in no other.
#' @param exposure The time for which each person's events are counted, in the rate's units.
#' @param risks,rates The risks or rates under control and under intervention (or at each exposure
#'   time), in place of `family`, `baseline` and `effect`.
#' @param effect_sd,person_sd With `cluster_sd`, the standard deviations on the link scale of a random
#'   intervention effect, and of people in place of `iac`.
#' @param size_cv The coefficient of variation of the clusters' sizes. They are lognormal quantiles,
#'   spread evenly over the sequences, and the same in every simulated trial.
#' @param size_by How a vector of sizes is read: by `"exposure"`, `"period"` or `"cluster"`.
#' @param subgroups Each subgroup's share, as in `c(women = 0.4, men = 0.6)`.
#' @param subgroup_effects The effect in each subgroup. It is added to `effect`.
#' @param subgroup_unit Whether each `"person"` is drawn into a subgroup, or each `"cluster"` is
#'   dealt to one.
#' @return An `sw_scenario`, which is a plain list.
#' @examples
#' scenario <- sw_scenario(sw_design(32, 5), size = 50, icc = 0.01, icc_treated = 0.1, cac = 0.5,
#'                         correlation = "ctd", trend = "continuous",
#'                         recruitment = c("uniform", "cluster-period-mixed"))
#' update(scenario, effect = 0.2)
#'
#' sw_scenario(sw_design(12, 5), size = 40, risks = c(0.3, 0.2), icc = 0.05, cac = 0.8, iac = 0.3)
#' sw_scenario(sw_design(12, 5), size = 40, family = poisson(), baseline = 2, effect = log(0.8),
#'             cluster_sd = 0.3, cac = 0.8, size_cv = 0.5)
#' @export
sw_scenario <- function(design, size = NULL, icc, icc_treated = icc, cac = NULL, sd = 1,
                        correlation = "dtd", effect = 0, trend = "none", recruitment = "uniform",
                        effect_type = NULL, season = NULL, times = NULL, days = NULL,
                        start_date = NULL, family = NULL, link = NULL, baseline = NULL,
                        cluster_sd = NULL, iac = NULL, churn = NULL, exposure = NULL, risks = NULL,
                        rates = NULL, effect_sd = NULL, person_sd = NULL, size_cv = NULL,
                        size_by = NULL, subgroups = NULL, subgroup_effects = NULL,
                        subgroup_unit = NULL) {
  design <- check_matrix(design)
  spec <- list(
    design = design,
    size = if (length(dim(size)) < 2) check_number(control_first(size), TRUE, TRUE, "size") else check_matrix(size),
    icc = if (!missing(icc)) check_number(icc, optional = TRUE),
    icc_treated = if (!missing(icc_treated)) check_number(icc_treated, optional = TRUE),
    sd = if (!missing(sd)) check_number(sd, optional = TRUE),
    correlation = check_text(correlation),
    effect = if (!missing(effect)) check_number(effect, several = TRUE),
    effect_type = check_text(effect_type, optional = TRUE),
    trend = check_trend(trend, ncol(design)),
    recruitment = check_text(control_first(recruitment), several = TRUE, name = "recruitment"),
    season = check_points(season, ncol(design)),
    times = check_times(times),
    start_date = if (!is.null(start_date)) check_text(format(start_date), name = "start_date"),
    risks = check_number(control_first(risks), TRUE, TRUE, "risks"),
    rates = check_number(control_first(rates), TRUE, TRUE, "rates"),
    size_by = check_text(size_by, optional = TRUE),
    subgroup_unit = check_text(subgroup_unit, optional = TRUE)
  )
  numbers <- list(
    cac = cac, days = days, baseline = baseline, cluster_sd = cluster_sd, iac = iac, churn = churn,
    exposure = exposure, effect_sd = effect_sd, person_sd = person_sd, size_cv = size_cv
  )
  spec <- c(
    spec, Map(check_number, numbers, optional = TRUE, name = names(numbers)), family_options(family, link),
    check_subgroups(subgroups, subgroup_effects)
  )
  answer <- ask_java("study.scenario", list(scenario = spec, given = TRUE), slow = FALSE)
  as_scenario(answer$scenario, answer$format)
}

# Each option of a scenario with its `values`, their `words`, its `default` and its `help`.
scenario_catalogue <- function() {
  ask_java("study.options", list(), slow = FALSE)$options
}

as_scenario <- function(spec, format = NULL) {
  spec$design <- as_design(spec$design)
  if (is.list(spec[["size"]])) spec$size <- do.call(rbind, spec$size)
  if (is.null(format)) format <- ask_java("study.scenario", list(scenario = spec), slow = FALSE)$format
  structure(c(list(format = as.integer(format)), spec), class = "sw_scenario")
}

# Names outrank places, as in c(treated = 0.2, control = 0.3).
control_first <- function(x) {
  if (length(x) == 2 && (identical(tolower(names(x)[2]), "control") || grepl("^(treat|interv)", c(names(x), "")[1]))) {
    return(rev(x))
  }
  x
}

check_trend <- function(trend, periods) {
  if (is.character(trend)) return(check_text(trend))
  if (is.numeric(trend) && length(dim(trend)) < 2) return(check_number(trend, several = TRUE))
  check_points(trend, periods)
}

check_subgroups <- function(subgroups, subgroup_effects) {
  labels <- if (is.null(names(subgroups))) names(subgroup_effects) else names(subgroups)
  if (!is.null(names(subgroup_effects))) {
    if (!identical(sort(labels), sort(names(subgroup_effects)))) {
      fail("`subgroup_effects` is named ", toString(names(subgroup_effects)), ". Use the names ", toString(labels), ".")
    }
    subgroup_effects <- subgroup_effects[match(labels, names(subgroup_effects))]
  }
  list(
    subgroups = check_number(subgroups, TRUE, TRUE),
    subgroup_names = if (!is.null(subgroups)) check_text(labels, TRUE, TRUE, "names(subgroups)"),
    subgroup_effects = check_number(subgroup_effects, TRUE, TRUE, "subgroup_effects")
  )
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
    values <- lapply(time, x)
    wrong <- which(lengths(values) != 1)[1]
    if (!is.na(wrong)) {
      fail(
        "`", name, "` gives ", length(values[[wrong]]), " values at time ", time[wrong], ". It must give one at any ",
        "time from 0 to ", periods, ", whole or not."
      )
    }
    x <- list(time = time, value = as.double(unlist(values)))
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

# What was only implied by an old value, or is replaced by a new one, must not outlive it.
outdated <- function(spec, changes) {
  given <- names(changes)[lengths(changes) > 0]
  removed <- setdiff(names(changes), given)
  replaces <- list(
    risks = c("baseline", "effect", "effect_type"), rates = c("baseline", "effect", "effect_type"),
    cluster_sd = "icc", icc = c("cluster_sd", if (identical(spec[["effect_sd"]], 0)) "effect_sd"),
    iac = "person_sd", person_sd = "iac", size = "size_by", family = "link"
  )
  implied <- c(risks = "binomial", rates = "poisson")
  family <- c(family_options(changes[["family"]])$family, implied[names(implied) %in% given])
  new_family <- any(tolower(family) != c(spec[["family"]], "gaussian")[1])
  c(
    unlist(replaces[given]),
    if (new_family) c("family", "link", "baseline", "sd", "exposure"),
    if (identical(spec[["icc_treated"]], spec[["icc"]])) "icc_treated",
    if (spec$effect_type == "constant" || length(changes[["effect"]]) == 1) "effect_type",
    if (isTRUE(changes[["correlation"]] %in% c("exch", "independence"))) "cac",
    if ("size" %in% removed) "size_by",
    if (any(c("iac", "person_sd") %in% removed) && !any(c("iac", "person_sd") %in% given)) "churn",
    if ("subgroups" %in% removed) c("subgroup_effects", "subgroup_unit")
  )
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
  if (!is.null(spec[["subgroups"]])) names(spec$subgroups) <- spec$subgroup_names
  if (!is.matrix(spec[["size"]]) && length(spec[["size"]]) > 1) spec$size_by <- "exposure"
  spec[c("subgroup_names", outdated(spec, changes))] <- NULL
  spec[names(changes)] <- changes
  do.call(sw_scenario, spec)
}

#' Simulate a trial
#'
#' @param scenario The result of [sw_scenario()].
#' @param seed A whole number. Without one, [set.seed()] governs the result.
#' @param replicate Which replicate of a study with this seed to draw.
#' @return A data frame with the columns `cluster`, `period`, `time`, `trt` and `y`, and then
#'   `date`, `person`, `subgroup` and `exposure` if the scenario has them.
#' @examples
#' scenario <- sw_scenario(sw_design(8, 5), size = 10, icc = 0.05, cac = 0.5, correlation = "ctd")
#' head(sw_simulate(scenario, seed = 1))
#' @export
sw_simulate <- function(scenario, seed = NULL, replicate = 1) {
  data <- ask_java("plan.simulate", list(
    scenario = scenario_spec(scenario), seed = check_seed(seed), replicate = check_number(replicate)
  ))$table
  # A fit then takes the same level for its reference as a study does.
  if (!is.null(data[["subgroup"]])) data$subgroup <- factor(data$subgroup, scenario$subgroup_names)
  data
}
