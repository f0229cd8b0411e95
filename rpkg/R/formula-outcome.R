# Turns the left side of a formula into the columns of the outcome. A matrix is read by its class.

outcome_columns <- function(formula, data, trial) {
  left <- formula[[2]]
  name <- if (is.name(left)) as.character(left) else deparse1(left)
  x <- if (is.name(left)) .subset2(data, name)
  if (is.numeric(x) && is.null(attributes(x))) return(list(outcome = list(name = utf8(name), numbers = x)))
  if (is.null(x)) {
    if (is_surv_call(left)) return(surv_call_columns(formula, data, trial))
    screen_text(data, numeric_names(left), NULL)
    x <- in_formula(eval(left, formula_values(left, data), environment(formula)), formula, data)
  }
  shaped_outcome(x, left, name, data, trial)
}

shaped_outcome <- function(x, left, name, data, trial) {
  if (NROW(x) != nrow(data)) fail("The outcome ", name, " has ", NROW(x), " values. Give one for each row.")
  if (inherits(x, "Surv")) return(surv_object_columns(x, name))
  if (NCOL(x) > 1) return(event_columns(check_event_matrix(x, name), left, data, trial))
  if (!is.null(trial[["sd"]]) && !is.name(left)) {
    fail(
      "The outcome is ", name, ", but these rows are summaries: a transformation of means is not the mean of ",
      "the transformed outcome, and `sd` would keep the old scale. Name a column of means, with its own `sd`."
    )
  }
  if (is.logical(x) && is.null(trial$event)) x <- as.integer(x)
  list(outcome = labelled_column(x, name))
}

# The columns of a matrix with a class of its own mean what that class says.
check_event_matrix <- function(x, name) {
  own <- setdiff(oldClass(x), c("AsIs", "matrix", "array"))
  if (length(own) > 0 || length(dim(x)) != 2 || ncol(x) != 2 || !(is.numeric(x) || is.logical(x))) {
    fail(
      "The outcome ", name, " has ", NCOL(x), " columns", if (length(own) > 0) paste(" and the class", own[1]),
      ", and its meaning is not known. Give one column, or cbind(events, non_events). Fit several outcomes one by one."
    )
  }
  unclass(x)
}

event_columns <- function(x, left, data, trial) {
  if (!is.null(trial$trials)) fail("The outcome has two columns and `trials` is given too. Use one of them.")
  two <- is.call(left) && length(left) == 3 && identical(left[[1]], quote(cbind))
  parts <- if (two) vapply(as.list(left)[-1], deparse1, "") else paste0(deparse1(left), c("[, 1]", "[, 2]"))
  total <- paste(parts, collapse = " + ")
  if (two && is.call(left[[3]]) && identical(as.list(left[[3]])[-2], list(quote(`-`), left[[2]]))) {
    total <- deparse1(left[[3]][[2]])
  } else if (two) {
    check_non_events(x, parts, data)
  }
  list(outcome = as_column(unname(x[, 1]) + 0L, parts[1]), trials = as_column(unname(x[, 1] + x[, 2]), total))
}

check_non_events <- function(x, parts, data) {
  reading <- paste0("In cbind(", toString(parts), "), '", parts[2], "' is taken as the non-events. ")
  known <- stats::complete.cases(x)
  events <- x[known, 1]
  second <- x[known, 2]
  held <- function(values) any(vapply(data, function(own) is.numeric(own) && isTRUE(all(own[known] == values)), NA))
  if (like_survival(x[known, , drop = FALSE])) {
    advice <- paste0("It is never above 1. If the columns are a time and a status, write Surv(", toString(parts), ").")
    tell(note("non_events_doubtful", "data", reading, advice, warning = TRUE))
  } else if (all(events <= second) && length(unique(events + second)) > 1) {
    # Rare events are always fewer than the non-events, so a warning needs more evidence than that.
    named <- grepl("(^|[^a-z])(n|tot|total|trials|size|denom.*|eligible)$", tolower(parts[2]))
    total <- named || length(unique(second)) == 1 || held(second - events)
    if (!total && held(events + second)) return()
    advice <- paste0("If it is the total, write cbind(", parts[1], ", ", parts[2], " - ", parts[1], ").")
    tell(note("non_events_doubtful", "data", reading, advice, warning = total))
  }
}

# With 30 rows of one non-event, counts would almost surely have a row with two.
like_survival <- function(x) all(x[, 2] %in% 0:1) && sum(x[, 2]) >= 30 && mean(x[, 1] > 1) > 0.5

# The family that the form of the outcome implies, if any.
implied_family <- function(trial, arguments) {
  if (!is.null(trial[["follow_up"]])) return("survival")
  ordered <- identical(trial$outcome$order, "ORDERED") && is.null(trial$event)
  if (!is.null(arguments[["categories"]]) || (ordered && sum(tabulate(trial$outcome$codes) > 0) > 2)) "ordinal"
}

with_outcome_options <- function(trial, arguments, family) {
  # Given an empty list of categories, the core looks for an order in the labels.
  if (!is.null(trial$outcome$codes) && isTRUE(family_facts(family)$ordinal)) trial$categories <- character()
  for (name in c("categories", "censored", "crossover")) {
    value <- arguments[[name]]
    if (!is.null(value)) trial[[name]] <- check_text(label_text(value), several = name != "crossover", name = name)
  }
  trial
}
