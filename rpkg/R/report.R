#' Write a report of a fit
#'
#' One self-contained HTML file to hand to a co-author: the design, recruitment, the effect, its
#' sensitivity, the ICC and CAC, each cluster's influence, a methods paragraph and versions. A section
#' that the data cannot support says why. The report names clusters, and holds no person's data.
#'
#' @inheritParams sw_randomise
#' @param file The path to write to. An existing file is replaced only once the new one is complete.
#' @param title The report's title.
#' @param seed For the tests of recruitment.
#' @return The path, invisibly.
#' @examplesIf requireNamespace("htmltools") && requireNamespace("base64enc")
#' fit <- sw_fit(y ~ 1, sw_read(sw_example("recruitment")))
#' sw_report(fit, tempfile(fileext = ".html"))
#' @export
sw_report <- function(fit, file, title = "Stepped wedge trial report", strata = NULL, seed = 1) {
  check_class(fit, "sw_fit")
  for (package in c("htmltools", "base64enc")) require_package(package, "The report")
  path <- check_path(file)
  if (!dir.exists(dirname(path)) || dir.exists(path)) {
    fail("Cannot write '", file, "'. Name a file in a folder that exists.")
  }
  tags <- htmltools::tags
  heading <- tags$h1(check_text(title))
  reassign <- list(strata = if (!is.null(strata)) as_column(strata, "strata"), seed = check_seed(seed))
  trial <- suppressWarnings(suppressMessages(describe_trial(fit$trial)))
  body <- htmltools::tagList(
    heading,
    report_section("Effect of the intervention", report_effect(fit)),
    report_section("Design", report_design(trial)),
    report_section("Recruitment", report_recruitment(trial, reassign)),
    report_section("Sensitivity", report_sensitivity(fit)),
    report_section("ICC and CAC", report_icc(fit)),
    report_section("Influence of each cluster", report_influence(fit, length(trial$clusters))),
    report_section("Methods", tags$p(methods_paragraph(fit, trial))),
    report_section("Versions", report_versions(fit))
  )
  page <- c(
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    as.character(tags$title(utf8(title))),
    "<style>", readLines(system.file("report.css", package = "ctwedge")), "</style>\n</head>",
    as.character(tags$body(body)), "</html>"
  )
  draft <- tempfile("report", dirname(path))
  on.exit(unlink(draft))
  writeLines(enc2utf8(page), draft, useBytes = TRUE)
  if (!file.rename(draft, path)) fail("Cannot replace '", file, "'. Close it, or choose another name.")
  invisible(file)
}

methods_paragraph <- function(fit, trial) {
  about <- fit$summary
  covariates <- vapply(fit$trial$covariates, `[[`, "", "name")
  paste0(
    "The outcome, ", fit$trial$outcome$name, ", was analysed for ", format(about$nobs, big.mark = ","),
    " people in ", about$clusters, " clusters over ", about$periods, " periods, using ", fit$description,
    if (length(covariates) > 0) paste0(", adjusted for ", toString(covariates)),
    ". The model was fitted by ", if (about$method == "reml") "restricted ", "maximum likelihood",
    if (!is.null(fit$trial[["count"]])) " from cluster-period summaries", ". ",
    if (length(trial$left_out) > 0) paste(length(trial$left_out), "incomplete rows were left out. "),
    if (fit$binary) "The outcome is binary, so the effect is a risk difference. ",
    if (about$effect != "constant") "The average effect is the unweighted mean of the separate effects. ",
    "Standard errors are cluster-robust, with the correction of Mancl and DeRouen (CR3), and 95% ",
    "confidence intervals use a t distribution on ", about$clusters - 2, " degrees of freedom. ",
    "Intervals for the intracluster correlation (ICC)",
    if (about$correlation != "exch") " and the cluster autocorrelation (CAC)",
    " are from the profile likelihood. The analysis used ctwedge ", about$version, "."
  )
}
