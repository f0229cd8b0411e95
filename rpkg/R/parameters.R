#' Tables by parameters and modelsummary
#'
#' `parameters::model_parameters()` takes a fit, as do `standard_error()`, `ci()` and `p_value()` from that
#' package. `modelsummary::modelsummary()` builds its tables on them. They give the standard errors and the
#' degrees of freedom of [sw_effect()]. The average effect and the differences between subgroups follow the
#' coefficients, where the model has them.
#'
#' In the functions of parameters, `vcov` may name any variance estimator of [sw_effect()]. In modelsummary,
#' give a matrix such as `vcov(fit, "CR2")`. The degrees of freedom are then the number of clusters minus 2.
#'
#' `gtsummary::tbl_regression()` builds on [tidy.sw_fit()], and the package gives it the variable to which each
#' coefficient belongs. This follows the source code of broom.helpers, and has not been tested with gtsummary.
#'
#' @examplesIf requireNamespace("parameters", quietly = TRUE)
#' fit <- sw_fit(y ~ 1, sw_read(sw_example("recruitment")))
#' parameters::model_parameters(fit, vcov = "CR2")
#' @name sw_fit-parameters
NULL

# nolint start: object_name_linter. These are the names that those packages use.

#' @exportS3Method parameters::model_parameters
model_parameters.sw_fit <- function(model, ci = 0.95, exponentiate = FALSE, vcov = NULL, keep = NULL, drop = NULL,
                                    ...) {
  refuse_other_methods(...)
  level <- if (is.null(ci)) 0.95 else check_number(ci)
  own <- coefficient_table(model, vcov, level)
  if (check_flag(exponentiate)) {
    # The core refuses a ratio that has no meaning.
    suppressWarnings(sw_effect(model, exponentiate = TRUE), "ctwedge_warning")
    own[c("estimate", "conf.low", "conf.high")] <- exp(own[c("estimate", "conf.low", "conf.high")])
    own$std.error <- own$std.error * own$estimate
  }
  if (!is.null(keep)) own <- own[grepl(paste(keep, collapse = "|"), own$term), ]
  if (!is.null(drop)) own <- own[!grepl(paste(drop, collapse = "|"), own$term), ]
  table <- data.frame(
    Parameter = own$term, Coefficient = own$estimate, SE = own$std.error, CI = level, CI_low = own$conf.low,
    CI_high = own$conf.high, t = own$statistic, df_error = own$df, p = own$p.value
  )
  if (is.null(ci)) table <- table[!startsWith(names(table), "CI")]
  structure(table,
    class = c("parameters_model", "see_parameters_model", "data.frame"), ci = ci, ci_method = "wald",
    test_statistic = "t-statistic", exponentiate = exponentiate, model_class = "sw_fit", digits = 2, ci_digits = 2,
    p_digits = 3, coefficient_name = if (exponentiate) "Ratio" else "Coefficient",
    pretty_names = stats::setNames(own$term, own$term)
  )
}

#' @exportS3Method parameters::standard_error
standard_error.sw_fit <- function(model, vcov = NULL, ...) {
  as.data.frame(model_parameters.sw_fit(model, vcov = vcov, ...))[c("Parameter", "SE")]
}

#' @exportS3Method parameters::p_value
p_value.sw_fit <- function(model, vcov = NULL, ...) {
  as.data.frame(model_parameters.sw_fit(model, vcov = vcov, ...))[c("Parameter", "p")]
}

#' @exportS3Method parameters::ci
ci.sw_fit <- function(x, ci = 0.95, vcov = NULL, ...) {
  as.data.frame(model_parameters.sw_fit(x, ci, vcov = vcov, ...))[c("Parameter", "CI", "CI_low", "CI_high")]
}

# modelsummary prints every column of glance(), and rounds the ICC to one decimal.
#' @exportS3Method modelsummary::glance_custom
glance_custom.sw_fit <- function(x, ...) {
  shown <- c("nobs", "clusters", "periods", "correlation", "AIC", "BIC", "logLik")
  about <- glance(x)
  about[!names(about) %in% shown] <- NA
  about$`Intracluster correlation` <- if (is.finite(x$summary$icc)) format(x$summary$icc, digits = 3) else NA
  about
}

# nolint end

# Arguments that would change the numbers. The others concern the layout, and modelsummary passes several.
refuse_other_methods <- function(...) {
  given <- list(...)
  asked <- function(name, usual) !is.null(given[[name]]) && !given[[name]][1] %in% usual
  usual <- list(
    bootstrap = FALSE, standardize = FALSE, p_adjust = "none", vcov_args = NULL, dof = NULL, cluster = NULL,
    ci_method = c("wald", "residual"), method = c("wald", "residual"), effects = c("fixed", "all")
  )
  for (name in names(usual)) {
    if (asked(name, usual[[name]])) {
      fail(
        "A stepped wedge fit does not take this `", name, "`. Choose the standard errors with `vcov`, as in ",
        "sw_effect(), and see sw_icc() for the random effects."
      )
    }
  }
}
