#' Write a report of a fit
#'
#' One self-contained HTML file, which follows the CONSORT extension for stepped wedge trials (Hemming
#' et al. 2018, BMJ 363: k1614): the design, the flow of rows, baseline characteristics, the outcome,
#' absolute and relative effects, the ICC and CAC, recruitment, sensitivity analyses and a methods
#' paragraph. A part that the data cannot support says why. The report names clusters and subgroups,
#' and lists no person's row.
#'
#' @inheritParams sw_randomise
#' @param file The path to write to. An existing file is replaced only once the new one is complete.
#' @param title The report's title.
#' @param seed For the tests of recruitment and balance.
#' @param vcov One variance estimator, as in [sw_effect()].
#' @param baseline The characteristics of the baseline table: the names of columns, or a data frame of
#'   them with a row for each row of the fit's data. By default they are the fit's covariates and
#'   subgroups.
#' @param export A new or empty folder, or a file that ends in `.zip`. It gets the report, each table
#'   as CSV with all its digits, each figure as SVG and PDF, and the methods paragraph as text.
#' @return The path, invisibly.
#' @examplesIf requireNamespace("htmltools", quietly = TRUE) && requireNamespace("base64enc", quietly = TRUE)
#' events <- read.csv(sw_example("events"))
#' fit <- sw_fit(adverse ~ 1, events, "ward", "trt", "period", family = binomial(), trials = "n")
#' sw_report(fit, tempfile(fileext = ".html"))
#' @export
sw_report <- function(fit, file, title = "Stepped wedge trial report", strata = NULL, seed = 1, vcov = "CR3",
                      baseline = NULL, export = NULL) {
  check_class(fit, "sw_fit")
  for (package in c("htmltools", "base64enc")) require_package(package, "The report")
  path <- check_writable(file)
  target <- if (!is.null(export)) check_export(export)
  report <- new_report(if (!is.null(export)) tempfile("parts"))
  report$fit <- fit
  report$title <- check_text(title)
  vcovs <- unlist(model_catalogue()$options$vcov$values)
  report$vcov <- check_choice(c(vcovs[tolower(vcovs) == tolower(check_text(vcov))], vcov)[1], vcovs, "vcov")
  report$reassign <- list(strata = strata_of(strata, fit, parent.frame()), seed = check_seed(seed))
  report$compared <- baseline_columns(baseline, fit, parent.frame())
  report$trial <- suppressWarnings(suppressMessages(describe_trial(fit$trial)))
  draft <- tempfile("report", dirname(path))
  on.exit(unlink(c(draft, report$folder), recursive = TRUE))
  if (!is.null(export)) dir.create(report$folder)
  writeLines(enc2utf8(report_page(report)), draft, useBytes = TRUE)
  if (!file.rename(draft, path)) fail("Cannot replace '", file, "'. Close it, or choose another name.")
  if (!is.null(export)) export_parts(report, path, target)
  invisible(file)
}

check_writable <- function(file, name = deparse1(substitute(file))) {
  path <- check_path(file, name)
  if (!dir.exists(dirname(path)) || dir.exists(path)) {
    fail("Cannot write '", file, "'. Name a file in a folder that exists.")
  }
  path
}

is_zip <- function(path) endsWith(tolower(path), ".zip")

# The files are numbered, so those of an earlier report would pass for this one's.
check_export <- function(export) {
  path <- check_path(export)
  if (is_zip(path)) return(check_writable(export))
  if (!dir.exists(dirname(path)) || (file.exists(path) && (!dir.exists(path) || length(dir(path)) > 0))) {
    fail("Cannot export to '", export, "'. Name an empty folder, a new one in a folder that exists, or a .zip file.")
  }
  path
}

baseline_columns <- function(baseline, fit, frame) {
  if (is.null(baseline)) {
    name <- function(columns) vapply(columns, `[[`, "", "name")
    dropped <- setdiff(name(fit$trial$covariates), c(described(fit)$covariates, fit$trial[["by"]]$name))
    columns <- compared_columns(fit, NULL, frame)
    return(columns[!name(columns) %in% dropped])
  }
  if (!is.data.frame(baseline)) return(compared_columns(fit, check_text(baseline, several = TRUE), frame))
  if (nrow(baseline) != rows_given(fit$trial)) {
    fail("`baseline` has ", nrow(baseline), " rows. Give the ", rows_given(fit$trial), " of the fit's data.")
  }
  compared_columns(baseline, names(baseline), frame)
}

export_parts <- function(report, page, target) {
  file.copy(page, file.path(report$folder, "report.html"))
  writeLines(enc2utf8(report$methods), file.path(report$folder, "methods.txt"), useBytes = TRUE)
  parts <- dir(report$folder, full.names = TRUE)
  if (is_zip(target)) return(ask_java("export.zip", list(file = target, parts = utf8(parts)), slow = FALSE))
  dir.create(target, showWarnings = FALSE)
  if (!all(file.copy(parts, target))) fail("Cannot write to '", target, "'. Choose another folder.")
}

# The fit's own notes come first, since a warning there bears on all that follows.
report_opening <- function(report) {
  notes <- Map(c, report$fit$notes[c("text", "kind")], report$trial$notes[c("text", "kind")])
  notes <- lapply(notes, as.character)
  report$said <- notes$text[repeats_calendar(notes$text, report$trial)]
  htmltools::tagList(
    htmltools::tags$h1(report$title),
    paragraph(
      trial_sentence(report$trial), if (!is.null(report$fit[["event"]])) paste0(" The event is ", report$fit$event, ".")
    ),
    report_notes(report, lapply(notes, `[`, order(notes$kind != "warning")))
  )
}

report_page <- function(report) {
  section <- function(...) report_section(report, ...)
  body <- htmltools::tagList(
    report_opening(report),
    section("Design", report_design(report)),
    section("Flow of participants", report_flow(report)),
    section("Baseline characteristics", report_baseline(report), report_balance(report)),
    section("Outcome", report_observed(report), report_outcome(report)),
    section(
      "Effect of the intervention", report_effect(report), report_interaction(report), report_constancy(report),
      report_margins(report)
    ),
    section("ICC and CAC", report_icc(report)),
    section("Recruitment", report_recruitment(report), report_shift(report)),
    section("Sensitivity analyses", report_sensitivity(report), report_influence(report)),
    section("Methods", paragraph(report$methods <- methods_paragraph(report))),
    section("Versions", report_versions(report))
  )
  c(
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    as.character(htmltools::tags$title(report$title)),
    "<style>", readLines(system.file("report.css", package = "ctwedge")), "</style>\n</head>",
    as.character(htmltools::tags$body(body)), "</html>"
  )
}
