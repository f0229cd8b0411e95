# What the names in a formula stand for.

# The variables of an expression: not a function's own arguments, nor what follows $ or ::.
free_names <- function(expr) {
  if (is.name(expr)) return(setdiff(as.character(expr), ""))
  if (!is.call(expr)) return(character())
  head <- if (is.name(expr[[1]])) as.character(expr[[1]]) else ""
  switch(head,
    "::" = ,
    ":::" = character(),
    "$" = ,
    "@" = free_names(expr[[2]]),
    "function" = setdiff(free_names(expr[[3]]), names(expr[[2]])),
    unique(as.character(unlist(lapply(as.list(unclass(expr))[-1], free_names))))
  )
}

# The variables that are used as they stand, or in arithmetic: not those that a call recodes.
numeric_names <- function(expr) {
  if (!is.call(expr)) return(free_names(expr))
  through <- c(
    "+", "-", "*", "/", ":", "^", "(", "<", ">", "<=", ">=", "&", "|", "!", "%%", "%/%", "I", "log", "log2", "log10",
    "log1p", "exp", "sqrt", "abs", "round", "scale", "poly", "ns", "bs", "cut", "offset", "cbind", "pmin", "pmax"
  )
  if (!sub(".*::", "", deparse1(expr[[1]])) %in% through) return(character())
  unique(as.character(unlist(lapply(as.list(expr)[-1], numeric_names))))
}

# R would compare "9" with 65 as text, and make a category of every age. The core judges the column.
# It will see the `plain` numbers anyway, but a call would hide a code such as 999 in the others.
screen_text <- function(data, names, plain = names) {
  for (name in intersect(names, names(data))) {
    x <- .subset2(data, name)
    if (is.numeric(x) && NCOL(x) == 1 && !name %in% plain) {
      ask_java("data.screen", list(column = labelled_column(x, name)), slow = FALSE)
    }
    if (!is.character(x) && !is.factor(x)) next
    column <- suppressMessages(as_column(x, name), "ctwedge_text_encoding")
    if (any(grepl("^\\s*[-+]?[.,]?[0-9]", column$levels))) ask_java("data.screen", list(column = column), slow = FALSE)
  }
}

# Makes the formula's names those of the data. Any other name must be a constant or a function.
resolve_formula <- function(formula, data) {
  known <- names(data)
  if (!anyDuplicated(known) && all(all.vars(formula) %in% known)) return(formula)
  for (name in setdiff(free_names(formula), ".")) {
    if (sum(names(data) == name) == 1) next
    if (!name %in% names(data) && outside_value(name, formula, data)) next
    swap <- stats::setNames(list(as.name(resolve_name(name, data, "the formula"))), name)
    for (side in 2:3) formula[[side]] <- do.call(substitute, list(formula[[side]], swap))
  }
  formula
}

outside_value <- function(name, formula, data) {
  if (!exists(name, environment(formula))) return(FALSE)
  x <- get(name, environment(formula))
  if (name %in% c("T", "F") && is.logical(x)) return(TRUE)
  if (is.function(x)) return(!name %in% c(numeric_names(formula[[2]]), numeric_names(formula[[3]])))
  # A vector beside the data may be in another order, and a refit would not find it.
  !(is.atomic(x) && NROW(x) == nrow(data)) && !tolower(name) %in% tolower(names(data))
}

# The columns that an expression uses, holding what they mean.
formula_values <- function(expr, data) {
  used <- intersect(free_names(expr), names(data))
  as_is <- any(c("as_factor", "to_factor") %in% all.names(expr))
  numeric <- if (as_is) numeric_names(if (inherits(expr, "formula")) expr[[2]] else expr) else used
  values <- lapply(stats::setNames(nm = used), function(name) {
    x <- .subset2(data, name)
    x <- if (inherits(x, "haven_labelled")) subset_values(x, name %in% numeric) else plain_values(x)
    if (is.character(x)) x[x %in% ""] <- NA
    x
  })
  structure(values, class = "data.frame", row.names = .set_row_names(nrow(data)))
}

in_formula <- function(code, formula, data) {
  tryCatch(code, error = function(problem) {
    if (inherits(problem, "ctwedge_error")) stop(problem)
    for (name in setdiff(free_names(formula), c(".", names(data)))) {
      passed <- grepl(paste0("= ", name), deparse1(formula), fixed = TRUE)
      if (is.function(get0(name, environment(formula))) && !passed) resolve_name(name, data, "the formula")
    }
    fail("The formula could not be evaluated: ", conditionMessage(problem), ". Check it against the columns.")
  })
}
