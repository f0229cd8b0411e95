# Turns a formula into a trial's columns, and its right side into the offset and the covariates, as lm() would.

model_columns <- function(formula, data, trial, event = NULL) {
  check_formula(formula)
  if (is.null(trial[["count"]]) != is.null(trial[["sd"]])) {
    fail(
      "Summaries need both `count` and `sd`. If each row stands for several participants with the same outcome, give ",
      "their number as `frequency`. If the outcome is the number of events among them, give it as `trials`. ",
      "If it is their total count, give it as `exposure`."
    )
  }
  if (!is.null(event)) trial$event <- check_text(label_text(event), name = "event")
  formula <- resolve_formula(formula, data)
  trial <- c(trial, outcome_columns(formula, data, trial))
  if (!identical(formula[[3]], 1)) trial <- c(trial, right_columns(formula, data, trial))
  trial
}

right_columns <- function(formula, data, trial) {
  names <- summed_names(formula[[3]])
  taken <- c(trial$treatment$name, all.vars(formula[[2]]))
  if (!anyNA(names) && !anyDuplicated(c(names, taken)) && all(vapply(.subset(data, names), plain_column, NA))) {
    return(plain_covariates(formula, data, names))
  }
  computed_covariates(formula, data, trial)
}

# The names in a sum such as age + sex, with NA for any other part.
summed_names <- function(expr) {
  if (is.name(expr)) return(as.character(expr))
  sum <- length(expr) == 3 && identical(expr[[1]], quote(`+`))
  if (sum) c(summed_names(expr[[2]]), summed_names(expr[[3]])) else NA
}

plain_column <- function(x) {
  if (is.null(attributes(x))) return(is.numeric(x))
  identical(oldClass(x), "factor") && length(attributes(x)) == 2 && plain_term(x) && !any(is_blank(levels(x)))
}

# What computed_covariates() would give for these columns, without the model frame that takes most of its time.
plain_covariates <- function(formula, data, names) {
  values <- .subset(data, names)
  factors <- vapply(values, is.factor, NA)
  if (any(factors)) screen_text(data, names[factors])
  terms <- stats::terms.formula(formula[-2])
  terms <- structure(terms, predvars = attr(terms, "variables"), dataClasses = ifelse(factors, "factor", "numeric"))
  recipe <- list(terms = terms, levels = lapply(values[factors], levels), as_matrix = FALSE)
  covariates <- lapply(names, function(name) as_column(values[[name]], name))
  list(covariates = covariates, recipe = pack_recipe(recipe, names))
}

computed_covariates <- function(formula, data, trial) {
  terms <- covariate_terms(formula, data, trial)
  if (length(attr(terms, "variables")) == 1) return(NULL)
  numeric <- numeric_names(terms[[2]])
  plain <- Filter(function(name) is.null(attr(data[[name]], "labels")), intersect(numeric, labels(terms)))
  screen_text(data, numeric, plain)
  values <- formula_values(terms, data)
  for (name in intersect(numeric, names(values))) note_labelled(data[[name]], name)
  frame <- in_formula(stats::model.frame(terms, values, na.action = stats::na.pass), formula, data)
  if (nrow(frame) != nrow(data)) fail("The covariates have ", nrow(frame), " values. Give one for each row.")
  terms <- with_constants(attr(frame, "terms"), frame, values)
  frame <- as_factors(frame)
  as_matrix <- any(attr(terms, "order") > 1) || !all(vapply(frame, plain_term, NA))
  if (as_matrix) frame <- drop_levels(frame, trial)
  recipe <- list(terms = terms, levels = lapply(Filter(is.factor, frame), levels), as_matrix = as_matrix)
  columns <- frame_columns(frame, recipe)
  recipe$contrasts <- attr(columns, "contrasts")
  attr(recipe$terms, "assign") <- attr(columns, "assign")
  c(columns, list(recipe = pack_recipe(recipe, names(values))))
}

covariate_terms <- function(formula, data, trial) {
  refuse_term_habits(formula[[3]])
  others <- if ("." %in% all.vars(formula)) data[!names(data) %in% role_names(trial)]
  terms <- stats::terms(formula, data = others)
  # A variable that a minus sign removes should play no part.
  if ("-" %in% all.names(formula[[3]]) && !all(all.vars(terms[[3]]) %in% term_names(terms))) {
    terms <- stats::terms(stats::formula(stats::terms(formula, data = others, simplify = TRUE)))
  }
  if (length(labels(terms)) > 0 && any(attr(terms, "factors")[1, ] > 0)) {
    fail("The outcome ", deparse1(formula[[2]]), " is on both sides of the formula. Leave it out on the right.")
  }
  terms <- stats::delete.response(terms)
  if (any(c("|", "||") %in% top_calls(formula[[3]]))) {
    fail(
      "The right side of the formula holds covariates only. Leave out the random effects: `cluster`, ",
      "`correlation` and `person` add those."
    )
  }
  if (trial$treatment$name %in% all.vars(terms)) {
    crossed <- Filter(function(label) trial$treatment$name %in% all.vars(str2lang(label)), labels(terms))
    modifiers <- setdiff(term_names(terms, crossed), trial$treatment$name)
    fail(
      "The right side of the formula holds covariates only. Leave out the treatment, which `treatment` adds.",
      if (any(modifiers %in% c(trial$period$name, trial$time$name))) {
        " For an effect that changes with time, use effect = \"calendar\" or \"exposure\"."
      } else if (length(modifiers) > 0) {
        paste0(" For an effect in each subgroup, use by = \"", modifiers[1], "\".")
      }
    )
  }
  if (attr(terms, "intercept") == 0) fail("The formula may not drop the intercept. Leave out `0 +` or `- 1`.")
  terms
}

term_names <- function(terms, labels = attr(terms, "term.labels")) {
  all.vars(str2lang(paste(c(labels, 1), collapse = "+")))
}

# The operators that join a formula's terms, looking inside no other call.
top_calls <- function(expr) {
  head <- if (is.call(expr)) deparse1(expr[[1]])
  if (isTRUE(head %in% c("+", "-", "*", ":", "/", "("))) unlist(lapply(as.list(expr)[-1], top_calls)) else head
}

as_factors <- function(frame) {
  for (k in seq_along(frame)) {
    x <- keep_na_level(plain_values(frame[[k]]))
    if (is.character(x)) x <- factor(x)
    if (is.logical(x) && is.null(dim(x))) x <- factor(x, c(FALSE, TRUE))
    if (is.factor(x) && any(is_blank(levels(x)))) x <- factor(x, levels(x)[!is_blank(levels(x))])
    frame[[k]] <- x
  }
  frame
}

# The core codes these itself, so that it can name a level that the rows used lack.
plain_term <- function(x) {
  if (!is.factor(x)) return(NCOL(x) == 1)
  is.null(attr(x, "contrasts")) && identical(getOption("contrasts")[[1 + is.ordered(x)]], "contr.treatment")
}

# Contrasts are over the levels in the rows used. A row that is left out anyway takes the first.
drop_levels <- function(frame, trial) {
  if (!any(vapply(frame, is.factor, NA))) return(frame)
  used <- rows_used(trial) & stats::complete.cases(frame)
  for (name in names(Filter(is.factor, frame))) {
    x <- frame[[name]]
    seen <- levels(x)[tabulate(x[used], nlevels(x)) > 0]
    if (length(seen) %in% c(0, nlevels(x))) next
    own <- attr(x, "contrasts")
    if (is.matrix(own)) {
      text <- paste0("The contrasts of '", name, "' are dropped, since a level has no row.")
      tell(note("contrasts_dropped", "model", text, warning = TRUE))
    }
    x[!is.na(x) & !x %in% seen] <- seen[1]
    frame[[name]] <- structure(factor(x, seen), contrasts = if (is.character(own)) own)
  }
  frame
}

# The rows that the core would keep but for the covariates. It is asked only if it may leave some out.
rows_used <- function(trial) {
  trial$unused <- NULL
  dropping <- c("subset", "where", "count", "trials", "frequency", "weights", "follow_up")
  if (!anyNA(trial, recursive = TRUE) && !any(dropping %in% names(trial))) return(TRUE)
  !is.na(trial_frame(trial)$period)
}

frame_columns <- function(frame, recipe) {
  terms <- recipe$terms
  columns <- list()
  if (!is.null(attr(terms, "offset"))) {
    name <- paste(sub("^offset\\((.*)\\)$", "\\1", names(frame)[attr(terms, "offset")]), collapse = " + ")
    columns$offset <- as_column(stats::model.offset(frame), name)
  }
  if (length(labels(terms)) == 0) return(columns)
  if (!recipe$as_matrix) {
    used <- apply(attr(terms, "factors") > 0, 2, which)
    columns$covariates <- unname(Map(as_column, frame[used], names(frame)[used]))
    return(columns)
  }
  for (k in seq_along(frame)) {
    if (NCOL(frame[[k]]) == 1 && !is.numeric(frame[[k]])) as_column(frame[[k]], names(frame)[k])
    # lm() refuses a factor of one level. As a constant, the core drops it by name.
    if (nlevels(frame[[k]]) == 1) frame[[k]] <- as.double(frame[[k]])
  }
  x <- stats::model.matrix(terms, frame, contrasts.arg = recipe$contrasts)
  own <- colnames(x)
  dimnames(x) <- NULL
  columns$covariates <- lapply(seq_along(own)[-1], function(k) as_column(x[, k], own[k]))
  structure(columns, contrasts = attr(x, "contrasts"), assign = attr(x, "assign")[-1])
}

note_labelled <- function(x, name) {
  labels <- attr(x, "labels", exact = TRUE)
  if (is.numeric(labels) && length(labels) > 2 && !is.factor(x) && all(plain_values(x) %in% c(NA, labels)) &&
        length(unique(stats::na.omit(plain_values(x)))) > 2) {
    text <- paste0("The labelled column `", name, "` enters as a number. For categories, use haven::as_factor().")
    tell(note("labelled_as_number", "data", text, warning = TRUE))
  }
}
