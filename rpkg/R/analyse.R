#' Run an analysis file
#'
#' An analysis file names the columns, the filters, and each outcome with its model, test, subgroups and
#' sensitivity analyses. It is JSON, and holds no code. You can write it, check it and sign its checksum before
#' there are data. R, the command `ctwedge analyse` and the app give the same results from it.
#'
#' Its keys are the arguments of [sw_fit()] and [sw_results()]. A key at the top holds for every outcome. An
#' outcome overrides it, and a sensitivity analysis overrides its outcome. Filters add up, and `null` (in R,
#' `NA`) removes a key. An unknown key is refused before any work is done.
#'
#' * At the top only: `format` (1), `title`, `outcomes`, `adjust`, `adjust_for`, and for Romano and Wolf's
#'   method `strata`, `reassignments`, `seed` and `statistic`.
#' * In an outcome: `name` (by default its column), `label`, `role` (`"primary"`, `"secondary"`, `"safety"` or
#'   `"exploratory"`), `subgroups` (columns, each of which gets an analysis) and `sensitivity` (a list of changes,
#'   each with a `name`).
#' * In place of a formula: `outcome`, `transform` (`"log"`, `"log1p"` or `"log10"`), `covariates`,
#'   `factors` (covariates to take as categories) and `offset`. For time to event, `outcome` is the status and
#'   `follow_up` the time, with `follow_up_start` for late entry.
#' * In place of `subset`: `where`, with conditions such as `"age>=65"` or `"site=A,B"`.
#'
#' @param file The path of an analysis file, or a list with the same keys.
#' @param data A data frame, or the path of a file that [sw_read()] reads. Without data, the analysis file is
#'   only checked.
#' @param rehearsal A seed. The clusters then exchange their sequences at random, so that you can try the whole
#'   analysis without seeing the trial's result. Every table, plot and report is marked as a rehearsal.
#' @return `sw_analyse()` gives the table of [sw_results()]. An analysis that fails has the reason in `problem`,
#'   and stops no other. The attribute `"further"` holds the subgroup and sensitivity analyses, `"fits"` the main
#'   fits, and `"record"` the version of ctwedge and the SHA-256 checksums of the file and of the columns used.
#'
#'   Without data, it gives a data frame of the analyses, with the attribute `"checksum"`.
#'   `sw_read_analysis()` gives the file as a list, and `sw_write_analysis()` the checksum, invisibly.
#' @examples
#' analysis <- list(
#'   cluster = "ward", treatment = "trt", period = "period",
#'   family = "binomial", trials = "n", adjust = "holm",
#'   outcomes = list(
#'     list(outcome = "adverse", label = "Adverse event", role = "primary"),
#'     list(outcome = "readmitted", label = "Readmission", role = "primary",
#'          sensitivity = list(list(name = "GEE", approach = "gee")))
#'   )
#' )
#' path <- tempfile(fileext = ".json")
#' sw_write_analysis(analysis, path)
#' sw_analyse(path, sw_example("events"))
#' @export
sw_analyse <- function(file, data = NULL, rehearsal = NULL) {
  plan <- analysis_file(file, !is.null(check_number(rehearsal, optional = TRUE)))
  if (is.null(data)) {
    if (!is.null(rehearsal)) fail("A `rehearsal` needs `data`. Give them too.")
    tell(note("analysis_valid", "file", "The analysis file is valid. Its SHA-256 checksum is ", plan$checksum, "."))
    return(structure(plan$outline, checksum = plan$checksum))
  }
  if (is.character(data)) data <- sw_read(data)
  if (!is.data.frame(data)) fail("`data` is ", shown(data), ". Give a data frame, or the path of a file.")
  record <- list(
    title = plan$title, file.checksum = plan$checksum, data.checksum = data_checksum(data, plan$columns),
    rehearsal = rehearsal
  )
  request <- plan$fields[intersect(names(plan$fields), c("adjust", "adjust_for", "reassignments", "seed", "statistic"))]
  request$strata <- strata_column(plan$fields[["strata"]], data)
  allocation <- if (!is.null(rehearsal)) false_allocation(plan$allocation, data, rehearsal)
  held <- list()
  hold <- function(condition) {
    held[[trimws(conditionMessage(condition))]] <<- condition
    invokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
  }
  fits <- withCallingHandlers(
    lapply(plan$analyses, fit_analysis, data, allocation), ctwedge_message = hold, ctwedge_warning = hold
  )
  request$analyses <- Map(plan$analyses, fits, f = function(spec, fit) {
    c(spec, if (is.character(fit)) list(problem = fit) else fit[c("trial", "model")])
  })
  answer <- ask_java("plan.results", c(request, with_fits = TRUE))
  # The core has told its own notes, each once and with its outcomes. Those that only R gives are left.
  for (own in held[!names(held) %in% answer$by_analysis$text]) (if (inherits(own, "warning")) warning else message)(own)
  main <- stats::setNames(fits, plan$outline$outcome)[plan$outline$analysis == "main"]
  marked <- function(fit) if (is.null(rehearsal)) fit else replace(fit, "rehearsal", TRUE)
  as_results(answer, lapply(main, function(fit) if (!is.character(fit)) marked(fit)), record[lengths(record) > 0])
}

#' @rdname sw_analyse
#' @export
sw_read_analysis <- function(file) {
  analysis_file(check_text(file))$fields
}

#' @rdname sw_analyse
#' @param analysis A list with the keys of an analysis file.
#' @export
sw_write_analysis <- function(analysis, file) {
  if (!is.list(analysis)) fail("`analysis` is ", shown(analysis), ". Give a list with the keys of an analysis file.")
  plan <- analysis_file(analysis)
  path <- check_path(file)
  if (!dir.exists(dirname(path)) || dir.exists(path)) {
    fail("Cannot write '", file, "'. Name a file in a folder that exists.")
  }
  writeBin(charToRaw(utf8(plan$text)), path)
  invisible(plan$checksum)
}

analysis_file <- function(file, rehearsal = FALSE) {
  source <- if (is.list(file)) list(fields = json_values(file)) else list(path = check_path(file))
  ask_java("plan.file", c(source, rehearsal = rehearsal), slow = FALSE)
}

# Named vectors become objects, and NA becomes null.
json_values <- function(x) {
  if (is.list(x) || !is.null(names(x))) return(lapply(Filter(Negate(is.null), x), json_values))
  if (!is.atomic(x)) fail("The analysis holds a ", class(x)[1], ". Give only text, numbers, TRUE and FALSE.")
  if (length(x) == 1 && is.na(x)) NaN else if (is.numeric(x) || is.logical(x)) as.vector(x) else utf8(x)
}

data_checksum <- function(data, columns) {
  found <- match(columns, names(data))
  found[is.na(found)] <- match(tolower(trimws(columns[is.na(found)])), tolower(trimws(names(data))))
  columns <- lapply(found[!is.na(found)], function(k) as_column(time_values(data[[k]]), names(data)[k]))
  ask_java("plan.checksum", list(columns = columns))$checksum
}

false_allocation <- function(spec, data, seed) {
  trial <- trial_columns(
    data, spec[intersect(names(spec), column_roles)], spec[["treated"]], spec[["period_starts"]],
    c(spec[["calendar"]], "common")[1], spec[["period_length"]], spec[["date_origin"]], spec[["where"]]
  )
  ask_java("plan.rehearsal", list(trial = trial, rehearsal = seed))
}

# The fit, or the reason why there is none.
fit_analysis <- function(spec, data, allocation) {
  tryCatch(ctwedge_error = conditionMessage, {
    column <- function(key) vapply(spec[[key]], resolve_name, "", data, paste0("'", key, "'"), USE.NAMES = FALSE)
    if (!is.null(allocation)) {
      data[[column("treatment")]] <- allocation$conditions
      for (start in column("start")) data[[start]] <- data[[start]][allocation$donors]
      spec$treated <- NULL
    }
    # A value that has no logarithm is refused as infinite, if its row is used. NaN would pass for missing.
    y <- data[[column("outcome")]]
    lowest <- if (identical(spec[["transform"]], "log1p")) -1 else 0
    if (!is.null(spec[["transform"]]) && is.numeric(y)) data[[column("outcome")]][which(y < lowest)] <- lowest
    arguments <- spec[intersect(names(spec), names(formals(sw_fit)))]
    arguments$fixed <- unlist(arguments[["fixed"]])
    arguments$subset <- spec[["where"]]
    do.call(sw_fit, c(list(analysis_formula(column, spec[["transform"]]), quote(data)), arguments))
  })
}

# Names enter as symbols, so that none is read as code. The core has checked the name of the transformation.
analysis_formula <- function(column, transform) {
  symbols <- function(key, except = NULL) lapply(setdiff(column(key), except), as.name)
  within <- function(name, key) lapply(symbols(key), function(symbol) call(name, symbol))
  outcome <- if (is.null(transform)) symbols("outcome") else within(transform, "outcome")
  follow_up <- c(symbols("follow_up_start"), symbols("follow_up"))
  if (length(follow_up) > 0) outcome <- list(as.call(c(as.name("Surv"), follow_up, outcome)))
  terms <- c(symbols("covariates", column("factors")), within("factor", "factors"), within("offset", "offset"))
  right <- if (length(terms) == 0) 1 else Reduce(function(sum, term) call("+", sum, term), terms)
  stats::as.formula(call("~", outcome[[1]], right), asNamespace("stats"))
}
