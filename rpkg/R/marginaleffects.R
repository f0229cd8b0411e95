#' Predictions and comparisons by marginaleffects
#'
#' The functions of the package marginaleffects take a fit. Their predictions are averaged over the random
#' effects, so `avg_predictions()` and `avg_comparisons()` of the treatment equal [sw_margins()]. They use the
#' fit's default variance estimator, and `vcov` may name any other that [sw_effect()] has.
#'
#' Always give `df = "residual"`, which is the number of clusters minus 2. By default marginaleffects uses the
#' normal distribution, whose confidence intervals are too narrow with few clusters, and you get a warning.
#'
#' As for `glm()`, every row counts once, and a predicted count is for the row's own time at risk. Where rows are
#' events out of trials, or means, give the column of their sizes as `wts`. For an effect that changes with
#' exposure time or calendar time, use [sw_margins()].
#'
#' @examplesIf requireNamespace("marginaleffects", quietly = TRUE)
#' events <- read.csv(sw_example("events"))
#' fit <- sw_fit(adverse ~ 1, events, "ward", "trt", "period", trials = "n", family = binomial())
#' marginaleffects::avg_comparisons(fit, variables = "trt", wts = "n", df = "residual")
#' @name sw_fit-marginaleffects
NULL

# marginaleffects refuses any class that this option does not list.
.onLoad <- function(libname, pkgname) {
  options(marginaleffects_model_classes = union(getOption("marginaleffects_model_classes"), "sw_fit"))
}

# nolint start: object_name_linter. These are the names that marginaleffects uses.

#' @exportS3Method marginaleffects::get_coef
get_coef.sw_fit <- function(model, ...) model$coefficients

#' @exportS3Method marginaleffects::set_coef
set_coef.sw_fit <- function(model, coefs, ...) {
  model$coefficients[] <- coefs
  model
}

#' @exportS3Method marginaleffects::get_vcov
get_vcov.sw_fit <- function(model, vcov = NULL, ...) {
  if (isFALSE(vcov)) return(NULL)
  warn_of_normal_intervals(model)
  get_varcov.sw_fit(model, vcov)
}

#' @exportS3Method marginaleffects::get_predict
get_predict.sw_fit <- function(model, newdata = get_data.sw_fit(model), type = "response", ...) {
  newdata <- as.data.frame(newdata)
  # A typical row's time may lie outside its typical period.
  spare <- if (!needs_time(model)) setdiff(model$trial[["time"]]$name, model$trial[["period"]]$name)
  newdata[setdiff(spare, all.vars(model$formula))] <- NULL
  means <- ask_about(model, "data.means",
    newdata = placed_columns(model, newdata), coefficients = unname(model$coefficients),
    response = check_choice(type, c("response", "link")) == "response"
  )$values
  data.frame(rowid = if (is.null(newdata$rowid)) seq_along(means) else newdata$rowid, estimate = means)
}

# nolint end

# marginaleffects does not show a model the degrees of freedom, so they are looked for in the user's call.
warn_of_normal_intervals <- function(fit) {
  takes_df <- function(k) {
    own <- sys.function(k)
    identical(environmentName(environment(own)), "marginaleffects") && "df" %in% names(formals(own))
  }
  called <- Find(takes_df, seq_len(sys.nframe()))
  if (is.null(called) || !eval(quote(missing(df)), sys.frame(called))) return()
  tell(note(
    "normal_intervals", "inference", "marginaleffects uses the normal distribution, which gives confidence intervals ",
    "that are too narrow with ", fit$summary$clusters, " clusters. Give df = \"residual\".", warning = TRUE
  ))
}
