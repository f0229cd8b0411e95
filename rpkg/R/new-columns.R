# Makes new rows into the columns of a fitted trial, as predict.lm() would.

# A trial's columns cross to Java, which takes no language objects, so the recipe travels as text.
# Of the formula's environment it keeps only what the terms name.
pack_recipe <- function(recipe, variables) {
  env <- environment(recipe$terms)
  recipe$constants <- recipe$packages <- list()
  for (name in setdiff(all.names(attr(recipe$terms, "predvars")), variables)) {
    x <- get0(name, env)
    if (identical(x, get0(name, baseenv()))) next
    home <- if (is.function(x)) environment(x)
    if (isNamespace(home) && identical(x, get0(name, home))) {
      recipe$packages[[name]] <- environmentName(home)
    } else {
      recipe$constants[name] <- list(x)
    }
  }
  environment(recipe$terms) <- emptyenv()
  recipe$variables <- variables
  rawToChar(serialize(recipe, NULL, ascii = NA, version = 2L))
}

unpack_recipe <- function(trial) {
  recipe <- unserialize(charToRaw(trial$recipe))
  functions <- Map(utils::getFromNamespace, names(recipe$packages), recipe$packages)
  environment(recipe$terms) <- list2env(c(recipe$constants, functions), parent = globalenv())
  recipe
}

# The terms of the covariates and the offset, or NULL if there are none.
trial_terms <- function(trial) {
  if (is.null(trial$recipe)) return(NULL)
  recipe <- unpack_recipe(trial)
  structure(recipe$terms, xlevels = recipe$levels, contrasts = recipe$contrasts)
}

new_columns <- function(trial, newdata) {
  if (!is.data.frame(newdata)) fail("`newdata` is ", shown(newdata), ". Give a data frame.")
  columns <- list()
  for (role in c("cluster", "treatment", "period", "time", "start", "exposure", "person", "by", "trend_by")) {
    own <- trial[[role]]
    name <- part_names(own)
    if (!is.null(own) && all(name %in% names(newdata))) columns[[role]] <- role_column(newdata, role, name, trial$zone)
  }
  if (is.null(columns$period) && is.null(columns$time)) require_new(c(trial$period$name, trial$time$name)[1], newdata)
  if (!is.null(trial$recipe)) return(c(columns, recipe_columns(unpack_recipe(trial), newdata)))
  # A fit of format 1 kept no recipe, so only covariates that are plain columns can be made again.
  columns$covariates <- lapply(trial$covariates, function(own) {
    if (!own$name %in% names(newdata)) {
      fail("`newdata` has no column '", own$name, "'. Add it, or if the formula computes it, make the fit again.")
    }
    as_column(newdata[[own$name]], own$name)
  })
  columns
}

part_names <- function(column) if (is.null(column$parts)) column$name else vapply(column$parts, `[[`, "", "name")

require_new <- function(names, newdata) {
  lacking <- setdiff(names, names(newdata))
  if (length(lacking) > 0) fail("`newdata` has no column '", lacking[1], "'. Add it.")
}

recipe_columns <- function(recipe, newdata) {
  require_new(recipe$variables, newdata)
  frame <- in_formula(
    stats::model.frame(recipe$terms, formula_values(recipe$terms, newdata), na.action = stats::na.pass),
    recipe$terms, newdata
  )
  if (nrow(frame) != nrow(newdata)) fail("The formula takes values from outside `newdata`. Fit it on columns alone.")
  dependent <- attr(recipe$terms, "whole_column")
  if (length(dependent) > 0) {
    tell(note(
      "term_uses_other_rows", "model", "The term ", dependent[1], " depends on all the rows, so it is computed ",
      "among the new rows, and may not mean what it meant in the fit. Store it as a column, and fit that.",
      warning = TRUE
    ))
  }
  frame <- as_factors(frame)
  for (name in names(frame)) {
    x <- frame[[name]]
    levels <- recipe$levels[[name]]
    if (is.null(levels) && is.factor(x)) {
      if (!all(is.na(x))) fail("'", name, "' was fitted as numbers, but `newdata` has categories. Give numbers.")
      frame[[name]] <- rep(NA_real_, length(x))
    }
    if (is.null(levels)) next
    unknown <- setdiff(as.character(x[!is.na(x)]), levels)
    if (length(unknown) > 0) {
      fail("`newdata` has the level '", unknown[1], "' of '", name, "'. Use one of the fit's: ", toString(levels), ".")
    }
    frame[[name]] <- factor(as.character(x), levels)
  }
  frame_columns(frame, recipe)
}
