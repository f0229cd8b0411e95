# Row filters, and the data of a call that has none.

# The rows that `subset` keeps, as a logical vector that knows its expression; or conditions as text.
subset_rows <- function(expr, data, env) {
  if (is.null(expr) || !is.data.frame(data)) return(NULL)
  used <- intersect(free_names(expr), names(data))
  screen_text(data, numeric_names(expr))
  keep <- tryCatch(eval(expr, Map(subset_values, .subset(data, used), used %in% numeric_names(expr)), env),
    error = function(problem) {
      for (name in setdiff(free_names(expr), used)) {
        if (is.function(get0(name, env, ifnotfound = identity))) resolve_name(name, data, "`subset`")
      }
      fail("`subset` could not be evaluated: ", conditionMessage(problem), ". Check it against the columns.")
    }
  )
  if (is.null(keep) || isTRUE(keep)) return(NULL)
  if (are_conditions(keep)) return(keep)
  structure(subset_flags(keep, data), name = if (is.language(expr)) substr(deparse1(expr), 1, 80))
}

are_conditions <- function(x) is.character(x) && length(x) > 0 && all(grepl("[<>=]", x))

subset_flags <- function(keep, data) {
  if (is.character(keep)) keep <- match(keep, row.names(data))
  if (is.numeric(keep)) keep <- positions_kept(keep, nrow(data))
  if (!is.logical(keep) || length(keep) != nrow(data)) {
    fail("`subset` is ", shown(keep), ". Give TRUE or FALSE for each of the ", nrow(data), " rows, as in age >= 65.")
  }
  as.vector(keep)
}

# A labelled column keeps its class for haven::as_factor(), and loses its declared missing values.
subset_values <- function(x, numeric) {
  if (numeric || !inherits(x, "haven_labelled")) return(plain_values(x, exact = !numeric))
  structure(unlabel(x), labels = attr(x, "labels"), class = setdiff(class(x), "haven_labelled_spss"))
}

positions_kept <- function(rows, n) {
  repeated <- anyDuplicated(rows[rows > 0]) > 0
  if (anyNA(rows) || repeated || any(abs(rows) > n | rows != round(rows)) || all(c(-1, 1) %in% sign(rows))) {
    fail(
      "`subset` has numbers or names that are not distinct rows of the data. For a column of 0 and 1, ",
      "write a condition, as in eligible == 1."
    )
  }
  seq_len(n) %in% seq_len(n)[rows]
}

filter_columns <- function(subset, data) {
  if (is.logical(subset)) {
    return(list(subset = list(name = utf8(c(attr(subset, "name"), "subset")[1]), numbers = as.integer(subset))))
  }
  where <- lapply(check_text(subset, several = TRUE), function(condition) {
    name <- resolve_name(gsub("^[\"' ]+|[\"' ]*!?[<>=].*$", "", condition), data, "`subset`")
    list(condition = condition, column = labelled_column(time_values(data[[name]]), name))
  })
  list(where = where)
}

# Inside with(), a call's columns are variables of the calling frame.
gather_data <- function(formula, roles, env, subset = NULL) {
  values <- role_variables(roles, env)
  named <- names(values)
  # with() puts every column in one frame, and those without a role can still show an oversight.
  beside <- if (!identical(env, globalenv()) && is.null(sys_function(env))) ls(env, sorted = FALSE)
  for (name in setdiff(c(free_names(formula), free_names(subset), beside), c(named, "."))) {
    x <- get0(name, env)
    if ((is.atomic(x) || inherits(x, "POSIXlt")) && NROW(x) == NROW(values[[1]])) values[[name]] <- x
  }
  if (length(unique(vapply(values, NROW, 1))) > 1) {
    fail("The variables ", toString(named), " differ in length. Give a data frame as `data`.")
  }
  if ("." %in% all.vars(formula)) fail("A formula with `.` needs `data`. Give it, or name the covariates.")
  structure(values, class = "data.frame", row.names = .set_row_names(NROW(values[[1]])))
}

role_variables <- function(roles, env) {
  named <- unique(unlist(Filter(is.character, roles), use.names = FALSE))
  values <- lapply(stats::setNames(nm = named), get0, envir = env)
  lacking <- named[vapply(values, function(x) is.null(x) || is.function(x), NA)]
  if (length(named) == 0 || length(lacking) > 0) {
    fail(
      "`data` is missing", if (length(lacking) > 0) paste0(", and there is no variable '", lacking[1], "'"),
      ". Give a data frame, or call from within with()."
    )
  }
  values
}

# The function that owns a frame, if any; the frame that eval() makes of a list has none.
sys_function <- function(env) {
  for (k in seq_len(sys.nframe())) {
    if (identical(sys.frame(k), env) && !is.primitive(sys.function(k))) return(sys.function(k))
  }
  NULL
}
