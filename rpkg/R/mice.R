# What mice::pool() needs beyond tidy() and glance(). It would otherwise count participants, not clusters.

#' @rdname tidy.sw_fit
#' @importFrom stats df.residual
#' @export
df.residual.sw_fit <- function(object, ...) {
  check_no_more(...)
  object$summary$clusters - 2L
}

# Newer releases of mice ask this, and not glance(). Without it they take one degree of freedom.
#' @export
df.residual.sw_margins <- function(object, ...) glance(object, ...)$df.residual

# mice pools the rows of tidy(), and the average or a difference is no coefficient.
with_derived_terms <- function(coefficients, effects, fit) {
  if (fit$model$effect == "constant" && length(fit[["subgroups"]]) == 0) return(coefficients)
  effects <- suppressWarnings(effects(), "ctwedge_warning")
  stacked(list(coefficients, effects[!effects$term %in% coefficients$term, ]))
}
