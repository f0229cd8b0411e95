#' A trial's design
#'
#' | `type` | Its sequences |
#' |---|---|
#' | `"stepped-wedge"` | Each starts the intervention one `step` after the last, and all are seen throughout |
#' | `"staircase"` | The same, but each is seen only `before` and `after` its own switch |
#' | `"parallel"` | One under intervention and one under control, for 1 period by default |
#' | `"parallel-baseline"` | The same, after `before` periods with both under control |
#' | `"crossover"` | Two, which change conditions after every observed period |
#' | `"batched"` | `batches` stepped wedges, each starting `delay` periods after the last |
#'
#' @param clusters The number of clusters, shared among the sequences as evenly as can be; or the
#'   number in each sequence (of each batch); or a matrix with a row for each cluster and a column
#'   for each period, holding 0 (control), 1 (intervention) or `NA` (not observed).
#' @param periods The number of periods in the whole trial. With a step in every period and no
#'   transition, a stepped wedge of 5 periods has 4 sequences.
#' @param transition The number of unobserved periods at each switch.
#' @param type The kind of design.
#' @param before,after The periods before the first switch and after the last, by default one `step`. In
#'   a staircase, the observed periods on each side of every switch, by default 1.
#' @param batches,delay For a batched design; 2 and 1 by default.
#' @param step The number of periods from one sequence's switch to the next one's; 1 by default.
#' @return The design as a matrix, with a `plot()` method.
#' @seealso [sw_search()] to find a design, and [sw_allocate()] to randomise clusters to one.
#' @examples
#' sw_design(clusters = 4, periods = 5)
#' plot(sw_design(c(3, 2, 3), transition = 1))
#' sw_design(11, 24, step = 2)
#' sw_design(12, 8, type = "staircase", after = 2)
#' sw_design(12, 7, type = "batched", delay = 3)
#' @export
sw_design <- function(clusters, periods = NULL, transition = 0, type = "stepped-wedge", before = NULL,
                      after = NULL, batches = NULL, delay = NULL, step = NULL) {
  shape <- list(
    periods = check_number(periods, optional = TRUE), transition = if (!missing(transition)) check_number(transition),
    type = if (!missing(type)) check_text(type), before = check_number(before, optional = TRUE),
    after = check_number(after, optional = TRUE), batches = check_number(batches, optional = TRUE),
    delay = check_number(delay, optional = TRUE), step = check_number(step, optional = TRUE)
  )
  design <- if (is.matrix(clusters) || is.data.frame(clusters)) {
    given <- names(Filter(length, shape))
    if (length(given) > 0) {
      fail("A matrix is the whole design. Leave out ", paste0("`", given, "`", collapse = " and "), ".")
    }
    check_matrix(clusters)
  } else {
    # A parallel design's first arm has the intervention.
    if (isTRUE(startsWith(tolower(type), "parallel")) && length(clusters) == 2 && any(nzchar(names(clusters)))) {
      clusters <- rev(control_first(clusters, "clusters"))
    }
    c(list(clusters = check_number(clusters, several = TRUE, name = "clusters")), shape)
  }
  as_design(ask_java("search.design", list(design = design), slow = FALSE)$design)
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

#' Allocate clusters to sequences at random
#'
#' Every cluster has the same chance of each sequence. Each stratum gets its fair share of every
#' sequence, rounded up or down, and is spread over early and late ones. The same names, strata and
#' seed give the same allocation, in whatever order the names come.
#'
#' @param design The result of [sw_design()] or [sw_search()], or a matrix as `sw_design()` takes.
#' @param clusters The clusters' names, one for each row of the design.
#' @param strata Each cluster's stratum; or a data frame, whose columns are crossed.
#' @inheritParams sw_simulate
#' @return A data frame to keep, with a row for each `cluster`: its `stratum`, if any; its `sequence`
#'   and its `row` of the design; its `first` and `last` periods; the period in which it is to
#'   `start` the intervention, or `NA`; and the `seed`.
#' @examples
#' wards <- c("Ash", "Beech", "Cedar", "Elm", "Hazel", "Oak")
#' sw_allocate(sw_design(6, 4), wards, strata = rep(c("North", "South"), each = 3), seed = 381)
#' @export
sw_allocate <- function(design, clusters, strata = NULL, seed = NULL) {
  if (inherits(design, "sw_search")) design <- check_class(design, "sw_search")$design
  table <- ask_java("search.allocate", list(
    design = check_matrix(design), clusters = check_labels(clusters),
    strata = if (!is.null(strata)) check_labels(strata), seed = check_seed(seed)
  ))$table
  table$start <- as.integer(table$start)
  table
}

check_labels <- function(x, name = deparse1(substitute(x))) {
  columns <- if (is.data.frame(x)) as.list(x) else list(x)
  if (length(columns) == 0 || !all(vapply(columns, function(y) is.atomic(y) && length(y) > 0 && !anyNA(y), NA))) {
    fail("`", name, "` is ", shown(x), ". Give a label for each cluster, with none missing.")
  }
  text <- function(y) if (is.numeric(y) && !is.object(y)) sprintf("%.15g", y) else utf8(y)
  do.call(paste, c(unname(lapply(columns, text)), sep = " / "))
}
