#' Power
#'
#' The power of the Wald test under the analysis that will be run: its mean model, its working
#' correlation and its first variance estimator. Whatever the analysis leaves out of the true mean
#' biases its estimate and swells its variance components, and both are counted. Where that is too
#' much for a calculation, the trials are simulated, with a warning.
#'
#' Unless a `vcov` is named the power is model-based, and that under CR3, which [sw_effect()] uses,
#' stands beside it. If the working correlation is wrong and no `vcov` is named, it is that of a
#' robust variance in large samples.
#'
#' @inheritParams sw_simulate
#' @param analysis The result of [sw_analysis()], whose own defaults are `"dtd"`, a constant effect and
#'   a mixed model. Without one, it is the scenario's correlation, kind of effect and random
#'   intervention effect, with period indicators, by GEE for a binary outcome that has an `icc`.
#' @param df A number, `Inf` for a normal test, or `"satterthwaite"`. It overrides the analysis's, which
#'   is usually the number of clusters minus 2.
#' @param alpha The type I error rate. It overrides the analysis's, which is usually 0.05 for a two-sided test
#'   and 0.025 for a one-sided one. Both of those go with a 95% confidence interval.
#' @param term Only this term, such as `"exposure2"` or `"difference:female"`.
#' @param simulate A number of simulated trials with which to confirm the answer.
#' @param draws The number of draws of recruitment, where chance in it matters; by default up to 100.
#' @param seed For the draws and the simulation.
#' @param null A non-inferiority margin, on the scale of the analysis's link. For an odds ratio of 1.2, give
#'   `log(1.2)`.
#' @param null_risk In place of `null`, the margin as a risk or rate under intervention, beside the scenario's
#'   `baseline`.
#' @param alternative `"two.sided"`, or the side on which the intervention is better: `"less"` or `"greater"`.
#' @return A data frame with a row for each term: its true `effect`, `std.error`, `df`, `power` and
#'   `power.mcse`; the `expected` estimate; the `efficiency` beside the true structure, and that
#'   structure's `power.best`; the working model's limiting ICC and CAC; the `vcov`; the `method`,
#'   calculated or simulated; and `power.CR3` beside a model-based power. A binary or count outcome adds
#'   the effect's `measure`, and the `control` and `treated` risks or rates where the trend is 0.
#'   `simulate` adds the power under each variance estimator, its Monte Carlo error and the trials that
#'   gave no answer, as in `simulated.CR3`, `simulated.CR3.mcse` and `simulated.CR3.failed`. It prints
#'   with a paragraph for the protocol, which is its attribute `"description"`.
#' @examples
#' scenario <- sw_scenario(sw_design(16, 5), size = 30, icc = 0.05, cac = 0.5, effect = 0.3,
#'                         correlation = "ctd")
#' sw_power(scenario)
#' sw_power(scenario, sw_analysis("exch", vcov = "CR3"))
#' sw_power(sw_scenario(sw_design(24, 5), size = 60, risks = c(0.2, 0.14), icc = 0.02, cac = 0.8))
#'
#' # Non-inferiority: the risk stays at 20%, and 26% would be too high.
#' unchanged <- sw_scenario(sw_design(24, 5), size = 60, risks = c(0.2, 0.2), icc = 0.02, cac = 0.8)
#' sw_power(unchanged, null_risk = 0.26, alternative = "less")
#' @export
sw_power <- function(scenario, analysis = NULL, df = NULL, alpha = NULL, term = NULL,
                     simulate = NULL, draws = NULL, seed = 1, null = NULL, null_risk = NULL, alternative = NULL) {
  request <- plan_request(scenario, analysis, df, alpha, term, draws, seed, null, null_risk, alternative)
  check_trials(simulate)
  answer <- ask_java("plan.power", request)
  as_plan(answer, "sw_power", scenario, simulate, request$seed)
}

plan_request <- function(scenario, analysis = NULL, df = NULL, alpha = NULL, term = NULL,
                         draws = NULL, seed = 1, null = NULL, null_risk = NULL, alternative = NULL, ...) {
  check_no_more(...)
  list(
    scenario = scenario_spec(scenario), analysis = if (!is.null(analysis)) analysis_spec(analysis),
    complete = !is.null(analysis), df = check_df(df), alpha = check_number(alpha, optional = TRUE),
    term = check_text(term, optional = TRUE), draws = check_number(draws, optional = TRUE),
    seed = check_seed(seed), null = check_number(null, optional = TRUE),
    null_risk = check_number(null_risk, optional = TRUE), alternative = check_text(alternative, optional = TRUE)
  )
}

check_trials <- function(simulate) {
  if (is.null(simulate)) return(invisible())
  if (!is.numeric(simulate) || length(simulate) != 1 || !isTRUE(simulate >= 1 && simulate == round(simulate))) {
    fail("`simulate` is ", shown(simulate), ". Give the number of trials to simulate, such as 2000.")
  }
}

as_plan <- function(answer, class, scenario, simulate, seed) {
  table <- answer$table
  if (!is.null(simulate) && !is.null(scenario)) {
    found <- summary(sw_study(scenario, as_analysis(answer$analysis), simulate, seed))
    for (vcov in answer$analysis$vcov) {
      rows <- match(paste(table$term, vcov), paste(found$term, found$vcov))
      table[paste0("simulated.", vcov, c("", ".mcse"))] <- found[rows, c("power", "power.mcse")]
      table[[paste0("simulated.", vcov, ".failed")]] <- as.integer(simulate) - found$used[rows]
    }
  }
  structure(table, class = c(class, "data.frame"), description = answer$description, scenario = scenario)
}

#' @export
print.sw_power <- function(x, digits = 4, ...) {
  shown <- x
  if (!is.null(attr(x, "description"))) {
    # Columns that only repeat the assumptions are left out.
    if (all(x$efficiency %in% 1)) shown[c("efficiency", "power.best", "working.icc", "working.cac")] <- NULL
    if (all(x$power.mcse == 0)) shown["power.mcse"] <- NULL
    if (isTRUE(all.equal(x$expected, x$effect))) shown["expected"] <- NULL
    shown <- without_usual(shown)
  }
  print_described(shown, digits, ...)
  invisible(x)
}

# What the paragraph already says, or what goes without saying.
without_usual <- function(table) {
  if (all(table[["method"]] == "calculated")) table["method"] <- NULL
  if (identical(table[["size.smallest"]], table[["size.largest"]])) table[c("size.smallest", "size.largest")] <- NULL
  table["measure"] <- NULL
  table
}
