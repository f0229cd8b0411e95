#' Write a report of one outcome or of all
#'
#' Writes a web page or a Word file that follows the CONSORT extension for stepped wedge trials (Hemming
#' et al. 2018, BMJ 363: k1614). The result comes first. Then come the flow diagram, the design, baseline
#' characteristics, the correlations, recruitment, sensitivity analyses and a methods paragraph. Warnings,
#' advice and R code are in a last section for the analyst. The report names clusters and subgroups, and
#' lists no participant's row.
#'
#' @inheritParams sw_effect
#' @inheritParams sw_randomise
#' @param fit The result of [sw_fit()]; or of [sw_results()] or [sw_analyse()], which settle `vcov`, `level`, `df`,
#'   `population`, `null`, `alternative` and `at` themselves.
#' @param file The path to write to, ending in `.html` or `.docx`. A Word file needs the package officer. An
#'   existing file is replaced only once the new one is complete.
#' @param title The report's title. The default gives way to that of an analysis file, and is changed to
#'   suit a trial that is not a stepped wedge.
#' @param seed For the tests of recruitment and balance.
#' @param vcov One variance estimator, as in [sw_effect()]. If you leave it out, the mixed model of a binary
#'   cohort gets the jackknife, and any other fit gets CR3.
#' @param baseline The characteristics of the baseline table: the names of columns, or a data frame of
#'   them with a row for each row of the fit's data. By default they are the fit's covariates and
#'   subgroups.
#' @param export A new or empty folder, or a file that ends in `.zip`. It gets the report, each table
#'   as CSV with all its digits, each figure as SVG and PDF, and the methods paragraph as text.
#' @param labels Words for the columns, as in `c(age = "Age, years")`. By default a column that was
#'   imported from Stata, SPSS or SAS has its variable label.
#' @param population Whose standardised risks to give, as in [sw_margins()]. If those of the average cluster
#'   differ from the participants', the report gives both.
#' @param null The value to test the effect against, such as a non-inferiority margin. It is a ratio if the
#'   effect is one.
#' @param at For a time to an event, the time by which risks are given, as in [sw_curves()].
#' @return The path, invisibly.
#' @seealso [sw_table()] for one table at a time.
#' @examplesIf requireNamespace("htmltools", quietly = TRUE) && requireNamespace("base64enc", quietly = TRUE)
#' events <- read.csv(sw_example("events"))
#' fit <- sw_fit(adverse ~ 1, events, "ward", "trt", "period", family = binomial(), trials = "n")
#' sw_report(fit, tempfile(fileext = ".html"), labels = c(adverse = "adverse events"))
#' @export
sw_report <- function(fit, file, title = "Stepped wedge trial report", strata = NULL, seed = 1, vcov = "CR3",
                      baseline = NULL, export = NULL, level = 0.95, labels = NULL, df = NULL,
                      population = "clusters", null = NULL, alternative = "two.sided", at = NULL) {
  several <- inherits(fit, "sw_results")
  if (!several) check_class(fit, "sw_fit")
  path <- check_writable(file)
  format <- report_format(file)
  target <- if (!is.null(export)) check_export(export)
  if (several) {
    settled <- intersect(names(match.call()), names(formals(report_settings))[-1])
    if (length(settled) > 0) fail("The results have settled `", settled[1], "`. Give it to sw_results(), and not here.")
    outcomes <- results_outcomes(fit, baseline, labels, parent.frame())
  } else {
    settings <- report_settings(fit, if (!missing(vcov)) vcov, level, df, population, null, alternative, at)
    outcomes <- list(new_outcome(fit, settings, baseline, labels, parent.frame()))
  }
  first <- outcomes[[1]]
  first$reassign <- list(strata = strata_of(strata, first$given, parent.frame()), seed = check_seed(seed))
  if (missing(title)) title <- usual_title(title, first$trial, attr(fit, "record")$title)
  report <- new_report(check_text(title), format, exported = !is.null(export), rehearsal = any(fit[["rehearsal"]]))
  on.exit(unlink(report$folder, recursive = TRUE))
  if (several) report_all_outcomes(report, fit, outcomes) else report_one_outcome(report, first)
  write_report(report, path, file)
  if (!is.null(export)) export_parts(report, path, target)
  invisible(file)
}

usual_title <- function(title, trial, own) {
  if (isTRUE(nzchar(own))) return(own)
  if (design_kind(trial) == "stepped wedge") title else "Cluster randomised trial report"
}

# A name without an extension gets a web page, as it always has.
report_format <- function(file) {
  if (nzchar(extension_of(file))) check_extension(file, c("html", "htm", "docx"), "A report")
  format <- if (extension_of(file) == "docx") "docx" else "html"
  for (package in if (format == "docx") "officer" else c("htmltools", "base64enc")) {
    require_package(package, if (format == "docx") "A Word report" else "The report")
  }
  format
}

report_one_outcome <- function(report, outcome) {
  add_text(report, toString(outcome$trial), if (!is.null(outcome$fit[["event"]])) {
    paste0(" The event is ", outcome$fit$event, ".")
  })
  add_heading(report, "Result")
  report_result(report, outcome)
  report_participants(report, outcome)
  report_model_check(report, outcome)
  report_correlations(report, outcome)
  report_recruitment(report, outcome)
  add_heading(report, "Sensitivity analyses")
  report_sensitivity(report, outcome)
  add_heading(report, "Methods")
  add_text(report, report$methods <- methods_paragraph(outcome))
  report_for_analyst(report, list(outcome$fit))
}

write_report <- function(report, path, name) {
  draft <- tempfile("report", dirname(path), paste0(".", report$format))
  on.exit(unlink(draft))
  if (report$format == "docx") write_word(report, draft) else write_html(report, draft)
  if (!file.rename(draft, path)) fail("Cannot replace '", name, "'. Close it, or choose another name.")
}

is_zip <- function(path) extension_of(path) == "zip"

# The files are numbered, so those of an earlier report would pass for this one's.
check_export <- function(export) {
  path <- check_path(export)
  if (is_zip(path)) return(check_writable(export))
  if (!dir.exists(dirname(path)) || (file.exists(path) && (!dir.exists(path) || length(dir(path)) > 0))) {
    fail("Cannot export to '", export, "'. Name an empty folder, a new one in a folder that exists, or a .zip file.")
  }
  path
}

export_parts <- function(report, path, target) {
  file.copy(path, file.path(report$folder, paste0("report.", report$format)))
  writeLines(enc2utf8(c(report$mark, report$methods)), file.path(report$folder, "methods.txt"), useBytes = TRUE)
  parts <- dir(report$folder, full.names = TRUE)
  if (is_zip(target)) return(ask_java("export.zip", list(file = target, parts = utf8(parts)), slow = FALSE))
  dir.create(target, showWarnings = FALSE)
  if (!all(file.copy(parts, target))) fail("Cannot write to '", target, "'. Choose another folder.")
}
