#' Refit with some arguments changed
#'
#' The new fit starts from the old one's own rows and options, whatever the variables in its call
#' now hold. A column that the fit does not hold is taken from the data that its call names, once
#' those are shown to give the same fit.
#'
#' @param object The result of [sw_fit()].
#' @param formula. Changes to the formula, as in `. ~ . + age`.
#' @param ... Named arguments of [sw_fit()]. `NULL` restores the default.
#' @param evaluate Whether to fit, or only to return the changed call.
#' @return An `sw_fit`.
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd")
#' update(fit, correlation = "ne")
#' update(fit, subset = hospital == 1)
#' @export
update.sw_fit <- function(object, formula., ..., evaluate = TRUE) { # nolint: object_name_linter.
  check_class(object, "sw_fit")
  caller <- parent.frame()
  written <- as.list(substitute(list(...)))[-1]
  names(written) <- full_names(names(written), length(written))
  formula <- own_formula(object, caller)
  if (!missing(formula.)) formula <- changed_formula(without_dot(formula, object), formula., caller)
  call <- object$call
  for (name in names(written)) call[name] <- if (!is.null(written[[name]])) written[name]
  call$formula <- formula
  if (!check_flag(evaluate)) return(call)

  changes <- list()
  for (k in which(names(written) != "subset")) changes[names(written)[k]] <- list(...elt(k))
  options <- changed_options(object, changes)
  global <- identical(caller, globalenv()) && (isTRUE(object$global) || "data" %in% names(written))
  if (missing(formula.) && all(names(written) %in% names(formals(model_options)))) {
    warn_of_other_data(object, caller)
    kept <- unclass(object)[intersect(c("formula", "arguments", "constants", "data"), names(object))]
    return(with_call(fit_trial(object$trial, options, kept), call, global))
  }
  filter <- if ("subset" %in% names(written)) list(expression = written$subset, frame = subset_frame(written$subset))
  with_call(refit_rows(object, formula, changes, filter, options, caller), call, global)
}

full_names <- function(given, count) {
  known <- setdiff(names(formals(sw_fit)), "...")
  if (count > 0 && (is.null(given) || !all(nzchar(given)))) {
    fail("Name each argument to change, as in update(fit, correlation = \"ne\").")
  }
  full <- known[pmatch(given, known)]
  if (anyNA(full)) refuse_habit(given[is.na(full)][1])
  full
}

without_dot <- function(formula, fit) {
  if ("." %in% all.vars(formula) && !is.null(fit[["data"]])) {
    others <- fit$data[!names(fit$data) %in% role_names(fit$trial[names(fit$trial) %in% column_roles])]
    formula[[3]] <- stats::terms(formula, data = others, simplify = TRUE)[[3]]
  }
  formula
}

# Constants of the old formula keep their values, unless the change names them again.
changed_formula <- function(old, change, caller) {
  if (is.character(change) && any(grepl("~", change, fixed = TRUE))) change <- stats::as.formula(change, caller)
  if (!inherits(change, "formula")) {
    fail("`formula.` is ", shown(change), ". Give a change such as . ~ . + age, and name any other argument.")
  }
  constants <- as.list(environment(old))
  formula <- stats::update.formula(old, change)
  environment(formula) <- list2env(constants[!names(constants) %in% all.vars(change)], parent = environment(change))
  formula
}

# Another family brings its own link, and its own method unless one was chosen. The Cox model has no breaks.
changed_options <- function(fit, changes) {
  options <- if (is.null(fit[["options"]])) fit$model[names(fit$model) != "method"] else fit$options
  if (identical(fit$model$method, "ml") && is.null(fit[["options"]])) options$method <- "ml"
  if ("family" %in% names(changes)) options$link <- NULL
  if (identical(changes[["approach"]], "gee")) options$breaks <- NULL
  usual <- formals(sw_fit)[intersect(names(formals(model_options)), names(formals(sw_fit)))]
  # The core chooses these defaults, and an earlier release can then refit a saved fit.
  usual[c("correlation", "cluster_effects")] <- list(NULL)
  changes <- changes[names(changes) %in% names(usual)]
  options[names(changes)] <- changes
  do.call(model_options, utils::modifyList(usual, options[!vapply(options, is.null, TRUE)]))
}

# lm() would refit on whatever the name now holds, and a user may expect that.
warn_of_other_data <- function(fit, caller) {
  name <- fit$call$data
  if (!is.name(name) || is.null(fit[["data"]])) return()
  found <- get0(as.character(name), caller)
  elsewhere <- !isTRUE(fit$global) && identical(found, get0(as.character(name), globalenv()))
  held <- names(fit$data)
  if (is.data.frame(found) && !elsewhere && !identical(.subset(found, held), .subset(fit$data, held))) {
    tell(note(
      "data_changed", "data", "`", name, "` does not hold the data of the fit, so the fit's own rows are used. ",
      "To use `", name, "`, give data = ", name, ".", warning = TRUE
    ))
  }
}

refit_rows <- function(fit, formula, changes, filter, options, caller) {
  arguments <- fit_arguments(fit)
  own <- changes[names(changes) %in% setdiff(names(formals(sw_fit)), c("data", names(formals(model_options))))]
  arguments[names(own)] <- own
  if (is.null(arguments[["calendar"]])) arguments$calendar <- formals(sw_fit)$calendar
  data <- changes[["data"]]
  if (is.null(data)) {
    data <- own_rows(fit, formula, filter, unlist(own[names(own) %in% column_roles]), caller)
  } else if (is.null(filter) && !is.null(arguments[["filter"]])) {
    filter <- old_filter(arguments, data, caller)
  }
  if (!is.null(filter)) arguments <- with_subset(arguments, filter$expression, data, filter$frame)
  fit_rows(formula, data, arguments, options)
}

own_rows <- function(fit, formula, filter, roles, caller) {
  wanted <- c(setdiff(free_names(formula), free_names(fit$formula)), free_names(filter$expression), roles)
  constants <- c(
    constants_of(formula, fit[["data"]], environment(formula)),
    constants_of(filter$expression, fit[["data"]], filter$frame)
  )
  data <- fit_data(fit, wanted, caller, optional = names(constants)[lengths(constants) < rows_given(fit$trial)])
  if (!identical(data, fit[["data"]])) return(data)
  warn_of_other_data(fit, caller)
  # A function in the formula may be another one here.
  if (length(all.names(fit$formula)) > 3 && !gives_fit(data, fit, caller)) {
    fail("The fit's formula does not give the same columns here as where it was made. Call sw_fit() again.")
  }
  data
}

# A filter is carried to other data only if it is a condition on their columns.
old_filter <- function(arguments, data, caller) {
  if (is.character(arguments$subset)) return(list(expression = arguments$subset, frame = caller))
  filter <- arguments$filter
  names <- free_names(filter$expression)
  if (!any(names %in% names(data)) || !all(names %in% c(names(data), names(filter$constants)))) {
    fail("The fit's `subset` chose among its own rows. Give `subset` again for the new data, or subset = NULL.")
  }
  list(expression = filter$expression, frame = list2env(filter$constants, parent = caller))
}
