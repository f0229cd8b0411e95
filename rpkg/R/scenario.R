#' The data-generating model of a trial that is yet to be run
#'
#' A scenario is what [sw_simulate()], [sw_study()] and [sw_power()] start from.
#' [update()][update.sw_scenario] changes some of its arguments.
#'
#' Values for the two conditions are read as control and then intervention. If they have names, such
#' as `control`, `usual care`, `intervention` or `treated` in any case, the names decide the order.
#' Names that do not tell the conditions apart are refused.
#'
#' @param design The result of [sw_design()], or a matrix as it takes.
#' @param size The number of participants in each cluster-period: one number; a vector (control, then by exposure
#'   time, the last value repeating, unless `size_by` says otherwise); or a matrix.
#' @param icc The ICC under control, on the outcome's own scale. With it, `baseline` and `effect` are
#'   marginal: those of the whole population. For an ordinal or time-to-event outcome it is the ICC
#'   of the latent variable, and only another way to give `cluster_sd`.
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
#' @param family,link `gaussian()`, `binomial()` or `poisson()`; or a name, which may also be `"negbin"`,
#'   `"ordinal"` or `"survival"`. A binary outcome may have any link of [sw_fit()].
#' @param baseline The mean, risk or rate under control where the trend is 0. For an ordinal outcome,
#'   the probability of each category from the lowest, in the median cluster; a `ratio` above 1 then
#'   moves participants to higher categories.
#' @param theta For a negative binomial count, theta in the variance `mu + mu^2 / theta`.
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
#'   assigned to one, evenly over the sequences.
#' @param ratio The true odds, risk, rate or hazard ratio, in place of `effect`. The link says which.
#' @param attrition The share of the recruited participants whose outcome is never observed, for
#'   reasons unrelated to it. `size` counts those who are recruited.
#' @param cluster_subgroups The subgroup of each row of the design, in place of `subgroups` and
#'   `subgroup_unit`. The subgroups are in the order of a factor's levels, or else sorted.
#' @param baseline_by_size,effect_by_size What each doubling of a cluster's size adds to its baseline
#'   and to its effect, on the link scale. `baseline` and `effect` are then those of a cluster of
#'   average log size, and each simulated trial allocates the clusters afresh. See [sw_estimands()].
#' @param recruitment_ratio The number recruited under intervention over that under control.
#' @param extra_difference How the extra participants, in the condition that recruits more, differ
#'   from the others there, on the link scale. See [sw_selection()].
#' @param average_baseline Set by [sw_as_scenario()] when `baseline` stands for risks or rates that differ
#'   with covariates: their average under control. It is used only to describe the scenario.
#' @param follow_up For a time to an event, the longest follow-up, in days if `days` is given. `risks`
#'   and `baseline` are the risks by its end in the median cluster, and hazards are constant.
#' @param censoring The share who would be lost before the end of follow-up if nobody had an event.
#' @param competing_risk The risk of a competing event by the end of follow-up, under control.
#' @param crossover Which condition truly sets a participant's hazard: that at `"entry"` (the default),
#'   or with `"switch"` the cluster's current one, which needs `days`.
#' @return An `sw_scenario`, which is a plain list.
#' @examples
#' scenario <- sw_scenario(sw_design(32, 5), size = 50, icc = 0.01, icc_treated = 0.1, cac = 0.5,
#'                         correlation = "ctd", trend = "continuous",
#'                         recruitment = c("uniform", "cluster-period-mixed"))
#' scenario
#'
#' sw_scenario(sw_design(12, 5), size = 40, risks = c(0.3, 0.2), icc = 0.05, cac = 0.8, iac = 0.3)
#' sw_scenario(sw_design(12, 5), size = 40, family = poisson(), baseline = 2, ratio = 0.8,
#'             cluster_sd = 0.3, cac = 0.8, size_cv = 0.5)
#' @export
sw_scenario <- function(design, size = NULL, icc, icc_treated = icc, cac = NULL, sd = 1,
                        correlation = "dtd", effect = 0, trend = "none", recruitment = "uniform",
                        effect_type = NULL, season = NULL, times = NULL, days = NULL,
                        start_date = NULL, family = NULL, link = NULL, baseline = NULL,
                        cluster_sd = NULL, iac = NULL, churn = NULL, exposure = NULL, risks = NULL,
                        rates = NULL, effect_sd = NULL, person_sd = NULL, size_cv = NULL,
                        size_by = NULL, subgroups = NULL, subgroup_effects = NULL,
                        subgroup_unit = NULL, ratio = NULL, attrition = NULL, cluster_subgroups = NULL,
                        baseline_by_size = NULL, effect_by_size = NULL, recruitment_ratio = NULL,
                        extra_difference = NULL, average_baseline = NULL, theta = NULL,
                        follow_up = NULL, censoring = NULL, competing_risk = NULL, crossover = NULL) {
  check_matrix(design)
  # A caller may pass on an argument of its own that is missing.
  absent <- c(icc = missing(icc), icc_treated = missing(icc_treated), sd = missing(sd), effect = missing(effect))
  build_scenario(mget(setdiff(names(match.call())[-1], names(which(absent)))))
}

# The arguments stay with the scenario, since its values do not show how they were given.
build_scenario <- function(arguments, doubts = TRUE) {
  arguments <- Filter(Negate(is.null), arguments)
  request <- list(scenario = scenario_request(arguments), given = doubts)
  answer <- ask_java("study.scenario", request, slow = FALSE)
  kept <- setdiff(intersect(names(formals(sw_scenario)), names(arguments)), c("design", "times"))
  if (!is.null(arguments[["family"]]) && !is.character(arguments$family)) {
    arguments$family <- structure(family_options(arguments$family), class = "family")
  }
  structure(as_scenario(answer$scenario, answer$format), arguments = arguments[kept])
}

scenario_request <- function(arguments) {
  design <- check_matrix(arguments[["design"]], "design")
  each <- function(names, check, ...) {
    lapply(stats::setNames(nm = names), function(name) check(arguments[[name]], ..., optional = TRUE, name = name))
  }
  for (name in c("risks", "rates", "recruitment")) arguments[name] <- list(control_first(arguments[[name]], name))
  start_date <- arguments[["start_date"]]
  c(
    list(
      design = design, size = check_size(arguments[["size"]], arguments[["size_by"]]),
      trend = check_trend(arguments[["trend"]], ncol(design)), times = check_times(arguments[["times"]]),
      season = check_points(arguments[["season"]], ncol(design), "season"),
      start_date = if (!is.null(start_date)) check_text(format(start_date), name = "start_date")
    ),
    each(c(
      "icc", "icc_treated", "sd", "cac", "days", "cluster_sd", "iac", "churn", "exposure", "effect_sd", "person_sd",
      "size_cv", "attrition", "theta", "baseline_by_size", "effect_by_size", "recruitment_ratio", "extra_difference",
      "average_baseline", "follow_up", "censoring", "competing_risk"
    ), check_number),
    each(c("baseline", "effect", "ratio", "risks", "rates"), check_number, several = TRUE),
    each(c("correlation", "effect_type", "size_by", "subgroup_unit", "crossover"), check_text),
    each("recruitment", check_text, several = TRUE),
    family_options(arguments[["family"]], arguments[["link"]]),
    check_subgroups(arguments[["subgroups"]], arguments[["subgroup_effects"]], arguments[["cluster_subgroups"]])
  )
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

check_size <- function(size, by) {
  if (length(dim(size)) > 1) return(check_matrix(size))
  if (is.null(by) || identical(tolower(by), "exposure")) size <- control_first(size, "size")
  check_number(size, several = TRUE, optional = TRUE, name = "size")
}

check_trend <- function(trend, periods) {
  if (is.character(trend)) return(check_text(trend))
  if (is.numeric(trend) && length(dim(trend)) < 2) return(check_number(trend, several = TRUE))
  check_points(trend, periods)
}

check_subgroups <- function(subgroups, subgroup_effects, cluster_subgroups) {
  members <- if (!is.null(cluster_subgroups)) check_labels(cluster_subgroups)
  labels <- names(subgroups)
  if (is.null(labels) && is.factor(cluster_subgroups)) labels <- levels(droplevels(cluster_subgroups))
  if (is.null(labels) && !is.null(members)) labels <- unique(members[order(cluster_subgroups, method = "radix")])
  if (is.null(labels)) labels <- names(subgroup_effects)
  if (!is.null(names(subgroup_effects))) {
    if (!identical(sort(labels), sort(names(subgroup_effects)))) {
      fail("`subgroup_effects` is named ", toString(names(subgroup_effects)), ". Use the names ", toString(labels), ".")
    }
    subgroup_effects <- subgroup_effects[match(labels, names(subgroup_effects))]
  }
  list(
    subgroups = check_number(subgroups, TRUE, TRUE), cluster_subgroups = members,
    subgroup_names = if (length(c(subgroups, members)) > 0) check_text(labels, TRUE, TRUE, "names(subgroups)"),
    subgroup_effects = check_number(subgroup_effects, TRUE, TRUE, "subgroup_effects")
  )
}

scenario_spec <- function(scenario) {
  spec <- c(unclass(check_class(scenario, "sw_scenario")))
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

# Scenarios that describe the same trials are equal, however they were written.
#' @export
all.equal.sw_scenario <- function(target, current, ...) {
  all.equal(c(unclass(target)), c(unclass(current)), ...)
}

#' @rawNamespace S3method(waldo::compare_proxy, sw_scenario, without_arguments)
without_arguments <- function(x, path = "x") {
  list(object = structure(x, arguments = NULL), path = path)
}

write_scenario <- function(scenario, path) {
  ask_java("study.write", list(scenario = scenario_spec(scenario), file = check_path(path)), slow = FALSE)
  invisible(path)
}

read_scenario <- function(path) {
  answer <- ask_java("study.read", list(file = check_path(path)), slow = FALSE)
  as_scenario(answer$scenario, answer$format)
}
