#' Methods for a fit
#'
#' `vcov()`, `confint()`, `summary()` and `tidy()` use CR3 unless told otherwise. `anova()` makes
#' likelihood ratio tests of nested fits, refitted by ML where their fixed effects differ. `fitted()`
#' and `residuals()` follow the rows of the data, with `NA` where a row was left out.
#'
#' @inheritParams sw_effect
#' @param object,x The result of [sw_fit()].
#' @param vcov One variance estimator, as in [sw_effect()].
#' @param parm Names or numbers of coefficients.
#' @param type For `fitted()` and `residuals()`: `"marginal"` uses the fixed effects alone, and
#'   `"conditional"` adds the predicted random effects, as lme4 does. For `plot()`: `"effect"`, or a
#'   type of [plot.sw_trial()].
#' @param ... For `anova()`, further fits. For `plot()`, arguments of [sw_effect()] or
#'   [plot.sw_trial()]. `tidy()` takes `conf.level` and `conf.int`, as is usual.
#' @return What the generic usually returns. `tidy()` gives every coefficient as an effect table,
#'   `glance()` one row about the fit, and `plot()` a ggplot2 object.
#' @examples
#' people <- sw_read(sw_example("recruitment"))
#' constant <- sw_fit(y ~ 1, people)
#' by_exposure <- update(constant, effect = "exposure")
#' anova(constant, by_exposure)
#' confint(constant, "effect")
#' glance(constant)
#' plot(by_exposure, vcov = "model")
#' @name sw_fit-methods
NULL

print_heading <- function(fit) {
  about <- fit$summary
  say(
    "Stepped wedge fit of ", fit$trial$outcome$name, " by ", toupper(about$method), ": ",
    fit$description, "."
  )
  say(
    format(about$nobs, scientific = FALSE), " people, ", about$clusters, " clusters, ", about$periods,
    " periods. Status: ", fit$status, "."
  )
}

print_effects <- function(fit, effects) {
  cat(if (fit$binary) "\nRisk difference:\n" else "\nEffect of the intervention:\n")
  print(effects, digits = 4, row.names = FALSE)
}

print_notes <- function(fit) {
  if (length(fit$notes$text) > 0) cat("\n")
  for (note in fit$notes$text) say(note)
}

#' @export
print.sw_fit <- function(x, ...) {
  check_no_more(...)
  print_heading(x)
  if (x$status != "failed") {
    print_effects(x, sw_effect(x))
    shown <- vapply(x$summary[c("icc", "cac", "sigma")], format, "", digits = 3)
    cat("\nICC ", shown[1], ", CAC ", shown[2], ", residual SD ", shown[3], "\n", sep = "")
  }
  print_notes(x)
  invisible(x)
}

#' @rdname sw_fit-methods
#' @export
summary.sw_fit <- function(object, vcov = "CR3", df = NULL, level = 0.95, ...) {
  check_no_more(...)
  parts <- list(
    fit = object,
    effects = sw_effect(object, vcov, df, level),
    coefficients = suppressWarnings(tidy(object, vcov, df, conf.level = level), "ctwedge_warning"),
    icc = sw_icc(object, level)
  )
  structure(parts, class = "summary.sw_fit")
}

#' @export
print.summary.sw_fit <- function(x, ...) {
  check_no_more(...)
  print_heading(x$fit)
  print_effects(x$fit, x$effects)
  others <- x$coefficients[!x$coefficients$term %in% x$effects$term, ]
  tables <- list(
    "Other coefficients" = others[c("term", "estimate", "std.error", "p.value")],
    "Correlation, with profile likelihood intervals" = x$icc,
    "Variance components" = x$fit$components
  )
  for (name in names(tables)) {
    cat("\n", name, ":\n", sep = "")
    print(tables[[name]], digits = 4, row.names = FALSE)
  }
  cat(sprintf("\nDeviance %.2f, AIC %.2f, BIC %.2f\n", deviance(x$fit), x$fit$summary$AIC, x$fit$summary$BIC))
  print_notes(x$fit)
  invisible(x)
}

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
  rows <- ask_about(object, "fit.covariance", vcov = check_text(vcov))$rows
  matrix(unlist(rows), length(rows), dimnames = list(object$terms, object$terms))
}

#' @rdname sw_fit-methods
#' @export
confint.sw_fit <- function(object, parm, level = 0.95, vcov = "CR3", df = NULL, ...) {
  check_no_more(...)
  terms <- if (missing(parm)) object$terms else if (is.numeric(parm)) object$terms[parm] else parm
  each <- lapply(check_text(terms, several = TRUE, name = "parm"), function(term) stats::setNames(1, term))
  table <- sw_effect(object, check_text(vcov), df, level, stats::setNames(each, terms))
  ends <- paste(format(50 * c(1 - level, 1 + level), trim = TRUE), "%")
  matrix(c(table$conf.low, table$conf.high), ncol = 2, dimnames = list(terms, ends))
}

#' @rdname sw_fit-methods
#' @export
logLik.sw_fit <- function(object, ...) {
  check_no_more(...)
  about <- object$summary
  structure(about$logLik, df = about$parameters, nobs = about$nobs, class = "logLik")
}

#' @export
deviance.sw_fit <- function(object, ...) {
  check_no_more(...)
  object$summary$deviance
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
  fits <- lapply(unname(list(object, ...)), function(fit) check_class(fit, "sw_fit", "...")[c("trial", "model")])
  ask_java("fit.anova", list(fits = fits))$table
}

by_row <- function(fit, op, type) {
  conditional <- check_choice(type, c("marginal", "conditional")) == "conditional"
  ask_about(fit, op, conditional = conditional)$values
}

#' @rdname sw_fit-methods
#' @export
fitted.sw_fit <- function(object, type = "marginal", ...) {
  check_no_more(...)
  by_row(object, "fit.fitted", type)
}

#' @rdname sw_fit-methods
#' @export
residuals.sw_fit <- function(object, type = "marginal", ...) {
  check_no_more(...)
  by_row(object, "fit.residuals", type)
}

#' @rdname sw_fit-methods
#' @export
tidy.sw_fit <- function(x, vcov = "CR3", df = NULL, ...) {
  options <- list(conf.level = 0.95, conf.int = TRUE)
  given <- list(...)
  do.call(check_no_more, if (is.null(names(given))) given else given[!names(given) %in% names(options)])
  options[names(given)] <- given
  table <- ask_about(x, "fit.coefficients",
    vcov = check_text(vcov), df = check_df(df), level = check_number(options$conf.level)
  )$table
  if (check_flag(options$conf.int)) table else table[!startsWith(names(table), "conf.")]
}

#' @rdname sw_fit-methods
#' @export
glance.sw_fit <- function(x, ...) {
  check_no_more(...)
  x$summary
}

#' @rdname sw_fit-methods
#' @export
plot.sw_fit <- function(x, type = "effect", ...) {
  if (check_choice(type, c("effect", "design", "curves", "timing")) == "effect") {
    plot_effects(x, ...)
  } else {
    plot(suppressMessages(describe_trial(x$trial)), type, ...)
  }
}
