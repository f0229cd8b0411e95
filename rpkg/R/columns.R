# Gives the columns of a data frame their roles in a trial.

resolve_name <- function(name, data, role) {
  known <- names(data)
  found <- which(known == name)
  if (length(found) == 0) {
    found <- which(tolower(trimws(known)) == tolower(trimws(name)))
    if (length(found) == 1) {
      tell(note("column_matched", "data", "`", name, "` is taken to mean the column `", known[found], "`."))
    }
  }
  if (length(found) > 1) fail("`data` has several columns named '", name, "'. Rename all but one.")
  if (length(found) == 0) {
    nearest <- known[order(utils::adist(name, known, ignore.case = TRUE))]
    fail(
      "`data` has no column '", name, "' for ", role, ". The nearest are: ",
      toString(utils::head(nearest, 3)), "."
    )
  }
  known[found]
}

# The paper's app calls the period `time` and the date `cal`.
paper_roles <- function(roles, data) {
  paper <- c(cluster = "id_cluster", treatment = "trt", period = "time", time = "cal")
  if (is.null(roles$period) && is.null(roles$time) && all(paper %in% tolower(names(data)))) {
    text <- "The columns id_cluster, time, cal and trt are read as cluster, period, date and treatment."
    tell(note("roles_from_names", "data", text))
    for (role in names(paper)) {
      if (is.null(roles[[role]])) roles[[role]] <- names(data)[match(paper[[role]], tolower(names(data)))]
    }
  }
  roles
}

trial_columns <- function(data, roles, treated, period_starts, calendar, period_length = NULL,
                          date_origin = NULL, subset = NULL) {
  if (!is.data.frame(data)) fail("`data` is ", shown(data), ". Give a data frame.")
  roles <- paper_roles(roles, data)
  if (is.null(roles[["cluster"]]) || is.null(roles$treatment)) {
    fail("Name the columns `cluster` and `treatment`. The data have: ", toString(names(data)), ".")
  }
  trial <- list(calendar = check_text(calendar))
  for (role in names(roles)[lengths(roles) > 0]) {
    trial[[role]] <- role_column(data, role, roles[[role]], trial$zone)
    if (role == "time" && inherits(data[[trial$time$name]], "POSIXt")) trial$zone <- time_zone(data[[trial$time$name]])
  }
  if (!is.null(treated)) {
    treated <- text_labels(label_text(treated), data[[trial$treatment$name]])
    trial$treated <- check_text(treated, several = TRUE)
  }
  if (!is.null(period_starts)) trial <- c(trial, start_columns(period_starts, trial$zone))
  if (!is.null(period_length)) trial$period_length <- length_text(period_length)
  if (!is.null(date_origin)) trial$date_origin <- check_text(label_text(date_origin), name = "date_origin")
  if (!is.null(subset)) trial <- c(trial, filter_columns(subset, data))
  trial$unused <- unused_columns(data, trial)
  trial
}

label_text <- function(x) {
  if (is.atomic(x) && !is.null(x) && !is.character(x)) as.character(plain_values(x)) else x
}

role_column <- function(data, role, name, zone) {
  if (!is.character(name) || length(name) != 1 || is.na(name)) {
    nested <- role %in% c("cluster", "person") && is.character(name) && length(name) %in% 2:5
    if (nested) return(nested_column(data, role, name))
    fail("`", role, "` is ", shown(name), ". Give a column's name, as one string.")
  }
  name <- resolve_name(name, data, paste0("`", role, "`"))
  x <- .subset2(data, name)
  if (is.null(attributes(x)) && is.numeric(x)) return(list(name = utf8(name), numbers = x))
  switch(role,
    treatment = labelled_column(x, name),
    by = ,
    trend_by = labelled_column(keep_na_level(x), name),
    time = ,
    cluster_start = as_column(on_clock(time_values(x), zone), name),
    as_column(x, name)
  )
}

nested_column <- function(data, role, names) {
  parts <- lapply(unique(unname(names)), function(name) role_column(data, role, name, NULL))
  list(name = paste(vapply(parts, `[[`, "", "name"), collapse = "/"), parts = parts)
}

# The names of the data's columns that have a role.
role_names <- function(trial) {
  found <- NULL
  for (column in c(trial[names(trial) != "subset"], trial[["cluster"]]$parts, trial[["person"]]$parts)) {
    if (is.list(column)) found <- c(found, column[["name"]])
  }
  found
}

start_columns <- function(starts, zone) {
  if (is.data.frame(starts)) {
    column <- function(x, name) as_column(on_clock(time_values(x), zone), name)
    return(list(start_table = unname(Map(column, starts, names(starts)))))
  }
  starts <- time_values(starts)
  if (!inherits(starts, c("Date", "POSIXt"))) {
    fail("`period_starts` is ", shown(starts), ". Give dates, or a data frame of cluster, period and date.")
  }
  list(period_starts = as_days(on_clock(starts, zone)))
}

length_text <- function(x) {
  if (inherits(x, "difftime")) x <- as.double(x, units = "days")
  check_text(label_text(x), name = "period_length")
}

session <- new.env(parent = emptyenv())

# The core names the columns that could show an overlooked role. It is asked again only when the
# names, or the order of the number of rows, change.
unused_columns <- function(data, trial) {
  rows <- .row_names_info(data, 2L)
  shape <- list(names(data), ceiling(log2(rows + 1)))
  if (!identical(session$shape, shape)) {
    session$worth <- ask_java("data.worth", list(names = utf8(names(data)), rows = 2^shape[[2]]), slow = FALSE)$places
    session$shape <- shape
  }
  columns <- NULL
  for (k in session$worth) {
    x <- plain_values(.subset2(data, k), exact = TRUE)
    if (!is.atomic(x) || !is.null(dim(x)) || names(data)[k] %in% role_names(trial)) next
    # In a long table, only repeats tell anything.
    if (rows > 5000 && ((is.numeric(x) && isFALSE(is.unsorted(x, strictly = TRUE))) || anyDuplicated(x) == 0)) next
    columns <- c(columns, list(list(name = utf8(names(data)[k]), numbers = anonymous(x))))
  }
  columns
}

# Ids and dates are sent only as which are equal, so that a saved fit holds nobody's.
anonymous <- function(x) {
  if (is.double(x) && is.null(attributes(x)) && isTRUE(any(utils::head(x) %% 1 != 0))) return(x)
  if (is.character(x) || is.factor(x)) x[x %in% ""] <- NA
  x <- as.vector(unclass(x))
  codes <- match(x, x)
  if (anyNA(x)) codes[is.na(x)] <- NA
  codes
}

# Format 1 is what release 1 reads rightly.
trial_format <- function(trial) {
  one_period <- is.null(trial[["period"]]) && is.null(trial[["time"]])
  latest <- any(c("frequency", "weights", "trend_by", "categories", "follow_up") %in% names(trial))
  if (latest || one_period || !is.null(trial[["person"]]$parts)) return(3L)
  later <- c(
    "trials", "event", "offset", "exposure", "person", "by", "subset", "where", "cluster_start",
    "start_table", "period_length", "date_origin"
  )
  coded <- c(trial$cluster$parts, trial$treatment$labels, trial$outcome$labels, trial$outcome$levels)
  lone_count <- is.null(trial[["count"]]) != is.null(trial[["sd"]])
  if (any(later %in% names(trial), length(trial$treated) > 1, length(coded) > 0, lone_count)) 2L else 1L
}

# Each `role` that a column can have, the `content` that it takes, and its `help`.
role_catalogue <- function() ask_java("data.roles", list(), slow = FALSE)$table

# A row for each given row, as the core coded it.
trial_frame <- function(trial) ask_java("data.table", list(trial = trial))$table

# A row for each stretch of follow-up that is fitted, with the `row` of the data that it comes from.
trial_intervals <- function(trial) ask_java("data.intervals", list(trial = trial))$table

trial_flow <- function(trial) suppressWarnings(suppressMessages(describe_trial(trial)))$flow
