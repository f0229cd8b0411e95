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

#' Standardised risks, their difference and their ratio
#'
#' The mean risk or rate of the trial's own people with everybody under control, and with everybody
#' under intervention. Under a mixed model each risk is first averaged over the random effects, so
#' these figures are marginal under either approach. CONSORT asks for both the absolute and the
#' relative effect.
#'
#' @inheritParams sw_effect
#' @return An effect table, as from [sw_effect()], with the terms `control`, `treated`, `difference`
#'   and `ratio`.
#' @examples
#' events <- read.csv(sw_example("events"))
#' fit <- sw_fit(adverse ~ 1, events, "ward", "trt", "period", trials = "n", family = binomial())
#' sw_margins(fit)
#' @export
sw_margins <- function(fit, vcov = "CR3", df = NULL, level = 0.95) {
  ask_about(fit, "fit.margins",
    vcov = check_text(vcov, several = TRUE), df = check_df(df), level = check_number(level)
  )$table
}

#' Test that the effect is constant
#'
#' A cluster-robust joint test that all exposure-time or calendar-time effects are equal. It is the
#' approximate Hotelling test that clubSandwich calls HTZ, unless `df` asks for a plain F test.
#' [anova()] gives the likelihood ratio test, which trusts the correlation structure.
#'
#' @inheritParams sw_effect
#' @param vcov One variance estimator, as in [sw_effect()].
#' @param df `"clusters"`, a number or `Inf`, for a plain F test.
#' @return A data frame with the F `statistic`, `num.df`, `den.df` and `p.value`.
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd",
#'               effect = "exposure")
#' sw_constancy(fit)
#' @export
sw_constancy <- function(fit, vcov = "CR3", df = NULL) {
  ask_about(fit, "fit.constancy", vcov = check_text(vcov), df = check_df(df))$table
}

#' Test that subgroups share one effect
#'
#' A cluster-robust joint test of the `difference` terms of a fit with `by`, made as in
#' [sw_constancy()].
#'
#' @inheritParams sw_constancy
#' @inherit sw_constancy return
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd", by = "hospital")
#' sw_interaction(fit)
#' plot(fit)
#' @export
sw_interaction <- function(fit, vcov = "CR3", df = NULL) {
  ask_about(fit, "fit.interaction", vcov = check_text(vcov), df = check_df(df))$table
}

#' The ICC and CAC, with profile likelihood intervals
#'
#' The ICC is the correlation of two people in one cluster-period or, under CTD, at one moment. The
#' CAC is the share of it that is left one period later. With a random intervention effect, both are
#' also given under intervention. A cohort adds `iac`, the share of the variation within a
#' cluster-period that stays with the person.
#'
#' `icc` and `cac` are on the outcome's own scale, which planning needs. A mixed model of a binary or
#' count outcome adds `icc_link` and `cac_link`, which are on the scale of its random effects.
#'
#' @inheritParams sw_effect
#' @return A data frame with the columns `parameter`, `estimate`, `conf.low` and `conf.high`. A CAC
#'   that is not identified has the interval 0 to 1, and a message says so.
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' sw_icc(sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd"))
#' @export
sw_icc <- function(fit, level = 0.95) {
  ask_about(fit, "fit.icc", level = check_number(level))$table
}

#' Randomisation test of the effect
#'
#' Reassigns the sequences among clusters, refits the whole model each time, and compares t
#' statistics. The interval holds the effects that this test does not reject.
#'
#' @inheritParams sw_effect
#' @param strata If clusters were randomised within strata: the name of their column, such as
#'   `"hospital"`; the names of several; or a vector with the stratum of each row of the data.
#' @param reassignments How many to sample. If there are no more distinct ones, all are used.
#' @param interval Whether to find the interval, which takes about six times as long.
#' @param term The term to test; by default the constant effect, the average or, with subgroups, the
#'   last difference.
#' @param vcov The standard error in the t statistic.
#' @param seed A whole number. Without one, [set.seed()] governs the result.
#' @param threads How many threads to use; by default one for each core.
#' @return A data frame with the `estimate`, `p.value`, `conf.low`, `conf.high`, the number of
#'   `allocations`, and whether they were all of them (`exact`).
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd",
#'               correlation = "ne")
#' sw_randomise(fit, strata = "hospital", reassignments = 199, seed = 1, threads = 1)
#' @export
sw_randomise <- function(fit, strata = NULL, reassignments = 4999, interval = TRUE, level = 0.95,
                         term = NULL, vcov = "CR3", seed = NULL, threads = NULL, exponentiate = FALSE) {
  if (inherits(strata, "formula")) strata <- all.vars(strata)
  if (names_strata(strata, rows_given(check_class(fit, "sw_fit")$trial))) {
    data <- fit_data(fit, strata, parent.frame(), "Give the stratum of each row, as in data$hospital.")
    strata <- strata_column(strata, data)
  } else if (!is.null(strata)) {
    strata <- as_column(strata, "strata")
  }
  if (!check_flag(interval) && !identical(level, 0.95)) {
    caution("`level` has no effect when `interval` is FALSE.")
  }
  ask_about(fit, "fit.randomise",
    strata = strata,
    reassignments = check_number(reassignments),
    interval = interval,
    level = check_number(level),
    term = check_text(term, optional = TRUE),
    vcov = check_text(vcov),
    seed = check_seed(seed),
    threads = check_number(threads, optional = TRUE),
    exponentiate = check_flag(exponentiate)
  )$table
}

#' Each cluster's influence on the effect
#'
#' @inheritParams sw_randomise
#' @param term The term, as in [sw_randomise()].
#' @return A data frame with a row for each cluster: its `people`, its share of the `information`
#'   about the term, the `estimate` from a full refit without it, and the `change` that this makes.
#'   It has a `plot()` method.
#' @examples
#' cells <- read.csv(sw_example("disinvestment"))
#' fit <- sw_fit(mean ~ 1, cells, "ward", "trt", "period", count = "n", sd = "sd")
#' plot(sw_influence(fit))
#' @export
sw_influence <- function(fit, term = NULL) {
  table <- ask_about(fit, "fit.influence", term = check_text(term, optional = TRUE))$table
  structure(table, class = c("sw_influence", "data.frame"))
}
