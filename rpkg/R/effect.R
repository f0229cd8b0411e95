#' The effect of the intervention
#'
#' Gives each effect with its standard error, confidence interval and test.
#'
#' @section Variance estimators:
#' All but the last two are cluster-robust: they stay valid if the correlation structure is misspecified.
#'
#' * `"CR3"`, the default, is Mancl and DeRouen's (2001) correction for few clusters. Use it unless
#'   the analysis plan names another. It is the safest when cluster sizes differ.
#' * `"jackknife"` refits the whole model without each cluster in turn. It is the default in a mixed
#'   model of a binary cohort, where CR3 is too small. Write `vcov = "CR3"` to get CR3 there.
#' * `"CR2"` (Bell and McCaffrey 2002), `"KC"` (Kauermann and Carroll 2001) and `"FG"` (Fay and
#'   Graubard 2001) correct less than CR3. They suit about 12 or more clusters of similar size.
#' * `"MBN"` (Morel, Bokossa and Neerchal 2003) adds a part of the model-based variance.
#' * `"CR0"` is the uncorrected sandwich (Liang and Zeger 1986), and `"CR1"` multiplies it by
#'   I / (I - 1) for I clusters. Both are too small with few clusters.
#' * `"model"` is the model-based variance, which is right only if the correlation structure is.
#' * `"KR"` (Kenward and Roger 1997) adjusts a mixed model's model-based variance and degrees of freedom
#'   for the estimation of the variance components. It also trusts the correlation structure.
#'
#' @section Non-inferiority:
#' Give the margin as `null`, and the side that favours the intervention as `alternative`. The
#' p-value is then one-sided, and the confidence interval stays two-sided. A message gives the
#' conclusion from that interval, so at `level = 0.95` the one-sided type I error rate is 2.5%.
#'
#' @param fit The result of [sw_fit()].
#' @param vcov One or more variance estimators, which [sw_effect()] describes. If it is left out, it is
#'   CR3, except that a mixed model of a binary cohort uses the jackknife.
#' @param df The degrees of freedom: `"clusters"` (their number minus 2), `"satterthwaite"`, a number
#'   or `Inf`. The default is Satterthwaite's for CR2, Kenward and Roger's for KR, and `"clusters"` for the rest.
#' @param level The confidence level.
#' @param contrast Weights named by term, such as `c(exposure3 = 0.5, exposure4 = 0.5)`, or a named
#'   list of them, to report in place of the effects.
#' @param exponentiate Whether to give odds, risk or rate ratios and their limits. For an outcome
#'   such as `log(days)`, it gives the ratio of geometric means. `std.error` stays on the log scale.
#' @param null The value to test against, on the scale of the estimates: a ratio if `exponentiate` is
#'   `TRUE`. By default it is no effect.
#' @param alternative `"two.sided"`, `"less"` or `"greater"`, as in [t.test()].
#' @return A data frame with the columns `term`, `vcov`, `estimate`, `std.error`, `df`, `statistic`,
#'   `p.value`, `conf.low` and `conf.high`. A margin or a one-sided test adds `null`, `alternative` and
#'   `verdict`. Unless the effect is a difference of means, `measure` says what each row holds. CR3, KC
#'   and the jackknife are `NA`, with a warning, for a term that cannot be estimated without some one
#'   cluster.
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd",
#'               effect = "exposure")
#' sw_effect(fit)
#' sw_effect(fit, c("CR2", "CR3"), contrast = list(late = c(exposure5 = 0.5, exposure6 = 0.5)))
#'
#' events <- read.csv(sw_example("events"))
#' fit <- sw_fit(adverse ~ 1, events, "ward", "trt", "period", trials = "n", family = binomial())
#' sw_effect(fit, exponentiate = TRUE)
#' sw_effect(fit, exponentiate = TRUE, null = 1.5, alternative = "less")
#' @export
sw_effect <- function(fit, vcov = "CR3", df = NULL, level = 0.95, contrast = NULL, exponentiate = FALSE,
                      null = NULL, alternative = "two.sided") {
  if (missing(vcov)) vcov <- default_vcov(fit)
  usual <- check_class(fit, "sw_fit")[[if (check_flag(exponentiate)) "ratios" else "effects"]]
  place <- match(usual$vcov, check_text(vcov, several = TRUE))
  plain <- is.null(df) && is.null(contrast) && is.null(null) && identical(alternative, "two.sided")
  if (plain && identical(level, 0.95) && all(seq_along(vcov) %in% place)) {
    rows <- which(!is.na(place))
    if (length(vcov) > 1) rows <- rows[order(match(usual$term, usual$term)[rows], place[rows], method = "radix")]
    return(structure(lapply(usual, `[`, rows), class = "data.frame", row.names = .set_row_names(length(rows))))
  }
  ask_about(fit, "fit.effects",
    vcov = vcov, df = check_df(df), level = check_number(level), contrasts = check_contrasts(contrast),
    exponentiate = exponentiate, null = check_number(null, optional = TRUE), alternative = check_text(alternative)
  )$table
}

# Fits that an earlier release saved do not name theirs.
default_vcov <- function(fit) c(check_class(fit, "sw_fit")[["default_vcov"]], "CR3")[1]

check_contrasts <- function(contrast) {
  if (is.null(contrast)) return(NULL)
  if (is.character(contrast)) {
    fail("`contrast` is ", shown(contrast), ". Give weights named by term, as in c(exposure2 = 1, exposure1 = -1).")
  }
  if (!is.list(contrast)) contrast <- list(contrast = contrast)
  named <- function(x) length(x) > 0 && !is.null(names(x)) && all(nzchar(names(x)))
  if (!named(contrast) || !all(vapply(contrast, named, TRUE))) {
    fail("`contrast` lacks names. Name each weight by its term, and each item of a list.")
  }
  one <- function(weights, name) {
    weights_only <- check_number(weights, several = TRUE, name = "contrast")
    list(name = utf8(name), terms = utf8(names(weights)), weights = weights_only)
  }
  unname(Map(one, contrast, names(contrast)))
}
