#' Predictions and simulations from a fit
#'
#' These follow lme4: predictions are on the link scale, and include each cluster's own effects unless
#' `re.form = NA`. A GEE has no such effects, and its predictions are population means. Under a mixed
#' model of a binary or count outcome, `re.form = NA` is a typical cluster; [sw_margins()] averages over them.
#'
#' @param object,x The result of [sw_fit()].
#' @param newdata A data frame with the treatment, the period or time, and the covariates, written as in
#'   the fit's data. It needs the cluster for the cluster's own effects, and in a cohort the person. An
#'   exposure-time effect needs the cluster, or a column `start` with the number of the first treated period.
#' @param type,type.predict `"link"` or `"response"`. Events out of trials are predicted as a risk, and an
#'   ordinal outcome as its mean category. `predict()` also takes `"probs"`, for a matrix of each category's
#'   probability. For a time to an event, `"link"` is the log hazard at entry, less a Cox model's baseline, and
#'   `"response"` is a row's expected number of events.
#' @param se.fit,se_fit Whether to give standard errors. They are those of the fixed effects, so the
#'   cluster's own effects are taken as known.
#' @param re.form `NULL` to include the random effects, and `NA` or `~0` to leave them out.
#' @param allow.new.levels Whether a cluster or a person that the fit lacks gets no effect of its own.
#'   Otherwise it is an error.
#' @param vcov One variance estimator, as in [sw_effect()].
#' @param nsim The number of trials to draw, each with new random effects.
#' @param seed A whole number. Without one, [set.seed()] governs the result.
#' @param data For `augment()`: the fit's data frame, to keep all its rows and columns.
#' @param ... Not used.
#' @return `predict()` gives a vector that follows the rows of the data, with `NA` where a row was left
#'   out, or with `se.fit` a list of `fit`, `se.fit` and `df`. `simulate()` gives a data frame with a column
#'   for each trial, in the outcome's own codes; events out of trials are drawn as
#'   the number of events. `augment()` gives the
#'   model frame, `data` or `newdata` with the columns `.fitted` and `.fixed`, which is without the random
#'   effects. The fit's own rows also get `.resid`, on the scale of the outcome, and `.pearson`.
#' @examples
#' cells <- read.csv(sw_example("events"))
#' fit <- sw_fit(cbind(adverse, n - adverse) ~ 1, cells, "ward", "trt", "period", family = binomial())
#' predict(fit, data.frame(period = 4, trt = 0:1), type = "response", se.fit = TRUE, re.form = NA)
#' head(augment(fit))
#' head(simulate(fit, nsim = 2, seed = 1))
#' @name predict.sw_fit
#' @importFrom stats predict simulate
NULL

# nolint start: object_name_linter. These are the names that R's other models use.

#' @rdname predict.sw_fit
#' @export
predict.sw_fit <- function(object, newdata = NULL, type = "link", se.fit = FALSE, re.form = NULL,
                           allow.new.levels = FALSE, vcov = "CR3", ...) {
  check_no_more(...)
  check_class(object, "sw_fit")
  if (!missing(vcov) && !isTRUE(se.fit)) fail("`vcov` is for standard errors. Add `se.fit = TRUE`, or leave it out.")
  if (object$status == "failed") fail("The fit failed, so it predicts nothing. Try a simpler correlation structure.")
  response <- check_choice(type, c("link", "response", "probs")) == "response"
  if (type == "probs" && isTRUE(se.fit)) fail("These probabilities have no standard errors. Those of sw_margins() do.")
  if (missing(vcov)) vcov <- default_vcov(object)
  vcov <- if (check_flag(se.fit)) check_text(vcov)
  ask <- function(rows, conditional) {
    columns <- if (!is.null(rows)) placed_columns(object, rows)
    ask_about(object, "look.predict",
      newdata = columns, response = response, conditional = conditional, vcov = vcov
    )$table
  }
  conditional <- with_random(re.form) && has_random_effects(object)
  check_flag(allow.new.levels)
  table <- predicted_rows(object, newdata, ask, conditional, allow.new.levels)
  rows <- if (is.null(newdata)) row_labels(object, nrow(table)) else row.names(newdata)
  if (type == "probs") {
    return(`rownames<-`(as_matrix(ask_about(object, "look.categories", predictors = table$fit)$table), rows))
  }
  fit <- stats::setNames(table$fit, rows)
  if (se.fit) list(fit = fit, se.fit = stats::setNames(table$se.fit, rows), df = df.residual(object)) else fit
}

#' @importFrom generics augment
#' @export
generics::augment

#' @rdname predict.sw_fit
#' @export
augment.sw_fit <- function(x, data = NULL, newdata = NULL, type.predict = "link", se_fit = FALSE, re.form = NULL,
                           allow.new.levels = FALSE, vcov = "CR3", ...) {
  check_no_more(...)
  if (!is.null(data) && !is.null(newdata)) fail("Give `data` or `newdata`, not both.")
  if (!missing(vcov) && !isTRUE(se_fit)) fail("`vcov` is for standard errors. Add `se_fit = TRUE`, or leave it out.")
  if (missing(vcov)) vcov <- default_vcov(x)
  errors <- if (check_flag(se_fit)) list(se.fit = TRUE, vcov = vcov)
  own <- list(x, newdata, type.predict, re.form = re.form, allow.new.levels = allow.new.levels)
  check_choice(type.predict, c("link", "response"))
  fitted <- do.call(predict.sw_fit, c(own, errors))
  added <- if (se_fit) list(.fitted = fitted$fit, .se.fit = fitted$se.fit) else list(.fitted = fitted)
  added$.fixed <- suppressMessages(predict.sw_fit(x, newdata, type.predict, re.form = NA))
  if (!is.null(newdata)) return(replace(newdata, names(added), lapply(added, unname)))
  added <- c(added, ask_about(x, "look.residuals", conditional = with_random(re.form))$table)
  if (is.null(data)) {
    data <- structure(model.frame(x), terms = NULL, na.action = NULL)
    added <- lapply(added, `[`, used_rows(x))
  } else {
    check_same_rows(data, x)
  }
  replace(data, names(added), lapply(added, unname))
}

# nolint end

# `ask` predicts some rows, with or without their random effects.
predicted_rows <- function(fit, newdata, ask, conditional, allowed) {
  if (is.null(newdata)) return(ask(NULL, conditional))
  levels <- if (conditional && is.data.frame(newdata)) new_clusters(fit, newdata, allowed)
  new <- levels$new
  table <- ask(newdata, conditional && !any(new))
  if (any(new) && !all(new)) table[!new, ] <- ask(newdata[!new, , drop = FALSE], TRUE)
  if (any(levels$missing)) table[levels$missing, ] <- NA
  table
}

check_same_rows <- function(data, fit) {
  if (!is.data.frame(data)) fail("`data` is ", shown(data), ". Give a data frame.")
  shared <- intersect(names(data), names(fit[["data"]]))
  same <- vapply(shared, function(name) identical(data[[name]], fit$data[[name]]), NA)
  if (nrow(data) != rows_given(fit$trial) || !all(same)) {
    fail("`data` does not have the rows that the fit was given, in their order. For other rows, use `newdata`.")
  }
}

# Which new rows are in none of the fit's clusters. These, and new people, must be allowed.
new_clusters <- function(fit, newdata, allowed) {
  names <- part_names(fit$trial$cluster)
  if (is.null(fit[["data"]]) || !all(names %in% names(newdata))) return(NULL)
  own <- fit$data[used_rows(fit), , drop = FALSE]
  unknown <- function(names, what) {
    key <- function(rows) do.call(paste, c(lapply(unname(.subset(rows, names)), key_text), sep = "\r"))
    new <- !key(newdata) %in% key(own)
    named <- which(new & stats::complete.cases(newdata[names]))
    if (length(named) > 0 && !allowed) {
      fail(
        "Row ", named[1], " of `newdata` has a ", what, " that the fit lacks. Set `allow.new.levels = TRUE` ",
        "to give it no effect of its own, or `re.form = NA` to give none to any."
      )
    }
    new
  }
  new <- if (fit$model$correlation != "independence") unknown(names, "cluster")
  person <- intersect(part_names(fit$trial[["person"]]), names(newdata))
  if (length(person) > 0) unknown(c(names, person), "person")
  # A missing cluster or person is a new one only if those are allowed, as in lme4.
  list(new = new, missing = !allowed & !stats::complete.cases(newdata[c(names, person)]))
}

# 100000L and 1e5 are one value.
key_text <- function(x) {
  x <- plain_values(x, exact = TRUE)
  if (is.numeric(x)) sprintf("%.15g", as.double(x)) else as.character(x)
}

with_random <- function(form) {
  if (is.null(form)) return(TRUE)
  if (identical(form, NA) || (inherits(form, "formula") && identical(form[[length(form)]], 0))) return(FALSE)
  fail("`re.form` takes all the random effects or none. Give NULL for all, or NA for none.")
}

placed_columns <- function(fit, newdata) {
  columns <- new_columns(fit$trial, newdata)
  if (nrow(newdata) == 0) fail("`newdata` has no rows. Give at least one.")
  by_exposure <- startsWith(fit$model$effect, "exposure")
  if (by_exposure && is.null(columns[["start"]]) && "start" %in% setdiff(names(newdata), names(fit[["data"]]))) {
    columns$start <- as_column(newdata[["start"]], "start")
  }
  columns
}

#' @rdname predict.sw_fit
#' @export
simulate.sw_fit <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_more(...)
  seed <- check_seed(seed)
  drawn <- ask_about(object, "look.simulate", nsim = check_number(nsim), seed = seed)
  table <- drawn$table
  codes <- outcome_codes(object, drawn$rows_of_codes + 1, parent.frame())
  if (!is.null(codes)) {
    values <- trial_frame(object$trial)$y[drawn$rows_of_codes + 1]
    table[] <- lapply(table, function(y) codes[match(y, values)])
  }
  structure(table, row.names = row_labels(object, nrow(table)), seed = seed)
}

# The values by which the user's outcome writes each category, from a row that has it.
outcome_codes <- function(fit, rows, frame) {
  if (length(rows) == 0) return(NULL)
  data <- given_rows(fit, frame)
  formula <- suppressMessages(resolve_formula(own_formula(fit, frame), data))
  left <- formula[[2]]
  values <- if (is.name(left)) data[[as.character(left)]]
  if (is.null(values)) values <- eval(left, formula_values(left, data), environment(formula))
  if (NCOL(values) == 1) unname(values[rows])
}
