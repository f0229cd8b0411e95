#' An analysis of simulated or planned trials
#'
#' @inheritParams sw_fit
#' @inheritParams sw_effect
#' @param trend As in [sw_fit()], or `"oracle"` for the terms of the continuous true trend.
#' @param extras What else a study should measure: `"randomisation"` (the test and interval of the
#'   effect), `"score"` (the same by the score statistic), `"icc"` (the profile intervals),
#'   `"recruitment"` (the tests of a shift), `"constancy"` (the joint test), `"estimands"` (the
#'   differences of [sw_estimands()]) and `"selection"` (the corrected effect of [sw_selection()], at
#'   the true difference).
#' @param null,alternative The value against which the effect is tested, on the link scale, and the
#'   side of the alternative hypothesis: `"two.sided"`, `"less"` or `"greater"`. A one-sided test
#'   rejects when the confidence interval at `level` excludes `null` on that side.
#' @param crossover How follow-up that passes a switch is analysed: `"entry"`, `"switch"` or
#'   `"censor"`, as in [sw_fit()]. By default it is analysed as the scenario draws it.
#' @param reassignments How many the randomisation tests use.
#' @param approach `"mixed"` or `"gee"`; by default a mixed model, unless the link needs GEE.
#' @param link,family By default the scenario's. People and subgroups also come from the scenario.
#' @return An `sw_analysis`, which is a plain list.
#' @examples
#' sw_analysis(correlation = "ne", trend = "period+linear")
#' sw_analysis(correlation = "exch", approach = "gee", link = "identity", vcov = "CR3")
#' @export
sw_analysis <- function(correlation = "dtd", effect = "constant", trend = "period",
                        random_intervention = "none", method = NULL,
                        vcov = c("model", "CR0", "CR3"), df = NULL, level = 0.95, extras = NULL,
                        reassignments = 199, approach = NULL, link = NULL, family = NULL,
                        fixed = NULL, shared_trend = FALSE, null = 0, alternative = "two.sided",
                        cluster_effects = NULL, crossover = NULL, breaks = NULL) {
  model <- model_options(
    if (!missing(correlation)) correlation, effect, trend, random_intervention, method, family, link, approach, fixed,
    shared_trend, cluster_effects = cluster_effects, breaks = breaks
  )
  spec <- c(model, list(
    vcov = check_text(vcov, several = TRUE), df = check_df(df), level = check_number(level),
    extras = check_text(extras, several = TRUE, optional = TRUE),
    reassignments = check_number(reassignments), null = check_number(null), alternative = check_text(alternative),
    crossover = check_text(crossover, optional = TRUE)
  ))
  answer <- ask_java("study.analysis", list(analysis = spec, given = TRUE), slow = FALSE)
  # What was not given is left for the scenario to settle.
  open <- c("family", "link", "approach")
  given <- lapply(model[names(model) %in% open], tolower)
  spec <- c(answer$analysis[!names(answer$analysis) %in% open], given)
  if (is.null(method)) spec$method <- "reml"
  structure(
    as_analysis(spec, max(answer$format, if (length(given) > 0) 2)),
    usual_method = is.null(method), usual_correlation = if (missing(correlation)) spec$correlation,
    own_link = if (!is.null(link) && !is.null(family)) TRUE
  )
}

as_analysis <- function(spec, format = NULL) {
  if (is.null(format)) format <- ask_java("study.analysis", list(analysis = spec), slow = FALSE)$format
  structure(c(list(format = as.integer(format)), spec), class = "sw_analysis")
}

analysis_spec <- function(analysis) {
  spec <- c(unclass(check_class(analysis, "sw_analysis")))
  spec$format <- NULL
  if (isTRUE(attr(analysis, "usual_method")) && identical(spec$method, "reml")) spec$method <- NULL
  if (identical(spec$correlation, attr(analysis, "usual_correlation"))) spec$correlation <- NULL
  spec
}

#' @export
print.sw_analysis <- function(x, ...) {
  check_no_more(...)
  spec <- Filter(length, unclass(x)[names(x) != "format"])
  if (is.null(analysis_spec(x)$method)) spec$method <- "reml, or ml in a mixed model that is not linear"
  if (!is.null(spec$fixed)) spec$fixed <- paste(names(spec$fixed), "=", spec$fixed)
  writeLines(paste(format(names(spec)), vapply(spec, toString, "")))
  invisible(x)
}

#' Run a simulation study
#'
#' Applies every analysis to the same simulated trials of every scenario. A seed gives identical
#' results on any number of threads or workers, and after a resume.
#'
#' Under a `future::plan()` other than sequential, ranges of replicates go to its workers, which need
#' ctwedge installed. A range whose worker dies is run again. Progress is reported to progressr if
#' that is loaded, and otherwise on an interactive console. A script that will take over a minute gets
#' an estimate of the time on standard error.
#'
#' @param scenario The result of [sw_scenario()], a list of them, which may be named, or the path of
#'   a scenario file. A file's own analyses, replicates and seed hold unless they are given here.
#' @param analyses The result of [sw_analysis()], or a list of them, which may be named.
#' @param replicates The number of trials to simulate from each scenario.
#' @param seed A whole number. Without one, [set.seed()] governs the result.
#' @param threads The threads to use, here or on each worker; by default all that it has.
#' @param checkpoint A folder in which to save progress. The same call resumes from it.
#' @param keep Whether to keep every replicate's results. Otherwise memory does not grow with them.
#' @param chunks Into how many ranges the replicates are cut for workers; by default four a worker,
#'   or enough to keep each within 10000 replicates.
#' @return An `sw_study`. `summary()` gives a row for each scenario, analysis, term and variance
#'   estimator, with `bias`, `sd`, `se` (the mean standard error), `coverage`, `power` and
#'   `converged`, each with its `.mcse`. Bias and coverage refer to the `estimand`, whose value is
#'   `truth`. Failed fits are counted in `failed`, and trials with no finite estimate in `infinite`;
#'   neither enters any other figure. `sw_replicates()` gives a row for each replicate too, and runs
#'   the study again if they were not kept.
#' @examples
#' scenario <- sw_scenario(sw_design(12, 5), size = 20, icc = 0.05, cac = 0.5, correlation = "ctd")
#' study <- sw_study(scenario, list(sw_analysis("exch"), sw_analysis("dtd")),
#'                   replicates = 100, seed = 1, threads = 1, keep = TRUE)
#' study
#' head(sw_replicates(study))
#' plot(study)
#' @export
sw_study <- function(scenario, analyses = sw_analysis(), replicates = 2000, seed = NULL,
                     threads = NULL, checkpoint = NULL, keep = FALSE, chunks = NULL) {
  from_file <- is.character(scenario)
  each <- function(x) if (is.object(x) || !is.list(x)) list(x) else x
  study <- list(
    analyses = if (!from_file || !missing(analyses)) unname(lapply(each(analyses), analysis_spec)),
    replicates = if (!from_file || !missing(replicates)) check_number(replicates),
    seed = if (!from_file || !is.null(seed)) check_seed(seed),
    keep = if (!from_file || !missing(keep)) check_flag(keep),
    scenarios = if (!from_file) named_specs(each(scenario))
  )
  result <- run_study(list(
    study = study, file = if (from_file) check_path(scenario),
    checkpoint = if (!is.null(checkpoint)) check_path(checkpoint),
    threads = check_number(threads, optional = TRUE)
  ), check_number(chunks, optional = TRUE))
  result$names <- names(each(analyses))
  result$summary <- with_names(result$summary, result$names)
  result
}

with_names <- function(table, names) {
  if (!is.null(names)) table$name <- names[table$analysis]
  table
}

named_specs <- function(scenarios) {
  lapply(seq_along(scenarios), function(k) {
    name <- names(scenarios)[k]
    c(scenario_spec(scenarios[[k]]), if (isTRUE(nzchar(name))) list(name = utf8(name)))
  })
}

run_study <- function(request, chunks = NULL) {
  run <- ask_java("study.open", request)
  on.exit(ask_java("study.close", list(run = run$run), slow = FALSE))
  progress <- progress_reporter()
  on.exit(progress$close(), add = TRUE)
  report <- progress$report
  if (has_workers()) {
    run_on_workers(run, request$threads, chunks, report)
    report <- NULL
  } else if (!is.null(chunks)) {
    tell(note(
      "chunks_unused", "planning", "`chunks` is for the workers of a future::plan(), and there are none.",
      warning = TRUE
    ))
  }
  answer <- ask_java(
    "study.finish", list(run = run$run, threads = request$threads, keep = run$keep),
    progress = report
  )
  structure(list(
    format = as.integer(run$format), summary = answer$summary, kept = answer$replicates, notes = answer$notes,
    replicates = run$replicates, seed = run$seed, definition = run$definition
  ), class = "sw_study")
}

#' @rdname sw_study
#' @param study,x,object The result of `sw_study()`.
#' @export
sw_replicates <- function(study) {
  kept <- check_class(study, "sw_study")$kept
  if (is.null(kept)) {
    tell(note("study_rerun", "planning", "The replicates were not kept, so the study is run again."))
    kept <- run_study(list(definition = study$definition, study = list(keep = TRUE)))$kept
  }
  with_names(kept, study[["names"]])
}

#' @rdname sw_study
#' @export
summary.sw_study <- function(object, ...) {
  check_no_more(...)
  object$summary
}

#' @export
print.sw_study <- function(x, ...) {
  check_no_more(...)
  say(
    "Simulation study of ", format(x$replicates, scientific = FALSE), " replicates, seed ",
    format(x$seed, scientific = FALSE), ". summary() has the Monte Carlo errors."
  )
  table <- x$summary
  labels <- intersect(c("scenario", "name", "correlation", model_labels(table)), names(table))
  varying <- labels[vapply(table[labels], function(label) any(label != label[1]), TRUE)]
  figures <- c("bias", "sd", "se", "coverage", "power", "converged")
  linear <- all(vapply(unique(table[["family"]]), function(family) family_facts(family)$continuous, NA))
  if (!linear) figures <- c("truth", figures, "infinite")
  print(table[c(varying, "term", "vcov", figures)], digits = 3, row.names = FALSE)
  if (!linear) {
    judged <- table[!is.na(table$truth) & table$vcov != "profile" & !startsWith(table$term, "difference:"), ]
    say("Estimands: ", paste(unique(paste0(judged$estimand, " (", judged$approach, ")")), collapse = "; "), ".")
  }
  print_notes(x)
  invisible(x)
}

#' @rdname sw_study
#' @param type `"coverage"`, with the band in which a correct method falls 95% of the time; `"bias"`;
#'   or `"zip"`, which stacks the replicates' intervals, the furthest from the truth on top.
#' @param term The term to plot; by default the constant effect, the average, or the first difference
#'   between subgroups.
#' @param ... Not used.
#' @export
plot.sw_study <- function(x, type = "coverage", term = NULL, ...) {
  check_no_more(...)
  check_choice(type, c("coverage", "bias", "zip"))
  terms <- if (is.null(term)) c("effect", "average") else check_choice(term, unique(x$summary$term))
  if (!any(x$summary$term %in% terms)) terms <- grep("^difference:", x$summary$term, value = TRUE)[1]
  table <- if (type == "zip") sw_replicates(x) else x$summary
  table <- label_analyses(table[table$term %in% terms, ])
  switch(type, coverage = plot_coverage(table), bias = plot_bias(table), zip = plot_zip(table))
}
