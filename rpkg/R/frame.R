#' The parts of a fit's model
#'
#' @param object,x,formula The result of [sw_fit()].
#' @param ... Not used.
#' @return `formula()` and `terms()` describe the outcome and the covariates, as given to [sw_fit()].
#'   `family()` is an object of [stats::family()]. `model.frame()` has the formula's variables, followed
#'   by the columns with a role, such as the cluster. `model.matrix()` has a column for each of `coef()`.
#'   Both hold the rows used, under their row names.
#' @examples
#' fit <- sw_fit(y ~ 1, sw_read(sw_example("recruitment")))
#' head(model.frame(fit))
#' head(model.matrix(fit))
#' family(fit)
#' @name sw_fit-model
#' @importFrom stats family formula model.frame model.matrix terms
NULL

#' @rdname sw_fit-model
#' @export
formula.sw_fit <- function(x, ...) {
  # as.formula() passes `env`, for objects whose formula has none.
  do.call(check_no_more, replace(list(...), "env", NULL))
  check_class(x, "sw_fit")$formula
}

#' @rdname sw_fit-model
#' @export
family.sw_fit <- function(object, ...) {
  check_no_more(...)
  about <- fit_family(check_class(object, "sw_fit"))
  if (about$family %in% getNamespaceExports("stats")) {
    return(do.call(getExportedValue("stats", about$family), list(link = about$link)))
  }
  link <- stats::make.link(about$link)[c("linkfun", "linkinv", "mu.eta", "valideta")]
  structure(c(about[c("family", "link")], link), class = "family")
}

#' @rdname sw_fit-model
#' @export
terms.sw_fit <- function(x, ...) {
  check_no_more(...)
  formula <- own_formula(check_class(x, "sw_fit"), parent.frame())
  right <- trial_terms(x$trial)
  if (is.null(right)) return(stats::terms(formula))
  formula[[3]] <- right[[2]]
  environment(formula) <- list2env(as.list(environment(right), all.names = TRUE), environment(formula))
  terms <- stats::terms(formula)
  made <- as.list(attr(right, "predvars"))[-1]
  place <- match(vapply(as.list(attr(terms, "variables"))[-(1:2)], deparse1, ""), variable_names(right))
  attr(terms, "predvars") <- as.call(c(quote(list), formula[[2]], made[place]))
  terms
}

variable_names <- function(terms) vapply(as.list(attr(terms, "variables"))[-1], deparse1, "")

# The columns that the fit used, with every row that it was given.
given_rows <- function(fit, frame) {
  if (is.null(check_class(fit, "sw_fit")[["data"]])) {
    stored <- stored_rows(fit$trial)
    if (all(all.vars(fit$formula) %in% names(stored))) return(stored)
  }
  as.data.frame(fit_data(fit, character(), frame, "Make the fit again."))
}

# A fit of the first release has its columns only as they were sent to Java.
stored_rows <- function(trial) {
  columns <- Filter(function(column) is.list(column) && !is.null(column[["name"]]), c(trial, trial$covariates))
  values <- lapply(columns, function(column) {
    if (!is.null(column$codes)) return(factor(column$levels[column$codes], column$levels[nzchar(column$levels)]))
    if (is.null(column$days)) column$numbers else structure(column$days, class = "Date")
  })
  list2DF(stats::setNames(values, vapply(columns, `[[`, "", "name")))
}

used_rows <- function(fit) !is.na(trial_frame(fit$trial)$period)

#' @rdname sw_fit-model
#' @export
model.frame.sw_fit <- function(formula, ...) {
  check_no_more(...)
  data <- given_rows(formula, parent.frame())
  terms <- terms(formula)
  # The fit has already said how it matched the names.
  stated <- suppressMessages(resolve_formula(stats::formula(terms), data))
  if (!identical(stated[[2]], terms[[2]])) {
    terms <- structure(stats::terms(stated), predvars = `[[<-`(attr(terms, "predvars"), 2, stated[[2]]))
  }
  frame <- stats::model.frame(terms, formula_values(terms, data), na.action = stats::na.pass)
  terms <- attr(frame, "terms")
  roles <- setdiff(intersect(role_names(formula$trial[names(formula$trial) != "outcome"]), names(data)), names(frame))
  frame[roles] <- data[roles]
  row.names(frame) <- row.names(data)
  used <- used_rows(formula)
  left_out <- if (!all(used)) structure(which(!used), names = row.names(data)[!used], class = "exclude")
  structure(frame[used, , drop = FALSE], terms = terms, na.action = left_out)
}

#' @rdname sw_fit-model
#' @export
model.matrix.sw_fit <- function(object, ...) {
  check_no_more(...)
  x <- as_matrix(ask_about(object, "look.matrix")$table)
  rownames(x) <- row_labels(object, nrow(x))
  structure(x[used_rows(object), , drop = FALSE], assign = coefficient_assign(object))
}

as_matrix <- function(table) {
  matrix(unlist(table, use.names = FALSE), nrow(table), ncol(table), dimnames = list(NULL, names(table)))
}

row_labels <- function(fit, rows) if (is.null(fit[["data"]])) as.character(seq_len(rows)) else row.names(fit$data)
