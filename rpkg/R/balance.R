#' Compare who was recruited under each condition
#'
#' Treated people come later, so any trend in case mix makes the two conditions differ. This compares
#' covariates within periods and clusters, and tests each difference by reassigning the sequences.
#'
#' The difference is the coefficient of treatment in a least squares fit of the covariate on cluster
#' and period, or on period alone in a parallel design. It is standardised by the root of the two
#' conditions' mean variance. Each covariate uses all the rows that have it.
#'
#' @inheritParams sw_recruitment
#' @param covariates The names of columns of numbers or categories. For a fit, the default is the
#'   variables of its covariates and its subgroups.
#' @param count The name of a column with the number of people in each row, if rows are counts.
#' @param ... Further arguments of [sw_trial()].
#' @return A data frame with the `covariate`, its `level` if it is a category, the adjusted mean or
#'   share under `control` and when `treated`, the `std.difference` and the `p.value`. Of two levels
#'   only the second is shown. Its attribute `baseline` is the raw table by condition, with numbers of
#'   people, means or shares, standard deviations and missing values. It has a `plot()` method.
#' @examples
#' people <- sw_simulate(sw_scenario(sw_design(12, 5), size = 20, icc = 0.05, cac = 0.8), seed = 1)
#' set.seed(1)
#' people$age <- rnorm(nrow(people), 60 + 2 * people$period, 10)
#' people$frail <- runif(nrow(people)) < 0.4 - 0.2 * people$trt
#' balance <- sw_balance(people, "cluster", "trt", "period", c("age", "frail"))
#' balance
#' attr(balance, "baseline")
#' plot(balance)
#' @export
sw_balance <- function(data, cluster = NULL, treatment = NULL, period = NULL, covariates = NULL, time = NULL,
                       strata = NULL, reassignments = 49999, seed = NULL, ..., count = NULL, subset = NULL) {
  caller <- parent.frame()
  trial <- recruited(data, cluster, treatment, period, time, count, substitute(subset), caller, ...)
  answer <- ask_java("recruit.balance", list(
    trial = trial$columns, covariates = compared_columns(data, covariates, caller),
    strata = strata_of(strata, data, caller), reassignments = check_number(reassignments), seed = check_seed(seed)
  ))
  structure(answer$table,
    class = c("sw_balance", "data.frame"), description = answer$description, baseline = answer$baseline
  )
}

# The raw table by condition of a fit's rows, or NULL if there is nothing to compare.
baseline_table <- function(fit, covariates = NULL, frame = parent.frame()) {
  columns <- compared_columns(fit, covariates, frame)
  if (length(columns) > 0) ask_java("recruit.baseline", list(trial = fit$trial, covariates = columns))$table
}

compared_columns <- function(data, covariates, frame) {
  if (inherits(covariates, "formula")) {
    fail("`covariates` is a formula. Give the names of columns, as in c(\"age\", \"sex\").")
  }
  if (inherits(data, "sw_trial")) fail("`data` is an sw_trial, which holds no covariates. Give the data frame.")
  categories <- NULL
  if (inherits(data, "sw_fit")) {
    if (is.null(covariates) && is.null(data[["data"]])) return(data$trial$covariates)
    categories <- c(category_names(data), data$trial[["by"]]$name)
    if (is.null(covariates)) covariates <- unique(c(covariate_names(data), data$trial[["by"]]$name))
    if (length(covariates) == 0) return(NULL)
    data <- fit_data(data, check_text(covariates, several = TRUE), frame, "Give the data frame in place of the fit.")
  }
  if (is.null(covariates)) fail("Name the `covariates` to compare. The data have: ", toString(names(data)), ".")
  names <- unique(vapply(check_text(covariates, several = TRUE), resolve_name, "", data, "`covariates`"))
  lapply(names, function(name) as_column(compared_values(data[[name]], name %in% categories), name))
}

# Codes that all have labels are categories.
compared_values <- function(x, categorical) {
  labels <- attr(x, "labels", exact = TRUE)
  values <- keep_na_level(plain_values(x))
  if (!is.null(labels) && !is.factor(values) && all(values %in% c(NA, labels))) {
    return(factor(values, labels, names(labels)))
  }
  if (categorical && !is.factor(values)) factor(values) else values
}

# The columns that a fit's covariates are made from.
covariate_names <- function(fit) {
  labels <- attr(trial_terms(fit$trial), "term.labels")
  intersect(unlist(lapply(labels, function(label) all.vars(str2lang(label)))), names(fit[["data"]]))
}

# The columns that the formula turns into categories as they are, as factor(grade) does.
category_names <- function(fit) {
  variables <- as.list(attr(trial_terms(fit$trial), "variables"))[-1]
  whole <- function(x) {
    is.call(x) && deparse1(x[[1]]) %in% c("factor", "as.factor", "ordered", "relevel", "as.character", "C") &&
      (is.name(x[[2]]) || whole(x[[2]]))
  }
  vapply(Filter(whole, variables), function(x) all.vars(x[[2]])[1], "")
}

#' @export
print.sw_balance <- function(x, digits = 3, ...) {
  shown <- x
  if (!is.null(x[["level"]])) shown$level <- if (!all(is.na(x$level))) ifelse(is.na(x$level), "", x$level)
  print_described(shown, digits, ...)
  invisible(x)
}

#' @export
plot.sw_balance <- function(x, ...) {
  check_no_more(...)
  table <- as.data.frame(x)
  table$name <- top_down(ifelse(is.na(table$level), table$covariate, paste0(table$covariate, ": ", table$level)))
  table$p <- vapply(table$p.value, function(p) if (is.na(p)) "no test" else paste("p", p_words(p)), "")
  reach <- max(0.2, abs(table$std.difference), na.rm = TRUE)
  canvas(table, .data$std.difference, .data$name) +
    ggplot2::annotate("rect", xmin = -0.1, xmax = 0.1, ymin = -Inf, ymax = Inf, fill = "grey50", alpha = 0.15) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey50") +
    ggplot2::geom_point(size = 2.6, na.rm = TRUE) +
    ggplot2::geom_text(ggplot2::aes(x = Inf, label = .data$p), hjust = 1, size = 3.4, colour = "grey30") +
    ggplot2::scale_x_continuous(limits = c(-reach, 1.45 * reach)) +
    ggplot2::scale_y_discrete() +
    ggplot2::labs(
      x = "Adjusted standardised difference, intervention less control", y = NULL,
      caption = "The band is within 0.1 of no difference. The p-values are from randomisation tests."
    )
}
