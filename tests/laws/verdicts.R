# A law holds, or the call is refused by name, or a warning says that the very figure cannot be trusted.
# Anything else breaks it.

# What the current case has called and been told.
current <- new.env()

record <- function(call, inputs) {
  current$calls <- c(current$calls, deparse1(call))
  current$inputs <- c(current$inputs, list(inputs))
}

is_refusal <- function(value) inherits(value, "ctwedge_input_error")

# The value of some code, or its refusal, and the codes and texts of its warnings.
observe <- function(code) {
  warnings <- character()
  value <- withCallingHandlers(
    tryCatch(code, ctwedge_input_error = identity),
    ctwedge_warning = function(warning) {
      warnings[[c(warning$code, "other")[1]]] <<- conditionMessage(warning)
      invokeRestart("muffleWarning")
    },
    message = function(message) invokeRestart("muffleMessage")
  )
  list(value = value, warnings = warnings)
}

conclude <- function(verdict, ...) {
  stop(errorCondition(paste0(...), class = "verdict", verdict = verdict))
}

# `excuses` are the codes of the warnings that put this figure in doubt.
demand <- function(holds, what, excuses = character()) {
  if (isTRUE(holds)) return(invisible())
  given <- intersect(c(excuses, unreliable_fit), current$codes)
  if (length(given) > 0) conclude("warned", given[1]) else conclude("broken", what)
}

# These warn that the fit itself, and so any figure from it, may be wrong.
unreliable_fit <- c("not_converged", "laplace_unreliable")

# Equal to within a share of `scale`, with the same missing values.
demand_equal <- function(found, expected, what, scale = 1, tolerance = 1e-6, excuses = character()) {
  found <- as.vector(as.matrix(found))
  expected <- as.vector(as.matrix(expected))
  if (length(found) != length(expected)) conclude("broken", what, ": ", length(found), " values for ", length(expected))
  near <- (is.na(found) & is.na(expected)) | found == expected | abs(found - expected) <= tolerance * abs(scale)
  first <- which(is.na(near) | !near)[1]
  fault <- sprintf("%s: %.8g, and not %.8g (value %d)", what, found[first], expected[first], first)
  demand(is.na(first), fault, excuses)
}

# Two routes to one result must both work, or both be refused.
both <- function(first, second) {
  results <- list(tryCatch(first, ctwedge_input_error = identity), tryCatch(second, ctwedge_input_error = identity))
  refused <- vapply(results, is_refusal, NA)
  if (all(refused)) stop(results[[1]])
  demand(!any(refused), paste("only one route is refused:", conditionMessage(results[refused][[1]])))
  results
}

judge <- function(law, seed) {
  rm(list = ls(current), envir = current)
  set.seed(seed)
  withCallingHandlers(
    tryCatch(
      {
        law()
        c("held", "")
      },
      verdict = function(end) c(end$verdict, conditionMessage(end)),
      ctwedge_input_error = function(refusal) c("refused", conditionMessage(refusal)),
      error = function(fault) c("broken", paste("error:", conditionMessage(fault)))
    ),
    warning = function(warning) {
      current$codes <- c(current$codes, warning$code)
      invokeRestart("muffleWarning")
    },
    message = function(message) invokeRestart("muffleMessage")
  )
}
