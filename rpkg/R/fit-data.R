# What a fit keeps of its data, so that later calls need not trust a variable of the same name.

# The frame in which an argument was written, which may lie behind functions that passed on `...`.
subset_frame <- function(filter, up = 2) {
  for (step in seq(up, length.out = sys.nframe())) {
    frame <- parent.frame(step)
    passed <- if (exists("...", frame, inherits = FALSE)) eval(quote(substitute(list(...))), frame)
    if (!any(vapply(as.list(passed)[-1], identical, TRUE, filter))) break
  }
  frame
}

# Keeps the rows chosen, and the filter with its constants, to choose among other data.
with_subset <- function(arguments, filter, data, frame) {
  arguments$subset <- subset_rows(filter, data, frame)
  arguments$filter <- if (!is.null(arguments[["subset"]])) {
    list(expression = filter, constants = constants_of(filter, data, frame))
  }
  arguments
}

# The values of the variables that are no columns, such as k in poly(age, k).
constants_of <- function(expression, data, frame) {
  if (is.null(frame) || all(all.vars(expression) %in% names(data))) return(list())
  names <- setdiff(free_names(expression), c(".", names(data)))
  values <- mget(names, frame, ifnotfound = list(NULL), inherits = TRUE)
  values[vapply(values, function(value) is.atomic(value) && !is.null(value), TRUE)]
}

kept_columns <- function(data, formula, trial) {
  wanted <- c(all.vars(formula), role_names(trial), vapply(trial[["where"]], function(one) one$column$name, ""))
  known <- names(data)
  used <- known %in% wanted | "." %in% wanted
  # A name may have been matched in another letter case.
  if (!all(wanted %in% known)) used <- used | tolower(trimws(known)) %in% tolower(trimws(wanted[!wanted %in% known]))
  if (!all(used) && .row_names_info(data, 2L) > 1) {
    clusters <- .subset(data, known %in% c(trial$cluster$name, lapply(trial$cluster$parts, `[[`, "name")))
    if (length(clusters) > 0) used[!used] <- constant_within(.subset(data, !used), clusters)
  }
  structure(.subset(data, used), class = "data.frame", row.names = .row_names_info(data, 0L))
}

constant_within <- function(columns, clusters) {
  cluster <- if (length(clusters) == 1) as.vector(unclass(clusters[[1]])) else do.call(paste, unname(clusters))
  # Most columns are ruled out by a few rows of the first cluster.
  probe <- which(cluster[seq_len(min(length(cluster), 256))] == cluster[1])
  leader <- rep_len(1L, length(probe))
  plain <- function(x) is.atomic(x) && is.null(dim(x))
  constant <- vapply(columns, function(x) plain(x) && identical(.subset(x, probe), .subset(x, leader)), TRUE)
  if (any(constant)) {
    rows <- which(!is.na(cluster))
    first <- match(cluster, cluster)[rows]
    constant[constant] <- vapply(columns[constant], function(x) identical(.subset(x, rows), .subset(x, first)), TRUE)
  }
  constant
}

# A fit of the first release kept no arguments, but its columns have their names.
fit_arguments <- function(fit) {
  if (!is.null(fit[["arguments"]])) return(fit$arguments)
  trial <- fit$trial
  roles <- lapply(stats::setNames(column_roles, column_roles), function(role) trial[[role]]$name)
  starts <- trial[["period_starts"]]
  if (!is.null(starts)) starts <- as.POSIXct(round(starts * 86400), tz = "UTC", origin = "1970-01-01")
  c(roles, list(treated = trial[["treated"]], calendar = trial$calendar, period_starts = starts))
}

# The fit's formula, which finds its own constants before it looks in `frame`.
own_formula <- function(fit, frame) {
  formula <- fit$formula
  environment(formula) <- list2env(as.list(fit[["constants"]]), parent = frame)
  formula
}

gives_fit <- function(data, fit, frame) {
  again <- function() fit_rows(own_formula(fit, frame), data, fit_arguments(fit), fit$model)
  same <- tryCatch(suppressWarnings(suppressMessages(again())), error = function(problem) NULL)
  !is.null(same) && same$summary$nobs == fit$summary$nobs &&
    isTRUE(all.equal(same$coefficients, fit$coefficients, tolerance = 1e-5))
}

# The data that the fit's call names, if they give the same fit.
callers_data <- function(fit, frame) {
  found <- tryCatch(suppressMessages(eval(fit$call$data, frame)), error = function(problem) NULL)
  if (is.data.frame(found) && gives_fit(found, fit, frame)) found
}

# Data with the named columns. Those that are `optional` may turn out to be constants.
fit_data <- function(fit, names, frame, remedy = "Give `data`.", optional = NULL) {
  own <- fit[["data"]]
  if (!is.null(own) && all(names %in% names(own))) return(own)
  found <- callers_data(fit, frame)
  if (!is.null(found)) return(found)
  lacking <- setdiff(names, c(names(own), optional))
  if (!is.null(own) && length(lacking) == 0) return(own)
  fail(
    "The fit does not hold ", if (length(lacking) > 0) paste0("the column '", lacking[1], "'") else "its data",
    ", and the data that it was made from are not to be found here. ", remedy
  )
}

# Strata as the names of columns, whose combinations they are, or as a value for each row.
names_strata <- function(strata, rows) is.character(strata) && length(strata) < rows

strata_column <- function(strata, data) {
  if (is.null(strata)) return(NULL)
  if (!names_strata(strata, nrow(data))) return(as_column(strata, "strata"))
  names <- vapply(check_text(strata, several = TRUE), resolve_name, "", data, "`strata`")
  values <- if (length(names) == 1) data[[names]] else interaction(data[names], drop = TRUE, sep = " / ")
  as_column(values, paste(names, collapse = " / "))
}
