#' The main results table of a trial
#'
#' Gives a row for each outcome: what was observed under each condition, the relative and the absolute
#' effect with their confidence intervals, the intracluster correlation coefficient (ICC) and the p-value.
#' The fits may be of any families. Each row has the fit's constant effect, or the average of its effects.
#'
#' `level`, `vcov`, `df`, `labels`, `null`, `null_difference`, `alternative`, `population` and `at` take one
#' value for all outcomes, or values that are named by outcome, as in `level = c(worms = 0.99)`.
#'
#' @param fits A named list of results of [sw_fit()], or one fit.
#' @param adjust How the p-values are adjusted for multiplicity: `"none"`, `"holm"`, `"bonferroni"` or
#'   `"romano-wolf"`. The last is a step-down randomisation test, which has more power when the outcomes
#'   are correlated. Confidence intervals are not adjusted.
#' @param level The confidence level.
#' @param vcov,df As in [sw_effect()]. By default each fit has its usual variance estimator.
#' @param labels The words that the table shows for each outcome. By default they are the outcome's
#'   variable label, or its name in `fits`.
#' @param primary The names of the primary outcomes. The others are then secondary.
#' @param adjust_for The names of the outcomes to adjust over. By default these are the primary outcomes, or
#'   all of them if none is primary.
#' @param null A non-inferiority margin, on the scale of `estimate`: a ratio where the model gives one.
#' @param null_difference In place of `null`, a margin for the standardised risk or rate difference.
#' @param alternative `"two.sided"`, or the side on which the intervention is better: `"less"` or `"greater"`.
#' @param population Whose standardised means give the absolute effect, as in [sw_margins()].
#' @param at For a time to an event, the time by which the absolute effect compares the risks. One value
#'   applies to all such outcomes, and to no other.
#' @param strata,reassignments,seed,statistic For `"romano-wolf"`, as in [sw_randomise()]. The statistic is
#'   `"score"` unless you give `"t"`, which refits every model under every allocation.
#' @return A data frame of class `sw_results`.
#'
#'   * `measure`, `estimate`, `conf.low` and `conf.high` hold the model's own effect. It is a ratio where the
#'     model gives one, and `std.error` is then that of its logarithm.
#'   * `p.value` is one-sided if `alternative` is. `p.adjusted` is missing outside the adjusted family.
#'   * `control` and `treated` hold the observed figures as text, which `summary` explains. The numbers are in
#'     `control.n`, `control.events`, `control.mean` and so on.
#'   * `ratio` and `difference` hold the relative and the absolute effect, each with `.low`, `.high` and
#'     `.measure`. One of them is usually the model's own effect, and the other is standardised.
#'   * `verdict` says whether a margin is met, and whether that survives the adjustment. `problem` says
#'     why an outcome has no result.
#'
#'   `format()` gives the table as a paper prints it, and `plot()` draws a forest plot.
#' @seealso [sw_analyse()] makes the same table from an analysis file. [sw_report()] writes it up.
#' @examples
#' events <- read.csv(sw_example("events"))
#' fit <- function(formula) {
#'   sw_fit(formula, events, "ward", "trt", "period", family = binomial(), trials = "n")
#' }
#' fits <- list(adverse = fit(adverse ~ 1), readmitted = fit(readmitted ~ 1))
#' results <- sw_results(fits, adjust = "holm")
#' results
#' plot(results)
#' @export
sw_results <- function(fits, adjust = "none", level = 0.95, vcov = NULL, df = NULL, labels = NULL, primary = NULL,
                       adjust_for = NULL, null = NULL, null_difference = NULL, alternative = NULL, population = NULL,
                       strata = NULL, reassignments = NULL, seed = NULL, statistic = NULL, at = NULL) {
  fits <- named_fits(fits)
  given <- list(
    level = level, vcov = vcov, df = df, label = labels, null = null, null_difference = null_difference,
    alternative = alternative, population = population, at = at
  )
  for (name in c("null", "null_difference")) check_shared_margin(given[[name]], name, fits)
  timed <- names(fits)[vapply(fits, function(fit) isTRUE(fit_facts(fit)$time_to_event), NA)]
  if (length(at) == 1 && is.null(names(at))) {
    if (length(timed) == 0) fail("`at` is a time of follow-up, and no outcome is a time to an event. Leave it out.")
    given$at <- stats::setNames(rep(at, length(timed)), timed)
  }
  given <- Map(by_outcome, given, replace(names(given), 4, "labels"), list(names(fits)))
  primary <- check_outcomes(primary, names(fits))
  analyses <- lapply(names(fits), function(name) {
    own <- list(
      name = name, label = variable_label(fits[[name]]), trial = fits[[name]]$trial, model = fits[[name]]$model,
      role = if (!is.null(primary)) c("secondary", "primary")[1 + name %in% primary]
    )
    test <- lapply(given, `[[`, name)
    utils::modifyList(own, test[lengths(test) > 0])
  })
  family <- c(check_outcomes(adjust_for, names(fits)), primary, names(fits))
  request <- list(
    analyses = analyses, adjust = check_text(adjust), adjust_for = adjust_for,
    strata = results_strata(strata, fits[[family[1]]], parent.frame()),
    reassignments = check_number(reassignments, optional = TRUE), statistic = check_text(statistic, optional = TRUE),
    seed = if (!is.null(seed) || grepl("^romano", tolower(adjust))) check_seed(seed)
  )
  as_results(ask_java("plan.results", request), fits)
}

named_fits <- function(fits) {
  if (inherits(fits, "sw_fit")) fits <- list(fits)
  if (!is.list(fits) || is.object(fits) || length(fits) == 0) {
    fail("`fits` is ", shown(fits), ". Give a named list of fits, as in list(death = fit1, stay = fit2).")
  }
  outcomes <- vapply(fits, function(fit) deparse1(check_class(fit, "sw_fit", "An element of `fits`")$formula[[2]]), "")
  given <- if (is.null(names(fits))) character(length(fits)) else names(fits)
  names(fits) <- utf8(ifelse(is.na(given) | !nzchar(given), outcomes, given))
  if (anyDuplicated(names(fits)) > 0) {
    fail("Two fits are named '", names(fits)[anyDuplicated(names(fits))], "'. Give each its own name in the list.")
  }
  fits
}

check_outcomes <- function(x, outcomes, name = deparse1(substitute(x))) {
  unknown <- setdiff(check_text(x, several = TRUE, optional = TRUE, name = name), outcomes)
  if (length(unknown) > 0) {
    fail("`", name, "` has '", unknown[1], "', which is no outcome. Use: ", toString(outcomes), ".")
  }
  x
}

# One margin cannot serve a ratio and a difference, or two kinds of ratio.
check_shared_margin <- function(margin, name, fits) {
  if (length(margin) != 1 || !is.null(names(margin))) return(invisible())
  measure <- function(fit) {
    if (name != "null") return(paste(fit_facts(fit)$mean, "difference"))
    sub("^(conditional|marginal) ", "", c(fit_measure(fit, TRUE), fit_measure(fit))[1])
  }
  measures <- unique(vapply(fits, measure, ""))
  if (length(measures) > 1) {
    fail("`", name, "` is one margin for different measures: ", toString(measures), ". Name each by its outcome.")
  }
}

# A list with an element for each outcome that has a value.
by_outcome <- function(x, name, outcomes) {
  if (is.null(x)) return(list())
  if (is.null(names(x)) && length(x) %in% c(1, length(outcomes))) {
    x <- stats::setNames(rep_len(x, length(outcomes)), outcomes)
  }
  if (is.null(names(x)) || anyDuplicated(names(x)) > 0) {
    fail("`", name, "` is ", shown(x), ". Give one value, or name each value by its outcome.")
  }
  check_outcomes(names(x), outcomes, name)
  lapply(as.list(x)[!is.na(x)], function(one) (if (is.character(one)) check_text else check_number)(one, name = name))
}

variable_label <- function(fit) {
  outcome <- intersect(all.vars(fit$formula[[2]]), names(fit[["data"]]))
  label <- if (length(outcome) > 0) attr(fit$data[[outcome[1]]], "label", exact = TRUE)
  if (is.character(label) && length(label) == 1 && !is.na(label) && nzchar(label)) utf8(label)
}

results_strata <- function(strata, fit, frame) {
  if (is.null(strata)) return(NULL)
  named <- names_strata(strata, rows_given(fit$trial))
  data <- if (named) fit_data(fit, strata, frame, "Give `strata` as a value for each row.") else data.frame(strata)
  strata_column(strata, data)
}

as_results <- function(answer, fits, record = list()) {
  marked <- function(table) cbind(table, rehearsal = rep(!is.null(record[["rehearsal"]]), nrow(table)))
  structure(
    marked(answer$table),
    class = c("sw_results", "data.frame"), format = 3L, fits = fits, notes = answer$by_analysis,
    adjustment = answer$adjustment,
    further = structure(marked(answer$further), class = c("sw_results", "data.frame")),
    record = c(list(version = answer$version), record)
  )
}

#' @export
`[.sw_results` <- function(x, ...) {
  part <- NextMethod()
  if (is.data.frame(part) && !identical(names(part), names(x))) as.data.frame(part) else part
}

#' @export
format.sw_results <- function(x, ...) {
  if (isTRUE(attr(x, "format") > 3)) fail("The results are from a later release of ctwedge. Upgrade the package.")
  if (nrow(x) == 0) return(data.frame())
  columns <- unname(Map(as_column, x[names(x) != "rehearsal"], setdiff(names(x), "rehearsal")))
  ask_java("plan.printed", list(columns = columns), slow = FALSE)$table
}

#' @export
print.sw_results <- function(x, ...) {
  check_no_more(...)
  record <- attr(x, "record")
  if (any(x$rehearsal)) say("REHEARSAL under a false allocation. These are not the trial's results.")
  if (isTRUE(nzchar(record$title))) say(record$title)
  print_results(x)
  further <- attr(x, "further")
  if (any(further$outcome %in% x$outcome)) {
    cat("\nSubgroup and sensitivity analyses\n")
    print_results(further[further$outcome %in% x$outcome, ])
  }
  if (isTRUE(nzchar(attr(x, "adjustment")))) say(attr(x, "adjustment"))
  if (!is.null(record$file.checksum)) {
    made <- record[c("version", "file.checksum", "data.checksum")]
    writeLines(paste(format(c("ctwedge", "Analysis file", "Data")), made))
  }
  invisible(x)
}

# A problem is a sentence, which would stretch its column.
print_results <- function(x) {
  table <- format(x)
  repeats <- stats::ave(seq_len(nrow(x)), table$Outcome, FUN = seq_along) - 1
  rownames(table) <- paste0(table$Outcome, strrep(" ", repeats))
  table[c("Outcome", "Problem")] <- NULL
  if (ncol(table) > 0) print(table, right = FALSE)
  for (row in which(!is.na(x$problem))) say(x$label[row], ": ", x$problem[row])
}
