#' Format a result as a table for readers
#'
#' Gives the tables of [sw_report()] one at a time, with headings in words, rounded numbers and risks as
#' percentages.
#'
#' | `type` | `x` is the result of | Needs `fit` |
#' |---|---|---|
#' | `"plain"` | anything that is a data frame, whose values are shown as they are | no |
#' | `"effect"` | [sw_effect()] | yes |
#' | `"margins"` | [sw_margins()] | yes |
#' | `"icc"` | [sw_icc()] | yes |
#' | `"interaction"`, `"constancy"` | [sw_interaction()], [sw_constancy()] | yes |
#' | `"randomisation"` | [sw_randomise()] | yes |
#' | `"sensitivity"`, `"influence"` | [sw_sensitivity()], [sw_influence()] | yes |
#' | `"estimands"`, `"selection"` | [sw_estimands()], [sw_selection()] | yes |
#' | `"odds"`, `"hazards"` | [sw_proportional_odds()], [sw_proportional_hazards()] | yes |
#' | `"results"` | [sw_results()] or [sw_analyse()] | no |
#' | `"baseline"`, `"balance"` | [sw_balance()] | no |
#' | `"recruitment"` | [sw_recruitment()] | no |
#' | `"sequences"`, `"calendar"`, `"flow"`, `"exclusions"` | [sw_trial()] | no |
#'
#' @param x A result, as in the table below.
#' @param type Which table to make.
#' @param fit The fit that `x` was calculated from.
#' @param level The confidence level that `x` was calculated at, for the heading of its confidence intervals.
#' @return A data frame of text, with the attribute `"caption"`. `htmltools::as.tags()` turns it into HTML.
#' @examples
#' events <- read.csv(sw_example("events"))
#' fit <- sw_fit(adverse ~ 1, events, "ward", "trt", "period", trials = "n", family = binomial())
#' sw_table(sw_effect(fit, exponentiate = TRUE), "effect", fit)
#' sw_table(sw_margins(fit, level = 0.9), "margins", fit, level = 0.9)
#' @export
sw_table <- function(x, type = "plain", fit = NULL, level = 0.95) {
  kinds <- table_kinds()
  kind <- kinds[[check_choice(type, names(kinds))]]
  if (!is.list(x) || !all(kind$needs %in% names(x))) {
    fail("`x` is not the result of ", kind$from, "(), which the ", type, " table needs.")
  }
  if (!"fit" %in% names(formals(kind$make))) {
    if (!is.null(fit) || !missing(level)) fail("The ", type, " table takes neither `fit` nor `level`. Leave them out.")
    return(kind$make(x))
  }
  check_class(fit, "sw_fit")
  if (!"level" %in% names(formals(kind$make))) {
    if (!missing(level)) fail("The ", type, " table has no confidence intervals. Leave out `level`.")
    return(kind$make(x, fit))
  }
  kind$make(x, fit, check_level_of(x, check_number(level)))
}

table_kinds <- function() {
  kind <- function(make, from, ...) list(make = make, from = from, needs = c(...))
  list(
    plain = kind(plain_table, "data.frame"),
    effect = kind(effects_table, "sw_effect", "term", "std.error", "conf.low"),
    margins = kind(margins_table, "sw_margins", "term", "std.error", "conf.low"),
    icc = kind(icc_table, "sw_icc", "parameter", "conf.low"),
    interaction = kind(interaction_table, "sw_interaction", "num.df"),
    constancy = kind(constancy_table, "sw_constancy", "num.df"),
    randomisation = kind(randomisation_table, "sw_randomise", "allocations", "estimate"),
    sensitivity = kind(sensitivity_table, "sw_sensitivity", "correlation", "status"),
    influence = kind(influence_table, "sw_influence", "cluster", "change"),
    estimands = kind(estimands_table, "sw_estimands", "estimand", "conf.low"),
    selection = kind(selection_table, "sw_selection", "share", "conf.low"),
    odds = kind(odds_table, "sw_proportional_odds", "cut", "conf.low"),
    hazards = kind(hazards_table, "sw_proportional_hazards", "term", "change"),
    results = kind(results_table, "sw_results", "outcome", "p.adjusted"),
    baseline = kind(function(x) baseline_text(attr(x, "baseline")), "sw_balance", "std.difference"),
    balance = kind(balance_table, "sw_balance", "std.difference"),
    recruitment = kind(function(x) recruitment_table(x$tests), "sw_recruitment", "tests"),
    sequences = kind(sequence_table, "sw_trial", "design", "flow"),
    calendar = kind(calendar_table, "sw_trial", "design", "flow"),
    flow = kind(flow_table, "sw_trial", "design", "flow"),
    exclusions = kind(exclusions_table, "sw_trial", "design", "flow")
  )
}

# A confidence interval must not be headed with another level than its own, which a Wald test gives away.
check_level_of <- function(table, level) {
  if (!(level > 0 && level < 1)) fail("`level` is ", level, ". Give a value between 0 and 1, such as 0.95.")
  if (!all(c("std.error", "df") %in% names(table))) return(level)
  tested <- table[!is.na(table$p.value) & is.finite(table$conf.low + table$conf.high), ]
  if (nrow(tested) == 0) return(level)
  widths <- c(tested$conf.high[1] - tested$conf.low[1], log(abs(tested$conf.high[1] / tested$conf.low[1])))
  implied <- 2 * stats::pt(widths / 2 / tested$std.error[1], tested$df[1]) - 1
  if (!any(abs(implied - level) < 1e-4, na.rm = TRUE) && !identical(tested[["term"]][1], "ratio")) {
    fail("The confidence intervals in `x` are not at the level ", level, ". Give the `level` that made them.")
  }
  level
}

# Named columns of text, of which those that are NULL are left out.
reader_table <- function(columns, caption) {
  columns <- lapply(Filter(Negate(is.null), columns), function(column) enc2utf8(as.character(column)))
  structure(list2DF(columns), class = c("sw_table", "data.frame"), caption = caption)
}

plain_table <- function(x) {
  if (!is.data.frame(x)) fail("`x` is ", shown(x), ". Give a data frame, or the `type` of table to make of it.")
  text <- function(column) {
    column <- plain_values(column, exact = TRUE)
    ifelse(is.na(column), dash, if (is.numeric(column)) sprintf("%.15g", column) else as.character(column))
  }
  reader_table(lapply(x, text), "")
}

# A wide table has smaller type, and its numbers may wrap.
is_wide <- function(table) isTRUE(attr(table, "wide"))

# Which columns hold numbers. The first names the rows.
numeric_columns <- function(table) {
  numeric <- vapply(table, function(text) all(is.na(text) | grepl("^((-?[0-9]|< |\u2013).{0,32})?$", text)), TRUE)
  if (is_wide(table)) numeric <- numeric & !vapply(table, function(text) any(grepl("[a-z]", text)), TRUE)
  numeric & seq_along(table) > 1
}

# Pads numbers and intervals with spaces as wide as a digit or a point, so that their decimal points line up
# when they are aligned on the right.
align_decimals <- function(text) {
  number <- "-?[0-9]+(\\.[0-9]+)?%?"
  pad <- function(numbers) {
    decimals <- nchar(sub("^[^.]*\\.?([0-9]*).*$", "\\1", numbers))
    percent <- endsWith(numbers, "%")
    # A percent sign is about as wide as a digit and a point.
    paste0(
      numbers, ifelse(decimals == 0 & max(decimals) > 0, "\u2008", ""), strrep("\u2007", max(decimals) - decimals),
      ifelse(!percent & any(percent), "\u2007\u2008", "")
    )
  }
  single <- grepl(paste0("^", number, "$"), text)
  if (any(single)) text[single] <- pad(text[single])
  paired <- grepl(paste0("^", number, " to ", number, "$"), text)
  # Intervals of very different kinds would be left with wide gaps.
  if (any(paired) && length(unique(endsWith(text[paired], "%"))) == 1 && diff(range(nchar(text[paired]))) <= 4) {
    upper <- sub(".* ", "", text[paired])
    digits <- nchar(sub("[.%].*", "", upper))
    lower <- pad(sub(" .*", "", text[paired]))
    text[paired] <- paste0(lower, " to ", strrep("\u2007", max(digits) - digits), pad(upper))
  }
  text
}

aligned_columns <- function(table) {
  numeric <- numeric_columns(table)
  columns <- as.list(table)
  columns[numeric] <- lapply(columns[numeric], align_decimals)
  columns
}

#' @export
print.sw_table <- function(x, ...) {
  if (isTRUE(nzchar(attr(x, "caption")))) say(attr(x, "caption"))
  print(as.data.frame(x), row.names = FALSE, ...)
  invisible(x)
}

# Escaping whole columns is many times quicker than a tag for each cell.
#' @exportS3Method htmltools::as.tags
as.tags.sw_table <- function(x, ...) { # nolint: object_name_linter.
  check_no_more(...)
  line <- function(tag, text, attributes) paste0("<", tag, attributes, ">", htmltools::htmlEscape(text), "</", tag, ">")
  align <- ifelse(numeric_columns(x), " class=\"number\"", "")
  head <- paste(line("th", enc2utf8(names(x)), paste0(" scope=\"col\"", align)), collapse = "\n")
  rows <- do.call(paste, c(unname(Map(line, "td", aligned_columns(x), align)), sep = "\n"))
  class <- if (is_wide(x)) "scroll wide" else "scroll"
  htmltools::div(class = class, tabindex = 0, htmltools::tags$table(htmltools::HTML(paste0(
    "<thead><tr>", head, "</tr></thead><tbody>", if (nrow(x) > 0) paste0("<tr>", rows, "</tr>", collapse = "\n"),
    "</tbody>"
  ))))
}
