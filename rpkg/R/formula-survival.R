# Turns a time-to-event outcome into the columns of its follow-up and its status.

is_surv_call <- function(left) is.call(left) && deparse1(left[[1]]) %in% c("Surv", "survival::Surv")

# The call is read, and not run. Surv() would make a status of 0, 1 and 2 into missing, 0 and 1, and it takes no
# dates or text.
surv_call_columns <- function(formula, data, trial) {
  pattern <- function(time, time2, event, type, origin) NULL
  parts <- as.list(in_formula(match.call(pattern, formula[[2]]), formula, data))[-1]
  value <- function(part) surv_argument(parts[[part]], formula, data)
  if (!is.null(parts[["type"]])) check_censoring(check_text(value("type"), name = "type"))
  times <- intersect(c("time", "time2"), names(parts))
  status <- if (!is.null(parts[["event"]])) "event" else if (length(times) == 2) "time2"
  times <- setdiff(times, status)
  if (!"time" %in% times) fail("Surv() has no time. Write Surv(time, status), or Surv(start, stop, status).")
  origin <- if (!is.null(parts[["origin"]])) value("origin")
  columns <- lapply(times, function(part) follow_up_column(value(part), origin, deparse1(parts[[part]]), data, trial))
  names(columns) <- utils::tail(c("follow_up_start", "follow_up"), length(times))
  if (is.null(status)) return(c(columns, list(outcome = as_column(rep(1L, nrow(data)), "event"))))
  c(columns, status_columns(value(status), deparse1(parts[[status]]), data, trial))
}

surv_argument <- function(expr, formula, data) {
  if (is.name(expr) && as.character(expr) %in% names(data)) return(data[[as.character(expr)]])
  screen_text(data, numeric_names(expr), NULL)
  in_formula(eval(expr, formula_values(expr, data), environment(formula)), formula, data)
}

check_censoring <- function(type) {
  if (!type %in% c("right", "counting", "mstate", "mright", "mcounting")) {
    fail(
      "The outcome has the censoring type '", type, "', and only right censoring is fitted. If events are found at ",
      "common visits, give a row for each interval at risk, and use family = binomial(\"cloglog\") with the ",
      "interval as a factor."
    )
  }
}

follow_up_column <- function(x, origin, name, data, trial) {
  if (inherits(x, "difftime")) x <- in_days(x, name)
  if (NROW(x) != nrow(data)) fail("The follow-up ", name, " has ", NROW(x), " values. Give one for each row.")
  if (!is.null(origin)) x <- x - check_number(origin, several = TRUE)
  as_column(on_clock(time_values(x), trial$zone), name)
}

in_days <- function(x, name) {
  if (units(x) != "days") {
    tell(note(
      "follow_up_in_days", "data", warning = TRUE,
      "The follow-up ", name, " is in ", units(x), ", and is converted to days. Give `at` and `breaks` in days too. ",
      "To keep its own unit, write as.numeric() around it."
    ))
  }
  as.double(x, units = "days")
}

status_columns <- function(x, name, data, trial) {
  if (NROW(x) != nrow(data)) fail("The status ", name, " has ", NROW(x), " values. Give one for each row.")
  outcome <- labelled_column(x, name)
  # By Surv()'s convention, a status of 1 and 2 is censored and dead.
  one_two <- is.null(trial$event) && is.null(outcome$labels) && setequal(stats::na.omit(outcome$numbers), 1:2)
  c(list(outcome = outcome), if (one_two) list(event = "2"))
}

surv_object_columns <- function(x, name) {
  check_censoring(attr(x, "type"))
  states <- attr(x, "states")
  x <- unclass(x)
  status <- unname(x[, ncol(x)])
  if (!is.null(states)) status <- factor(status, seq(0, length(states)), make.unique(c("censored", states)))
  c(
    if (ncol(x) == 3) list(follow_up_start = as_column(unname(x[, 1]), paste0(name, "[, 1]"))),
    list(follow_up = as_column(unname(x[, ncol(x) - 1]), paste0(name, "[, ", ncol(x) - 1, "]"))),
    list(outcome = as_column(status, name))
  )
}
