#' A trial's design
#'
#' @param clusters The number of clusters, shared among the sequences as evenly as can be; or the
#'   number in each sequence; or a matrix with a row for each cluster and a column for each period,
#'   holding 0 (control), 1 (intervention) or `NA` (not observed).
#' @param periods The number of periods. There is one sequence fewer, less any transition.
#' @param transition The number of unobserved periods at each switch.
#' @return The design as a matrix, with a `plot()` method.
#' @examples
#' sw_design(clusters = 4, periods = 5)
#' plot(sw_design(c(3, 2, 3), transition = 1))
#' @export
sw_design <- function(clusters, periods = NULL, transition = 0) {
  design <- if (is.matrix(clusters) || is.data.frame(clusters)) {
    if (!is.null(periods) || !missing(transition)) {
      fail("A matrix is the whole design. Leave out `periods` and `transition`.")
    }
    check_matrix(clusters)
  } else {
    list(
      clusters = check_number(clusters, several = TRUE),
      periods = check_number(periods, optional = TRUE), transition = check_number(transition)
    )
  }
  as_design(ask_java("plan.design", list(design = design), slow = FALSE)$design)
}

as_design <- function(rows) {
  structure(do.call(rbind, rows), class = c("sw_design", "matrix", "array"))
}

check_matrix <- function(x, name = deparse1(substitute(x))) {
  values <- if (is.matrix(x) || is.data.frame(x)) as.matrix(x)
  if (length(values) == 0 || !(is.numeric(values) || is.logical(values))) {
    fail("`", name, "` is ", shown(x), ". Give a numeric matrix, with a row for each cluster.")
  }
  matrix(as.double(values), nrow(values))
}

#' @export
print.sw_design <- function(x, ...) {
  say(nrow(x), " clusters over ", ncol(x), " periods (0 control, 1 intervention, . not observed)")
  keys <- apply(x, 1, paste, collapse = " ")
  table <- unclass(x)[!duplicated(keys), , drop = FALSE]
  dimnames(table) <- list(clusters = tabulate(match(keys, unique(keys))), period = seq_len(ncol(x)))
  print(table, na.print = ".", ...)
  invisible(x)
}
