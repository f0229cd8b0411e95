#' Fit a stepped wedge trial
#'
#' Estimates the effect of the intervention, allowing for the secular trend and for the correlation between
#' participants in one cluster. The model is a mixed model, or generalised estimating equations (GEE). Parallel and
#' crossover cluster trials are fitted in the same way.
#'
#' # The outcome
#'
#' | **Outcome** | **Left side of the formula** | **`family`** |
#' |---|---|---|
#' | A measurement | `los`, or `log(los)` | `gaussian` |
#' | Yes or no | 0/1, logical, two labels, or `cbind(events, non_events)` | `binomial` |
#' | A count | `falls`, with any time at risk as `exposure` | `poisson` or `"negbin"` |
#' | Ordered categories | An ordered factor, or scores | `"ordinal"` |
#' | A time to an event | `Surv(days, died)`, or `Surv(start, stop, died)` | `"survival"` |
#'
#' A mixed model gives a conditional effect, which compares the conditions within one cluster. GEE gives a marginal
#' effect, which compares populations. A marginal odds ratio is usually nearer to 1. [sw_margins()] gives risks
#' under either.
#'
#' # Correlation structures
#'
#' The intracluster correlation coefficient (ICC) is the correlation between two participants in the same
#' cluster-period. The cluster autocorrelation (CAC) is the share of it that remains one period later.
#'
#' * `"exch"`, exchangeable: the correlation is the ICC, however far apart the periods are. Use it if the analysis
#'   plan names the model of Hussey and Hughes (2007). In a trial of one period, `"ne"` and `"dtd"` are the same.
#' * `"ne"`, nested exchangeable: the correlation is ICC times CAC for any two different periods. Use it if the plan
#'   names random effects for the cluster and the cluster-period (Girling 2016; Hooper 2016).
#' * `"dtd"`, discrete-time decay: the correlation is multiplied by the CAC for each period between the two
#'   participants (Kasza and colleagues 2019). It is the default, and a good choice if you are free to choose.
#' * `"ctd"`, continuous-time decay: the correlation falls in the same way with the exact time between them
#'   (Grantham and colleagues 2019). Use it if participants arrive day by day and you have their dates as `time`.
#' * `"independence"`: participants are treated as uncorrelated, and only the standard errors allow for the
#'   clusters. It is needed with `weights`, with fixed cluster effects and in the Cox model.
#'
#' The structure affects the precision of the estimate. The default cluster-robust confidence interval stays valid
#' if the structure is misspecified.
#'
#' @inheritParams sw_trial
#' @param formula The outcome on the left, and any covariates on the right, as in `los ~ 1`,
#'   `los ~ age + sex` or `falls ~ offset(log(days))`. The treatment and the trend come from the other
#'   arguments.
#' @param data A data frame. Rows with a missing value are left out and counted. Without it, as in
#'   `with(imputed, sw_fit(...))`, the columns are found where the call is made.
#' @param correlation The correlation structure, as described below. The default is `"dtd"`, or `"independence"`
#'   in a model that allows no other.
#' @param effect `"constant"` for one effect. `"exposure"` gives one for each period since the cluster's switch,
#'   and `"calendar"` one for each period of the trial. `"exposure-spline3"` is a natural cubic spline of exposure
#'   time, with any number of degrees of freedom.
#' @param trend The secular trend. `"period"` gives each period its own mean. `"period+linear"` and
#'   `"period+bins4"` (with any number of bins) add a trend within periods, and need `time`. The smooth trends are
#'   `"linear"`, `"poly2"` (any degree) and `"spline4"` (any degrees of freedom). `"none"` is biased by any trend.
#' @param random_intervention Whether the effect differs between clusters at random: `"none"`, `"independent"` of
#'   the cluster's own level or, under `"exch"` and `"ne"`, `"correlated"` with it.
#' @param method `"reml"` (restricted maximum likelihood), `"ml"` (maximum likelihood) or `"pql"`
#'   (pseudo-likelihood). A mixed model uses `"reml"` for a continuous outcome, and `"ml"` for any other.
#' @param count,sd For rows that are summaries: the names of the columns with the number of participants and
#'   their standard deviation. The outcome is then their mean.
#' @param family The kind of outcome, as in the table below: a name, or a function or object such as `binomial()`.
#'   GEE also takes `quasibinomial` and `quasipoisson`. An ordered factor implies `"ordinal"`, and `Surv()` implies
#'   `"survival"`.
#' @param link For a binary outcome: `"logit"` (an odds ratio), `"log"` (a risk ratio), `"identity"` (a risk
#'   difference), `"cloglog"` (a hazard ratio) or `"probit"`. `binomial("log")` says the same.
#' @param approach `"mixed"` for a mixed model, or `"gee"`. For a time to an event, `"gee"` is the Cox model.
#' @param by The name of a column of subgroups. The terms are then `effect:LEVEL`, and
#'   `difference:LEVEL` against the first level.
#' @param fixed Correlations that are given and not estimated, as in `c(icc = 0.05, cac = 0.8)`, by
#'   their names in [sw_icc()].
#' @param shared_trend Whether the subgroups of `by` share one trend. That biases their difference if
#'   their trends differ, so by default each has its own.
#' @param event The value of the outcome that is the event, as in `"dead"`. Among competing events, it names the
#'   one to analyse.
#' @param trials The name of the column with the number of trials. The outcome is then the events.
#' @param exposure For a count: the name of the column with the time at risk, whose log is the offset.
#' @param weights The name of a column of sampling or inverse-probability weights. They need
#'   `correlation = "independence"` and a cluster-robust standard error.
#' @param trend_by The name of a column of batches or strata, each of which gets a trend of its own.
#' @param categories The categories of an ordinal outcome, from the lowest to the highest. Numbers and
#'   ordered factors do not need it.
#' @param crossover For a time to an event, what becomes of a participant who is still followed when their
#'   cluster switches. `"entry"`, the default, keeps the condition at entry. `"switch"` takes the cluster's current
#'   condition, and `"censor"` ends follow-up at the switch. These two need dates as `time`, and follow-up in days.
#' @param censored For a time to an event, the values of the status that mark censoring, or `"none"`. The default is
#'   0, a word such as `"censored"`, or a factor's first level. Any other values compete with the `event`.
#' @param cluster_effects `"random"`, or `"fixed"` for a coefficient for each cluster. Fixed effects use only the
#'   comparisons within clusters, and imply `correlation = "independence"`.
#' @param breaks In a mixed model of a time to an event, the times of follow-up at which the baseline hazard may
#'   change, or 0 for a constant hazard. By default there are up to five intervals with equal numbers of events.
#' @param ... Not used. An argument of another package, such as `offset` or `nAGQ`, gives an error that says what
#'   to write here.
#' @return An `sw_fit`, which is plain R data and can be saved. Its `status` is `"converged"`,
#'   `"boundary"` (a valid fit) or `"failed"`. It holds a copy of the columns that it used, and of
#'   those that are constant within clusters, which may be strata.
#' @references Wang H, Tong G, Allore H, Grantham KL, Taljaard M, Li F. Can discrete-time analyses be trusted for
#'   stepped wedge trials with continuous recruitment? Manuscript. It defines the correlation structures, and the
#'   authors above are as it names them.
#'
#'   Li F, Hughes JP, Hemming K, Taljaard M, Melnick ER, Heagerty PJ (2021). Mixed-effects models for the design and
#'   analysis of stepped wedge cluster randomized trials: an overview. *Statistical Methods in Medical Research*
#'   30(2), 612-639.
#' @seealso [sw_effect()], [sw_margins()], [sw_icc()], [sw_crosscheck()], and [sw_fit-methods].
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd")
#'
#' events <- read.csv(sw_example("events"))
#' sw_fit(cbind(adverse, n - adverse) ~ 1, events, "ward", "trt", "period", family = binomial())
#'
#' patients <- sw_read(sw_example("recruitment"))
#' fit <- sw_fit(y ~ 1, patients, "id_cluster", "trt", period = "time", time = "cal",
#'               correlation = "ctd")
#' summary(fit)
#' @export
sw_fit <- function(formula, data, cluster = NULL, treatment = NULL, period = NULL, time = NULL,
                   correlation = "dtd", effect = "constant", trend = "period",
                   random_intervention = "none", method = NULL, count = NULL, sd = NULL,
                   treated = NULL, period_starts = NULL, calendar = "common", start = NULL,
                   family = "gaussian", link = NULL, approach = "mixed", person = NULL, by = NULL,
                   subset = NULL, fixed = NULL, shared_trend = FALSE, event = NULL, trials = NULL,
                   exposure = NULL, cluster_start = NULL, period_length = NULL, date_origin = NULL,
                   frequency = NULL, weights = NULL, trend_by = NULL, categories = NULL,
                   crossover = NULL, censored = NULL, cluster_effects = "random", breaks = NULL, ...) {
  if (...length() > 0) refuse_habit(c(...names(), "")[1], "sw_fit() has an unused argument")
  check_formula(formula)
  caller <- parent.frame()
  options <- model_options(
    if (!missing(correlation)) correlation, effect, trend, random_intervention, method, family, link, approach, fixed,
    shared_trend, if (!missing(cluster_effects)) cluster_effects, breaks
  )
  call <- match.call()
  arguments <- withCallingHandlers(error = function(problem) explain_unquoted(call, caller), list(
    cluster = cluster, treatment = treatment, period = period, time = time, count = count, sd = sd,
    start = start, person = person, by = by, trials = trials, exposure = exposure,
    cluster_start = cluster_start, treated = treated, period_starts = period_starts, calendar = calendar,
    event = event, period_length = period_length, date_origin = date_origin, frequency = frequency,
    weights = weights, trend_by = trend_by, categories = categories, crossover = crossover, censored = censored
  ))
  filter <- substitute(subset)
  if (missing(data)) data <- gather_data(formula, arguments[column_roles], caller, filter)
  if (!is.null(filter)) arguments <- with_subset(arguments, filter, data, subset_frame(filter))
  fit <- fit_rows(formula, data, arguments, options, family_given = !missing(family))
  with_call(fit, call, identical(caller, globalenv()))
}

# The arguments that name columns.
column_roles <- c(
  "cluster", "treatment", "period", "time", "count", "sd", "start", "person", "by", "trials", "exposure",
  "cluster_start", "frequency", "weights", "trend_by"
)

explain_unquoted <- function(call, caller) {
  for (role in intersect(column_roles, names(call))) {
    name <- if (is.name(call[[role]])) as.character(call[[role]])
    if (!is.null(name) && !startsWith(name, "..") && !exists(name, caller)) {
      fail("There is no variable `", name, "`. Put a column's name in quotes: ", role, " = \"", name, "\".")
    }
  }
}

check_formula <- function(formula) {
  if (is.data.frame(formula)) {
    fail("The formula comes first, and the data second. After a pipe, write `sw_fit(y ~ 1, data = _, ...)`.")
  }
  if (!inherits(formula, "formula") || length(formula) != 3) {
    fail("`formula` is ", shown(formula), ". Give the outcome and the covariates, as in y ~ 1.")
  }
}

fit_rows <- function(formula, data, arguments, options, family_given = TRUE) {
  trial <- trial_columns(
    data, arguments[column_roles], arguments[["treated"]], arguments[["period_starts"]], arguments[["calendar"]],
    arguments[["period_length"]], arguments[["date_origin"]], arguments[["subset"]]
  )
  trial <- model_columns(formula, data, trial, arguments[["event"]])
  implied <- if (!family_given) implied_family(trial, arguments)
  if (!is.null(implied)) options$family <- implied
  trial <- with_outcome_options(trial, arguments, options$family)
  constants <- constants_of(formula, data, environment(formula))
  # A formula's environment would drag the caller's objects into a saved fit.
  environment(formula) <- globalenv()
  kept <- list(
    formula = formula, arguments = arguments, constants = constants,
    data = kept_columns(data, formula, trial)
  )
  fit_trial(trial, options, kept)
}

# A quick fit is not worth the thread that lets Ctrl-C stop it.
fit_trial <- function(trial, options, kept) {
  plain <- options$trend == "period" && isTRUE(family_facts(options$family)$continuous)
  slow <- rows_given(trial) > 10000 || any(c("covariates", "person", "by", if (!plain) "time") %in% names(trial))
  fit <- ask_java("fit.fit", list(trial = trial, model = options), slow = slow)
  names(fit$coefficients) <- fit$terms
  fit$format <- as.integer(max(fit$format, trial_format(trial)))
  structure(c(fit, list(status = fit$summary$status, trial = trial, options = options), kept), class = "sw_fit")
}

with_call <- function(fit, call, global) {
  call$formula <- fit$formula
  # do.call() puts the values themselves in the call.
  if (is.data.frame(call$data)) call$data <- quote(data)
  if (!is.null(call$family) && !is.language(call$family)) call$family <- fit$options$family
  fit$call <- call
  fit$global <- global
  fit
}

ask_about <- function(fit, op, ...) {
  check_class(fit, "sw_fit")
  ask_java(op, list(trial = fit$trial, model = fit$model, ...))
}

# A model leaves out what is at the first release's only value.
fit_family <- function(fit) {
  linear <- list(family = "gaussian", link = "identity", approach = "mixed")
  utils::modifyList(linear, fit$model[intersect(names(linear), names(fit$model))])
}

# What an effect is, in words; NULL for the ratio of a fit that has none.
fit_measure <- function(fit, exponentiate = FALSE) {
  if (exponentiate) return(fit[["ratio"]])
  if (!fit_facts(fit)$continuous) fit$measure else if (fit$binary) "risk difference" else "mean difference"
}

# What a row stands for: its `kind`, the `unit` of an observation, the `words` for them all, and any number of
# `participants`. Earlier releases did not save it.
fit_row_meaning <- function(fit) {
  if (!is.null(fit[["rows"]])) return(fit[["rows"]])
  suppressWarnings(suppressMessages(describe_trial(fit$trial)))[["rows"]]
}

rows_given <- function(trial) length(trial$treatment$numbers) + length(trial$treatment$codes)
