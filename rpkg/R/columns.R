# Turns a data frame and a formula into the whole columns that Java takes.

resolve_name <- function(name, data, role) {
  known <- names(data)
  found <- which(known == name)
  if (length(found) == 0) {
    found <- which(tolower(trimws(known)) == tolower(trimws(name)))
    if (length(found) == 1) message("`", name, "` is taken to mean the column `", known[found], "`.")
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

as_days <- function(x) {
  if (inherits(x, "Date")) return(as.double(x))
  clock <- as.POSIXlt(x)
  as.double(as.Date(clock)) + (clock$hour * 3600 + clock$min * 60 + clock$sec) / 86400
}

# haven keeps SPSS's user-defined missing values as ordinary ones.
unlabel <- function(x) {
  values <- as.vector(unclass(x))
  range <- attr(x, "na_range")
  values[values %in% attr(x, "na_values")] <- NA
  if (!is.null(range)) values[values >= range[1] & values <= range[2]] <- NA
  values
}

as_column <- function(x, name) {
  name <- utf8(name)
  if (is.numeric(x) && is.null(attributes(x))) return(list(name = name, numbers = x))
  if (inherits(x, "haven_labelled")) return(as_column(unlabel(x), name))
  if (inherits(x, c("Date", "POSIXt"))) return(list(name = name, days = as_days(x)))
  if (NCOL(x) > 1 || inherits(x, "difftime") || is.list(x) || is.complex(x)) {
    fail("Column '", name, "' is of class ", class(x)[1], ". Convert it to numbers, text or dates.")
  }
  if (is.numeric(x)) list(name = name, numbers = as.double(x)) else as_labels(x, name)
}

as_labels <- function(x, name) {
  levels <- if (is.factor(x)) levels(x) else if (is.logical(x)) c(FALSE, TRUE) else unique(x)
  codes <- if (is.factor(x)) as.integer(x) else match(x, levels)
  # read.csv() leaves the empty cells of a text column as "".
  blank <- is.na(levels) | !nzchar(as.character(levels))
  if (any(blank)) codes[codes %in% which(blank)] <- NA
  order <- if (is.ordered(x)) "ORDERED" else if (is.character(x)) "NONE" else "LISTED"
  list(name = name, codes = codes, levels = utf8(levels), order = order)
}

# Value labels outrank codes when they name the conditions, as in 1 = intervention, 2 = control.
treatment_values <- function(x, treated) {
  labels <- attr(x, "labels")
  if (!inherits(x, "haven_labelled") || is.null(labels)) return(x)
  values <- unlabel(x)
  named <- tolower(names(labels)) %in% c("control", "intervention", "no", "yes", tolower(treated))
  if (!any(named) || any(as.character(labels) %in% treated)) return(values)
  if (is.null(treated) && sum(named) < 2) return(values)
  ifelse(values %in% labels, names(labels)[match(values, labels)], as.character(values))
}

time_values <- function(x) {
  if (!is.character(x) && !is.factor(x)) return(x)
  text <- as.character(x)
  dates <- as.Date(text, format = "%Y-%m-%d")
  iso <- grepl("^\\d{4}-\\d\\d-\\d\\d$", text) & !is.na(dates)
  if (all(iso | is.na(text) | text == "")) dates else x
}

# The paper's app calls the period `time` and the date `cal`.
paper_roles <- function(roles, data) {
  paper <- c(cluster = "id_cluster", treatment = "trt", period = "time", time = "cal")
  if (is.null(roles$period) && is.null(roles$time) && all(paper %in% tolower(names(data)))) {
    message("The columns id_cluster, time, cal and trt are read as cluster, period, date and treatment.")
    for (role in names(paper)) {
      if (is.null(roles[[role]])) roles[[role]] <- names(data)[match(paper[[role]], tolower(names(data)))]
    }
  }
  roles
}

trial_columns <- function(data, roles, treated, period_starts, calendar) {
  if (!is.data.frame(data)) fail("`data` is ", shown(data), ". Give a data frame.")
  roles <- paper_roles(roles, data)
  if (is.null(roles$cluster) || is.null(roles$treatment)) {
    fail("Name the columns `cluster` and `treatment`. The data have: ", toString(names(data)), ".")
  }
  if (is.null(roles[["count"]]) != is.null(roles[["sd"]])) fail("Summaries need both `count` and `sd`.")
  trial <- list(calendar = check_text(calendar))
  if (!is.null(treated)) {
    trial$treated <- check_text(if (is.atomic(treated)) as.character(treated), name = "treated")
  }
  if (!is.null(period_starts)) {
    starts <- time_values(period_starts)
    if (!inherits(starts, c("Date", "POSIXt"))) fail("`period_starts` is ", shown(starts), ". Give dates.")
    trial$period_starts <- as_days(starts)
  }
  for (role in names(roles)[lengths(roles) > 0]) {
    name <- resolve_name(check_text(roles[[role]], name = role), data, paste0("`", role, "`"))
    x <- .subset2(data, name)
    x <- switch(role, treatment = treatment_values(x, treated), time = time_values(x), x)
    trial[[role]] <- as_column(x, name)
  }
  trial
}

outcome_column <- function(formula, data) {
  left <- formula[[2]]
  name <- if (is.name(left)) as.character(left) else deparse1(left)
  x <- if (is.name(left)) .subset2(data, name) else eval(left, data, environment(formula))
  as_column(if (is.logical(x)) as.integer(x) else x, name)
}

# Makes the formula's names those of the data. A name that is no column must be a constant.
resolve_formula <- function(formula, data) {
  for (name in setdiff(all.vars(formula), ".")) {
    if (sum(names(data) == name) == 1) next
    outside <- get0(name, environment(formula))
    constant <- is.numeric(outside) && length(outside) != nrow(data)
    if (constant && !tolower(name) %in% tolower(names(data))) next
    swap <- stats::setNames(list(as.name(resolve_name(name, data, "the formula"))), name)
    for (side in 2:3) formula[[side]] <- do.call(substitute, list(formula[[side]], swap))
  }
  formula
}

covariate_columns <- function(formula, data, trial) {
  roles <- unlist(lapply(trial, function(role) if (is.list(role)) role$name))
  terms <- stats::delete.response(stats::terms(formula, data = data[!names(data) %in% roles]))
  if (trial$treatment$name %in% all.vars(terms) || any(c("|", "||") %in% all.names(formula[[3]]))) {
    fail(
      "The right side of the formula holds covariates only. Leave out the treatment and any ",
      "random effects; the other arguments add those."
    )
  }
  if (attr(terms, "intercept") == 0 || !is.null(attr(terms, "offset"))) {
    fail("The formula may not drop the intercept or have an offset. Subtract an offset on the left.")
  }
  if (length(attr(terms, "term.labels")) == 0) return(NULL)
  data <- data[intersect(all.vars(terms), names(data))]
  data[] <- Map(covariate_values, data, names(data))
  frame <- stats::model.frame(terms, data, na.action = stats::na.pass)
  if (any(attr(terms, "order") > 1) || any(vapply(frame, NCOL, 1L) > 1)) {
    x <- stats::model.matrix(terms, frame)
    return(lapply(seq_len(ncol(x))[-1], function(k) as_column(unname(x[, k]), colnames(x)[k])))
  }
  used <- rowSums(attr(terms, "factors")) > 0
  unname(Map(as_column, frame[used], names(frame)[used]))
}

covariate_values <- function(x, name) {
  if (is.character(x)) x[x %in% ""] <- NA
  if (!inherits(x, "haven_labelled")) return(x)
  values <- unlabel(x)
  if (is.numeric(values) && length(attr(x, "labels")) > 2 && all(values %in% c(NA, attr(x, "labels")))) {
    message("The labelled column `", name, "` enters as a number. For categories, use haven::as_factor().")
  }
  values
}

model_columns <- function(formula, data, trial) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    fail("`formula` is ", shown(formula), ". Give the outcome and the covariates, as in y ~ 1.")
  }
  formula <- resolve_formula(formula, data)
  trial$outcome <- outcome_column(formula, data)
  if (!identical(formula[[3]], 1)) trial$covariates <- covariate_columns(formula, data, trial)
  trial
}
