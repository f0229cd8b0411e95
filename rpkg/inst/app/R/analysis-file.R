# Turns the Analysis view's call into the keys of an analysis file, and adds them to one.

# The keys that say who was where and when. The first outcome puts them at the top, where a rehearsal needs them.
trial_keys <- c(
  "cluster", "treatment", "treated", "period", "time", "calendar", "period_starts", "period_length", "date_origin",
  "cluster_start", "start", "person"
)

# Keys at the top of a file that no outcome inherits.
file_keys <- c("format", "title", "outcomes", "adjust", "adjust_for", "strata", "reassignments", "seed", "statistic")

# The row filter's expression as conditions in text.
conditions_of <- function(filter, data) {
  if (is.null(filter)) return(NULL)
  operator <- as.character(filter[[1]])
  if (operator == "&") return(c(conditions_of(filter[[2]], data), conditions_of(filter[[3]], data)))
  name <- all.vars(filter[[2]])
  values <- if (is.call(filter[[3]])) filter[[3]][[2]] else filter[[3]]
  if (operator != "%in%") return(paste0(name, sub("==", "=", operator), values))
  # In a list of values a comma would be misread, but not in a single value.
  if (!any(grepl(",", values, fixed = TRUE))) return(paste0(name, "=", paste(values, collapse = ",")))
  paste0(name, "!=", setdiff(stats::na.omit(as.character(data[[name]])), values))
}

terms_of <- function(right) {
  if (is.call(right) && identical(right[[1]], quote(`+`))) return(c(terms_of(right[[2]]), right[[3]]))
  if (!identical(right, 1)) list(right)
}

outcome_keys <- function(call, data) {
  arguments <- as.list(call)[-1]
  formula <- arguments[[1]]
  keys <- arguments[nzchar(names(arguments))]
  terms <- terms_of(formula[[3]])
  left <- formula[[2]]
  columns <- vapply(if (is.call(left)) as.list(left)[-1] else list(left), as.character, "")
  c(
    list(
      outcome = columns[length(columns)], transform = if (is.call(left) && length(columns) == 1) "log",
      follow_up = if (length(columns) > 1) columns[length(columns) - 1],
      follow_up_start = if (length(columns) > 2) columns[1],
      covariates = vapply(terms, all.vars, ""), factors = vapply(Filter(is.call, terms), all.vars, ""),
      where = conditions_of(keys[["subset"]], data), subgroups = keys[["by"]],
      fixed = if (!is.null(keys[["fixed"]])) as.list(keys$fixed)[-1]
    ),
    keys[!names(keys) %in% c("subset", "by", "fixed")]
  )
}

# What must be said so that `wanted` holds where `inherited` would. NA removes a key.
changed_keys <- function(wanted, inherited) {
  same <- vapply(names(wanted), function(key) identical(unlist(wanted[[key]]), unlist(inherited[[key]])), TRUE)
  changes <- wanted[!same]
  # Filters add up, so an inherited one can be removed but not replaced.
  if (!is.null(changes[["where"]])) {
    if (!all(unlist(inherited[["where"]]) %in% changes$where)) {
      return(
        "This row filter cannot replace the one that the analysis file has. Keep that one, add to it, or use none."
      )
    }
    changes$where <- setdiff(changes$where, unlist(inherited[["where"]]))
  }
  changes[setdiff(names(inherited), names(wanted))] <- NA
  changes
}

outcome_names <- function(analysis) {
  vapply(analysis$outcomes, function(outcome) c(outcome[["name"]], outcome[["outcome"]])[1], "")
}

# The analysis with this outcome, in place of any of the same name; or a string that says why not.
with_outcome <- function(analysis, keys, about) {
  if (is.null(analysis)) analysis <- keys[intersect(names(keys), trial_keys)]
  changes <- changed_keys(keys, analysis[!names(analysis) %in% file_keys])
  if (is.character(changes)) return(changes)
  place <- match(keys$outcome, outcome_names(analysis), length(analysis$outcomes) + 1)
  analysis$outcomes <- replace(as.list(analysis$outcomes), place, list(c(changes, Filter(length, about))))
  analysis
}

with_sensitivity <- function(analysis, keys, name) {
  place <- match(keys$outcome, outcome_names(analysis))
  if (is.na(place)) return("Add the outcome's main analysis first.")
  if (!is.null(keys[["subgroups"]])) return("Subgroups go with the main analysis. Clear them here.")
  outcome <- analysis$outcomes[[place]]
  top <- analysis[!names(analysis) %in% file_keys]
  main <- utils::modifyList(top, outcome[names(outcome) != "sensitivity"])
  main$where <- if (!anyNA(outcome[["where"]])) c(unlist(top[["where"]]), unlist(outcome[["where"]]))
  main <- Filter(Negate(anyNA), main[!names(main) %in% c("name", "label", "role", "subgroups", "shared_trend")])
  changes <- changed_keys(keys, main)
  if (is.character(changes)) return(changes)
  others <- Filter(function(one) !identical(one$name, name), outcome[["sensitivity"]])
  analysis$outcomes[[place]]$sensitivity <- c(others, list(c(list(name = name), changes)))
  analysis
}
