#' Search for the design that needs the fewest participants, clusters or money
#'
#' Chooses when each cluster switches and when it recruits. The scenario gives the periods, the
#' available clusters, and the participants who fill a cluster-period if it is open. A cluster
#' switches at most once and never back, and the search may leave clusters out.
#'
#' The power is always that of [sw_power()] for the returned scenario. If the effect varies with
#' exposure or calendar time, the design keeps the times of the scenario's own, so that the estimand
#' stays the same. A search takes at most 10,000 cluster-periods. If no design reaches the target,
#' the error gives the best power and the constraint that binds.
#'
#' Unless the analysis names another `vcov`, the power is that of the model-based test. [sw_effect()]
#' uses Mancl and DeRouen's cluster-robust variance estimator (CR3) by default, which needs a larger
#' trial. So a second, shorter search finds the design that reaches the target with CR3.
#'
#' @inheritParams sw_power
#' @param power The target.
#' @param minimise `"people"`, `"clusters"` (and then the participants) or `"cost"`.
#' @param gaps Whether a cluster may pause its recruitment. By default it has one unbroken window.
#' @param seed For the search, which gives the same answer on any number of threads.
#' @param budget In place of a target: the most participants, clusters or cost, as `minimise` says, within
#'   which to have the most power. It may be `Inf`.
#' @param costs A named vector of the cost of a `cluster`, of each `period` in which a cluster is
#'   open, and of a `control` and a `treated` participant. Any left out are 0.
#' @param transition The unobserved periods at each switch; by default as in the scenario's design.
#' @param max_switches The most clusters whose first treated period is the same.
#' @param min_control The fewest periods in which each cluster recruits under control.
#' @param end_treated Whether every cluster must end by recruiting under intervention.
#' @param min_clusters,max_clusters How many clusters to use: by default from 3 to the scenario's
#'   number or, if clusters are minimised, as many as it takes.
#' @param icc,cac,cluster_sd Ranges, as `c(low, high)`. The goal is met at the worst point in them.
#' @param term The term to plan for; by default the last of [sw_power()]'s.
#' @param effort A multiple of the usual amount of searching.
#' @param threads By default, all cores.
#' @return An `sw_search`, with `print()` and `plot()` methods. It is a list of:
#'   * `design`, `scenario` and `analysis`, which the other functions take;
#'   * `clusters`, `people`, `cost` and `power`, and with `simulate`, the table `simulated`;
#'   * beside a model-based power, this design's `power.CR3`; and the `clusters.CR3`, `people.CR3`,
#'     `cost.CR3` and `scenario.CR3` of the design that reaches the target with CR3, if there is one;
#'   * `worst`: given ranges, the worst correlation and the power there;
#'   * `comparison`: this design beside the scenario's own, the standard stepped wedge, the staircase
#'     and the parallel trial, with what each has `.needed` to reach the power;
#'   * `description`, and `caveats` on what the saving rests on;
#'   * `sizes`, the participants in each cluster-period, and `kept`, the scenario's row for each of the design's,
#'     which matters if clusters have sizes of their own.
#' @examples
#' scenario <- sw_scenario(sw_design(12, 5), size = 30, icc = 0.05, cac = 0.8, effect = 0.45)
#' found <- sw_search(scenario, power = 0.8, end_treated = TRUE)
#' found
#' plot(found)
#' @export
sw_search <- function(scenario, power = 0.9, analysis = NULL, df = NULL, minimise = "people", gaps = FALSE,
                      seed = 1, budget = NULL, costs = NULL, transition = NULL, max_switches = NULL,
                      min_control = 0, end_treated = FALSE, min_clusters = NULL, max_clusters = NULL,
                      icc = NULL, cac = NULL, cluster_sd = NULL, alpha = NULL, term = NULL, effort = 1,
                      simulate = NULL, threads = NULL, null = NULL, null_risk = NULL, alternative = NULL) {
  check_trials(simulate)
  answer <- ask_java("search.run", list(
    plan = plan_request(
      scenario, analysis, df, alpha, term, null = null, null_risk = null_risk, alternative = alternative
    ),
    power = if (!missing(power) || is.null(budget)) check_number(power, optional = !is.null(budget)),
    budget = check_number(budget, optional = TRUE), minimise = check_text(minimise), costs = check_costs(costs),
    gaps = check_flag(gaps), transition = check_number(transition, optional = TRUE),
    max_switches = check_number(max_switches, optional = TRUE), min_control = check_number(min_control),
    end_treated = check_flag(end_treated), min_clusters = check_number(min_clusters, optional = TRUE),
    max_clusters = check_number(max_clusters, optional = TRUE), icc_range = check_number(icc, TRUE, TRUE),
    cac_range = check_number(cac, TRUE, TRUE), cluster_sd_range = check_number(cluster_sd, TRUE, TRUE),
    effort = check_number(effort), seed = check_seed(seed), threads = check_number(threads, optional = TRUE)
  ))
  found <- as_scenario(answer$scenario)
  own <- answer$comparison[1, ]
  result <- list(
    format = 2L, design = found$design, scenario = found, analysis = as_analysis(answer$analysis),
    clusters = own$clusters, people = own$people, cost = own$cost, power = answer$power, worst = answer$worst,
    comparison = answer$comparison, description = answer$description, caveats = answer$caveats,
    sizes = do.call(rbind, answer$sizes), kept = as.integer(answer$kept)
  )
  result <- c(result, answer$default_test)
  if (!is.null(answer$default_scenario)) result$scenario.CR3 <- as_scenario(answer$default_scenario)
  if (!is.null(simulate)) {
    study <- summary(sw_study(found, result$analysis, simulate, seed, threads))
    result$simulated <- as.data.frame(study)[study$term == answer$term, c("vcov", "power", "power.mcse", "converged")]
  }
  structure(result, class = "sw_search")
}

search_catalogue <- function() {
  ask_java("search.options", list(), slow = FALSE)$options
}

check_costs <- function(costs) {
  if (is.null(costs)) return(NULL)
  if (is.list(costs) && all(lengths(costs) == 1)) costs <- unlist(costs)
  values <- check_number(costs, several = TRUE)
  if (is.null(names(costs)) || !all(nzchar(names(costs))) || anyDuplicated(names(costs))) {
    fail("`costs` needs a name for each value, as in c(cluster = 2500, period = 100, control = 20, treated = 30).")
  }
  stats::setNames(as.list(values), names(costs))
}

#' @export
print.sw_search <- function(x, digits = 4, ...) {
  check_no_more(...)
  say(check_class(x, "sw_search")$description)
  cat("\n")
  print_diagram(x$design)
  cat("\n")
  print(Filter(function(column) !all(is.na(column)), x$comparison), digits = digits, row.names = FALSE)
  if (!is.null(x$simulated)) {
    cat("\nIn simulated trials:\n")
    print(x$simulated, digits = digits, row.names = FALSE)
  }
  cat("\nWhat it rests on:\n")
  writeLines(strwrap(paste("-", x$caveats), min(getOption("width"), 100), exdent = 2))
  invisible(x)
}

# A long design would wrap as a matrix, so each period gets one character.
print_diagram <- function(design) {
  if (ncol(design) <= 24) return(print(design))
  say("Clusters in each sequence, and its ", ncol(design), " periods (0 control, 1 intervention, . not observed)")
  keys <- apply(ifelse(is.na(design), ".", design), 1, paste, collapse = "")
  writeLines(paste(format(tabulate(match(keys, unique(keys)))), unique(keys)))
}

#' @export
plot.sw_search <- function(x, ...) {
  check_no_more(...)
  design <- check_class(x, "sw_search")$design
  cells <- data.frame(
    cluster = as.character(x$kept[row(design)]), period = c(col(design)), people = c(x$sizes),
    condition = as_condition(ifelse(x$sizes > 0, design, NA))
  )
  start <- apply(design, 1, function(row) match(1, row))
  cells <- cells[order(start[row(design)]), ]
  open <- cells[cells$people > 0, ]
  sized <- length(unique(open$people)) > 1 && ncol(design) <= 24 && nrow(design) <= 50
  counted <- if (is.null(c(x$scenario$iac, x$scenario$person_sd))) " participants in " else " visits in "
  power <- sprintf("%.1f%%", floor(1000 * c(x$worst$power, x$power)[1] + 1e-9) / 10)
  cell_grid(cells, fill = .data$condition) +
    ggplot2::scale_fill_manual(
      NULL, values = condition_colours, breaks = names(condition_colours), na.value = "grey94"
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$people), open[sized, ],
      colour = ifelse(open[sized, "condition"] == "control", "black", "white"), size = min(3.5, 80 / nrow(design))
    ) +
    ggplot2::labs(
      subtitle = paste0(
        format(x$people, scientific = FALSE), counted, x$clusters, " clusters, with ", power, " power",
        if (!is.null(x$worst)) " at worst"
      ),
      caption = paste0("Nobody is recruited in the grey cells.", if (sized) " Numbers count the participants.")
    )
}
