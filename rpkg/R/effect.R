#' The effect of the intervention
#'
#' @param fit The result of [sw_fit()].
#' @param vcov One or more of `"CR3"`, `"model"`, `"CR0"`, `"CR1"`, `"CR2"`, `"KC"`, `"FG"` and
#'   `"MBN"`.
#' @param df `"clusters"` (their number less 2), `"satterthwaite"`, a number or `Inf`. The default
#'   is Satterthwaite's for CR2, and the clusters less 2 for the rest.
#' @param level The confidence level.
#' @param contrast Weights named by term, such as `c(exposure3 = 0.5, exposure4 = 0.5)`, or a named
#'   list of them, to report in place of the effects.
#' @param exponentiate Whether to give odds, risk or rate ratios and their limits. `std.error` stays
#'   on the link scale.
#' @return A data frame with the columns `term`, `vcov`, `estimate`, `std.error`, `df`, `statistic`,
#'   `p.value`, `conf.low` and `conf.high`. For a binary or count outcome, `measure` follows, which
#'   says what the row holds and whether it is conditional or marginal. CR3 and KC are `NA`, with a
#'   warning, for a term that cannot be estimated without some one cluster.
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
#' @export
sw_effect <- function(fit, vcov = "CR3", df = NULL, level = 0.95, contrast = NULL, exponentiate = FALSE) {
  usual <- check_class(fit, "sw_fit")[[if (check_flag(exponentiate)) "ratios" else "effects"]]
  place <- match(usual$vcov, check_text(vcov, several = TRUE))
  if (is.null(df) && is.null(contrast) && identical(level, 0.95) && all(seq_along(vcov) %in% place)) {
    rows <- which(!is.na(place))
    if (length(vcov) > 1) rows <- rows[order(match(usual$term, usual$term)[rows], place[rows], method = "radix")]
    return(structure(lapply(usual, `[`, rows), class = "data.frame", row.names = .set_row_names(length(rows))))
  }
  ask_about(fit, "fit.effects",
    vcov = vcov, df = check_df(df), level = check_number(level), contrasts = check_contrasts(contrast),
    exponentiate = exponentiate
  )$table
}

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
