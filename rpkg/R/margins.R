#' Standardised risks, their difference and their ratio
#'
#' Predicts each participant's risk, rate or mean under control and under intervention, and averages
#' the predictions over the trial. This gives both the absolute and the relative effect, as CONSORT
#' asks. The figures are marginal under a mixed model and under GEE alike.
#'
#' An exposure-time effect enters as its average. Under a calendar-time effect, only the periods that
#' have an effect of their own count. For an outcome such as `log(days)`, the ratio is that of the
#' geometric means.
#'
#' An ordinal outcome gets the four terms for each `category`. A time to an event gets the risks by the time
#' `at`, and the restricted mean time until then, in terms that begin with `rmst_`. With competing events the
#' risks are cumulative incidences. Their standard errors come from refits, by `"CR3"` or `"jackknife"`.
#'
#' @section Whose risks:
#' A model with a correlation structure gives a large cluster little more weight than a small one, so
#' by default these are the risks of the average cluster. They are the participants' too, unless
#' cluster size is associated with the outcome or the model fits badly. You get a warning in either case.
#'
#' `population = "participants"` counts every participant equally. It refits the same covariates,
#' trend and effect with a random intercept for each cluster, and predicts with each cluster's own
#' intercept. Its standard errors come from refits without each cluster, so `vcov` must be `"CR3"` or
#' `"jackknife"`. The two risks get fewer degrees of freedom when cluster sizes are unequal.
#'
#' @inheritParams sw_effect
#' @param population `"clusters"` or `"participants"`.
#' @param null The value to test the difference against, such as a non-inferiority margin. For the
#'   ratio or for both, name the values, as in `c(difference = 0.05, ratio = 1.2)`.
#' @param at For a time to an event: the time by which the risks are given, in the unit of the follow-up.
#' @param x The result of `sw_margins()`.
#' @param ... As in [tidy.sw_fit()].
#' @return An effect table, as from [sw_effect()], with the terms `control`, `treated`, `difference`
#'   and `ratio`, and the column `population`. `mice::pool()` takes a list of them, and pools each
#'   term on its own scale.
#' @examples
#' events <- read.csv(sw_example("events"))
#' fit <- sw_fit(adverse ~ 1, events, "ward", "trt", "period", trials = "n", family = binomial())
#' sw_margins(fit)
#' sw_margins(fit, population = "participants", null = 0.02, alternative = "less")
#' @export
sw_margins <- function(fit, vcov = "CR3", df = NULL, level = 0.95, population = "clusters", null = NULL,
                       alternative = "two.sided", at = NULL) {
  if (missing(vcov) && identical(population, "clusters")) vcov <- default_vcov(fit)
  null <- margin_nulls(null)
  table <- ask_about(fit, "fit.margins",
    vcov = check_text(vcov, several = TRUE), df = check_df(df), level = check_number(level),
    population = check_text(population), null = null$difference, null_ratio = null$ratio,
    alternative = check_text(alternative), at = check_number(at, optional = TRUE)
  )$table
  structure(table, class = c("sw_margins", "data.frame"))
}

margin_nulls <- function(null) {
  values <- check_number(null, several = TRUE, optional = TRUE)
  terms <- if (length(values) == 1 && is.null(names(null))) "difference" else names(null)
  if (length(terms) != length(values) || !all(terms %in% c("difference", "ratio")) || anyDuplicated(terms)) {
    fail("`null` is ", shown(null), ". Name each value once, as in c(difference = 0.05, ratio = 1.2).")
  }
  stats::setNames(as.list(values), terms)
}

#' @rdname sw_margins
#' @export
tidy.sw_margins <- function(x, ...) {
  options <- tidy_options(...)
  if (options$exponentiate || "conf.level" %in% ...names()) {
    fail("tidy() gives standardised means as they are. Choose `level` in sw_margins(), and read the row `ratio`.")
  }
  # mice pools by term and y.level.
  if (options$parametric) x$y.level <- x[["category"]]
  if (options$parametric && length(unique(x$vcov)) > 1) {
    fail("Standardised means are pooled under one variance estimator. Give sw_margins() one `vcov`.")
  }
  as.data.frame(x)[options$conf.int | !startsWith(names(x), "conf.")]
}

#' @rdname sw_margins
#' @export
glance.sw_margins <- function(x, ...) {
  check_no_more(...)
  data.frame(df.residual = x$df[match("difference", x$term, 1)])
}
