# Keeps what a formula computes from whole columns, so that new rows are coded as the fit's own were.

# Functions whose value in a row depends on that row alone.
row_functions <- c(
  "+", "-", "*", "/", "^", "(", "<", ">", "<=", ">=", "==", "!=", "&", "|", "!", "%%", "%/%", "%in%", "I", "log",
  "log2", "log10", "log1p", "exp", "sqrt", "abs", "round", "offset", "pmin", "pmax", "ifelse", "is.na"
)

# Puts values such as mean(age) into the terms' `predvars`. A variable that still depends on other rows, as
# rank(age) does, is named in the attribute `whole_column`.
with_constants <- function(terms, frame, values) {
  variables <- attr(terms, "predvars")
  env <- environment(terms)
  whole <- NULL
  for (k in seq_along(frame)) {
    variable <- variables[[k + 1]]
    if (all(setdiff(all.names(variable), all.vars(variable)) %in% row_functions)) next
    variables[[k + 1]] <- frozen_arguments(variable, values, env)
    if (!by_row(variables[[k + 1]], frame[[k]], values, env)) whole <- c(whole, names(frame)[k])
  }
  attr(terms, "predvars") <- variables
  attr(terms, "whole_column") <- whole
  terms
}

frozen_arguments <- function(call, values, env) {
  if (deparse1(call[[1]]) %in% c("function", "~", "quote", "$", "@", "with", "{")) return(call)
  for (k in seq_along(call)[-1]) {
    if (is.call(call[[k]]) && any(free_names(call[[k]]) %in% names(values))) {
      call[[k]] <- frozen_call(call[[k]], values, env)
    }
  }
  call
}

frozen_call <- function(call, values, env) {
  value <- quiet_value(call, values, env)
  if (is.null(value) || !is.atomic(value)) return(call)
  if (NROW(value) != nrow(values)) return(value)
  frozen_arguments(stats::makepredictcall(value, call), values, env)
}

# Whether a few rows get on their own the values that they got among all.
by_row <- function(call, value, values, env) {
  rows <- unique(round(seq(1, nrow(values), length.out = 7)[2:5]))
  alone <- quiet_value(call, lapply(values, rows_of, rows), env)
  plain <- function(x) if (is.factor(x)) as.character(x) else as.vector(unclass(x))
  is.null(alone) || isTRUE(all.equal(plain(alone), plain(rows_of(value, rows))))
}

rows_of <- function(x, rows) if (is.null(dim(x))) x[rows] else x[rows, , drop = FALSE]

# The formula has been evaluated already, and has given its warnings.
quiet_value <- function(call, values, env) {
  tryCatch(suppressWarnings(eval(call, values, env)), error = function(problem) NULL)
}
