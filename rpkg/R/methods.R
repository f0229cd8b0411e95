#' Methods for a fit
#'
#' `vcov()`, `confint()` and `summary()` use the default variance estimator of [sw_effect()] unless told
#' otherwise. Coefficients are on the link scale. `fitted()` and `residuals()` follow the rows of the data,
#' with `NA` where a row was left out.
#'
#' `anova()` makes likelihood ratio tests of nested fits of the same rows, refitted by ML where their
#' fixed effects differ. GEE, pseudo-likelihood and weighted fits have no likelihood, so
#' `anova()`, `logLik()`, `deviance()`, `AIC()` and
#' `BIC()` refuse them; [sw_constancy()] and [sw_interaction()] are tests that need none.
#'
#' @inheritParams sw_effect
#' @param object,x The result of [sw_fit()].
#' @param vcov One variance estimator, as in [sw_effect()].
#' @param parm Names or numbers of coefficients.
#' @param type For `fitted()` and `residuals()`, on the outcome's scale: `"marginal"` uses the fixed
#'   effects alone, and `"conditional"` adds the predicted random effects, as lme4 does.
#'   `residuals()` also takes `"response"`, `"pearson"` and `"deviance"`, which are conditional in a
#'   mixed model. For `plot()`: `"effect"`, `"outcome"`, `"residuals"`, or a type of
#'   [plot.sw_trial()].
#' @param ... For `anova()`, further fits. For `plot()`, arguments of [sw_effect()] or
#'   [plot.sw_trial()]; effects are drawn as ratios where the link gives them, unless
#'   `exponentiate = FALSE`.
#' @return What the generic usually returns. `plot()` gives a ggplot2 object.
#' @seealso [tidy.sw_fit()], [update.sw_fit()].
#' @examples
#' people <- sw_read(sw_example("recruitment"))
#' constant <- sw_fit(y ~ 1, people)
#' by_exposure <- update(constant, effect = "exposure")
#' anova(constant, by_exposure)
#' confint(constant, "effect")
#' plot(by_exposure, vcov = "model")
#' @name sw_fit-methods
NULL

#' @rdname sw_fit-methods
#' @export
coef.sw_fit <- function(object, ...) {
  check_no_more(...)
  object$coefficients
}

#' @rdname sw_fit-methods
#' @export
vcov.sw_fit <- function(object, vcov = "CR3", ...) {
  check_no_more(...)
  if (missing(vcov)) vcov <- default_vcov(object)
  rows <- ask_about(object, "fit.covariance", vcov = check_text(vcov))$rows
  matrix(unlist(rows), length(rows), dimnames = list(object$terms, object$terms))
}

#' @rdname sw_fit-methods
#' @export
confint.sw_fit <- function(object, parm, level = 0.95, vcov = "CR3", df = NULL, ...) {
  check_no_more(...)
  if (missing(vcov)) vcov <- default_vcov(object)
  if (!missing(parm) && is.numeric(parm) && !all(abs(parm) %in% seq_along(object$terms))) {
    fail("`parm` is ", shown(parm), ". Give names, or numbers up to ", length(object$terms), ". The level is `level`.")
  }
  terms <- if (missing(parm)) object$terms else if (is.numeric(parm)) object$terms[parm] else parm
  each <- lapply(check_text(terms, several = TRUE, name = "parm"), function(term) stats::setNames(1, term))
  table <- sw_effect(object, check_text(vcov), df, level, stats::setNames(each, terms))
  ends <- paste(format(50 * c(1 - level, 1 + level), trim = TRUE), "%")
  matrix(c(table$conf.low, table$conf.high), ncol = 2, dimnames = list(terms, ends))
}

has_random_effects <- function(fit) fit_family(fit)$approach == "mixed"

has_likelihood <- function(fit) {
  has_random_effects(fit) && (fit$status == "failed" || !is.na(fit$summary$deviance))
}

# The core says why a fit has none.
with_likelihood <- function(fit) {
  if (!has_likelihood(fit)) ask_about(fit, "fit.deviance")
  fit
}

#' @rdname sw_fit-methods
#' @export
logLik.sw_fit <- function(object, ...) {
  check_no_more(...)
  about <- with_likelihood(object)$summary
  structure(about$logLik, df = about$parameters, nobs = about$nobs, class = "logLik")
}

#' @export
deviance.sw_fit <- function(object, ...) {
  check_no_more(...)
  with_likelihood(object)$summary$deviance
}

#' @export
sigma.sw_fit <- function(object, ...) {
  check_no_more(...)
  object$summary$sigma
}

# stats passes use.fallback to nobs(), so further arguments are no mistake here.
#' @rdname sw_fit-methods
#' @export
nobs.sw_fit <- function(object, ...) {
  object$summary$nobs
}

#' @rdname sw_fit-methods
#' @export
anova.sw_fit <- function(object, ...) {
  fits <- list(object, ...)
  for (k in which(!vapply(fits, inherits, TRUE, "sw_fit"))) {
    name <- if (isTRUE(nzchar(names(fits)[k]))) paste0("`", names(fits)[k], "`") else paste("Argument", k)
    fail(name, " is ", shown(fits[[k]]), ". anova() takes only results of sw_fit(), and tests by likelihood ratio.")
  }
  fits <- lapply(unname(fits), function(fit) with_likelihood(check_class(fit, "sw_fit"))[c("trial", "model")])
  ask_java("fit.anova", list(fits = fits))$table
}

#' @rdname sw_fit-methods
#' @export
fitted.sw_fit <- function(object, type = "marginal", ...) {
  check_no_more(...)
  conditional <- check_choice(type, c("marginal", "conditional")) == "conditional"
  ask_about(object, "fit.fitted", conditional = conditional)$values
}

#' @rdname sw_fit-methods
#' @export
residuals.sw_fit <- function(object, type = "marginal", ...) {
  check_no_more(...)
  check_choice(type, c("marginal", "conditional", "response", "pearson", "deviance"))
  conditional <- type == "conditional" || (type != "marginal" && has_random_effects(object))
  ask_about(object, "fit.residuals", conditional = conditional, type = type)$values
}

#' @rdname sw_fit-methods
#' @export
plot.sw_fit <- function(x, type = "effect", ...) {
  switch(check_choice(type, c("effect", "outcome", "residuals", "design", "curves", "timing")),
    effect = plot_effects(x, ...),
    outcome = plot_outcome(x, ...),
    residuals = plot_residuals(x, ...),
    plot(suppressMessages(describe_trial(x$trial)), type, ...)
  )
}
